package shock

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"varlab/internal/base/list"
	"varlab/internal/stats/mle"
)

// shapeLikelihood is the likelihood of fixed residuals as a function of the shape.
type shapeLikelihood struct {
	density Density
	points  []Point
}

// shapeLikelihoods lets daily refits reuse the memory of the points.
var shapeLikelihoods = sync.Pool{New: func() any { return new(shapeLikelihood) }}

func (l *shapeLikelihood) Evaluate(x, gradient []float64) float64 {
	var shape Shape
	copy(shape[:], x)
	value, slope := l.density.Score(shape, l.points)
	copy(gradient, slope[:])
	return value
}

func (l *shapeLikelihood) Hessian(x, hessian []float64) {
	curvature := l.density.Curvature(l.points)
	for i := range x {
		copy(hessian[i*len(x):(i+1)*len(x)], curvature[i][:])
	}
}

// region returns the coordinates of params and their range, in which those that are stated, and not NaN, are held.
func (f *Family) region(params, stated []float64) (region mle.Region, x []float64) {
	held := list.NaNs(len(f.Parameters))
	copy(held, stated)
	for i, p := range f.Parameters {
		lower, upper := p.Bounds()
		region.Lower, region.Upper = append(region.Lower, lower), append(region.Upper, upper)
		x, held[i] = append(x, p.Coordinate(cmp.Or(params[i], p.Start))), p.Coordinate(held[i])
	}
	region.Hold(x, held...)
	return region, x
}

// Fit estimates the parameters of standardised returns by maximum likelihood. It overwrites params, which hold a start,
// or zeros for a cold one. Those that are stated, and not NaN, are not estimated.
//
// If the fit does not converge or is degenerate it reports false, and leaves a
// symmetric member with any fitted tail parameter from the kurtosis.
func (f *Family) Fit(returns, params []float64, stated ...float64) bool {
	l := shapeLikelihoods.Get().(*shapeLikelihood)
	defer shapeLikelihoods.Put(l)
	l.density, l.points = f.NewDensity(), list.Sized(l.points, len(returns))
	for i, value := range returns {
		l.points[i] = Point{Z: value}
	}
	region, x := f.region(params, stated)
	held := func(i int) bool { return region.Lower[i] == region.Upper[i] }
	ok := mle.NewMaximizer(region).Maximize(l, x, 1e-6).Converged &&
		(held(0) || !f.Degenerate(Shape(append(x, 0)), l.points))
	for i, p := range f.Parameters {
		switch {
		case held(i):
			params[i] = stated[i]
		case ok:
			params[i] = p.Value(x[i])
		case i == 0:
			params[i] = f.TailFromKurtosis(ExcessKurtosis(l.points))
		default:
			params[i] = p.Start
		}
	}
	return ok
}

// StdErrors returns the standard errors of the params that Fit gave, taking the returns as known.
// One that is stated or on a bound is 0, and all are nil if the likelihood has no strict maximum.
func (f *Family) StdErrors(returns, params []float64, stated ...float64) (plain, robust []float64) {
	likelihood := mle.Likelihood(func(x, returns []float64) (sum float64) {
		member := f.Member(Shape(append(slices.Clip(x), 0)))
		for _, z := range returns {
			sum += math.Log(member.PDF(z))
		}
		return sum
	})
	region, x := f.region(params, stated)
	return likelihood.StandardErrors(region, x, returns, func(x []float64) (values []float64) {
		for i, p := range f.Parameters {
			values = append(values, p.Coordinate(x[i]))
		}
		return values
	})
}
