package volatilities

import (
	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/covariance"
	"varlab/internal/stats/volatility"
)

// Lambda is EWMA's decay.
var Lambda = model.Option{
	Key: "lambda", Label: "Decay λ", Kind: model.Number, Min: 0.5, Max: 0.9999, Words: []string{model.Fitted}, Default: volatility.RiskMetricsDecay,
	Help: "The weight that yesterday's variance keeps.", Tag: model.Tagged("λ %v"),
}

// EWMA is the exponentially weighted average of RiskMetrics.
var EWMA = &model.Volatility{
	About: model.About{
		Name: "ewma", Label: "EWMA",
		Options: []model.Option{Lambda},
		Params: []model.Param{
			{Name: "lambda", Symbol: "λ", Meaning: "decay", Unit: model.Pure},
		},
		Sources: []string{"J.P. Morgan/Reuters (1996). RiskMetrics: Technical Document (4th ed.). Morgan Guaranty Trust Company."},
		Help: section.Help{
			Summary: "An average of squared returns in which each older day counts a little less.",
			Formula: `\sigma_t^2 = \lambda \sigma_{t-1}^2 + (1 - \lambda) \epsilon_{t-1}^2`,
			Assumes: "Volatility changes, with no long-run level to return to.",
			Fails:   "After a quiet spell it forecasts too little risk, and it forgets a crash within weeks.",
		},
	},
	Defaults: model.Options{model.Mean.Key: model.ZeroMean},
	Variance: func(o model.Options) volatility.Variance { return volatility.EWMA(o.Number(Lambda)) },
	Covariance: func(o model.Options, mean volatility.Mean) covariance.Model {
		return covariance.EWMA(o.Number(Lambda), mean)
	},
	Matrix:  "the EWMA covariance (λ = 0.94, zero means)",
	FitCost: 60, FilterCost: 6,
	Explain: func(w model.Working) {
		lambda, variance := w.Input("λ"), w.Sigma*w.Sigma
		w.Text("The variance is a weighted average of the last %s's variance and its squared residual ε, the return less the mean.", w.Noun)
		w.Worked(`\sigma^2`, variance, `\lambda \sigma_{t-1}^2 + (1 - \lambda) \epsilon_{t-1}^2`,
			section.Put(`@ \times @ + (1 - @) \times @^2`, lambda, w.Past("h", 1), lambda, w.Past("e", 1)))
		explainRoot(w)
	},
}
