package volatilities

import (
	"math"

	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/volatility"
)

// APARCH is the model of Ding, Granger and Engle.
var APARCH = &model.Volatility{
	About: model.About{
		Name: "aparch", Label: "APARCH",
		Options: []model.Option{P, Q},
		Params:  []model.Param{omega(model.InState("return to the power δ")), alpha, gamma, beta, {Name: "delta", Symbol: "δ", Meaning: "power"}},
		Sources: []string{"Ding, Z., Granger, C. W. J., & Engle, R. F. (1993). A long memory property of stock market returns and a new model. Journal of Empirical Finance, 1(1), 83–106."},
		Help: section.Help{
			Summary: "An asymmetric GARCH on a power of the volatility, with the power estimated too.",
			Formula: `\sigma_t^\delta = \omega + \sum_{i=1}^{p} \alpha_i (|\epsilon_{t-i}| - \gamma_i \epsilon_{t-i})^\delta + \sum_{j=1}^{q} \beta_j \sigma_{t-j}^\delta`,
			Assumes: "Some power of volatility, not always its square, follows a linear rule.",
			Fails:   "The power is hard to pin down with less than several years of data.",
		},
	},
	Variance: func(o model.Options) volatility.Variance { return volatility.APARCH(o.Count(P), o.Count(Q)) },
	Joint:    true,
	FitCost:  600, FilterCost: 80,
	Explain: func(w model.Working) {
		delta := w.Input("delta")
		state := math.Pow(w.Sigma, delta)
		w.Worked(`\sigma^\delta`, state, recursion(w, powerNews, pastPower)...)
		explainSigma(w, section.Put(`@^{1/@}`, state, delta))
	},
}

func powerNews(terms *section.Sum, w model.Working, lag int) {
	e := w.Past("e", lag)
	terms.Add(section.Lagged(`\alpha_# (|\epsilon_{t-#}| - \gamma_# \epsilon_{t-#})^\delta`, lag), `@ \times (|@| - @ \times @)^{@}`,
		w.Lagged("alpha", lag), e, w.Lagged("gamma", lag), e, w.Input("delta"))
}

func pastPower(terms *section.Sum, w model.Working, lag int) {
	terms.Add(section.Lagged(`\beta_# \sigma_{t-#}^\delta`, lag), `@ \times @^{@}`, w.Lagged("beta", lag), math.Sqrt(w.Past("h", lag)), w.Input("delta"))
}
