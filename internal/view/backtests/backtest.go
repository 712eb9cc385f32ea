package backtests

import (
	"slices"

	"varlab/internal/backtest"
	"varlab/internal/chart"
	"varlab/internal/diagnose"
	"varlab/internal/export"
	"varlab/internal/section"
	"varlab/internal/study"
	"varlab/internal/view/present"
)

// An outcome is a test's result with its explanation.
type outcome struct {
	*present.Guide
	backtest.Test
}

func jointTests(m *study.ModelReport, level int) *backtest.JointTests {
	if m.Levels[level].Side != m.Levels[0].Side {
		return m.GainTests
	}
	return m.Tests
}

func varOutcomes(m *study.ModelReport, level int) []outcome {
	t := m.Levels[level].Tests
	return []outcome{
		{&binomialGuide, t.Binomial}, {&kupiecGuide, t.Kupiec}, {&firstFailureGuide, t.FirstFailure},
		{&independenceGuide, t.Independence}, {&conditionalGuide, t.Conditional}, {&durationGuide, t.Duration},
		{&dqGuide, t.DQ}, {&multilevelGuide, jointTests(m, level).Multilevel},
	}
}

func esOutcomes(m *study.ModelReport, level int) []outcome {
	t := m.Levels[level].Tests
	return []outcome{
		{&mcNeilFreyGuide, t.McNeilFrey},
		{&acerbiConditionalGuide, t.AcerbiSzekelyConditional}, {&acerbiUnconditionalGuide, t.AcerbiSzekelyUnconditional},
		{&duUnconditionalGuide, t.DuEscancianoUnconditional}, {&duConditionalGuide, t.DuEscancianoConditional},
		{&berkowitzGuide, jointTests(m, level).Berkowitz},
	}
}

func backtests(r *study.Result, q section.Question) *section.Section {
	s := section.New("Tests")
	if present.LacksBacktest(s, r) {
		return s
	}
	s.Pending = r.Pending
	m, level := present.ChooseModel(s, q, r), present.ChooseLevel(s, q, r.Settings)
	result := m.Levels[level]
	s.Headline("%s at %s had %s", m.Label, present.LevelAndSide(result), result.Finding)
	s.Text("A true model has %s violations in %s at least %s of the time. The verdict comes from the binomial, Kupiec "+
		"and Christoffersen tests, each at a size of %s; the other tests look for subtler faults.",
		present.BandText(result.Band), section.Counted(result.Days, present.PeriodNoun(r.Settings)), section.LevelText(1-r.Settings.TestSize), section.LevelText(r.Settings.TestSize))

	outcomes(&s.Blocks, "var-tests", "Tests of VaR: "+m.Label, varOutcomes(m, level))
	outcomes(&s.Blocks, "es-tests", "Tests of ES and of the distribution: "+m.Label, esOutcomes(m, level))
	s.Details("How to read the p-values", func(b *section.Blocks) {
		b.Text("A p-value is the chance that a true model gives a result at least this bad. A test rejects when it is " +
			"at most the test size, and then answers its question with no; a pass means only that the data do not contradict the model.")
		b.Text("Most textbook p-values hold only in very long samples, since violations are rare. The finite-sample " +
			"p-value holds for this number of days, and the verdict rests on it. It is exact where the distribution " +
			"can be summed and simulated elsewhere; ≤ marks a result that no simulation reached.")
		b.Text("Among many tests, expect one in %s to reject a true model.", section.Significant(1/r.Settings.TestSize, 1))
		b.Table(transitionTable(result.Transitions))
	})
	if transforms := r.FullSeries(m.Index, level).PIT; transforms != nil && !slices.ContainsFunc(transforms, undefined) {
		transformHistogram(&s.Blocks, m, transforms, r.Settings.TestSize)
	}

	s.Heading("All models at %s", present.LevelAndSide(result))
	s.Table(countTable(r.Report.Models, level))
	s.Table(pValueTable("var-p-values", "p-values of the VaR tests", r.Report.Models, level, varOutcomes))
	s.Table(pValueTable("es-p-values", "p-values of the ES and distribution tests", r.Report.Models, level, esOutcomes))
	return s
}

func undefined(x float64) bool { return !section.Defined(x) }

// outcomes adds a table of tests, their reasons and notes, and their help.
func outcomes(b *section.Blocks, id, title string, outcomes []outcome) {
	t := export.NewTable(id, title, "Test", "It asks", "Statistic", "p-value", "Finite-sample p", "Verdict")
	var remarks section.Remarks
	var guides []*present.Guide
	for _, o := range outcomes {
		statistic, p, finite := section.FixedCell(o.Statistic, 2), section.PCell(o.P), present.DecidingCell(o.Test)
		if o.Guide == &binomialGuide {
			statistic = section.FixedCell(o.Statistic, 0)
		}
		switch {
		case o.FiniteP == nil && o.Draws > 0:
			p = finite
		case o.Guide == &berkowitzGuide:
			finite = section.TextCell(export.Missing)
		}
		t.Add(section.TextCell(o.Name), section.TextCell(o.Summary), statistic, p, finite, present.TestVerdictCell(o.Verdict))
		remarks.Add(o.Name, o.Reason)
		remarks.Add(o.Name, o.Note)
		guides = append(guides, o.Guide)
	}
	b.Table(t)
	b.Remarks(remarks)
	present.Guides(b, symbolsText, guides...)
}

func transformHistogram(b *section.Blocks, m *study.ModelReport, transforms []float64, size float64) {
	n := len(transforms)
	bins := min(max(n/25, 5), 40)
	h, band := diagnose.Bin(transforms, 0, 1, bins), backtest.BandFor(n, 1-1/float64(bins), size)
	b.Chart(chart.XY(chart.About{
		ID: "transforms", Title: "Probability transforms: " + m.Label,
		Description: "A histogram of where each outcome fell in its forecast distribution, which is flat for a true model.",
	}, chart.Axis{Name: "Forecast probability of a smaller outcome", Format: chart.Number}, h.Centres(), chart.Axis{Name: "Count", Format: chart.Number}).
		Histogram("Observed", h.Heights(), chart.Model(m.Index)).
		Level("Expected", float64(n)/float64(bins), chart.Ink).
		Level("Low by chance", float64(band.Low), chart.Muted, chart.Dashed).
		Level("High by chance", float64(band.High), chart.Muted, chart.Dashed))
	b.Text("If the forecasts are right the bars are level. A tall bar at the right means too many outcomes in the tail " +
		"that is tested. A hump in the middle means that ordinary days are calmer than forecast.")
}

func transitionTable(n backtest.Transitions) *export.Table {
	t := export.NewTable("transitions", "Pairs of days behind the independence test", "Yesterday", "Quiet today", "Violation today", "Chance of a violation")
	for i, name := range []string{"Quiet", "Violation"} {
		t.Add(section.TextCell(name), section.CountCell(n[i][0]), section.CountCell(n[i][1]), section.PercentCell(float64(n[i][1])/float64(n[i][0]+n[i][1]), 1))
	}
	return t
}

func countTable(models []*study.ModelReport, level int) *export.Table {
	t := export.NewTable("violations", "Violations", "Model", "Violations", "Expected", "Accepted", "Ratio", "Accepted ratio", "Zone", "Verdict")
	for _, m := range models {
		r := m.Levels[level].Result
		ratios := section.Fixed(float64(r.Band.Low)/r.Expected, 2) + " to " + section.Fixed(float64(r.Band.High)/r.Expected, 2)
		t.Add(present.ModelCell(m), section.CountCell(r.Violations), section.FixedCell(r.Expected, 1), section.TextCell(present.BandText(r.Band)),
			section.FixedCell(r.Ratio, 2), section.TextCell(ratios), present.ResultZoneCell(r), present.ConclusionCell(r))
	}
	return t
}

func pValueTable(id, title string, models []*study.ModelReport, level int, of func(*study.ModelReport, int) []outcome) *export.Table {
	columns := []string{"Model"}
	for _, o := range of(models[0], level) {
		columns = append(columns, o.Name)
	}
	t := export.NewTable(id, title, columns...)
	for _, m := range models {
		row := []export.Cell{present.ModelCell(m)}
		for _, o := range of(m, level) {
			row = append(row, present.JudgedCell(o.Test))
		}
		t.Add(row...)
	}
	return t
}
