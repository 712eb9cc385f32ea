package covariance

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"varlab/internal/base/list"
)

// principal returns the first principal components of x, which is [asset][day] about its means: the largest
// eigenvalues of xx′, and their eigenvectors, each of length 1 and with a sum that is not negative.
//
// The method is Lanczos's. The vectors v, xx′v, (xx′)²v, … soon span the leading eigenvectors, so it is enough to
// decompose xx′ within that span. That takes a few dozen passes over x, where the whole matrix would cost assets³.
func principal(x [][]float64, count int) (values []float64, vectors [][]float64) {
	const tolerance, checkEvery = 1e-9, 20
	rng, scores := rand.New(rand.NewPCG(1, 1)), make([]float64, len(x[0]))
	var basis, projected square // the span's orthonormal vectors, and xx′ in their terms
	next, length := make([]float64, len(x)), 0.0
	for {
		if len(basis) == 0 || length <= tolerance*projected[0][0] { // xx′ leads nowhere new
			next = list.Mapped(next, func(float64) float64 { return rng.NormFloat64() })
			length = orthogonalise(next, basis)
		}
		floats.Scale(1/length, next)
		basis = append(basis, next)
		next = dots(x, combine(scores, next, x))
		projected = append(projected, dots(basis, next))
		length = orthogonalise(next, basis)

		size := len(basis)
		if size < len(x) && (size < 2*count || size%checkEvery != 0) {
			continue
		}
		all, weights := projected.eigen()
		values, vectors = nil, nil
		converged := true
		for j := size - 1; j >= size-count; j-- {
			own := mat.Col(nil, j, weights)
			vector := combine(make([]float64, len(x)), own, basis)
			if floats.Sum(vector) < 0 {
				floats.Scale(-1, vector)
			}
			values, vectors = append(values, max(0, all[j])), append(vectors, vector)
			miss := length * own[size-1] / tolerance // the length of xx′v − λv, in units of the tolerance
			converged = converged && miss*miss <= all[size-1]*all[size-1]
		}
		if converged || size == len(x) {
			return values, vectors
		}
	}
}

// orthogonalise takes out of v its parts along orthonormal vectors, and returns the length of the rest.
func orthogonalise(v []float64, basis [][]float64) float64 {
	for range 2 { // the second pass removes the rounding errors of the first
		for _, other := range basis {
			floats.AddScaled(v, -floats.Dot(v, other), other)
		}
	}
	return floats.Norm(v, 2)
}
