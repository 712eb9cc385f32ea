package attribution

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Parametric breaks down −e′μ + k√(e′Σe), where k is the standardised shock's
// quantile for VaR and its shortfall for ES.
func Parametric(exposures, means []float64, covariance *mat.SymDense, quantile, shortfall float64) Breakdown {
	risk := func(mean, sigma float64) Risk { return newRisk(quantile*sigma-mean, shortfall*sigma-mean) }
	withPortfolio := make([]float64, len(exposures)) // Σe
	for i := range exposures {
		for j, exposure := range exposures {
			withPortfolio[i] += covariance.At(i, j) * exposure
		}
	}
	mean, variance := floats.Dot(exposures, means), floats.Dot(exposures, withPortfolio)
	gross := 0.0
	for i, exposure := range exposures {
		gross += math.Abs(exposure) * math.Sqrt(covariance.At(i, i))
	}
	// A perfect hedge leaves only rounding error, which is not to be shared out.
	root := func(variance float64) float64 {
		if variance <= 1e-14*gross*gross {
			return 0
		}
		return math.Sqrt(variance)
	}

	sigma := root(variance)
	b := Breakdown{Total: risk(mean, sigma)}
	for i, exposure := range exposures {
		slope := 0.0
		if sigma > 0 {
			slope = withPortfolio[i] / sigma
		}
		own := exposure * exposure * covariance.At(i, i)
		without := risk(mean-exposure*means[i], root(variance-2*exposure*withPortfolio[i]+own))
		b.add(exposure, risk(means[i], slope), without, risk(exposure*means[i], math.Sqrt(own)))
	}
	return b
}
