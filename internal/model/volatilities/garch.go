package volatilities

import (
	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/volatility"
)

// GARCH is Bollerslev's model.
var GARCH = &model.Volatility{
	About: model.About{
		Name: "garch", Label: "GARCH",
		Options: []model.Option{P, Q},
		Params:  []model.Param{omega(model.InVariance), alpha, beta},
		Sources: []string{"Bollerslev, T. (1986). Generalized autoregressive conditional heteroskedasticity. Journal of Econometrics, 31(3), 307–327."},
		Help: section.Help{
			Summary: "Volatility rises after large shocks and drifts back to a long-run level, at speeds estimated from the window.",
			Formula: `\sigma_t^2 = \omega + \sum_{i=1}^{p} \alpha_i \epsilon_{t-i}^2 + \sum_{j=1}^{q} \beta_j \sigma_{t-j}^2`,
			Assumes: "Gains and losses of one size raise volatility equally.",
			Fails:   "It misses the sharper rise after losses in equity markets, and its estimates are noisy on short windows.",
		},
	},
	Variance: func(o model.Options) volatility.Variance { return volatility.GARCH(o.Count(P), o.Count(Q)) },
	Joint:    true,
	FitCost:  70, FilterCost: 6,
	Explain: func(w model.Working) {
		w.Worked(`\sigma^2`, w.Sigma*w.Sigma, recursion(w, squaredNews, pastVariance)...)
		explainRoot(w)
	},
}

func squaredNews(terms *section.Sum, w model.Working, lag int) {
	terms.Add(section.Lagged(`\alpha_# \epsilon_{t-#}^2`, lag), `@ \times @^2`, w.Lagged("alpha", lag), w.Past("e", lag))
}

func pastVariance(terms *section.Sum, w model.Working, lag int) {
	terms.Add(section.Lagged(`\beta_# \sigma_{t-#}^2`, lag), `@ \times @`, w.Lagged("beta", lag), w.Past("h", lag))
}
