package covariance

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// A Sampler draws correlated asset returns, r = μ + s Lz, where LL′ is the
// covariance matrix and z holds an independent normal number for each asset.
// For the normal distribution s = 1; for the multivariate t, s² = (ν − 2)/χ²ᵥ
// is shared by the assets and leaves the covariance as it is.
type Sampler struct {
	means  []float64
	factor square
	nu     float64
	z      []float64
}

// NewSampler takes a positive semi-definite covariance matrix, and nu > 2 for
// the multivariate t or 0 for the normal distribution.
func NewSampler(means []float64, covariance *mat.SymDense, nu float64) *Sampler {
	s := &Sampler{means: means, factor: newSquare(len(means)), nu: nu, z: make([]float64, len(means))}
	for i, row := range s.factor {
		for j := range i + 1 {
			row[j] = covariance.At(i, j)
		}
	}
	s.factor.factor()
	return s
}

// Draw fills returns with one scenario.
func (s *Sampler) Draw(rng *rand.Rand, returns []float64) {
	scale, z := s.scale(rng), s.z
	for i, row := range s.factor {
		z[i] = scale * rng.NormFloat64()
		sum := s.means[i]
		for j, weight := range row[:i+1] {
			sum += weight * z[j]
		}
		returns[i] = sum
	}
}

func (s *Sampler) scale(rng *rand.Rand) float64 {
	if s.nu == 0 {
		return 1
	}
	return math.Sqrt((s.nu - 2) / distuv.ChiSquared{K: s.nu, Src: rng}.Rand())
}

// Revalue fills profits with Σ eᵢ(exp(rᵢ) − 1), one scenario of log returns
// each: lognormal prices under full revaluation.
func (s *Sampler) Revalue(rng *rand.Rand, exposures, profits []float64) {
	returns := make([]float64, len(exposures))
	for path := range profits {
		s.Draw(rng, returns)
		profit := 0.0
		for i, r := range returns {
			if r*r < seriesReach*seriesReach {
				profit += exposures[i] * expm1Series(r)
			} else {
				profit += exposures[i] * math.Expm1(r)
			}
		}
		profits[path] = profit
	}
}

// Within seriesReach of zero, expm1Series is exp(r) − 1 to 13 digits, at a
// fraction of the cost in wasm.
const seriesReach = 0.1

func expm1Series(r float64) float64 {
	return r * (1 + r*(1.0/2+r*(1.0/6+r*(1.0/24+r*(1.0/120+r*(1.0/720+r*(1.0/5040+r*(1.0/40320))))))))
}
