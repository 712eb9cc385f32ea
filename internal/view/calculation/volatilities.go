package calculation

import (
	"fmt"
	"math"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/model/shocks"
	"varlab/internal/render/chart"
	"varlab/internal/render/section"
	"varlab/internal/stats/shock"
	"varlab/internal/teaching/calculator"
)

func showVolatilities(b *section.Blocks, a *calculator.Answer, level calculator.Level) {
	over := figure.Short(*a.Problem.Horizon) + " days"
	if *a.Problem.Horizon == 1 {
		over = "one day"
	}
	sold := ""
	if l := level.Liquidity; l != nil {
		sold = fmt.Sprintf(" Selling out costs %s, which makes the VaR %s.", money.Print(l.Cost), money.Print(l.VaR))
	}
	b.Headline("Over %s, the %s VaR is %s and the ES is %s.%s",
		over, figure.LevelText(level.Level), money.Print(level.VaR), money.Print(level.ES), sold)
	b.Notes(a.Notes)
	if a.Book.LossCDF != nil && level.ES > level.VaR {
		b.Chart(lossChart(a.Book, level))
	}
	b.Table(riskTable(a, level))
	if len(level.Positions) > 1 {
		b.Text("Each position's own VaR and ES are those of holding it alone. Its component is its share of the whole, and the components add up to that.")
	}

	b.Heading("1. Each position over the horizon")
	workHoldings(b, a)
	switch {
	case a.Book.Paths > 0:
		b.Heading("2. The simulation")
		workSimulation(b, a, level)
	case a.Book.Holdings[0].Lognormal:
		b.Heading("2. VaR and ES")
		workLognormal(b, a.Book.Holdings[0], level)
	default:
		workLinear(b, a, level)
	}
	if level.Liquidity != nil {
		workLiquidity(b, a, level)
	}
}

// lossChart draws the loss as bars, one of which ends at the VaR.
func lossChart(book *calculator.Book, level calculator.Level) *chart.Chart {
	const bars, unseen = 60, 0.002
	step := level.ES - level.VaR
	low, high := level.VaR, level.ES+2*step
	for book.LossCDF(low) > unseen {
		low -= step / 2
	}
	width := (high - low) / bars
	var centres, body, tail []float64
	for bar := math.Floor((low - level.VaR) / width); level.VaR+bar*width < high; bar++ {
		from := level.VaR + bar*width
		inBody, inTail := book.LossCDF(from+width)-book.LossCDF(from), math.NaN()
		if bar >= 0 {
			inBody, inTail = inTail, inBody
		}
		centres, body, tail = append(centres, from+width/2), append(body, inBody), append(tail, inTail)
	}
	return tailChart(centres, level).Histogram("Within the VaR", body, chart.Muted).Histogram("Beyond it", tail, chart.Bad)
}

func tailChart(losses []float64, level calculator.Level) *chart.Chart {
	about := chart.About{
		ID: "distribution", Title: "The distribution of the loss",
		Description: fmt.Sprintf("The worst %s of the probability begins at the VaR, and the ES is its average.", figure.LevelText(1-level.Level)),
	}
	return chart.XY(about, money.Axis("Loss"), losses, chart.Axis{Name: "Probability", Format: chart.Percent}).
		Upright("VaR", level.VaR, chart.Ink, chart.LabelLeft).Upright("ES", level.ES, chart.Ink, chart.Dashed, chart.LabelRight)
}

func workHoldings(b *section.Blocks, a *calculator.Answer) {
	p, holdings := a.Problem, a.Book.Holdings
	if p.Per == calculator.Year {
		b.Text("The volatilities are yearly, so the horizon is counted in years.")
		b.Worked("h", a.Book.Time, section.Put(`\frac{@}{@}`, *p.Horizon, *p.DaysPerYear))
	}
	b.Text("The horizon in %ss is h = %s. A mean grows with h, and a volatility with its square root. A position gains its exposure V times the move.",
		p.Per, exactCell(a.Book.Time).Text)
	if slices.ContainsFunc(p.Positions, func(p calculator.Position) bool { return p.Delta != nil }) {
		b.Text("An option's exposure is its delta times the underlying's price, and its curvature is its gamma times that price squared.")
	}
	if slices.ContainsFunc(p.Positions, func(p calculator.Position) bool { return p.Duration != nil }) {
		b.Text("A bond's move is the change in its yield, so its exposure is minus its duration times its value, and its curvature is its convexity times its value.")
	}
	table := b.NewTable("exposures", "Exposures and moves over the horizon",
		"Position", "Exposure V", "Mean move μ", "Volatility of the move σ", "V × σ")
	curved := slices.ContainsFunc(holdings, func(h calculator.Holding) bool { return h.Curvature != 0 })
	table.AddColumnsIf(curved, "Curvature C")
	for i, h := range holdings {
		cells := list.Mapped([]float64{h.Exposure, h.Mean, h.Deviation, h.Exposure * h.Deviation, h.Curvature}, exactCell)
		table.Add(slices.Insert(cells, 0, section.TextCell(p.Positions[i].Name))...)
	}
}

func workLinear(b *section.Blocks, a *calculator.Answer, level calculator.Level) {
	const mostWrittenOut = 4
	book := a.Book
	mean, deviation, _ := book.Moments()
	var means, variance section.Sum
	for i, h := range book.Holdings[:min(len(book.Holdings), mostWrittenOut)] {
		means.Add("", `@ \times @`, h.Exposure, h.Mean)
		variance.Add("", `@^2`, h.Exposure*h.Deviation)
		for j, other := range book.Holdings[:i] {
			variance.Add("", `2 \times @ \times @ \times @`, book.Correlation.At(i, j), other.Exposure*other.Deviation, h.Exposure*h.Deviation)
		}
	}
	meanLines, varianceLines := []string{`\sum V_i \mu_i`}, []string{`\sum_i \sum_j \rho_{ij} V_i \sigma_i V_j \sigma_j`}
	if len(book.Holdings) <= mostWrittenOut {
		meanLines, varianceLines = append(meanLines, means.Lines()[1]), append(varianceLines, variance.Lines()[1])
	}
	b.Heading("2. The mean M and the deviation S of the gain")
	b.Worked("M", mean, meanLines...)
	b.Worked("S^2", deviation*deviation, varianceLines...)
	b.Worked("S", deviation, section.Put(`\sqrt{@}`, deviation*deviation))

	b.Heading("3. The tail")
	definition := shocks.Normal // the explanation is that of the model with the same distribution
	if a.Problem.Distribution == calculator.StudentT {
		definition = shocks.Student
	}
	q, s := book.Shock.Risk(level.Level)
	b.Text("At the level c = %s, q is the quantile of a loss with mean 0 and deviation 1, "+
		"and s is the average beyond q.", figure.Short(level.Level))
	working := model.Working{Blocks: b, Day: &model.Day{Shock: book.Shock}, Level: level.Level}
	b.Worked("s", s, definition.Explain(working, q)...)
	b.Heading("4. VaR and ES")
	b.Worked(`\mathrm{VaR}`, level.VaR, `S \times q - M`, section.Put(`@ \times @ - @`, deviation, q, mean))
	b.Worked(`\mathrm{ES}`, level.ES, `S \times s - M`, section.Put(`@ \times @ - @`, deviation, s, mean))
}

func workLognormal(b *section.Blocks, h calculator.Holding, level calculator.Level) {
	q, sign := shock.Normal{}.Quantile(level.Level), "-"
	if h.BadSide() > 0 {
		sign = "+"
	}
	b.Text("The logarithm of the price moves normally, so the price cannot fall below zero. At the level c = %s, q is NORM.S.INV(c), and Φ is NORM.S.DIST.", figure.Short(level.Level))
	b.Worked("q", q, `\Phi^{-1}(c)`)
	b.Worked(`\mathrm{VaR}`, level.VaR, `V (1 - \exp(\mu `+sign+` \sigma q))`, section.Put(`@ \times (1 - \exp(@ `+sign+` @ \times @))`, h.Exposure, h.Mean, h.Deviation, q))
	b.Worked(`\mathrm{ES}`, level.ES, `V \left(1 - \exp\left(\mu + \frac{\sigma^2}{2}\right) \frac{\Phi(-q `+sign+` \sigma)}{1 - c}\right)`,
		section.Put(`@ \times \left(1 - \exp\left(@ + \frac{@^2}{2}\right) \times \frac{@}{1 - @}\right)`,
			h.Exposure, h.Mean, h.Deviation, shock.Normal{}.CDF(h.BadSide()*h.Deviation-q), level.Level))
}

func workSimulation(b *section.Blocks, a *calculator.Answer, level calculator.Level) {
	b.Text("This loss has no closed form. Each path draws correlated moves m, and adds up what the positions lose.")
	b.Formula(`L = -\sum \left(V_i m_i + \frac{1}{2} C_i m_i^2\right)`)
	if a.Problem.Distribution == calculator.Lognormal {
		b.Text("For a price, m is the exponential of a normal log return, less 1.")
	}
	index, _ := shock.Position(a.Book.Paths, level.Level, shock.Lower)
	b.Text("The VaR is loss number %s from the top, and the ES is the average of those beyond it. %s", notice.Grouped(a.Book.Paths-index), samplingError(a, level))
	mean, deviation, _ := a.Book.Moments()
	q, _ := a.Book.Shock.Risk(level.Level)
	b.Text("For comparison, take the loss to be linear. With M and S the mean and the deviation of the gain, and q the quantile of a loss with deviation 1:")
	b.Worked(`\mathrm{VaR}_{\text{linear}}`, deviation*q-mean, `S \times q - M`, section.Put(`@ \times @ - @`, deviation, q, mean))
}

func samplingError(a *calculator.Answer, level calculator.Level) string {
	return fmt.Sprintf("%s paths leave a sampling error of %s in the VaR and %s in the ES.",
		notice.Grouped(a.Book.Paths), figure.Significant(level.StdError.VaR, 2), figure.Significant(level.StdError.ES, 2))
}
