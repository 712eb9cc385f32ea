package explain

import (
	"math"
	"slices"
	"strings"

	"varlab/internal/base/figure"
	"varlab/internal/book/portfolio"
	"varlab/internal/model"
	"varlab/internal/model/forecast"
	"varlab/internal/render/section"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// shock works out q, the quantile of the standardised outcome, and s, its mean beyond q.
func (w working) shock() {
	q, s := w.Outcome.Shock.Risk(w.Level)
	w.Text("At the level c = %s, q is the quantile of the standardised %s z, and s is the average of z beyond q.",
		figure.Short(w.Level), w.Side)
	standardised := func(p model.Param) bool { return p.Unit != model.Pure && w.Options.States(p.Name) }
	if w.Cell.Volatility.ConstantVolatility && slices.ContainsFunc(w.Cell.Shock.Params, standardised) {
		w.Text("You stated the shock's parameters in returns. Here they are standardised too, with that μ and σ.")
	}
	if w.holdsSample() {
		w.heldSample()
	}
	if w.Limited {
		w.Text("No z is magnified beyond %d. A larger one is cut to that, or to its return over the volatility forecast at the last fit if that is more.", forecast.MostMagnified)
	}
	w.Worked("s", s, w.Cell.Shock.Explain(w.Working, q)...)
}

// simulatesOutcome reports whether the paths give the outcome itself, rather than a shock.
func (w working) simulatesOutcome() bool {
	return w.of.scaling() == settings.Simulate || w.Cell.Volatility.Draws || w.Cell.Shock.Simulates && w.Book.Revalues()
}

func (w working) simulation() {
	if horizon := w.of.Settings.Horizon; w.of.scaling() == settings.Simulate {
		effect := "Every shock moves the next volatility."
		if w.Steady {
			effect = "The volatility stays as it is."
		}
		w.Text("Each path starts from that μ and σ, and draws a shock for each of %d %ss. %s", horizon, w.Noun, effect)
		if w.Book.Matures() {
			w.Text("The positions are valued at the end of each path. %s", present.TimeEffect(w.Book, w.Index, horizon))
		}
	} else {
		moves := "returns"
		if w.Book.Positions() != nil {
			moves = "moves of the risk factors"
		} else if w.Book.Kind == portfolio.Log {
			moves = "log returns"
		}
		w.Text("Each path draws correlated %s, and values the holdings at the prices they lead to.", moves)
	}
	w.Sampled("paths")
	w.Text("That is q, as a %s on a position of size 1, and s is the average beyond it.", w.Side)
	w.risk()
}

// scaling explains the factors that take one day's return to the horizon's loss, and returns them for a formula.
func (w working) scaling() (symbols, numbers string) {
	if size := w.Book.Scale(w.Index); size != 1 {
		w.Text("V is the size of the position, which turns a return into a gain.")
		symbols, numbers = "V ", section.Put(`@ \times `, size)
	}
	if horizon := w.of.Settings.Horizon; w.of.scaling() == settings.SquareRoot {
		w.Text("The one-%[1]s figures are scaled to h = %[2]d %[1]ss by the square root of time.", w.Noun, horizon)
		symbols, numbers = symbols+`\sqrt{h} \, `, numbers+section.Put(`\sqrt{@} \times `, float64(horizon))
	}
	return symbols, numbers
}

// scaleQuantile ends the working of a model that has given one day's VaR and ES as returns.
func (w working) scaleQuantile() {
	symbols, numbers := w.scaling()
	factor := w.Book.Scale(w.Index) * math.Sqrt(float64(w.of.Settings.Horizon))
	write := func(name string, value float64) {
		if symbols != "" && figure.Defined(value) {
			w.Worked(name, value, symbols+name+`_{\text{return}}`, numbers+section.Put(" @", value/factor))
		}
	}
	write(`\mathrm{VaR}`, w.of.valueAtRisk)
	write(`\mathrm{ES}`, w.of.shortfall)
}

// equation gives the VaR from q, and the ES from s. In both the symbols and the numbers, an "@" is left for that input.
func (w working) equation() (symbols, numbers string) {
	scaleSymbols, scaleNumbers := w.scaling()
	sign := "-"
	if w.Sign > 0 {
		sign = ""
	}
	switch {
	case w.of.scaling() == settings.Drift:
		symbols, numbers = w.withDrift(sign)
	case w.of.scaling() == settings.Auto:
		symbols, numbers = w.extended(sign)
	case w.simulatesOutcome():
		return scaleSymbols + "@", scaleNumbers + " @"
	default:
		symbols, numbers = sign+`\mu + \sigma @`, section.Put(sign+`@ + @ \times @`, w.Mean, w.Sigma)
		if scaleSymbols == "" {
			return symbols, numbers
		}
	}
	return scaleSymbols + "(" + symbols + ")", scaleNumbers + "(" + numbers + ")"
}

func (w working) risk() {
	outcome, level := w.Outcome, w.Level
	symbols, numbers := w.equation()
	q, s := outcome.Shock.Risk(level)
	valueAtRisk, shortfall := outcome.Risk(level)
	w.Worked(`\mathrm{VaR}`, valueAtRisk, strings.Replace(symbols, "@", "q", 1), section.Put(numbers, q))
	if figure.Defined(shortfall) {
		w.Worked(`\mathrm{ES}`, shortfall, strings.Replace(symbols, "@", "s", 1), section.Put(numbers, s))
	}
	samplingError(w.Blocks, outcome, level)
	if w.Book.Revalues() && w.Book.Positions() == nil && !w.simulatesOutcome() && outcome.Compounding == 0 {
		w.Text("This treats a log return as the relative change in value, which holds for small moves.")
	}
}

// samplingError gives the standard errors of a simulated VaR and ES.
func samplingError(b *section.Blocks, outcome model.Outcome, level float64) {
	if ofVaR, ofES, simulated := outcome.StdErrors(level); simulated {
		b.Text("Sampling leaves a standard error of %s in the VaR and %s in the ES.",
			figure.Significant(ofVaR, 2), figure.Significant(ofES, 2))
	}
}

// withDrift is the equation of a figure whose mean grows with the horizon.
func (w working) withDrift(sign string) (symbols, numbers string) {
	h := float64(w.of.Settings.Horizon)
	w.Text("Over h = %d %ss the mean grows with time, and the rest with its square root.", w.of.Settings.Horizon, w.Noun)
	if w.simulatesOutcome() { // the simulated quantile already includes one day's mean
		numbers = section.Put(sign+`(@ - \sqrt{@}) \times @ + \sqrt{@} \times @`, h, h, w.Mean, h)
		return sign + `(h - \sqrt{h}) \mu + \sqrt{h} \, @`, numbers
	}
	numbers = section.Put(sign+`@ \times @ + \sqrt{@} \times @ \times @`, h, w.Mean, h, w.Sigma)
	return sign + `h \mu + \sqrt{h} \, \sigma @`, numbers
}
