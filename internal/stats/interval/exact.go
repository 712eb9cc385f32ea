package interval

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"varlab/internal/stats/shock"
)

// Normal returns limits for μ + kσ from n independent normal values, in standard
// deviations s above their average: √n (μ + kσ − x̄)/s is non-central t with
// n − 1 degrees of freedom and centre k√n.
func Normal(k float64, n int, coverage float64) Limits {
	root, tail := math.Sqrt(float64(n)), (1-coverage)/2
	quantile := noncentralT(float64(n-1), k*root)
	return Limits{quantile(tail), quantile(1 - tail)}.Map(0, 1/root)
}

// NormalKnownMean is Normal for a μ that is given: (n − 1)s²/σ² is χ².
func NormalKnownMean(k float64, n int, coverage float64) Limits {
	freedom, tail := float64(n-1), (1-coverage)/2
	chi := distuv.ChiSquared{K: freedom}
	return Limits{k * math.Sqrt(freedom/chi.Quantile(1-tail)), k * math.Sqrt(freedom/chi.Quantile(tail))}
}

// noncentralT returns the quantile function of (Z + centre)/S, with νS² a χ² of ν degrees of freedom. Its CDF is the
// mean of Φ(tS − centre), here by the trapezoidal rule in ln S.
func noncentralT(nu, centre float64) func(p float64) float64 {
	const negligible = 1e-14
	var sizes, weights []float64
	step, total := 0.1/max(math.Sqrt(nu), centre+1), 0.0
	for _, direction := range []float64{step, -step} {
		for logSize, weight := direction/2, 1.0; weight > negligible; logSize += direction {
			weight = math.Exp(nu * (logSize - math.Expm1(2*logSize)/2))
			sizes, weights, total = append(sizes, math.Exp(logSize)), append(weights, weight), total+weight
		}
	}
	cdf := func(t float64) (p float64) {
		for i, size := range sizes {
			p += weights[i] * distuv.UnitNormal.CDF(t*size-centre)
		}
		return p / total
	}
	// It bisects an angle, since at one degree of freedom the tails reach far.
	return func(p float64) float64 {
		isBelow := func(angle float64) bool { return cdf(centre+math.Tan(angle)) < p }
		angle, _ := shock.Bisect(-math.Pi/2, math.Pi/2, 48, isBelow)
		return centre + math.Tan(angle)
	}
}

// OrderStatistics returns two of an ascending sample of independent values that
// hold the quantile at a level with at least the coverage, whatever the
// distribution: the number of values above the quantile is binomial.
//
// Each end may miss the quantile with probability (1 − coverage)/2. If even the largest value misses more often, the
// lower end is moved down to keep the coverage. If that is not enough, there is no upper end.
func OrderStatistics(sorted []float64, level, coverage float64) Limits {
	n := len(sorted)
	// fewer(k) is the chance that the k-th largest value lies below the quantile.
	fewer := func(k int) float64 { return mathext.RegIncBeta(float64(n-k+1), float64(k), level) }
	limits, spare := Limits{math.Inf(-1), math.Inf(1)}, (1-coverage)/2
	if Bounded(n, level, coverage) {
		k := max(1, sort.Search(n, func(i int) bool { return fewer(i+1) > spare }))
		limits.High, spare = sorted[n-k], min(spare, 1-coverage-fewer(k))
	}
	if i := sort.Search(n, func(i int) bool { return 1-fewer(i+1) <= spare }); i < n {
		limits.Low = sorted[n-1-i]
	}
	return limits
}

// Bounded reports whether the largest of n values lies above the quantile at a
// level often enough to end an interval.
func Bounded(n int, level, coverage float64) bool { return n >= Shortest(level, coverage) }

// Shortest returns the least n that is Bounded: levelⁿ < 1 − coverage.
func Shortest(level, coverage float64) int { return int(math.Log(1-coverage)/math.Log(level)) + 1 }
