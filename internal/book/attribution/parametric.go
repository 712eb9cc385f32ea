package attribution

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// covariances are all that a breakdown needs of the covariance matrix Σ: its diagonal, and Σe for the exposures e.
type covariances struct{ variances, withPortfolio []float64 }

func covariancesFrom(exposures []float64, covariance *mat.SymDense) covariances {
	s := covariances{make([]float64, len(exposures)), make([]float64, len(exposures))}
	for i := range exposures {
		s.variances[i] = covariance.At(i, i)
		for j, exposure := range exposures {
			s.withPortfolio[i] += covariance.At(i, j) * exposure
		}
	}
	return s
}

// sampleCovariances never forms the matrix, so its cost is linear in the number of assets.
func sampleCovariances(exposures []float64, window [][]float64) (means []float64, s covariances) {
	gains := gainsOf(exposures, window)
	for _, returns := range window {
		mean, variance, withPortfolio := returns[0], 0.0, 0.0
		if slices.Min(returns) < slices.Max(returns) {
			mean, variance = stat.MeanVariance(returns, nil)
			withPortfolio = stat.Covariance(returns, gains, nil)
		}
		means, s.variances, s.withPortfolio = append(means, mean), append(s.variances, variance), append(s.withPortfolio, withPortfolio)
	}
	return means, s
}

// parametric breaks down −e′μ + k√(e′Σe), where k is the standardised shock's
// quantile for VaR and its shortfall for ES.
func parametric(exposures, means []float64, s covariances, quantile, shortfall float64) Breakdown {
	risk := func(mean, sigma float64) Risk { return newRisk(quantile*sigma-mean, shortfall*sigma-mean) }
	mean, variance := floats.Dot(exposures, means), floats.Dot(exposures, s.withPortfolio)
	gross := 0.0
	for i, exposure := range exposures {
		gross += math.Abs(exposure) * math.Sqrt(s.variances[i])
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
			slope = s.withPortfolio[i] / sigma
		}
		own := exposure * exposure * s.variances[i]
		without := risk(mean-exposure*means[i], root(variance-2*exposure*s.withPortfolio[i]+own))
		b.add(exposure, risk(means[i], slope), without, risk(exposure*means[i], math.Sqrt(own)))
	}
	return b
}
