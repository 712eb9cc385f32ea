package explain

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"varlab/internal/chart"
	"varlab/internal/export"
	"varlab/internal/forecast"
	"varlab/internal/portfolio"
	"varlab/internal/section"
	"varlab/internal/view/present"
)

// A working writes the steps of one day's calculation.
type working struct {
	*section.Blocks
	explanation
	day    *forecast.Day
	suffix string
}

func (w working) window() {
	day := w.day
	w.Text("The forecast sees the n = %s returns r from %s to %s, and nothing later. The chart's CSV has every digit of them, for a spreadsheet.",
		section.Count(len(day.Window)), day.Book.DayName(day.From), day.Book.DayName(day.Index-1))
	if len(day.Book.Names) > 1 {
		w.Text("Each r is what the holdings of the forecast day would have returned on that past day.")
	}
	labels := make([]string, len(day.Window))
	for i := range labels {
		labels[i] = present.DayLabel(w.Study, day.From+i)
	}
	y := chart.Axis{Name: "Return", Format: chart.Percent}
	if day.Book.Kind == portfolio.Change {
		y = chart.Axis{Name: "Change", Format: chart.Money}
	}
	about := chart.About{ID: "window" + w.suffix, Title: "The window", Description: "Each day's return, and the volatility that the model gives that day."}
	c := chart.Days(about, labels, y).Line(y.Name, day.Window, chart.Muted, chart.Thin)
	if day.Sigmas != nil {
		c.Line("Volatility σ", day.Sigmas, chart.Model(w.model.Index))
	}
	w.Chart(c.Listed("Standardised "+w.level.Side+" z", w.outcomes(), chart.Number))
}

// outcomes are the window's residuals, turned so that those of the side asked for are positive.
func (w working) outcomes() []float64 {
	return floats.ScaleTo(make([]float64, len(w.day.Residuals)), w.day.Sign, w.day.Residuals)
}

func (w working) mean() {
	day, in := w.day, inputsOf(w.day)
	spec := day.Row.Volatility.Mean
	switch _, averaged := in["μ"]; {
	case spec.Zero && day.Mean == 0:
		w.Text("The mean μ is taken to be zero.")
	case averaged || day.Flags&forecast.Flat != 0:
		w.Text("The mean is the average of the window.")
		w.Worked(`\mu`, day.Mean, `\frac{1}{n} \sum r_i`, section.Put(`\frac{@}{@}`, floats.Sum(day.Window), float64(len(day.Window))))
	case spec.AR+spec.MA == 0:
		w.Text("The mean is estimated together with the volatility.")
		w.Worked(`\mu`, day.Mean)
	default:
		w.Text("The mean follows a fitted ARMA(%d,%d) about m, where ε is a return less its own forecast mean.", spec.AR, spec.MA)
		var terms section.Sum
		terms.Add("m", "@", in["mu"])
		for lag := 1; lag <= spec.AR; lag++ {
			terms.Add(section.Lagged(`\varphi_# (r_{t-#} - m)`, lag), `@ \times (@ - @)`, in.Param("ar", lag), in.Past("r", lag), in["mu"])
		}
		for lag := 1; lag <= spec.MA; lag++ {
			terms.Add(section.Lagged(`\theta_# \epsilon_{t-#}`, lag), `@ \times @`, in.Param("ma", lag), in.Past("e", lag))
		}
		w.Worked(`\mu`, day.Mean, terms.Lines()...)
	}
}

func (w working) volatility() {
	day, in := w.day, inputsOf(w.day)
	spec, variance := day.Row.Volatility, day.Sigma*day.Sigma
	switch lambda, smoothed := in["λ"]; {
	case day.Sigma == 0:
		w.Worked(`\sigma`, 0)
		return
	case spec.Model == "constant" && !smoothed:
		w.deviation()
		return
	case smoothed:
		w.Text("The variance is a weighted average of the last day's variance and its squared residual ε, the return less the mean.")
		w.Worked(`\sigma^2`, variance, `\lambda \sigma_{t-1}^2 + (1 - \lambda) \epsilon_{t-1}^2`,
			section.Put(`@ \times @ + (1 - @) \times @^2`, lambda, in.Past("h", 1), lambda, in.Past("e", 1)))
		w.Worked(`\sigma`, day.Sigma, section.Put(`\sqrt{@}`, variance))
	default:
		w.Text("The variance follows from the days before, where ε is a return less its mean. %s", w.refitted())
		w.recursion(in)
	}
	w.Text("The last day's σ comes from the same rule, run through the window from its mean squared residual, %s.", section.Significant(in.Get("s²"), section.WorkedDigits))
}

func (w working) refitted() string {
	if w.day.Flags&(forecast.KeptLast|forecast.Simplified) != 0 {
		return "The parameters stand in for a fit that failed."
	}
	if age := (w.day.Index - w.Periods[0]) % w.Settings.Refit; age > 0 {
		return fmt.Sprintf("The parameters were fitted by maximum likelihood to the window of %s earlier.", section.Counted(age, "day"))
	}
	return "The parameters were fitted by maximum likelihood to this window."
}

func (w working) deviation() {
	window := w.day.Window
	n := float64(len(window))
	centred := slices.Clone(window)
	floats.AddConst(-floats.Sum(window)/n, centred)
	w.Text("The volatility is the window's standard deviation, STDEV.S in a spreadsheet.")
	w.Worked(`\sigma`, w.day.Sigma, `\sqrt{\frac{\sum (r_i - \bar{r})^2}{n - 1}}`, section.Put(`\sqrt{\frac{@}{@ - 1}}`, floats.Dot(centred, centred), n))
}

// recursion works one step of a model of the GARCH family.
func (w working) recursion(in section.Inputs) {
	spec, sigma, delta := w.day.Row.Volatility, w.day.Sigma, in.Get("delta")
	var terms section.Sum
	terms.Add(`\omega`, "@", in.Get("omega"))
	for lag := 1; lag <= spec.P; lag++ {
		addNews(&terms, spec.Model, in, lag)
	}
	for lag := 1; lag <= spec.Q; lag++ {
		beta, variance := in.Param("beta", lag), in.Past("h", lag)
		switch spec.Model {
		case "egarch":
			terms.Add(section.Lagged(`\beta_# \ln \sigma_{t-#}^2`, lag), `@ \times \ln(@)`, beta, variance)
		case "aparch":
			terms.Add(section.Lagged(`\beta_# \sigma_{t-#}^\delta`, lag), `@ \times @^{@}`, beta, math.Sqrt(variance), delta)
		default:
			terms.Add(section.Lagged(`\beta_# \sigma_{t-#}^2`, lag), `@ \times @`, beta, variance)
		}
	}
	name, state, back := `\sigma^2`, sigma*sigma, section.Put(`\sqrt{@}`, sigma*sigma)
	switch spec.Model {
	case "gjr":
		w.Text("I is 1 after a negative ε, and 0 otherwise.")
	case "egarch":
		name, state = `\ln \sigma^2`, 2*math.Log(sigma)
		back = section.Put(`\exp\left(\frac{@}{2}\right)`, state)
	case "aparch":
		name, state = `\sigma^\delta`, math.Pow(sigma, delta)
		back = section.Put(`@^{1/@}`, state, delta)
	}
	w.Worked(name, state, terms.Lines()...)
	w.Worked(`\sigma`, sigma, back)
}

// addNews adds the effect of the shock of so many days before.
func addNews(s *section.Sum, model string, in section.Inputs, lag int) {
	alpha, gamma, e := in.Param("alpha", lag), in.Param("gamma", lag), in.Past("e", lag)
	switch model {
	case "gjr":
		negative := 0.0
		if e < 0 {
			negative = 1
		}
		s.Add(section.Lagged(`(\alpha_# + \gamma_# I_{t-#}) \epsilon_{t-#}^2`, lag), `(@ + @ \times @) \times @^2`, alpha, gamma, negative, e)
	case "egarch":
		z := in.Past("z", lag)
		s.Add(section.Lagged(`\alpha_# (|z_{t-#}| - E|z|)`, lag), `@ \times (|@| - @)`, alpha, z, in.Get("E|z|"))
		s.Add(section.Lagged(`\gamma_# z_{t-#}`, lag), `@ \times @`, gamma, z)
	case "aparch":
		s.Add(section.Lagged(`\alpha_# (|\epsilon_{t-#}| - \gamma_# \epsilon_{t-#})^\delta`, lag),
			`@ \times (|@| - @ \times @)^{@}`, alpha, e, gamma, e, in.Get("delta"))
	default:
		s.Add(section.Lagged(`\alpha_# \epsilon_{t-#}^2`, lag), `@ \times @^2`, alpha, e)
	}
}

// portfolioMoments goes from the assets' means and covariances H to the portfolio's.
func (w working) portfolioMoments() {
	const mostWrittenOut = 8
	day := w.day
	names, weights := day.Book.Names, day.Book.Mix(day.Index)
	means, matrix := day.Assets()
	var withPortfolio mat.VecDense
	withPortfolio.MulVec(matrix, mat.NewVecDense(len(weights), weights))

	columns := []string{"Asset", "Weight w", "Mean μ", "Covariance with the portfolio, Hw"}
	writtenOut := len(names) <= mostWrittenOut
	if writtenOut {
		for _, name := range names {
			columns = append(columns, "H with "+name)
		}
	}
	table := export.NewTable("assets"+w.suffix, "The forecast for each asset", columns...)
	var mean, variance section.Sum
	for i, name := range names {
		row := []export.Cell{section.TextCell(name), section.PreciseCell(weights[i]), section.PreciseCell(means[i]), section.PreciseCell(withPortfolio.AtVec(i))}
		for j := range len(columns) - len(row) {
			row = append(row, section.PreciseCell(matrix.At(i, j)))
		}
		table.Add(row...)
		mean.Add("", `@ \times @`, weights[i], means[i])
		variance.Add("", `@ \times @`, weights[i], withPortfolio.AtVec(i))
	}
	w.Text("The model forecasts each asset's mean, and the covariance matrix H. %s", w.refitted())
	w.Table(table)
	meanLines, varianceLines := []string{`\sum w_i \mu_i`}, []string{`\sum w_i (Hw)_i`}
	if writtenOut {
		meanLines, varianceLines = append(meanLines, mean.Lines()[1]), append(varianceLines, variance.Lines()[1])
	}
	w.Worked(`\mu`, day.Mean, meanLines...)
	w.Worked(`\sigma^2`, day.Sigma*day.Sigma, varianceLines...)
	w.Worked(`\sigma`, day.Sigma, section.Put(`\sqrt{@}`, day.Sigma*day.Sigma))
}
