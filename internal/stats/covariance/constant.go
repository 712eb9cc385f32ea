package covariance

import (
	"slices"

	"varlab/internal/stats/volatility"
)

// Constant is the sample covariance, with divisor n − 1. It ignores the mean's ARMA orders.
var Constant Model = constant{}

type constant struct{ unfitted }

func (constant) String() string { return "constant" }

func (constant) newRunner(spec Spec, _ int) runner {
	return newAveraged(spec, volatility.Constant(), true, func(days int) []float64 {
		return slices.Repeat([]float64{1 / float64(max(1, days-1))}, days)
	})
}
