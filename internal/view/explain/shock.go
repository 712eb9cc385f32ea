package explain

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"varlab/internal/section"
	"varlab/internal/shock"
)

// shock works out q, the quantile of the standardised outcome, and s, its mean beyond q.
func (w working) shock() {
	level := w.level.Level
	q, s := w.day.Outcome.Shock.Risk(level)
	w.Text("At the level c = %s, q is the quantile of the standardised %s z, and s is the average of z beyond q.", section.Short(level), w.level.Side)
	tailMean := []string(nil)
	switch d := w.day.Outcome.Shock.(type) {
	case shock.Normal:
		w.Text("For the normal distribution q is NORM.S.INV(c), and φ is the density.")
		w.Worked("q", q, `\Phi^{-1}(c)`)
		tailMean = []string{`\frac{\phi(q)}{1 - c}`, section.Put(`\frac{@}{1 - @}`, distuv.UnitNormal.Prob(q), level)}
	case shock.Student:
		tailMean = w.student(d, q)
	case shock.SkewT:
		w.skewT(d, q)
	case shock.CornishFisher:
		w.cornishFisher(d, q, s)
	case *shock.Simulation:
		w.sampled("draws of z")
		exact, _ := w.day.Shock.Risk(level)
		w.Text("With ever more draws, q would tend to %s.", section.Significant(exact, section.WorkedDigits))
		w.Worked("q", q)
	default:
		tailMean = w.fromWindow(q)
	}
	w.Worked("s", s, tailMean...)
}

// plainT is Student's t as tables and spreadsheets have it, with variance ν/(ν − 2).
func plainT(nu float64) distuv.StudentsT { return distuv.StudentsT{Sigma: 1, Nu: nu} }

func (w working) student(d shock.Student, q float64) (tailMean []string) {
	level, nu := w.level.Level, d.Nu
	x := q / math.Sqrt((nu-2)/nu)
	w.Text("Student's t with ν = %s degrees of freedom has the quantile x and the density f. The root scales it to unit variance. "+
		"A spreadsheet's T.INV rounds ν down, so there x is SQRT(ν / BETA.INV(2 − 2c, ν/2, 0.5) − ν).", section.Significant(nu, section.WorkedDigits))
	w.Worked("x", x, `t_\nu^{-1}(c)`)
	w.Worked("q", q, `\sqrt{\frac{\nu - 2}{\nu}} \, x`, section.Put(`\sqrt{\frac{@ - 2}{@}} \times @`, nu, nu, x))
	return []string{
		`q \, \frac{\nu + x^2}{(\nu - 1) x} \, \frac{f(x)}{1 - c}`,
		section.Put(`@ \times \frac{@ + @^2}{(@ - 1) \times @} \times \frac{@}{1 - @}`, q, nu, x, nu, x, plainT(nu).Prob(x), level),
	}
}

func (w working) skewT(d shock.SkewT, q float64) {
	level, nu, eta := w.level.Level, d.Nu, d.Skew
	peak := shock.Student{Nu: nu}.PDF(0)
	a := 4 * eta * peak * (nu - 2) / (nu - 1)
	b := math.Sqrt(1 + 3*eta*eta - a*a)
	stretch, p, symbols := 1+eta, 1-(1-level)/(1+eta), [2]string{`1 + \eta`, `1 - \frac{1 - c}{1 + \eta}`}
	if level < (1-eta)/2 {
		stretch, p, symbols = 1-eta, level/(1-eta), [2]string{`1 - \eta`, `\frac{c}{1 - \eta}`}
	}
	x := plainT(nu).Quantile(p)
	w.Text("Hansen's skewed t has ν = %s and, for the %s, the skew η = %s. It stretches each half of a unit-variance t, "+
		"whose density at zero is k; a and b restore zero mean and unit variance.",
		section.Significant(nu, section.WorkedDigits), w.level.Side, section.Significant(eta, section.WorkedDigits))
	w.Worked("a", a, `4 \eta k \frac{\nu - 2}{\nu - 1}`, section.Put(`4 \times @ \times @ \times \frac{@ - 2}{@ - 1}`, eta, peak, nu, nu))
	w.Worked("b", b, `\sqrt{1 + 3 \eta^2 - a^2}`, section.Put(`\sqrt{1 + 3 \times @^2 - @^2}`, eta, a))
	w.Worked("x", x, `t_\nu^{-1}\left(`+symbols[1]+`\right)`, section.Put(`t_\nu^{-1}(@)`, p))
	w.Worked("q", q, `\frac{(`+symbols[0]+`) \sqrt{\frac{\nu - 2}{\nu}} \, x - a}{b}`,
		section.Put(`\frac{@ \times \sqrt{\frac{@ - 2}{@}} \times @ - @}{@}`, stretch, nu, nu, x, a, b))
}

func (w working) cornishFisher(d shock.CornishFisher, q, s float64) {
	shrinkage := d.Shrinkage()
	skew, kurtosis, x := shrinkage*d.Skew, shrinkage*d.ExcessKurtosis, distuv.UnitNormal.Quantile(w.level.Level)
	w.Text("The window's z have the skewness S = %s and the excess kurtosis K = %s, both with divisor n. They bend the normal quantile x, NORM.S.INV(c).",
		section.Significant(d.Skew, section.WorkedDigits), section.Significant(d.ExcessKurtosis, section.WorkedDigits))
	if shrinkage < 1 {
		w.Text("With those the expansion would not rise with the level, so both are multiplied by %s.", section.Significant(shrinkage, section.WorkedDigits))
	}
	if s == q {
		w.Text("This far out the expansion has turned down, so q is held at its highest value.")
		w.Worked("q", q)
		return
	}
	var terms section.Sum
	terms.Add("x", "@", x)
	terms.Add(`\frac{S}{6} (x^2 - 1)`, `\frac{@}{6} \times (@^2 - 1)`, skew, x)
	terms.Add(`\frac{K}{24} (x^3 - 3x)`, `\frac{@}{24} \times (@^3 - 3 \times @)`, kurtosis, x, x)
	terms.Add(`\frac{S^2}{36} (5x - 2x^3)`, `\frac{@^2}{36} \times (5 \times @ - 2 \times @^3)`, skew, x, x)
	w.Worked("q", q, terms.Lines()...)
}

// paretoTail works q out if the level lies in the fitted tail, and reports whether it does.
func (w working) paretoTail(q float64) (tailMean []string, inTail bool) {
	in := section.Inputs{}
	for _, param := range w.day.ShockParams {
		in[param.Name] = param.Value
	}
	xi, beta, u, share := in.Get("xi"), in.Get("tailScale"), in.Get("threshold"), in.Get("tailShare")
	level, n := w.level.Level, float64(len(w.day.Window))
	k := math.Round(share * n)
	w.Text("Of the window's z, k = %s lie above the threshold u. A generalised Pareto distribution with scale β and shape ξ is fitted to their excesses.", section.Fixed(k, 0))
	if shock.TailCount(len(w.day.Window), level) > k {
		w.Text("The level lies below that tail, so q is read off the window itself, and the tail enters only s.")
		return nil, false
	}
	if xi == 0 {
		w.Worked("q", q, `u + \beta \ln \frac{k}{n (1 - c)}`, section.Put(`@ + @ \times \ln\left(\frac{@}{@ \times (1 - @)}\right)`, u, beta, k, n, level))
	} else {
		w.Worked("q", q, `u + \frac{\beta}{\xi} \left[\left(\frac{k}{n (1 - c)}\right)^\xi - 1\right]`,
			section.Put(`@ + \frac{@}{@} \times \left[\left(\frac{@}{@ \times (1 - @)}\right)^{@} - 1\right]`, u, beta, xi, k, n, level, xi))
	}
	if xi >= 1 {
		w.Text("With ξ ≥ 1 the tail has no finite average.")
		return nil, true
	}
	return []string{`\frac{q + \beta - \xi u}{1 - \xi}`, section.Put(`\frac{@ + @ - @ \times @}{1 - @}`, q, beta, xi, u, xi)}, true
}

// simulatesOutcome reports whether the paths give the outcome itself, rather than a shock.
func (w working) simulatesOutcome() bool {
	paths := w.Settings.Horizon > 1 && w.Settings.Scaling == "simulate"
	return paths || w.day.Cell.Shock == "montecarlo" && w.day.Book.Revalues()
}

func (w working) sampled(what string) {
	paths := w.day.Cell.Paths
	index, _ := shock.Position(paths, w.level.Level, shock.Lower)
	w.Text("Of %s %s with seed %d, the quantile is number %s from the top.", section.Count(paths), what, w.Settings.Seed, section.Count(paths-index))
}

func (w working) simulation() {
	if horizon := w.Settings.Horizon; horizon > 1 && w.Settings.Scaling == "simulate" {
		w.Text("Each path starts from that μ and σ, and draws a shock for each of %d days. Every shock moves the next day's volatility.", horizon)
	} else {
		w.Text("Each path draws correlated log returns, and values the holdings at the prices they lead to.")
	}
	w.sampled("paths")
	w.Text("That is q, as a %s on a position of size 1, and s is the average beyond it.", w.level.Side)
	w.risk()
}

func (w working) risk() {
	outcome, level, horizon := w.day.Outcome, w.level.Level, w.Settings.Horizon
	symbols, numbers := "", ""
	if size := w.day.Book.Scale(w.day.Index); size != 1 {
		w.Text("V is the size of the position, which turns a return into a gain.")
		symbols, numbers = "V ", section.Put(`@ \times `, size)
	}
	if horizon > 1 && w.Settings.Scaling != "simulate" {
		w.Text("The one-day figures are scaled to h = %d days by the square root of time.", horizon)
		symbols, numbers = symbols+`\sqrt{h} \, `, numbers+section.Put(`\sqrt{@} \times `, float64(horizon))
	}
	open, closed, sign := "(", ")", "-"
	if symbols == "" || w.simulatesOutcome() {
		open, closed = "", ""
	}
	if w.day.Sign > 0 {
		sign = ""
	}
	write := func(name string, value float64, symbol string, shock float64) {
		inSymbols, inNumbers := sign+`\mu + \sigma `+symbol, section.Put(sign+`@ + @ \times @`, w.day.Mean, w.day.Sigma, shock)
		if w.simulatesOutcome() {
			inSymbols, inNumbers = symbol, section.Put(" @", shock)
		}
		w.Worked(name, value, symbols+open+inSymbols+closed, numbers+open+inNumbers+closed)
	}
	q, s := outcome.Shock.Risk(level)
	valueAtRisk, shortfall := outcome.Risk(level)
	write(`\mathrm{VaR}`, valueAtRisk, "q", q)
	if section.Defined(shortfall) {
		write(`\mathrm{ES}`, shortfall, "s", s)
	}
	if ofVaR, ofES, simulated := outcome.StdErrors(level); simulated {
		w.Text("Sampling leaves a standard error of %s in the VaR and %s in the ES.", section.Significant(ofVaR, 2), section.Significant(ofES, 2))
	}
	if w.day.Book.Revalues() && !w.simulatesOutcome() {
		w.Text("This treats a log return as the relative change in value, which holds for small moves.")
	}
}
