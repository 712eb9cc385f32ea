package shock

import (
	"cmp"
	"sync"

	"varlab/internal/mle"
)

// shapeLikelihood is the likelihood of fixed residuals as a function of the
// shape parameters from first on.
type shapeLikelihood struct {
	density SkewTDensity
	points  []Point
	shape   Shape
	first   int
}

// shapeLikelihoods spares a daily refit the allocation of its points.
var shapeLikelihoods = sync.Pool{New: func() any { return new(shapeLikelihood) }}

func (l *shapeLikelihood) Evaluate(x, gradient []float64) float64 {
	copy(l.shape[l.first:], x)
	value, slope := l.density.Score(l.shape, l.points)
	copy(gradient, slope[l.first:])
	return value
}

func (l *shapeLikelihood) Hessian(x, hessian []float64) {
	bend := l.density.Curvature(l.points)
	for i := range x {
		copy(hessian[i*len(x):(i+1)*len(x)], bend[l.first+i][l.first:])
	}
}

// fitShape estimates ν, the skew or both. If it fails it returns a symmetric t,
// with any fitted ν from the kurtosis.
func fitShape(z []float64, start SkewT, fitNu, fitSkew bool) (SkewT, bool) {
	start.Nu = cmp.Or(start.Nu, 8)
	l := shapeLikelihoods.Get().(*shapeLikelihood)
	defer shapeLikelihoods.Put(l)
	l.points = append(l.points[:0], make([]Point, len(z))...)
	for i, value := range z {
		l.points[i].Z = value
	}
	shape := Shape{1 / start.Nu, start.Skew}
	first, end := 1, 1
	if fitNu {
		first = 0
	}
	if fitSkew {
		end = 2
	}
	l.shape, l.first = shape, first
	lower, upper := Shape{1. / MaxNu, -MaxSkew}, Shape{1 / MinNu, MaxSkew}
	region := mle.Region{Lower: lower[first:end], Upper: upper[first:end]}
	converged := mle.NewMaximizer(region).Maximize(l, shape[first:end], 1e-6).Converged
	if !fitNu {
		if !converged {
			shape[1] = 0
		}
		return SkewT{start.Nu, shape[1]}, converged
	}
	fitted := SkewT{min(max(1/shape[0], MinNu), MaxNu), shape[1]}
	if !converged || fitted.Degenerate(l.points) {
		return SkewT{Nu: NuFromKurtosis(l.points)}, false
	}
	return fitted, true
}

// Degenerate reports whether a fitted s describes a spike in the residuals, such
// as stale prices make, at the cost of their tails: it is very peaked, and more
// than three times too many points lie beyond its 1% and 99% quantiles.
func (s SkewT) Degenerate(points []Point) bool {
	if s.Nu > 4 {
		return false
	}
	low, high, outside := s.Quantile(0.01), s.Quantile(0.99), 0
	for i := range points {
		if z := points[i].Z; z < low || z > high {
			outside++
		}
	}
	return outside > max(8, len(points)*6/100)
}

// NuFromKurtosis returns the ν whose kurtosis, 3 + 6/(ν − 4), is that of the points.
func NuFromKurtosis(points []Point) float64 {
	var second, fourth float64
	for _, p := range points {
		second += p.Z * p.Z
		fourth += p.Z * p.Z * p.Z * p.Z
	}
	if excess := float64(len(points))*fourth/(second*second) - 3; excess > 0 {
		return min(4+6/excess, MaxNu)
	}
	return MaxNu
}
