package calculation

import (
	"fmt"
	"math"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/stats/backtest"
	"varlab/internal/teaching/calculator"
	"varlab/internal/view/present"
)

func showCount(b *section.Blocks, a *calculator.Answer, level calculator.Level) {
	days, violations, size := *a.Problem.Days, *a.Problem.Violations, figure.LevelText(*a.Problem.TestSize)
	count := fmt.Sprintf("%s in %s, where a right %s VaR would have %s on average", notice.Counted(violations, "violation"), notice.Counted(days, "day"),
		figure.LevelText(level.Level), figure.Short(level.Expected))
	kupiec, light := level.Tests.Kupiec, "traffic light"
	if days == backtest.BaselDays && level.Level == backtest.BaselLevel {
		light = "Basel zone"
	}
	verb := map[backtest.Verdict]string{backtest.Reject: "rejects", backtest.Pass: "does not reject"}
	switch kupiec.Verdict {
	case backtest.Untested:
		b.Headline("%s. %s", count, kupiec.Reason)
	case level.ByChiSquared:
		b.Headline("%s. Kupiec's test %s the VaR at %s, and the %s is %s.", count, verb[kupiec.Verdict], size, light, level.Zone)
	default:
		b.Headline("%s. This is a close case: at %s, Kupiec's test %s the VaR by the textbooks' χ², but %s it by the exact p-value. The %s is %s.",
			count, size, verb[level.ByChiSquared], verb[kupiec.Verdict], light, level.Zone)
	}
	b.Chart(countChart(days, violations, level.Level))
	b.Table(countTable(a, level))

	b.Heading("1. Kupiec's test")
	b.Text("It sets the x violations in T days against the promised rate p. A term with a count of 0 is 0.")
	var terms section.Sum
	for _, cell := range [][2]float64{{float64(violations), level.Expected}, {float64(days - violations), float64(days) - level.Expected}} {
		if cell[0] > 0 {
			terms.Add("", `2 \times @ \times \ln\left(\frac{@}{@}\right)`, cell[0], cell[0], cell[1])
		}
	}
	b.Worked(`\mathrm{LR}`, float64(kupiec.Statistic), `2 x \ln\frac{x}{Tp} + 2 (T - x) \ln\frac{T - x}{T (1 - p)}`, terms.Lines()[1])
	b.Text("A textbook reads a p-value of %s off the χ² distribution with one degree of freedom, which is an approximation for long backtests. For %s the exact p-value is %s.",
		figure.Significant(kupiec.P, 3), notice.Counted(days, "day"), figure.Significant(kupiec.DecidingP(), 3))

	lights := backtest.LightsFor(days, level.Level)
	b.Heading("2. The zone")
	b.Text("Yellow begins at the first count that a right VaR stays at or below 95%% of the time, here %d. Red begins at 99.99%%, here %d.", lights.Yellow, lights.Red)

	b.Heading("3. The chance of missing a bad model")
	b.Text("A model that is violated too often can still look right by luck. Only more days make that less likely.")
	misses := b.NewTable("misses", "The chance that a bad model goes unnoticed",
		"True rate of violations", "Kupiec's test does not reject", "The zone is green")
	for _, miss := range level.Misses {
		misses.Add(section.FigureCell(miss.Rate, figure.LevelText(miss.Rate)), section.PercentCell(miss.Kupiec, 1), section.PercentCell(miss.Green, 1))
	}
}

func countTable(a *calculator.Answer, levels ...calculator.Level) *export.Table {
	title := notice.Counted(*a.Problem.Violations, "violation") + " in " + notice.Counted(*a.Problem.Days, "day")
	table := export.NewTable("count", title, "Level", "Expected", "Within chance", "Kupiec statistic", "Exact p", "Kupiec's test", "Traffic light", "χ² p", "Kupiec's test by χ²")
	for _, level := range levels {
		kupiec := level.Tests.Kupiec
		table.Add(section.FigureCell(level.Level, figure.LevelText(level.Level)), section.FixedCell(level.Expected, 1), section.TextCell(present.BandText(level.Band)),
			section.FixedCell(kupiec.Statistic, 3), section.PCell(kupiec.DecidingP()), present.TestVerdictCell(kupiec.Verdict), section.ZoneCell(string(level.Zone)),
			section.PCell(kupiec.P), present.TestVerdictCell(level.ByChiSquared))
	}
	return table
}

// countChart draws the counts of a right VaR by zone, beside those of one that is violated twice as often.
func countChart(days, violations int, level float64) *chart.Chart {
	const mostBars = 150
	rate, lights := 1-level, backtest.LightsFor(days, level)
	first := min(violations, backtest.BandFor(days, level, 1e-4).Low)
	last := min(days, max(violations+1, lights.Red+1, backtest.BandFor(days, 1-2*rate, 0.01).High))
	var counts, twice []float64
	zones := []backtest.Zone{backtest.Green, backtest.Yellow, backtest.Red}
	right := make([][]float64, len(zones))
	for count := first; count <= last; count += 1 + (last-first)/mostBars {
		only := backtest.Band{Low: count, High: count}
		counts, twice = append(counts, float64(count)), append(twice, only.Chance(days, 2*rate))
		for i, zone := range zones {
			if right[i] = append(right[i], math.NaN()); zone == lights.Zone(count) {
				right[i][len(counts)-1] = only.Chance(days, rate)
			}
		}
	}
	about := chart.About{ID: "counts", Title: "How many violations to expect", Description: "The chance of each count for a right VaR, and for one that is violated twice as often."}
	c := chart.XY(about, chart.Axis{Name: "Violations", Format: chart.Integer}, counts, chart.Axis{Name: "Probability", Format: chart.Percent})
	for i, color := range []chart.Color{"var(--good)", chart.Warn, chart.Bad} {
		c.Histogram("A right VaR: "+string(zones[i])+" zone", right[i], color)
	}
	return c.Line("Twice as many violations", twice, chart.Muted, chart.Dashed).Upright("Observed", float64(violations), chart.Ink, chart.LabelRight)
}
