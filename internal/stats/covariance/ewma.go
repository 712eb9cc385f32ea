package covariance

import "varlab/internal/stats/volatility"

// EWMA is H = λH + (1 − λ)ee′. It ignores the mean's ARMA orders.
func EWMA(lambda float64) Model { return ewma{decay: lambda} }

type ewma struct {
	unfitted
	decay float64
}

func (e ewma) String() string { return volatility.EWMA(e.decay).String() }

func (e ewma) newRunner(spec Spec, _ int) runner {
	return newAveraged(spec, volatility.EWMA(e.decay), !spec.Mean.Zero, func(days int) []float64 {
		weights := make([]float64, days)
		fadingWeights(weights, 1-e.decay, e.decay)
		return weights
	})
}
