package volatilities

import (
	"math"

	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/volatility"
)

// EGARCH is Nelson's model.
var EGARCH = &model.Volatility{
	About: model.About{
		Name: "egarch", Label: "EGARCH",
		Options: []model.Option{P, Q},
		Params:  []model.Param{omega(model.InState("log variance")), alpha, gamma, beta},
		Sources: []string{"Nelson, D. B. (1991). Conditional heteroskedasticity in asset returns: A new approach. Econometrica, 59(2), 347–370."},
		Help: section.Help{
			Summary: "A model of the logarithm of the variance, driven by the size and the sign of standardised shocks.",
			Formula: `\ln \sigma_t^2 = \omega + \sum_{i=1}^{p} [\alpha_i (|z_{t-i}| - E|z|) + \gamma_i z_{t-i}] + \sum_{j=1}^{q} \beta_j \ln \sigma_{t-j}^2`,
			Assumes: "Shocks change volatility by a proportion rather than by an amount.",
			Fails:   "It reacts exponentially, so one extreme day can make it overshoot.",
		},
	},
	Variance: func(o model.Options) volatility.Variance { return volatility.EGARCH(o.Count(P), o.Count(Q)) },
	Joint:    true,
	FitCost:  300, FilterCost: 40,
	Explain: func(w model.Working) {
		state := 2 * math.Log(w.Sigma)
		w.Worked(`\ln \sigma^2`, state, recursion(w, standardisedNews, pastLogVariance)...)
		explainSigma(w, section.Put(`\exp\left(\frac{@}{2}\right)`, state))
	},
}

func standardisedNews(terms *section.Sum, w model.Working, lag int) {
	z := w.Past("z", lag)
	terms.Add(section.Lagged(`\alpha_# (|z_{t-#}| - E|z|)`, lag), `@ \times (|@| - @)`, w.Lagged("alpha", lag), z, w.Input("E|z|"))
	terms.Add(section.Lagged(`\gamma_# z_{t-#}`, lag), `@ \times @`, w.Lagged("gamma", lag), z)
}

func pastLogVariance(terms *section.Sum, w model.Working, lag int) {
	terms.Add(section.Lagged(`\beta_# \ln \sigma_{t-#}^2`, lag), `@ \times \ln(@)`, w.Lagged("beta", lag), w.Past("h", lag))
}
