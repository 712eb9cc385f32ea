package volatilities

import (
	"varlab/internal/base/figure"
	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/volatility"
)

// The orders of a row of the GARCH family.
var (
	P = model.Option{
		Key: "p", Label: "Lagged shocks p", Kind: model.Integer, Min: 1, Max: volatility.MaxOrder, Default: 1.0,
		Help: "How many past shocks enter the volatility.", Tag: model.Tagged("p %v"),
	}
	Q = model.Option{
		Key: "q", Label: "Lagged variances q", Kind: model.Integer, Max: volatility.MaxOrder, Default: 1.0,
		Help: "How many past variances enter the volatility; 0 is pure ARCH.", Tag: model.Tagged("q %v"),
	}
)

// The parameters that the family shares.
var (
	alpha = model.Param{Name: "alpha", Symbol: "α", Meaning: "reaction", Unit: model.Pure}
	beta  = model.Param{Name: "beta", Symbol: "β", Meaning: "memory", Unit: model.Pure}
	gamma = model.Param{Name: "gamma", Symbol: "γ", Meaning: "asymmetry", Unit: model.Pure}
)

func omega(unit model.Unit) model.Param {
	return model.Param{Name: "omega", Symbol: "ω", Meaning: "constant", Unit: unit}
}

// A lagTerm adds the effect of so many days before to a recursion.
type lagTerm func(terms *section.Sum, w model.Working, lag int)

// recursion writes ω + Σ news + Σ memory, in symbols and in the day's numbers.
func recursion(w model.Working, news, memory lagTerm) []string {
	w.Text("The variance follows from the %ss before, where ε is a return less its mean. %s", w.Noun, w.Refitted(byLikelihood))
	var terms section.Sum
	terms.Add(`\omega`, "@", w.Input("omega"))
	for lag := 1; lag <= w.Options.Count(P); lag++ {
		news(&terms, w, lag)
	}
	for lag := 1; lag <= w.Options.Count(Q); lag++ {
		memory(&terms, w, lag)
	}
	return terms.Lines()
}

const byLikelihood = "by maximum likelihood"

// explainRoot ends the working of a recursion on the variance.
func explainRoot(w model.Working) { explainSigma(w, section.Put(`\sqrt{@}`, w.Sigma*w.Sigma)) }

// explainSigma ends the working of any recursion.
func explainSigma(w model.Working, fromState string) {
	w.Worked(`\sigma`, w.Sigma, fromState)
	w.Text("The last %s's σ comes from the same rule, run through the window from its mean squared residual, %s.",
		w.Noun, figure.Significant(w.Input("s²"), section.WorkedDigits))
}
