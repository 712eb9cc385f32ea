package view

import (
	"slices"
	"strings"

	"varlab/internal/backtest"
	"varlab/internal/chart"
	"varlab/internal/diagnose"
	"varlab/internal/export"
	"varlab/internal/study"
)

// An outcome is a test's result with its explanation.
type outcome struct {
	*testGuide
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

func backtests(r *study.Result, q Question) *Section {
	s := newSection("Tests")
	if s.lacksBacktest(r) {
		return s
	}
	s.Pending = r.Pending
	m, level := s.chooseModel(q, r), s.chooseLevel(q, r.Settings)
	result := m.Levels[level]
	s.headline("%s at %s had %s", m.Label, levelAndSide(result), result.Finding)
	s.text("A true model has %s violations in %s at least %s of the time. The verdict comes from the binomial, Kupiec "+
		"and Christoffersen tests, each at a size of %s; the other tests look for subtler faults.",
		bandText(result.Band), counted(result.Days, periodNoun(r.Settings)), levelText(1-r.Settings.TestSize), levelText(r.Settings.TestSize))

	s.outcomes("var-tests", "Tests of VaR: "+m.Label, varOutcomes(m, level))
	s.outcomes("es-tests", "Tests of ES and of the distribution: "+m.Label, esOutcomes(m, level))
	s.details("How to read the p-values", func(b *Blocks) {
		b.text("A p-value is the chance that a true model gives a result at least this bad. A test rejects when it is " +
			"at most the test size, and then answers its question with no; a pass means only that the data do not contradict the model.")
		b.text("Most textbook p-values hold only in very long samples, since violations are rare. The finite-sample " +
			"p-value holds for this number of days, and the verdict rests on it. It is exact where the distribution " +
			"can be summed and simulated elsewhere; ≤ marks a result that no simulation reached.")
		b.text("Among many tests, expect one in %s to reject a true model.", significant(1/r.Settings.TestSize, 1))
		b.table(transitionTable(result.Transitions))
	})
	if transforms := r.FullSeries(m.Index, level).PIT; transforms != nil && !slices.ContainsFunc(transforms, undefined) {
		s.transformHistogram(m, transforms, r.Settings.TestSize)
	}

	s.heading("All models at %s", levelAndSide(result))
	s.table(countTable(r.Report.Models, level))
	s.table(pValueTable("var-p-values", "p-values of the VaR tests", r.Report.Models, level, varOutcomes))
	s.table(pValueTable("es-p-values", "p-values of the ES and distribution tests", r.Report.Models, level, esOutcomes))
	return s
}

func undefined(x float64) bool { return !defined(x) }

// outcomes adds a table of tests, their reasons and notes, and their help.
func (b *Blocks) outcomes(id, title string, outcomes []outcome) {
	t := export.NewTable(id, title, "Test", "It asks", "Statistic", "p-value", "Finite-sample p", "Verdict")
	var remarks remarks
	var guides []*testGuide
	for _, o := range outcomes {
		statistic, p, finite := fixedCell(o.Statistic, 2), pCell(o.P), decidingCell(o.Test)
		if o.testGuide == &binomialGuide {
			statistic = fixedCell(o.Statistic, 0)
		}
		switch {
		case o.FiniteP == nil && o.Draws > 0:
			p = finite
		case o.testGuide == &berkowitzGuide:
			finite = textCell(export.Missing)
		}
		t.Add(textCell(o.name), textCell(o.Summary), statistic, p, finite, testVerdictCell(o.Verdict))
		remarks.add(o.name, o.Reason)
		remarks.add(o.name, o.Note)
		guides = append(guides, o.testGuide)
	}
	b.table(t)
	b.remarks(remarks)
	b.guides(symbolsText, guides...)
}

// guides adds one fold with the help of several tests.
func (b *Blocks) guides(introduction string, guides ...*testGuide) {
	b.details("Formulas, assumptions and weak spots", func(b *Blocks) {
		b.text("%s", introduction)
		for _, guide := range guides {
			b.details(guide.name, func(b *Blocks) { b.help(guide.Help) })
		}
	})
}

// remarks gathers sentences, each with everything that it is said of.
type remarks []remark

type remark struct {
	text     string
	subjects []string
}

func (r *remarks) add(subject, text string) {
	if i := slices.IndexFunc(*r, func(known remark) bool { return known.text == text }); i >= 0 {
		(*r)[i].subjects = append((*r)[i].subjects, subject)
	} else if text != "" {
		*r = append(*r, remark{text, []string{subject}})
	}
}

func (b *Blocks) remarks(remarks remarks) {
	for _, r := range remarks {
		b.note(export.Plain, "%s: %s", strings.Join(r.subjects, "; "), r.text)
	}
}

func (b *Blocks) transformHistogram(m *study.ModelReport, transforms []float64, size float64) {
	n := len(transforms)
	bins := min(max(n/25, 5), 40)
	h, band := diagnose.Bin(transforms, 0, 1, bins), backtest.BandFor(n, 1-1/float64(bins), size)
	b.chart(chart.XY(chart.About{
		ID: "transforms", Title: "Probability transforms: " + m.Label,
		Description: "A histogram of where each outcome fell in its forecast distribution, which is flat for a true model.",
	}, chart.Axis{Name: "Forecast probability of a smaller outcome", Format: chart.Number}, h.Centres(), chart.Axis{Name: "Count", Format: chart.Number}).
		Histogram("Observed", h.Heights(), chart.Model(m.Index)).
		Level("Expected", float64(n)/float64(bins), chart.Ink).
		Level("Low by chance", float64(band.Low), chart.Muted, chart.Dashed).
		Level("High by chance", float64(band.High), chart.Muted, chart.Dashed))
	b.text("If the forecasts are right the bars are level. A tall bar at the right means too many outcomes in the tail " +
		"that is tested. A hump in the middle means that ordinary days are calmer than forecast.")
}

func transitionTable(n backtest.Transitions) *export.Table {
	t := export.NewTable("transitions", "Pairs of days behind the independence test", "Yesterday", "Quiet today", "Violation today", "Chance of a violation")
	for i, name := range []string{"Quiet", "Violation"} {
		t.Add(textCell(name), countCell(n[i][0]), countCell(n[i][1]), percentCell(float64(n[i][1])/float64(n[i][0]+n[i][1]), 1))
	}
	return t
}

func countTable(models []*study.ModelReport, level int) *export.Table {
	t := export.NewTable("violations", "Violations", "Model", "Violations", "Expected", "Accepted", "Ratio", "Accepted ratio", "Zone", "Verdict")
	for _, m := range models {
		r := m.Levels[level].Result
		ratios := fixed(float64(r.Band.Low)/r.Expected, 2) + " to " + fixed(float64(r.Band.High)/r.Expected, 2)
		t.Add(modelCell(m), countCell(r.Violations), fixedCell(r.Expected, 1), textCell(bandText(r.Band)),
			fixedCell(r.Ratio, 2), textCell(ratios), resultZoneCell(r), conclusionCell(r))
	}
	return t
}

func pValueTable(id, title string, models []*study.ModelReport, level int, of func(*study.ModelReport, int) []outcome) *export.Table {
	columns := []string{"Model"}
	for _, o := range of(models[0], level) {
		columns = append(columns, o.name)
	}
	t := export.NewTable(id, title, columns...)
	for _, m := range models {
		row := []export.Cell{modelCell(m)}
		for _, o := range of(m, level) {
			row = append(row, judgedCell(o.Test))
		}
		t.Add(row...)
	}
	return t
}
