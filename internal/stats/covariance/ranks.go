package covariance

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/stats/fastmath"
	"varlab/internal/stats/shock"
)

// A ranking is the order of a series' values, which is all that a copula sees of them.
type ranking struct {
	order []int // the days, from the lowest value up
	below []int // for each day, how many values are lower
	// uniform is each day's rank over n + 1. Equal values share the average of their ranks.
	uniform []float64
}

func newRanking(values []float64) ranking {
	n, sorted := len(values), slices.Clone(values)
	r := ranking{make([]int, n), make([]int, n), make([]float64, n)}
	floats.Argsort(sorted, r.order)
	for from, to := 0, 0; from < n; from = to {
		for to++; to < n && sorted[to] == sorted[from]; {
			to++
		}
		for _, day := range r.order[from:to] {
			r.below[day], r.uniform[day] = from, float64(from+to+1)/2/float64(n+1)
		}
	}
	return r
}

func (r ranking) varies() bool { return r.below[r.order[len(r.order)-1]] > 0 }

// concordance counts the pairs of days that two series put in the same order, less those that they put in opposite
// orders. A pair that is tied in either counts for nothing.
//
// It goes up through x, and keeps the ranks of y so far in a Fenwick tree, so it takes n log n steps.
func concordance(x, y ranking) (sum int) {
	tree, equal, entered := make([]int, len(x.order)+1), make([]int, len(x.order)), 0
	for _, day := range x.order {
		for ; entered < x.below[day]; entered++ {
			rank := y.below[x.order[entered]]
			equal[rank]++
			for node := rank + 1; node < len(tree); node += node & -node {
				tree[node]++
			}
		}
		lower := 0
		for node := y.below[day]; node > 0; node &= node - 1 {
			lower += tree[node]
		}
		sum += lower - (entered - lower - equal[y.below[day]])
	}
	return sum
}

// rankCorrelations returns sin(πτ/2) for each pair, where τ is Kendall's, corrected for ties (τ-b).
func rankCorrelations(ranks []ranking) []float64 {
	s := newSquare(len(ranks))
	for i, x := range ranks {
		for j, y := range ranks[:i+1] {
			s[i][j] = float64(concordance(x, y))
		}
	}
	return list.Mapped(s.normalise().pairs(), func(tau float64) float64 { return math.Sin(math.Pi * tau / 2) })
}

// fitDegrees returns the ν at which a t copula with given correlations makes the ranks most likely.
// Where the matrix is singular or too large for the window, it takes the likelihood of neighbouring pairs.
func fitDegrees(ranks []ranking, correlations square) float64 {
	var varying []int
	scores := make([][]float64, len(ranks)) // normal ones, from which those of any t are quick to make
	for i, r := range ranks {
		if scores[i] = list.Mapped(r.uniform, shock.Normal{}.Quantile); r.varies() {
			varying = append(varying, i)
		}
	}
	var groups [][]int
	var roots []square
	add := func(group []int) bool {
		root := correlations.picked(group)
		redundant, _ := root.factor()
		usable := len(group) > 1 && redundant == nil
		if usable {
			groups, roots = append(groups, group), append(roots, root)
		}
		return usable
	}
	if Composite(len(varying), len(scores[0])) || !add(varying) {
		for i := 1; i < len(varying); i++ {
			add(varying[i-1 : i+1])
		}
	}
	if groups == nil {
		return shock.MaxNu
	}
	x := resize(nil, len(ranks), len(scores[0]))
	likelihood := func(inverse float64) (sum float64) { // of 1/ν, in which it is near to a parabola
		toStudent := newBend(shock.Normal{}, shock.Student{Nu: 1 / inverse})
		for i := range x {
			copy(x[i], scores[i])
			toStudent.apply(x[i])
		}
		for g, group := range groups {
			sum += studentCopulaLikelihood(list.Picked(x, group), roots[g], 1/inverse)
		}
		return sum
	}
	rises := func(inverse float64) bool { return likelihood(inverse+1e-5) > likelihood(inverse) }
	inverse, _ := shock.Bisect(1.0/shock.MaxNu, 1/shock.MinNu, 14, rises)
	return 1 / inverse
}

// studentCopulaLikelihood is the log density of a multivariate t of unit variances at each day's x, less those of its
// margins. It leaves out the determinant of the correlations LL′, which does not depend on ν.
func studentCopulaLikelihood(x [][]float64, l square, nu float64) float64 {
	d, today, joint, alone := float64(len(x)), make([]float64, len(x)), fastmath.One(), fastmath.One()
	for t := range x[0] {
		for i := range x {
			today[i] = x[i][t]
			alone = alone.Times(1 + today[i]*today[i]/(nu-2))
		}
		l.solve(today)
		joint = joint.Times(1 + floats.Dot(today, today)/(nu-2))
	}
	logGamma := func(dimension float64) float64 {
		value, _ := math.Lgamma((nu + dimension) / 2)
		return value
	}
	constant := logGamma(d) + (d-1)*logGamma(0) - d*logGamma(1)
	return float64(len(x[0]))*constant - (nu+d)/2*joint.Log() + (nu+1)/2*alone.Log()
}

// A JointTail compares how often two series have their worst days together with what two copulas expect.
// Each list has the days on which both are among their lowest so many, for each of the Shares.
type JointTail struct {
	Correlation, Nu           float64
	Shares                    []float64
	Actual, Gaussian, Student []float64
}

// FitJointTail fits both copulas to a pair, and follows their lower tails in steps of half a percent.
// It returns nil if either series is constant.
func FitJointTail(x, y []float64) *JointTail {
	if isConstant(x) || isConstant(y) {
		return nil
	}
	const shares, steps, step = 40, 20, 1.0 / (20 * 200)
	ranks, days := []ranking{newRanking(x), newRanking(y)}, float64(len(x))
	rho := rankCorrelations(ranks)[0]
	tail := &JointTail{Correlation: rho, Nu: fitDegrees(ranks, fromPairs(2, []float64{rho}))}
	// P(U ≤ q, V ≤ q) is twice the integral up to q of P(V ≤ u | U = u). Given one t, the other is a t with ν + 1.
	nu, slope, gaussian, student := tail.Nu, math.Sqrt((1-rho)/(1+rho)), 0.0, 0.0
	for i := 1; i <= shares*steps; i++ {
		u := (float64(i) - 0.5) * step
		z, t := shock.Normal{}.Quantile(u), shock.Student{Nu: nu}.Quantile(u)
		gaussian += 2 * step * days * shock.Normal{}.CDF(slope*z)
		student += 2 * step * days * shock.Student{Nu: nu + 1}.CDF(slope*t*math.Sqrt((nu-1)/(nu-2+t*t)))
		if i%steps != 0 {
			continue
		}
		share, both := float64(i)/(1/step), 0.0
		for day, u := range ranks[0].uniform {
			if max(u, ranks[1].uniform[day]) <= share {
				both++
			}
		}
		tail.Shares, tail.Actual = append(tail.Shares, share), append(tail.Actual, both)
		tail.Gaussian, tail.Student = append(tail.Gaussian, gaussian), append(tail.Student, student)
	}
	return tail
}
