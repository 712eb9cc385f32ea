package backtests

import (
	"cmp"
	"fmt"
	"math"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/stats/backtest"
	"varlab/internal/stats/diagnose"
	"varlab/internal/study/report"
	"varlab/internal/view/present"
)

// A tested model is one at the level and on the side that are shown.
type tested struct {
	*report.ModelReport
	level   *report.LevelReport
	options backtest.Options
	noun    string // what one tested loss spans
}

func (m tested) outcome(d *backtest.Definition) backtest.Test {
	test, _ := present.TestAt(m.ModelReport, m.level, d)
	return test
}

// decidingSize is the p-value at which a test counts towards a conclusion.
func (m tested) decidingSize(role backtest.Role) float64 {
	switch {
	case role == backtest.FurtherVaR:
		return m.options.DoubtSize()
	case role == backtest.Shortfall && m.level.ESTestSize > 0:
		return m.level.ESTestSize
	}
	return m.options.Size
}

// verdictCell calls a rejection borderline if it is too weak to count.
func (m tested) verdictCell(d *backtest.Definition) export.Cell {
	test := m.outcome(d)
	if test.Verdict == backtest.Reject && !test.RejectsAt(m.decidingSize(d.Role)) {
		return section.TextCell("borderline").Toned(export.Warn)
	}
	return present.TestVerdictCell(test.Verdict)
}

// backtests leads with the conclusion, gives the tests behind the verdict, and folds the rest.
func backtests(r *report.Result, q section.Question) *section.Section {
	s := section.New("Tests")
	if present.LacksBacktest(s, r) {
		return s
	}
	s.Pending = r.Pending
	model, index := present.ChooseModel(s, q, r), present.ChooseLevel(s, q, r.Settings)
	m := tested{model, model.Levels[index], r.Settings.TestOptions(), r.TestedNoun()}
	s.Headline("%s at %s: %s.", m.Label, present.LevelAndSide(m.level), m.level.Wording().Label)
	if tone := present.Tone(m.level.Result); tone == export.Warn || tone == export.Bad {
		s.Note(tone, "%s", m.level.Wording().Text)
	} else {
		s.Text("%s", m.level.Wording().Text)
	}
	for _, d := range backtest.WithRole(backtest.Spanning) {
		if m.level.Verdict == backtest.Pass && m.outcome(d).RejectsAt(m.options.DoubtSize()) {
			s.Note(export.Warn, "Beyond this level, %s.", d.Objects())
		}
	}

	m.testTable(&s.Blocks, "var-tests", "The tests behind the verdict", backtest.CoreVaR)
	if !r.Series(m.Index, index).Overlapping {
		s.Text("A p-value is the chance that a true model does this badly, and a test rejects at %s or less. "+
			"A true model has %s violations in %s at least %s of the time.", sizeText(m.options.Size),
			present.BandText(m.level.Band), notice.Counted(m.level.Days, m.noun), figure.LevelText(1-m.options.Size))
	}

	s.Heading("A closer look at %s", m.Label)
	m.otherTests(&s.Blocks, m.Transforms[index/len(r.Settings.Levels)])
	m.textbookValues(&s.Blocks)
	if len(r.Settings.Models) > 1 {
		s.Details("Every p-value of every model", func(b *section.Blocks) { pValues(b, r, index) })
	}
	present.Guides(&s.Blocks, backtest.Symbols, present.TestGuides(backtest.Table)...)
	return s
}

// sizeText prints a test size as the p-values are printed.
func sizeText(size float64) string { return fmt.Sprintf("%.3g", size) }

// testTable adds the tests that have a role, with their reasons and notes.
func (m tested) testTable(b *section.Blocks, id, title string, role backtest.Role) {
	t := b.NewTable(id, title+": "+m.Label, "Test", "Result", "p-value", "It asks")
	var remarks section.Remarks
	for _, d := range backtest.WithRole(role) {
		test := m.outcome(d)
		t.Add(section.TextCell(d.Name), m.verdictCell(d), present.DecidingCell(test), section.TextCell(section.InPeriod(d.Guide.Summary, m.noun)))
		remarks.Add(d.Name, test.Reason)
		remarks.Add(d.Name, test.Note)
	}
	b.Remarks(remarks)
}

// fold adds the tests that have a role and what follows them, under a title that says how many of them object.
func (m tested) fold(b *section.Blocks, id, title string, role backtest.Role, afterTable func(*section.Blocks)) {
	var run, rejecting int
	for _, d := range backtest.WithRole(role) {
		if test := m.outcome(d); test.RejectsAt(m.decidingSize(role)) {
			run, rejecting = run+1, rejecting+1
		} else if test.Verdict != backtest.Untested {
			run++
		}
	}
	objections := fmt.Sprintf("%d of %d reject", rejecting, run)
	switch {
	case run == 0:
		objections = "not tested"
	case rejecting == 0:
		objections = "none rejects"
	case rejecting == 1:
		objections += "s"
	}
	b.Details(title+": "+objections, func(b *section.Blocks) {
		m.testTable(b, id, title, role)
		afterTable(b)
	})
}

// otherTests adds a fold for each group of tests outside the verdict on the VaR.
func (m tested) otherTests(b *section.Blocks, transforms diagnose.Histogram) {
	m.fold(b, "es-tests", "Tests of the ES", backtest.Shortfall, func(b *section.Blocks) {
		if m.level.ESTestSize > 0 {
			b.Text("Among several tests, one often objects by chance. So they share the test size, and one rejects the ES at %s or less.",
				sizeText(m.level.ESTestSize))
		}
	})
	m.fold(b, "further-tests", "Further tests of the VaR", backtest.FurtherVaR, func(b *section.Blocks) {
		b.Text("These look for subtler faults. They leave the verdict as it is, and one casts doubt on it at %s or less.", sizeText(m.options.DoubtSize()))
	})
	const spanningTitle = "Tests of all levels and of the whole distribution"
	m.fold(b, "distribution-tests", spanningTitle, backtest.Spanning, func(b *section.Blocks) {
		const leastPerBar = 5 // expected; with fewer, the heights are mostly chance
		if transforms.Counts != nil && m.level.Days >= leastPerBar*len(transforms.Counts) {
			m.transformHistogram(b, transforms)
		}
	})
}

// textbookValues gives what a calculation by hand, or another program, would.
func (m tested) textbookValues(b *section.Blocks) {
	b.Details("Statistics and textbook p-values", func(b *section.Blocks) {
		b.Text("Most textbook p-values hold only in very long samples, since violations are rare. The p-value used here holds for " +
			"this length: it is exact where the distribution can be summed, and simulated elsewhere; ≤ marks a result that no simulation reached.")
		t := b.NewTable("statistics", "Statistics: "+m.Label,
			"Test", "Statistic", "Textbook p", "From", "p-value used", "Found by")
		for _, d := range backtest.Table {
			if test := m.outcome(d); test.Statistic.Defined() {
				t.Add(statisticCells(d, test)...)
			}
		}
		t = b.NewTable("transitions", "Pairs of "+m.noun+"s behind the independence test",
			"First", "Then quiet", "Then a violation", "Chance of a violation")
		for i, then := range m.level.Transitions {
			t.Add(section.TextCell([]string{"Quiet", "Violation"}[i]), section.CountCell(then[0]),
				section.CountCell(then[1]), section.PercentCell(float64(then[1])/float64(then[0]+then[1]), 1))
		}
	})
}

func statisticCells(d *backtest.Definition, test backtest.Test) []export.Cell {
	decimals, textbook, method := 2, section.PCell(test.P), "the same"
	if float64(test.Statistic) == math.Round(float64(test.Statistic)) {
		decimals = 0
	}
	source := cmp.Or(d.Textbook, fmt.Sprintf("χ²(%d)", test.DF))
	switch {
	case test.Draws > 0:
		method = notice.Counted(test.Draws, "simulation")
	case test.FiniteP != nil:
		method = "exact sum"
	}
	if test.FiniteP == nil {
		textbook = present.DecidingCell(test)
	}
	return []export.Cell{section.TextCell(d.Name), section.FixedCell(test.Statistic, decimals), textbook, section.TextCell(source),
		present.DecidingCell(test), section.TextCell(method)}
}

func pValues(b *section.Blocks, r *report.Result, index int) {
	t := b.NewTable("p-values", "p-values at "+present.LevelAndSide(r.Report.Models[0].Levels[index]), "Model")
	t.AddColumns(list.Mapped(backtest.Table, func(d *backtest.Definition) string { return d.Name })...)
	for _, model := range r.Report.Models {
		m, row := tested{model, model.Levels[index], r.Settings.TestOptions(), r.TestedNoun()}, []export.Cell{present.ModelCell(model)}
		for _, d := range backtest.Table {
			test := m.outcome(d)
			row = append(row, present.DecidingCell(test).TonedIf(test.Verdict == backtest.Reject, m.verdictCell(d).Tone))
		}
		t.Add(row...)
	}
}

func (m tested) transformHistogram(b *section.Blocks, h diagnose.Histogram) {
	n, bins := m.level.Days, len(h.Counts)
	band := backtest.BandFor(n, 1-1/float64(bins), m.options.Size)
	b.Chart(chart.XY(chart.About{
		ID: "transforms", Title: "Probability transforms: " + m.Label,
		Description: "A histogram of where each outcome fell in its forecast distribution, which is flat for a true model.",
	}, chart.Axis{Name: "Forecast probability of a smaller outcome", Format: chart.Number}, h.Centres(), chart.Axis{Name: "Count", Format: chart.Number}).
		Histogram("Observed", h.Counts, chart.Model(m.Index)).
		Level("Expected", float64(n)/float64(bins), chart.Ink).
		Level("Low by chance", float64(band.Low), chart.Muted, chart.Dashed).
		Level("High by chance", float64(band.High), chart.Muted, chart.Dashed))
	b.General("If the forecasts are right the bars are level. A tall bar at the right means too many outcomes in the tail " +
		"that is tested. A hump in the middle means that ordinary days are calmer than forecast.")
}
