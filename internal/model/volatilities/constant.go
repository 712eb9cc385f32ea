// Package volatilities defines the models of the volatility, one file each. In their
// formulas ε is a return less its mean, and z = ε/σ.
package volatilities

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/covariance"
	"varlab/internal/stats/volatility"
)

// Constant is the window's standard deviation.
var Constant = &model.Volatility{
	About: model.About{
		Name: "constant", Label: "Constant volatility",
		Params: []model.Param{
			{Name: "sigma", Symbol: "σ", Meaning: "volatility", Unit: model.InReturns, Within: model.Positive},
		},
		Help: section.Help{
			Summary: "One standard deviation for the whole window, with every day weighted alike.",
			Formula: `\sigma^2 = \frac{1}{n-1} \sum_{i=1}^{n} (r_{t-i} - \bar{r})^2`,
			Assumes: "Tomorrow is like any day of the window.",
			Fails:   "It reacts slowly, so violations come in clusters, and a crash haunts the forecast until the day it leaves the window.",
		},
	},
	Variance:           func(model.Options) volatility.Variance { return volatility.Constant() },
	Covariance:         func(_ model.Options, mean volatility.Mean) covariance.Model { return covariance.Constant(mean) },
	Matrix:             "the sample covariance",
	ConstantVolatility: true,
	FitCost:            40, FilterCost: 4,
	Explain: explainDeviation,
}

func explainDeviation(w model.Working) {
	if w.Options.States("sigma") {
		w.Text("The volatility is the one that you stated.")
		w.Worked(`\sigma`, w.Sigma)
		return
	}
	n := float64(len(w.Window))
	centred := slices.Clone(w.Window)
	floats.AddConst(-floats.Sum(w.Window)/n, centred)
	w.Text("The volatility is the window's standard deviation, STDEV.S in a spreadsheet.")
	w.Worked(`\sigma`, w.Sigma, `\sqrt{\frac{\sum (r_i - \bar{r})^2}{n - 1}}`, section.Put(`\sqrt{\frac{@}{@ - 1}}`, floats.Dot(centred, centred), n))
}
