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

// fitShape estimates ν, the skew or both. If it fails it returns where it started.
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
	if !mle.NewMaximizer(region).Maximize(l, shape[first:end], 1e-6).Converged {
		return start, false
	}
	if fitNu {
		start.Nu = min(max(1/shape[0], MinNu), MaxNu)
	}
	return SkewT{start.Nu, shape[1]}, true
}
