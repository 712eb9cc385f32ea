package backtests

import (
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/stats/backtest"
	"varlab/internal/stats/diagnose"
)

func (m tested) transformHistogram(b *section.Blocks, h diagnose.Histogram) {
	n, bins := m.level.Days, len(h.Counts)
	band := backtest.BandFor(n, 1-1/float64(bins), m.options.Size)
	b.Chart(chart.XY(chart.About{
		ID: "transforms", Title: "Probability transforms: " + m.Label,
		Description: "A histogram of where each outcome fell in its forecast distribution, which is flat for a true model.",
	}, chart.Axis{Name: "Forecast probability of a smaller outcome", Format: chart.Number}, h.Centres(), chart.Axis{Name: "Count", Format: chart.Number}).
		Histogram("Observed", h.Heights(), chart.Model(m.Index)).
		Level("Expected", float64(n)/float64(bins), chart.Ink).
		Level("Low by chance", float64(band.Low), chart.Muted, chart.Dashed).
		Level("High by chance", float64(band.High), chart.Muted, chart.Dashed))
	b.General("If the forecasts are right the bars are level. A tall bar at the right means too many outcomes in the tail " +
		"that is tested. A hump in the middle means that ordinary days are calmer than forecast.")
}

func transitionTable(n backtest.Transitions, noun string) *export.Table {
	t := export.NewTable("transitions", "Pairs of "+noun+"s behind the independence test", "First", "Then quiet", "Then a violation", "Chance of a violation")
	for i, name := range []string{"Quiet", "Violation"} {
		t.Add(section.TextCell(name), section.CountCell(n[i][0]), section.CountCell(n[i][1]), section.PercentCell(float64(n[i][1])/float64(n[i][0]+n[i][1]), 1))
	}
	return t
}
