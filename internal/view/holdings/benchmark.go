package holdings

import (
	"fmt"
	"math"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

func benchmarkView() present.View {
	view := ofHeadline(benchmark, "Against a benchmark and a limit", func(st *plan.Study, q section.Question) []plan.Companion {
		return append(report.BenchmarkCompanions(st), report.WatchCompanions(st, watched(st.Settings, q))...)
	})
	view.Topics = []present.Topic{tells("A benchmark is scaled to the value of the holdings, and forecast by the same model. Beta and tracking error are from the last window.")}
	view.Basis = func(asked settings.Settings, q section.Question) settings.Settings {
		if limit := watched(asked, q); q.Value("exhibit") != "benchmark" {
			asked.Levels, asked.Side, asked.Horizon, asked.Overlap = []float64{limit.Level}, settings.Loss, limit.Horizon, true
		}
		return asked
	}
	return view
}

// watched returns the user's limit, or else one without a size on the VaR that is on show.
func watched(asked settings.Settings, q section.Question) settings.Limit {
	if asked.Limit != nil {
		return *asked.Limit
	}
	return settings.Limit{Level: present.Narrowed(q, asked).Levels[0], Horizon: asked.Horizon}
}

// benchmark follows the VaR over time, beside the benchmark's and the user's limit.
func benchmark(h headline, q section.Question) {
	s := h.s
	l, b := h.Watch(watched(h.Settings, q), h.model), h.Benchmark(h.everyLevel())
	title := fmt.Sprintf("%s VaR over %s", figure.LevelText(l.Level), notice.Counted(l.Horizon, h.Noun()))
	for i, sentence := range conclusions(h, l, b, title) {
		if i == 0 {
			s.Headline("%s", sentence)
		} else {
			s.Text("%s", sentence)
		}
	}
	if b != nil {
		showBenchmark(h, b)
	}
	if b == nil || l.Reason != b.Reason {
		s.Note(export.Plain, "%s", l.Reason)
	}
	s.Warnings(h.level.Next.Warnings)
	if len(l.Days) > 1 {
		watchCharts(h, l, title)
	}
	if b != nil && b.Beta.Defined() {
		s.Table(benchmarkTable(h, b))
		s.Text("The benchmark is scaled to the value of your holdings. The active VaR is that of your holdings less the benchmark: how far you could fall behind it.")
	}
}

// conclusions puts a limit that is breached first.
func conclusions(h headline, l report.LimitReport, b *report.BenchmarkReport, title string) (said []string) {
	unit := h.Unit()
	if l.VaR != nil {
		said = append(said, limitSentence(l.VaR, "The "+title, unit.Print, h.Noun()))
	}
	if l.Ratio != nil {
		if said = append(said, limitSentence(l.Ratio, "The ratio of the "+title+" to the benchmark's", twoDecimals, h.Noun())); l.Ratio.Breached {
			slices.Reverse(said)
		}
	}
	if b != nil && b.Levels[h.index].Ratio.Defined() {
		at := b.Levels[h.index]
		said = append(said, fmt.Sprintf("Your %s for %s is %s times the benchmark's: %s against %s.", measures[0].titleAt(h.level), present.NextSpan(h.Study),
			twoDecimals(float64(at.Ratio)), section.Amount(unit, h.level.Next.VaR), section.Amount(unit, at.VaR)))
	}
	if said == nil && l.Own != nil {
		said = append(said, fmt.Sprintf("The %s is %s, and has lain between %s and %s.", title, unit.Print(l.Own[len(l.Own)-1]), unit.Print(slices.Min(l.Own)), unit.Print(slices.Max(l.Own))))
	}
	return said
}

func twoDecimals(x float64) string { return figure.Fixed(x, 2) }

func limitSentence(m *report.Monitor, subject string, text func(float64) string, noun string) string {
	place := "within"
	if m.Breached {
		place = "above"
	}
	said := fmt.Sprintf("%s is %s, %s the limit of %s.", subject, text(float64(m.Next)), place, text(float64(m.Limit)))
	switch {
	case m.Days == 1:
		return said
	case m.Breaches == 0:
		return fmt.Sprintf("%s It has kept within it in all %s.", said, notice.Counted(m.Days, noun))
	}
	said += fmt.Sprintf(" It has been above it in %s of %s", notice.Grouped(m.Breaches), notice.Counted(m.Days, noun))
	if !m.Breached {
		said += ", last on " + *m.LastBreach
	}
	return said + "."
}

func showBenchmark(h headline, b *report.BenchmarkReport) {
	s, at, title := h.s, b.Levels[h.index], measures[0].titleAt(h.level)
	for _, reason := range slices.Compact([]string{b.Reason, at.Reason}) {
		s.Note(export.Plain, "%s", reason)
	}
	if b.TrackingError.Defined() {
		s.KeyFigures(
			section.KeyFigure{Label: "Beta", Value: twoDecimals(float64(b.Beta)), Details: []string{"in the last " + lastWindow(h.Study)}},
			section.KeyFigure{Label: "Tracking error", Value: figure.Percent(b.TrackingError, 1), Details: []string{"a year"}},
			section.KeyFigure{Label: "Active " + title, Value: section.Amount(h.Unit(), at.ActiveVaR), Details: []string{"for " + present.NextSpan(h.Study)}},
		)
	}
}

// watchCharts leave out the next forecast, which has no date yet.
func watchCharts(h headline, l report.LimitReport, title string) {
	past := len(l.Days) - 1
	labels := list.Mapped(l.Days[:past], func(day int) string { return present.DayLabel(h.Study, day) })
	about := chart.About{ID: "var-over-time", Title: "The " + title + ", by " + h.model.Label, Description: "A line for your holdings, and for any benchmark and limit."}
	c := chart.Days(about, labels, h.Unit().Axis("VaR")).Line("Your holdings", l.Own[:past], chart.Accent, chart.Front)
	if l.Benchmark != nil {
		c.Line("Benchmark", l.Benchmark[:past], chart.Muted, chart.Thin)
	}
	if l.VaR != nil {
		present.DrawLimit(c, l.VaR, l.Own)
	}
	h.s.Chart(c)
	if !slices.ContainsFunc(l.Ratios, func(ratio float64) bool { return math.Abs(ratio-l.Ratios[past]) > 1e-6 }) {
		return
	}
	about = chart.About{ID: "var-ratio", Title: "Your " + title + " as a multiple of the benchmark's", Description: "At 1 the two are equal."}
	c = chart.Days(about, labels, chart.Axis{Name: "Ratio", Format: chart.Number}).Line("Ratio", l.Ratios[:past], chart.Accent)
	if l.Ratio != nil {
		present.DrawLimit(c, l.Ratio, l.Ratios)
	}
	h.s.Chart(c)
}

func benchmarkTable(h headline, b *report.BenchmarkReport) *export.Table {
	unit := h.Unit()
	table := export.NewTable("benchmark", "Against the benchmark: "+h.basis(), "Level", "Your VaR", "Benchmark's VaR", "Ratio", "Active VaR", "Beta", "Tracking error")
	for i, at := range b.Levels {
		own := h.model.Levels[i]
		table.Add(section.TextCell(present.LevelAndSide(own)), section.AmountCell(unit, own.Next.VaR), section.AmountCell(unit, at.VaR),
			section.FixedCell(at.Ratio, 2), section.AmountCell(unit, at.ActiveVaR), section.FixedCell(b.Beta, 2), section.PercentCell(b.TrackingError, 1))
	}
	return table
}
