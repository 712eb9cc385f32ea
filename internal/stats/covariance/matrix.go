package covariance

import (
	"math"
	"slices"

	"varlab/internal/base/list"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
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

// gram sets s to Σₜ weightₜ xₜxₜ′, where xₜ is column t of rows.
func (s square) gram(rows [][]float64, weights []float64) {
	weighted := make([]float64, len(weights))
	for i, row := range rows {
		floats.MulTo(weighted, row, weights)
		for j := range i + 1 {
			s[i][j] = floats.Dot(weighted, rows[j])
		}
	}
}

// secondMoments returns z′z/n.
func secondMoments(z [][]float64) square {
	s, n := newSquare(len(z)), len(z[0])
	s.gram(z, slices.Repeat([]float64{1 / float64(n)}, n))
	return s
}

// normalise turns covariances into correlations. A variable without variance
// is uncorrelated with all others.
func (s square) normalise() {
	for i, row := range s {
		row[i] = inverseRoot(row[i])
		for j := range i {
			row[j] *= row[i] * s[j][j]
		}
	}
	for i, row := range s {
		row[i] = 1
	}
}

// inverseRoot returns 1/√variance, or 0 where there is no variance.
func inverseRoot(variance float64) float64 {
	if variance > 0 {
		return 1 / math.Sqrt(variance)
	}
	return 0
}

func (s square) copyFrom(other square) {
	for i, row := range other {
		copy(s[i], row[:i+1])
	}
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
// column. It reports whether s was positive semi-definite.
func (s square) factor() bool {
	definite := true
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
			own = 0
		}
		row[i] = math.Sqrt(own)
	}
	return definite
}

// repair makes a correlation matrix positive semi-definite, by setting its
// negative eigenvalues to zero and restoring the unit diagonal (Rebonato and
// Jäckel). It reports whether there was need.
func (s square) repair() bool {
	trial := newSquare(len(s))
	if trial.copyFrom(s); trial.factor() {
		return false
	}
	var eigen mat.EigenSym
	var vectors mat.Dense
	eigen.Factorize(s.scaled(slices.Repeat([]float64{1}, len(s))), true)
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil)
	for i := range s {
		values[i] = max(0, values[i])
		trial[i] = vectors.RawRowView(i)
	}
	s.gram(trial, values)
	s.normalise()
	return true
}

// Redundant lists the assets that are constant over the window, or a linear
// combination of earlier ones. The covariance matrix is singular if there is one.
func Redundant(window [][]float64) []int {
	deviations := list.Mapped(window, func(returns []float64) []float64 { return centred(returns, average(returns)) })
	s := secondMoments(deviations)
	s.factor()
	var redundant []int
	for i := range s {
		if s[i][i] == 0 {
			redundant = append(redundant, i)
		}
	}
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

// centred returns each value less a mean.
func centred(values []float64, mean float64) []float64 {
	return list.Mapped(values, func(value float64) float64 { return value - mean })
}
