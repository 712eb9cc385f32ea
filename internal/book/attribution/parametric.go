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

// root returns the square root of variances. A perfect hedge leaves only rounding error, which it takes as none.
func (s covariances) root(exposures []float64) func(variance float64) float64 {
	gross := 0.0
	for i, exposure := range exposures {
		gross += math.Abs(exposure) * math.Sqrt(s.variances[i])
	}
	return func(variance float64) float64 {
		if variance <= 1e-14*gross*gross {
			return 0
		}
		return math.Sqrt(variance)
	}
}

// A dispersion says how far a bad outcome lies from the mean, by some measure such as the standard deviation.
type dispersion struct {
	whole float64
	// For each source: the derivative of the whole by its exposure, the whole without it, and its own alone.
	slope, without, alone []float64
}

// deviations measures by the standard deviation √(e′Σe).
func (s covariances) deviations(exposures []float64) dispersion {
	root, variance := s.root(exposures), floats.Dot(exposures, s.withPortfolio)
	d := dispersion{whole: root(variance), slope: make([]float64, len(exposures))}
	for i, exposure := range exposures {
		if d.whole > 0 {
			d.slope[i] = s.withPortfolio[i] / d.whole
		}
		own := exposure * exposure * s.variances[i]
		d.without, d.alone = append(d.without, root(variance-2*exposure*s.withPortfolio[i]+own)), append(d.alone, math.Sqrt(own))
	}
	return d
}

// A scaled dispersion gives a risk figure: the multiple times the dispersion, less the mean gain.
type scaled struct {
	dispersion
	multiple float64
}

// breakDown divides a VaR and an ES of that form.
func breakDown(exposures, means []float64, ofVaR, ofES scaled) Breakdown {
	risk := func(mean, x, y float64) Risk { return newRisk(ofVaR.multiple*x-mean, ofES.multiple*y-mean) }
	mean := floats.Dot(exposures, means)
	b := Breakdown{Total: risk(mean, ofVaR.whole, ofES.whole)}
	for i, exposure := range exposures {
		own := exposure * means[i]
		b.add(exposure, risk(means[i], ofVaR.slope[i], ofES.slope[i]),
			risk(mean-own, ofVaR.without[i], ofES.without[i]), risk(own, ofVaR.alone[i], ofES.alone[i]))
	}
	return b
}

// parametric breaks down −e′μ + k√(e′Σe), where k is the standardised shock's
// quantile for VaR and its shortfall for ES.
func parametric(exposures, means []float64, s covariances, quantile, shortfall float64) Breakdown {
	d := s.deviations(exposures)
	return breakDown(exposures, means, scaled{d, quantile}, scaled{d, shortfall})
}
