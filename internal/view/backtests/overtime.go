package backtests

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"strings"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/stats/backtest"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

func overTime(r *report.Result, q section.Question) *section.Section {
	s := section.New("Over time")
	if present.LacksBacktest(s, r) {
		return s
	}
	s.Pending = r.Pending
	m, level := present.ChooseModel(s, q, r), present.ChooseLevel(s, q, r.Settings)
	series, dates := r.Series(m.Index, level), r.Report.Dates
	coverage := func(id, title, first string, spans []span) *export.Table {
		t := present.CoverageTable(r, id, title+": "+m.Label, first)
		for _, part := range spans {
			t.Add(present.CoverageCells(section.TextCell(part.name), backtest.Coverage(series.Slice(part.from, part.to), r.Settings.TestOptions()))...)
		}
		return t
	}

	s.Text("A model can be right on average and wrong for years on end. Here the backtest at %s is taken apart by time.", present.LevelAndSide(m.Levels[level]))
	violated := func(m *report.ModelReport) bool { return m.Levels[level].Violations > 0 }
	if violated(m) {
		s.Chart(runningRateChart(r, m, series))
		s.Text("The band holds for one %s at a time, so a true model may leave it briefly. "+
			"A rate that stays outside is a fault.", r.TestedNoun())
	} else {
		s.Text("%s was never violated, so its failure rate is 0 throughout.", m.Label)
	}
	if slices.ContainsFunc(r.Report.Models, violated) {
		s.Chart(violationStrips(r, level))
	}

	switch periods := chosenPeriods(r.Settings.Periods, dates); {
	case dates == nil:
		s.Note(export.Plain, "The data has no dates, so it cannot be split by calendar year or into periods of your own.")
	case len(periods) > 0:
		s.Table(coverage("periods", "Your periods", "Period", periods))
		s.Table(violationsBySpan("periods-models", "Violations in your periods, all models", r, level, periods))
		for _, period := range periods {
			if period.from == period.to {
				s.Note(export.Warn, "%s holds no forecast: the backtest runs from %s to %s.", period.name, dates[0], dates[len(dates)-1])
			}
		}
	}
	if years := calendarYears(dates); len(years) > 0 {
		if slices.ContainsFunc(years, func(year span) bool { return !series.Slice(year.from, year.to).TooShort() }) {
			s.Table(coverage("years", "By calendar year", "Year", years))
		}
		s.Table(violationsBySpan("years-models", "Violations by year, all models", r, level, years))
	}
	s.Details("Growing samples: does the verdict depend on where you stop?", func(b *section.Blocks) {
		b.Table(coverage("growing", "Growing samples", "Sample", growingSamples(len(series.Loss))))
	})
	s.Text("The p-values are exact for each length, and a marked one rejects at %s. A marked count is one at which the VaR "+
		"is rejected. Among many years, some reject a true model by chance.", figure.LevelText(r.Settings.TestSize))
	return s
}

func runningRateChart(r *report.Result, m *report.ModelReport, series backtest.Series) *chart.Chart {
	running := backtest.Running(series, r.Settings.TestSize)
	// The first days swing so widely that they would flatten the rest.
	for t := range min(int(max(100, 1/(1-series.Level))), len(series.Loss)/5) {
		running.Rate[t], running.Low[t], running.High[t] = math.NaN(), math.NaN(), math.NaN()
	}
	return chart.Days(chart.About{
		ID: "running-rate", Title: "Running failure rate: " + m.Label,
		Description: "The share of violations so far, inside the band that a true model keeps to.",
	}, present.PeriodLabels(r.Study), chart.Axis{Name: "Violations so far", Format: chart.Percent}).
		Band(figure.LevelText(1-r.Settings.TestSize)+" band", running.Low, running.High, chart.Muted).
		Level("Promised", 1-series.Level, chart.Ink, chart.Dashed, chart.Thin).
		Line(m.Label, running.Rate, chart.Model(m.Index))
}

func violationStrips(r *report.Result, level int) *chart.Chart {
	c := chart.Days(chart.About{
		ID: "strips", Title: "When each model was violated",
		Description: "One lane a model, with a tick for each violation. Ticks that bunch are clusters.",
	}, present.PeriodLabels(r.Study), r.Unit().Axis(""))
	for _, m := range r.Report.Models {
		series := r.Series(m.Index, level)
		c.Strip(m.Label, series.Loss, series.Violated(), chart.Model(m.Index))
	}
	return c
}

// violationsBySpan marks the counts of the spans in which a model is rejected.
func violationsBySpan(id, title string, r *report.Result, level int, spans []span) *export.Table {
	t := export.NewTable(id, title, "Model")
	t.AddColumns(list.Mapped(spans, func(part span) string { return part.name })...)
	for _, m := range r.Report.Models {
		row, series := []export.Cell{present.ModelCell(m)}, r.Series(m.Index, level)
		for _, part := range spans {
			within := series.Slice(part.from, part.to)
			rejected := backtest.RejectsVaR(within, r.Settings.TestOptions())
			row = append(row, section.CountCell(len(within.Violations())).TonedIf(rejected, export.Bad))
		}
		t.Add(row...)
	}
	return t
}

// A span is the forecasts from one index up to, but not including, another.
type span struct {
	name     string
	from, to int
}

// growingSamples are the first 250, 500, … days and then all; a long backtest takes larger steps.
func growingSamples(days int) []span {
	const mostRows = 24
	step := backtest.BaselDays * (1 + (days-1)/(backtest.BaselDays*mostRows))
	var spans []span
	for to := step; to < days; to += step {
		spans = append(spans, span{"First " + notice.Grouped(to), 0, to})
	}
	return append(spans, span{"All", 0, days})
}

func calendarYears(dates []string) []span {
	var spans []span
	for t, date := range dates {
		if year, _, _ := strings.Cut(date, "-"); t == 0 || year != spans[len(spans)-1].name {
			spans = append(spans, span{name: year, from: t})
		}
		spans[len(spans)-1].to = t + 1
	}
	return spans
}

func chosenPeriods(periods []settings.Period, dates []string) []span {
	return list.Mapped(periods, func(p settings.Period) span {
		from := sort.SearchStrings(dates, p.From)
		// Only as much of a date is compared as the end has, so an empty end is open.
		length := sort.Search(len(dates)-from, func(t int) bool { return dates[from+t][:len(p.To)] > p.To })
		return span{cmp.Or(p.Label, cmp.Or(p.From, "The start")+" to "+cmp.Or(p.To, "the end")), from, from + length}
	})
}
