package calculation

import (
	"math"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/teaching/calculator"
)

func showOutcomes(b *section.Blocks, a *calculator.Answer, level calculator.Level) {
	b.Headline("The %s VaR is %s and the ES is %s.", figure.LevelText(level.Level), section.Amount(money, level.VaR), section.Amount(money, level.ES))
	if level.Benefit.VaR < 0 {
		b.Note(export.Warn, "VaR is not subadditive: the positions' own VaRs add up to %s, and their VaR together is higher. Their own ES add up to %s, and their ES together is never higher than that.",
			section.Amount(money, level.VaR+level.Benefit.VaR), section.Amount(money, level.ES+level.Benefit.ES))
	}
	index, worse, expected := a.Totals.Tail(level.Level)
	b.Chart(outcomeChart(a.Totals, index, level))
	b.Table(riskTable(a, level))

	b.Heading("1. The outcomes in order")
	if len(level.Positions) > 1 {
		b.Text("The positions are independent, so the probability of a combination is the product of the probabilities of its parts. Combinations with the same total are counted together.")
	}
	b.Text("From the worst down, the VaR is the first loss at which the running probability passes 1 − c = %s, where c is the level.", figure.Short(1-level.Level))
	orderTable(b, a.Totals, index)
	b.Heading("2. VaR and ES")
	b.Worked(`\mathrm{VaR}`, level.VaR)
	b.Text("The ES is the average of the worst 1 − c: the losses L above the VaR with their probabilities p, and the VaR itself for what is left.")
	b.Worked(`\mathrm{ES}`, level.ES, `\frac{\sum p_i L_i + (1 - c - \sum p_i) \, \mathrm{VaR}}{1 - c}`,
		section.Put(`\frac{@ + (@ - @) \times @}{@}`, expected, 1-level.Level, worse, level.VaR, 1-level.Level))
}

// outcomeChart has a bar for each total, or for each of a few runs of neighbours on either side of the VaR.
func outcomeChart(totals calculator.Discrete, index int, level calculator.Level) *chart.Chart {
	const mostBars = 200
	width := 0.0
	if len(totals) > mostBars {
		width = (totals[0].Loss - totals[len(totals)-1].Loss) / mostBars
	}
	var losses, body, tail []float64
	for i, o := range slices.Backward(totals) {
		if width > 0 {
			o.Loss = level.VaR + (math.Ceil((o.Loss-level.VaR)/width)-0.5)*width
		}
		if len(losses) == 0 || o.Loss != losses[len(losses)-1] {
			losses, body, tail = append(losses, o.Loss), append(body, 0), append(tail, 0)
		}
		if i < index {
			tail[len(tail)-1] += o.Probability
		} else {
			body[len(body)-1] += o.Probability
		}
	}
	return tailChart(losses, level).Spikes("Within the VaR", body, chart.Muted).Spikes("Beyond it", tail, chart.Bad)
}

func orderTable(b *section.Blocks, totals calculator.Discrete, index int) {
	const above, below = 12, 6
	table := b.NewTable("outcomes", "The outcomes that decide the VaR",
		"Rank", "Loss", "Probability", "Running probability")
	running := 0.0
	for i, o := range totals[:min(len(totals), index+below+1)] {
		if running += o.Probability; i >= index-above {
			loss := section.AmountCell(money, o.Loss).TonedIf(i == index, export.Warn)
			table.Add(section.TextCell(notice.Grouped(i+1)), loss, exactCell(o.Probability), exactCell(running))
		}
	}
}
