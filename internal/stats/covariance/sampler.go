package covariance

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// A Sampler draws correlated asset returns, r = μ + s Lz, where LL′ is the
// covariance matrix and z holds an independent normal number for each asset.
// For the normal distribution s = 1; for the multivariate t, s² = (ν − 2)/χ²ᵥ
// is shared by the assets and leaves the covariance as it is.
type Sampler struct {
	means   []float64
	factor  square
	nu      float64
	returns [][]float64
}

// NewSampler takes a positive semi-definite covariance matrix, and nu > 2 for
// the multivariate t or 0 for the normal distribution.
func NewSampler(means []float64, covariance *mat.SymDense, nu float64) *Sampler {
	s := &Sampler{means: means, factor: newSquare(len(means)), nu: nu}
	for i, row := range s.factor {
		for j := range i + 1 {
			row[j] = covariance.At(i, j)
		}
	}
	s.factor.factor()
	return s
}

// Draw returns so many scenarios, as [asset][path]. They are valid until the next call.
func (s *Sampler) Draw(rng *rand.Rand, paths int) [][]float64 {
	s.returns = resize(s.returns, len(s.means), paths)
	for _, z := range s.returns {
		for path := range z {
			z[path] = rng.NormFloat64()
		}
	}
	for path := 0; s.nu > 0 && path < paths; path++ {
		scale := math.Sqrt((s.nu - 2) / distuv.ChiSquared{K: s.nu, Src: rng}.Rand())
		for _, z := range s.returns {
			z[path] *= scale
		}
	}
	// From the last asset back, so that the z of the earlier ones are still there.
	for i, returns := range slices.Backward(s.returns) {
		mean, own := s.means[i], s.factor[i][i]
		for path, z := range returns {
			returns[path] = mean + own*z
		}
		for j, weight := range s.factor[i][:i] {
			floats.AddScaled(returns, weight, s.returns[j])
		}
	}
	return s.returns
}
