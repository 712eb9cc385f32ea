package volatilities

import (
	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/volatility"
)

// GJR is the model of Glosten, Jagannathan and Runkle.
var GJR = &model.Volatility{
	About: model.About{
		Name: "gjr", Label: "GJR-GARCH",
		Options: []model.Option{P, Q},
		Params:  []model.Param{omega(model.InVariance), alpha, gamma, beta},
		Sources: []string{"Glosten, L. R., Jagannathan, R., & Runkle, D. E. (1993). On the relation between the expected value and the volatility of the nominal excess return on stocks. Journal of Finance, 48(5), 1779–1801."},
		Help: section.Help{
			Summary: "GARCH with an extra reaction to negative shocks.",
			Formula: `\sigma_t^2 = \omega + \sum_{i=1}^{p} (\alpha_i + \gamma_i I_{t-i}) \epsilon_{t-i}^2 + \sum_{j=1}^{q} \beta_j \sigma_{t-j}^2, \quad I = 1 \text{ if } \epsilon < 0`,
			Assumes: "Losses and gains may raise volatility by different amounts.",
			Fails:   "The asymmetry rests on a few large days, so it is unsteady on short windows.",
		},
	},
	Variance: func(o model.Options) volatility.Variance { return volatility.GJR(o.Count(P), o.Count(Q)) },
	Joint:    true,
	FitCost:  90, FilterCost: 6,
	Explain: func(w model.Working) {
		terms := recursion(w, signedNews, pastVariance)
		w.Text("I is 1 after a negative ε, and 0 otherwise.")
		w.Worked(`\sigma^2`, w.Sigma*w.Sigma, terms...)
		explainRoot(w)
	},
}

func signedNews(terms *section.Sum, w model.Working, lag int) {
	e, negative := w.Past("e", lag), 0.0
	if e < 0 {
		negative = 1
	}
	terms.Add(section.Lagged(`(\alpha_# + \gamma_# I_{t-#}) \epsilon_{t-#}^2`, lag), `(@ + @ \times @) \times @^2`,
		w.Lagged("alpha", lag), w.Lagged("gamma", lag), negative, e)
}
