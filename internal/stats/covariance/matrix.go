package covariance

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/list"
)

// A square is a symmetric or lower triangular matrix, by rows. Only the
// entries on and below the diagonal are used.
type square [][]float64

func newSquare(size int) square { return resize(nil, size, size) }

// resize returns a table of the given shape, reusing its memory where it can.
func resize(table [][]float64, rows, columns int) [][]float64 {
	table = list.Sized(table, rows)
	for i, row := range table {
		table[i] = list.Sized(row, columns)
	}
	return table
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

// combine sets sum to Σ weightᵢ rowᵢ, and returns it. Rows without a weight are left out.
func combine(sum, weights []float64, rows [][]float64) []float64 {
	clear(sum)
	for i, weight := range weights {
		floats.AddScaled(sum, weight, rows[i])
	}
	return sum
}

// dots returns the product of each row with x.
func dots(rows [][]float64, x []float64) []float64 {
	return list.Mapped(rows, func(row []float64) float64 { return floats.Dot(row, x) })
}

// pairs returns the entries below the diagonal, row after row.
func (s square) pairs() (values []float64) {
	for i, row := range s {
		values = append(values, row[:i]...)
	}
	return values
}

// fromPairs makes a correlation matrix of them. Those that are missing are 0.
func fromPairs(size int, values []float64) square {
	s := newSquare(size)
	for i, row := range s {
		values, row[i] = values[copy(row[:i], values):], 1
	}
	return s
}

// picked returns the matrix of some of the variables, which are in ascending order.
func (s square) picked(indices []int) square {
	return list.Mapped(indices, func(i int) []float64 { return list.Picked(s[i], indices) })
}

// gram returns Σₜ weightₜ xₜxₜ′, where xₜ is column t of rows.
func gram(rows [][]float64, weights []float64) square {
	s, weighted := newSquare(len(rows)), make([]float64, len(weights))
	for i, row := range rows {
		floats.MulTo(weighted, row, weights)
		for j := range i + 1 {
			s[i][j] = floats.Dot(weighted, rows[j])
		}
	}
	return s
}

// secondMoments returns z′z/n.
func secondMoments(z [][]float64) square {
	return gram(z, slices.Repeat([]float64{1 / float64(len(z[0]))}, len(z[0])))
}

// normalise turns covariances into correlations, and returns s. A variable without variance
// is uncorrelated with all others.
func (s square) normalise() square {
	for i, row := range s {
		row[i] = inverseRoot(row[i])
		for j := range i {
			row[j] *= row[i] * s[j][j]
		}
	}
	for i, row := range s {
		row[i] = 1
	}
	return s
}

// inverseRoot returns 1/√variance, or 0 where there is no variance.
func inverseRoot(variance float64) float64 {
	if variance > 0 {
		return 1 / math.Sqrt(variance)
	}
	return 0
}

// copyTo returns a copy of s, in the memory of a buffer if that is large enough.
func (s square) copyTo(buffer square) square {
	buffer = resize(buffer, len(s), len(s))
	for i, row := range s {
		copy(buffer[i], row[:i+1])
	}
	return buffer
}

// scaled returns the matrix of sᵢⱼ σᵢ σⱼ.
func (s square) scaled(sigmas []float64) *mat.SymDense {
	result := mat.NewSymDense(len(s), nil)
	for i, row := range s {
		for j, value := range row[:i+1] {
			result.SetSym(i, j, value*sigmas[i]*sigmas[j])
		}
	}
	return result
}

// quadratic returns x′sx.
func (s square) quadratic(x []float64) (sum float64) {
	for i, row := range s {
		sum += x[i] * (x[i]*row[i] + 2*floats.Dot(row[:i], x[:i]))
	}
	return max(0, sum)
}

// A variable is redundant if the earlier variables explain all but this share of its variance.
const unexplained = 1e-8

// factor replaces s by L, with LL′ = s. Unlike gonum's Cholesky it accepts a
// singular matrix and keeps the variables in order: a redundant one gets a zero
// column. It lists those, and reports whether s was positive semi-definite.
func (s square) factor() (redundant []int, definite bool) {
	definite = true
	for i, row := range s {
		own := row[i]
		for j, earlier := range s[:i] {
			sum := row[j]
			for l, value := range earlier[:j] {
				sum -= value * row[l]
			}
			if row[j] = 0; earlier[j] > 0 {
				row[j] = sum / earlier[j]
			} else if sum*sum > 4*unexplained*row[i] {
				definite = false
			}
			own -= row[j] * row[j]
		}
		definite = definite && own >= -unexplained*row[i]
		if own <= unexplained*row[i] {
			own, redundant = 0, append(redundant, i)
		}
		row[i] = math.Sqrt(own)
	}
	return redundant, definite
}

// solve replaces x by L⁻¹x, where s is L. A redundant variable gets 0.
func (s square) solve(x []float64) {
	for i, row := range s {
		if x[i] = (x[i] - floats.Dot(row[:i], x[:i])) / row[i]; row[i] == 0 {
			x[i] = 0
		}
	}
}

// eigen returns the eigenvalues in ascending order, and the eigenvectors as columns.
func (s square) eigen() ([]float64, *mat.Dense) {
	var eigen mat.EigenSym
	var vectors mat.Dense
	eigen.Factorize(s.scaled(ones(len(s))), true)
	eigen.VectorsTo(&vectors)
	return eigen.Values(nil), &vectors
}

// repair makes a correlation matrix positive semi-definite, by setting its
// negative eigenvalues to zero and restoring the unit diagonal (Rebonato and
// Jäckel). It reports whether there was need.
func (s square) repair() bool {
	if _, definite := s.copyTo(nil).factor(); definite {
		return false
	}
	values, vectors := s.eigen()
	clipped := list.Mapped(values, func(value float64) float64 { return max(0, value) })
	copy(s, gram(slices.Collect(slices.Chunk(vectors.RawMatrix().Data, len(s))), clipped).normalise())
	return true
}

// Redundant lists the assets that are constant over the window, or a linear
// combination of earlier ones. The covariance matrix is singular if there is one.
func Redundant(window [][]float64) []int {
	redundant, _ := secondMoments(list.Mapped(window, deviations)).factor()
	return redundant
}

// plainlySingular checks the causes of a singular matrix that are cheap enough to check every day: too few days, a
// constant asset, and two equal assets.
func plainlySingular(window [][]float64) bool {
	if len(window) >= len(window[0]) {
		return true
	}
	for i, returns := range window {
		if isConstant(returns) || slices.ContainsFunc(window[:i], func(earlier []float64) bool { return slices.Equal(earlier, returns) }) {
			return true
		}
	}
	return false
}

func isConstant(values []float64) bool { return slices.Equal(values[1:], values[:len(values)-1]) }

// average is exact for a constant series, which then has no variance at all.
func average(values []float64) float64 {
	if isConstant(values) {
		return values[0]
	}
	return stat.Mean(values, nil)
}

// deviations returns each value less their average.
func deviations(values []float64) []float64 {
	mean := average(values)
	return list.Mapped(values, func(value float64) float64 { return value - mean })
}
