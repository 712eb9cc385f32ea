package volatilities

import (
	"fmt"

	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/covariance"
)

// SumDiff is the model of Harris, Stoja and Tucker.
var SumDiff = &model.Volatility{
	About: model.About{
		Name: "sumdiff", Label: "Sum-difference GARCH",
		Params:  GARCH.Params,
		Sources: []string{"Harris, R. D. F., Stoja, E., & Tucker, J. (2007). A simplified approach to modeling the co-movement of asset returns. Journal of Futures Markets, 27(6), 575–598."},
		Help: section.Help{
			Summary: "Each covariance from two GARCH(1,1) fits, to the sum and to the difference of a pair of returns.",
			Formula: `\sigma_{ij,t} = \frac{1}{4} (\sigma_{i+j,t}^2 - \sigma_{i-j,t}^2)`,
			Assumes: "Sums and differences of returns each follow a GARCH(1,1).",
			Fails:   "The pairs are fitted apart, so the matrix may be no valid covariance matrix until it is repaired.",
		},
	},
	Covariance: perAsset(covariance.SumDiff),
	Check:      checkPerAsset,
	Matrix:     "sum-difference GARCH, fitted afresh to them",
	Admit:      atMost(100, "fits a GARCH model for every pair", "CCC or DCC"),
	Explain:    explainPortfolio,
}

// atMost refuses more than so many assets.
func atMost(most int, why, instead string) func(assets, window int) (notice.Note, error) {
	return func(assets, _ int) (_ notice.Note, err error) {
		if assets > most {
			err = fmt.Errorf("%s, so it takes at most %d assets, and there are %d. Hold fewer, or use %s",
				why, most, assets, instead)
		}
		return notice.Note{}, err
	}
}
