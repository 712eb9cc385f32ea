package volatilities

import (
	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/covariance"
)

// DCC is Engle's dynamic conditional correlation.
var DCC = &model.Volatility{
	About: model.About{
		Name: "dcc", Label: "DCC",
		Params: append([]model.Param{
			{Name: "dccA", Symbol: "a", Meaning: "reaction of correlations", Unit: model.Pure},
			{Name: "dccB", Symbol: "b", Meaning: "memory of correlations", Unit: model.Pure},
		}, GARCH.Params...),
		Sources: []string{"Engle, R. F. (2002). Dynamic conditional correlation: A simple class of multivariate generalized autoregressive conditional heteroskedasticity models. Journal of Business & Economic Statistics, 20(3), 339–350."},
		Help: section.Help{
			Summary: "Dynamic conditional correlation: a GARCH(1,1) for each asset, and correlations that follow recent co-movement.",
			Formula: `Q_t = (1 - a - b) \bar{Q} + a z_{t-1} z_{t-1}^T + b Q_{t-1}, \quad H_t = D_t R_t D_t`,
			Assumes: "All correlations react and decay at the same two speeds.",
			Fails:   "With many assets it is slow to fit, and its correlations barely move.",
		},
	},
	Covariance: perAsset(covariance.DCC),
	Check:      checkPerAsset,
	Matrix:     "DCC, fitted afresh to them",
	Admit: func(assets, window int) (notice.Note, error) {
		if covariance.Composite(assets, window) {
			return notice.Notef("composite", "with so many assets for the window, a and b are fitted to the composite likelihood of neighbouring pairs, not to the joint likelihood."), nil
		}
		return notice.Note{}, nil
	},
	Explain: explainPortfolio,
}
