package covariance

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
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
	mean := secondMoments(z)
	factor := mean.copyTo(nil)
	factor.factor()
	var kept []int
	for i, row := range factor {
		if row[i]*row[i] > leastOwnVariance*mean[i][i] {
			kept = append(kept, i)
		}
	}
	return dccGroup{list.Picked(z, kept), mean.picked(kept)}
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

// A jet is a number with its first and second derivatives in DCC's a and b.
// Plain elimination on jets yields the likelihood's exact gradient and Hessian.
type jet struct {
	v, a, b, aa, ab, bb float64
}

// compose sets j to f(x), given f and its first two derivatives at x.
func (j *jet) compose(x *jet, f, slope, curvature float64) {
	a, b := x.a, x.b
	j.v, j.a, j.b = f, slope*a, slope*b
	j.aa, j.ab, j.bb = slope*x.aa+curvature*a*a, slope*x.ab+curvature*a*b, slope*x.bb+curvature*b*b
}

// setScaledRoot sets j to c√x.
func (j *jet) setScaledRoot(c float64, x *jet) {
	root, inverse := c*math.Sqrt(x.v), 1/x.v
	j.compose(x, root, root*inverse/2, -root*inverse*inverse/4)
}

// addLogDerivatives adds the derivatives of sign × ln x. The logarithm itself
// is left to the caller, who takes one of a long product.
func (j *jet) addLogDerivatives(sign float64, x *jet) {
	slope := sign / x.v
	a, b := slope*x.a, slope*x.b
	j.a += a
	j.b += b
	j.aa += slope*x.aa - sign*a*a
	j.ab += slope*x.ab - sign*a*b
	j.bb += slope*x.bb - sign*b*b
}

// eliminate does one step of symmetric Gaussian elimination. The matrix is an
// upper triangle packed by rows: first is its first row and rest the others.
func eliminate(first, rest []jet) {
	var r jet
	inverse := 1 / first[0].v
	r.compose(&first[0], inverse, -inverse*inverse, 2*inverse*inverse*inverse)
	for len(first) > 1 {
		first = first[1:]
		x := &first[0]
		v, a, b := r.v*x.v, r.v*x.a+r.a*x.v, r.v*x.b+r.b*x.v
		aa := r.v*x.aa + 2*r.a*x.a + r.aa*x.v
		ab := r.v*x.ab + r.a*x.b + r.b*x.a + r.ab*x.v
		bb := r.v*x.bb + 2*r.b*x.b + r.bb*x.v
		row := rest[:len(first)]
		for i := range first {
			y, to := &first[i], &row[i]
			yv, ya, yb := y.v, y.a, y.b
			to.v -= v * yv
			to.a -= v*ya + a*yv
			to.b -= v*yb + b*yv
			to.aa -= v*y.aa + 2*a*ya + aa*yv
			to.ab -= v*y.ab + a*yb + b*ya + ab*yv
			to.bb -= v*y.bb + 2*b*yb + bb*yv
		}
		rest = rest[len(first):]
	}
}

func (j *jet) subtract(x *jet) {
	j.v, j.a, j.b = j.v-x.v, j.a-x.a, j.b-x.b
	j.aa, j.ab, j.bb = j.aa-x.aa, j.ab-x.ab, j.bb-x.bb
}
