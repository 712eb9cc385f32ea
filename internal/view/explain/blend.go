package explain

import (
	"fmt"

	"varlab/internal/base/figure"
	"varlab/internal/model"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
)

// blend shows how the members' figures are averaged, and then how each comes about.
func blend(b *section.Blocks, e explanation, days []*model.Day) {
	b.Note(export.Plain, "%s", days[0].Why)
	b.Text("Each member makes a forecast of its own. The VaR is the average of theirs, and so is the ES.")
	table := b.NewTable("members", "The members' figures", "Member", "Returns seen", "VaR", "ES")
	var sumOfVaR, sumOfES float64
	for _, day := range days {
		valueAtRisk, shortfall := day.Outcome.Risk(e.level.Level)
		table.Add(section.TextCell(day.Member), section.CountCell(len(day.Window)), section.PreciseCell(valueAtRisk), section.PreciseCell(shortfall))
		sumOfVaR, sumOfES = sumOfVaR+valueAtRisk, sumOfES+shortfall
	}
	most := days[0].Book.MostLost(days[0].Index, e.Settings.Horizon, days[0].Sign)
	average := func(name string, value, sum float64) {
		inSymbols, inNumbers := `\frac{1}{m} \sum `+name+`_j`, section.Put(`\frac{@}{@}`, sum, float64(len(days)))
		if value == most {
			b.Text("That is more than the largest %s that the holdings can have, so the figure stops there.", e.level.Side)
			inNumbers = `\min\left(` + inNumbers + section.Put(`, @\right)`, most)
			inSymbols = `\min\left(` + inSymbols + `, \text{most}\right)`
		}
		if figure.Defined(value) {
			b.Worked(name, value, inSymbols, inNumbers)
		}
	}
	average(`\mathrm{VaR}`, e.valueAtRisk, sumOfVaR)
	average(`\mathrm{ES}`, e.shortfall, sumOfES)
	e.folds(b, days, working.calculation)
}

// ahead works out the mean and the volatility over the horizon, by a blend's rule.
func (w working) ahead() {
	a := w.Ahead
	if a == nil {
		return
	}
	h, memory := float64(a.Days), a.Memory(a.Days)
	w.Text("Over h = %[1]d %[2]ss the variance moves towards its long-run level L², the average of the window's own. "+
		"Each %[2]s the share p = %[3]s of the gap is left, so the present variance lasts in effect for k %[2]ss.", a.Days, w.Noun, figure.Significant(a.Persistence, section.WorkedDigits))
	if a.Persistence < 1 {
		w.Worked("k", memory, `\frac{1 - p^h}{1 - p}`, section.Put(`\frac{1 - @^{@}}{1 - @}`, a.Persistence, h, a.Persistence))
	} else {
		w.Worked("k", memory, "h")
	}
	if a.Ratio == 1 {
		w.Text("The window's returns do not clearly follow each other, so their variance ratio R is 1.")
	} else {
		w.Text("The window's returns follow each other. Their variance ratio R is 1 + 2 Σ (1 − i/h) ρᵢ, over the autocorrelations ρᵢ as far as those are clear.")
	}
	w.Worked(`\sigma_h`, a.Deviation(), `\sqrt{R \, [k \sigma^2 + (h - k) L^2]}`,
		section.Put(`\sqrt{@ \times [@ \times @^2 + (@ - @) \times @^2]}`, a.Ratio, memory, a.Sigma, h, memory, a.LongRun))
	w.Text("After the first %s the mean m is the window's average, as far as that is clear. "+
		"Where simple returns compound, each log return is less by d, half their variance.", w.Noun)
	w.Worked(`\mu_h`, a.Drift(), `\mu + (h - 1) m - h d`, section.Put(`@ + (@ - 1) \times @ - @ \times @`, a.Mean, h, a.LaterMean, h, a.Drag))
}

// extended is the equation of a figure over the horizon, by a blend's rule.
func (w working) extended(sign string) (symbols, numbers string) {
	a, o := w.Ahead, w.Outcome
	symbols, numbers = sign+`\mu_h + \sigma_h @`, section.Put(sign+`@ + @ \times @`, a.Drift(), a.Deviation())
	if w.simulatesOutcome() { // the simulated quantile already includes one day's mean and volatility
		symbols = sign + `\mu_h + \frac{\sigma_h}{\sigma} (@ - ` + sign + `\mu)`
		numbers = section.Put(`@ + @ \times @`, o.Location, o.Scale)
	}
	if o.Compounding != 0 {
		w.Text("The returns compound on the exposure e = %s, so the figure over the horizon is taken as a log return.",
			figure.Short(a.Exposure))
		const growth = `\left[\exp\left(\frac{%[2]s}{%[1]s}\right) - 1\right]`
		symbols = fmt.Sprintf(`%s `+growth, "("+sign+"e)", symbols)
		numbers = fmt.Sprintf(`%s \times `+growth, section.Put(" @", o.Compounding), numbers)
	}
	return symbols, numbers
}
