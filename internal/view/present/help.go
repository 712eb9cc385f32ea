package present

import (
	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/input/market"
	"varlab/internal/model/catalogue"
	"varlab/internal/render/section"
	"varlab/internal/stats/backtest"
	"varlab/internal/study/plan"
)

// ModelHelp adds the explanation of a model, or of its volatility and its shock.
func ModelHelp(b *section.Blocks, entry catalogue.Entry) {
	if entry.Direct != nil {
		Help(b, entry.Direct.Help)
		return
	}
	vol, shock := entry.Volatility, entry.Shock
	if vol.Draws {
		Help(b, vol.Help)
		return
	}
	b.Text("A return is r = μ + σz: a mean, plus a volatility times a shock. Below, ε = r − μ, c is the level and n the length of the window.")
	b.Heading("Volatility: %s", vol.Label)
	Help(b, vol.Help)
	b.Heading("Shock: %s", shock.Label)
	Help(b, shock.Help)
}

// Help adds the explanation of a model or a test.
func Help(b *section.Blocks, help section.Help) {
	b.General(help.Summary)
	b.Formula(help.Formula)
	b.General("It assumes: " + help.Assumes)
	b.General("Where it fails: " + help.Fails)
}

// Guides adds one fold with the help of several tests.
func Guides(b *section.Blocks, introduction string, guides ...*Guide) {
	b.Details("Formulas, assumptions and weak spots", func(b *section.Blocks) {
		b.General(introduction)
		for _, guide := range guides {
			b.Details(guide.Name, func(b *section.Blocks) { Help(b, guide.Help) })
		}
	})
}

// A Guide names a test and explains it. The Summary is the one question
// that it asks, put so that yes is a pass.
type Guide struct {
	Name string
	section.Help
	// Sources are the works that a report cites for it.
	Sources []string
}

// TestGuides returns the guides of some backtests.
func TestGuides(tests []*backtest.Definition) []*Guide {
	return list.Mapped(tests, func(d *backtest.Definition) *Guide {
		return &Guide{d.Name, section.Help(d.Guide), d.Sources}
	})
}

// A Topic writes a part of a report's methods section, such as the tests that a view shows.
type Topic func(*section.Methods, *plan.Study)

// Using gives a view its topics.
func Using(view View, topics ...Topic) View {
	view.Topics = topics
	return view
}

// Verdicts is the topic of the tests behind a model's conclusions, and of the Basel zone.
func Verdicts(m *section.Methods, s *plan.Study) {
	options := s.Settings.TestOptions()
	size, doubtSize := figure.LevelText(options.Size), figure.LevelText(options.DoubtSize())
	explain := func(role backtest.Role, symbols, introduction string) {
		Guided(introduction, symbols, TestGuides(backtest.WithRole(role))...)(m, s)
	}
	explain(backtest.CoreVaR, backtest.Symbols, "A violation is a loss above the VaR. "+
		"Where a test has an exact or a simulated p-value, that decides, and not the asymptotic one. "+
		"The VaR is rejected if any of these tests rejects at "+size+".")
	explain(backtest.FurtherVaR, "", "These tests raise a doubt if they reject at "+doubtSize+".")
	explain(backtest.Shortfall, "", "The ES is rejected if any of these tests rejects at "+size+
		" divided by the number of them that can be computed.")
	if s.TestedNoun() == market.Day {
		m.Tests = append(m.Tests, section.Method{Text: "The traffic light is yellow from the first count of " +
			"violations whose binomial distribution function reaches 95%, and red from 99.99%" +
			m.Cite(backtest.ZonesSource) + ". The Basel zone is that light for the 99% VaR of losses, " +
			"on the last 250 days."})
	}
}

// SpanningTests is the topic of the tests that judge all levels at once.
func SpanningTests(m *section.Methods, s *plan.Study) {
	guides := TestGuides(backtest.WithRole(backtest.Spanning))
	Guided("These tests judge a model at all levels at once, and enter no verdict.", "", guides...)(m, s)
}

// Guided is the topic of some guides, after a sentence that introduces them.
func Guided(introduction, symbols string, guides ...*Guide) Topic {
	return func(m *section.Methods, s *plan.Study) {
		m.Tests = append(m.Tests, section.Method{Text: introduction, More: section.InPeriod(symbols, s.Noun())})
		for _, guide := range guides {
			m.Tests = append(m.Tests, m.Explained(guide.Name, guide.Help, s.Noun(), guide.Sources...))
		}
	}
}
