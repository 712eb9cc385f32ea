package covariance

import (
	"math"

	"varlab/internal/base/list"

	"gonum.org/v1/gonum/floats"
)

// mostJoint is the most assets whose joint likelihood DCC maximises. Its cost
// grows with their cube, and it biases a towards zero when they are many.
const mostJoint = 40

// Composite reports whether DCC's a and b come from the composite likelihood
// of neighbouring pairs of assets (Pakel, Shephard, Sheppard and Engle) instead
// of the joint likelihood of all.
func Composite(assets, days int) bool { return assets > mostJoint || assets > max(2, days/2) }

// A dccLikelihood is the mle.Objective of DCC's second step, in (a, b):
// −½ Σₜ (ln|Rₜ| + zₜ′Rₜ⁻¹zₜ − zₜ′zₜ), summed over groups of assets.
type dccLikelihood struct {
	groups []dccGroup
	joint  bool // the one group holds every asset
	sum    jet  // −2 × the last value
	// scores, unless nil, receives each day's gradient.
	scores [][2]float64

	entries []dccEntry
	matrix  []jet
}

type dccGroup struct {
	z    [][]float64
	mean square // Q̄
}

// A dccEntry follows one entry of Q = Q̄ + aS, where Sₜ = zₜ₋₁zₜ₋₁′ − Q̄ + bSₜ₋₁.
type dccEntry struct {
	mean, s, slope, curvature float64 // slope and curvature are S's derivatives in b
}

// load takes the standardised residuals of a new window.
func (l *dccLikelihood) load(z [][]float64) {
	l.groups = l.groups[:0]
	size := len(z)
	if Composite(size, len(z[0])) {
		size = 2
	}
	for first := 0; first+size <= len(z); first++ {
		if group := newGroup(z[first : first+size]); len(group.z) > 1 {
			l.groups = append(l.groups, group)
		}
	}
	l.joint = len(l.groups) == 1 && len(l.groups[0].z) == len(z) || len(z) == 1
}

// newGroup leaves out the assets that would make Q singular, or all but so.
func newGroup(z [][]float64) dccGroup {
	const leastOwnVariance = 1e-5
	mean, factor := secondMoments(z), newSquare(len(z))
	factor.copyFrom(mean)
	factor.factor()
	var kept [][]float64
	for i, row := range factor {
		if row[i]*row[i] > leastOwnVariance*mean[i][i] {
			kept = append(kept, z[i])
		}
	}
	if 0 < len(kept) && len(kept) < len(z) {
		mean = secondMoments(kept)
	}
	return dccGroup{kept, mean}
}

func (l *dccLikelihood) Evaluate(x, gradient []float64) float64 {
	l.sum = jet{}
	clear(l.scores)
	for _, group := range l.groups {
		l.add(group, x[0], x[1])
	}
	gradient[0], gradient[1] = -l.sum.a/2, -l.sum.b/2
	return -l.sum.v / 2
}

func (l *dccLikelihood) Hessian(_, hessian []float64) {
	copy(hessian, []float64{-l.sum.aa / 2, -l.sum.ab / 2, -l.sum.ab / 2, -l.sum.bb / 2})
}

// add uses that, with yᵢ = zᵢ√Qᵢᵢ, ln|R| = ln|Q| − Σ ln Qᵢᵢ and z′R⁻¹z = y′Q⁻¹y.
// Eliminating Q from the matrix [Q y; y′ 0] gives both: |Q| is the product of
// the pivots, and the corner ends as −y′Q⁻¹y.
func (l *dccLikelihood) add(group dccGroup, a, b float64) {
	k := len(group.z)
	l.entries = l.entries[:0]
	for i, z := range group.z {
		l.sum.v -= floats.Dot(z, z)
		for _, row := range group.mean[i:] {
			l.entries = append(l.entries, dccEntry{mean: row[i]})
		}
	}
	size := (k + 1) * (k + 2) / 2
	l.matrix = list.Sized(l.matrix, size)
	today := make([]float64, k)
	determinants := 1.0
	for t := range group.z[0] {
		for i, z := range group.z {
			today[i] = z[t]
		}
		before := l.sum
		determinants /= l.fill(today, a, b)
		rest := l.matrix
		for width := k + 1; width > 1; width-- {
			if !(rest[0].v > 0) {
				l.sum.v = math.NaN()
				return
			}
			determinants *= rest[0].v
			l.sum.addLogDerivatives(1, &rest[0])
			eliminate(rest[:width], rest[width:])
			rest = rest[width:]
		}
		l.sum.subtract(&rest[0])
		if determinants < 1e-20 {
			l.sum.v += math.Log(determinants)
			determinants = 1
		}
		if l.scores != nil {
			l.scores[t][0] -= (l.sum.a - before.a) / 2
			l.scores[t][1] -= (l.sum.b - before.b) / 2
		}
	}
	l.sum.v += math.Log(determinants)
}

// fill writes the day's [Q y; y′ 0] and moves the entries on to the next day.
// It adds the derivatives of −Σ ln Qᵢᵢ to the sum, and returns Π Qᵢᵢ.
func (l *dccLikelihood) fill(z []float64, a, b float64) (diagonal float64) {
	diagonal = 1
	matrix, entries := l.matrix, l.entries
	for ; len(z) > 0; z = z[1:] {
		row, own := matrix[:len(z)+1], z[0]
		for j, other := range z {
			e, q := &entries[j], &row[j]
			s, slope, curvature := e.s, e.slope, e.curvature
			q.v, q.a, q.b, q.aa, q.ab, q.bb = e.mean+a*s, s, a*slope, 0, slope, a*curvature
			e.s, e.slope, e.curvature = own*other-e.mean+b*s, s+b*slope, 2*slope+b*curvature
		}
		row[len(z)].setScaledRoot(own, &row[0])
		diagonal *= row[0].v
		l.sum.addLogDerivatives(-1, &row[0])
		matrix, entries = matrix[len(row):], entries[len(z):]
	}
	matrix[0] = jet{}
	return diagonal
}
