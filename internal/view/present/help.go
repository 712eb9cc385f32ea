package present

import (
	"varlab/internal/base/list"
	"varlab/internal/model/catalogue"
	"varlab/internal/render/section"
	"varlab/internal/stats/backtest"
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
