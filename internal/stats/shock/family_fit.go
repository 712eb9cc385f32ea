package shock

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"varlab/internal/base/list"
	"varlab/internal/stats/mle"
)

// shapeLikelihood is the likelihood of fixed residuals as a function of the
// shape parameters from first on.
type shapeLikelihood struct {
	density Density
	points  []Point
	shape   Shape
	first   int
}

// shapeLikelihoods lets daily refits reuse the memory of the points.
var shapeLikelihoods = sync.Pool{New: func() any { return new(shapeLikelihood) }}

func (l *shapeLikelihood) Evaluate(x, gradient []float64) float64 {
	copy(l.shape[l.first:], x)
	value, slope := l.density.Score(l.shape, l.points)
	copy(gradient, slope[l.first:])
	return value
}

func (l *shapeLikelihood) Hessian(x, hessian []float64) {
	curvature := l.density.Curvature(l.points)
	for i := range x {
		copy(hessian[i*len(x):(i+1)*len(x)], curvature[l.first+i][l.first:])
	}
}

// Fit estimates the parameters of the standardised returns by maximum
// likelihood, from outcomes that are sign × return. It overwrites params, which
// hold a start, or zeros for a cold one; holdTail keeps params[0] as it is.
//
// If the fit does not converge or is degenerate it reports false, and leaves a
// symmetric member with any fitted tail parameter from the kurtosis.
func (f *Family) Fit(outcomes []float64, sign float64, params []float64, holdTail bool) bool {
	first, end := 0, len(f.Parameters)
	if holdTail {
		first = 1
	}
	if first >= end {
		return true
	}
	l := shapeLikelihoods.Get().(*shapeLikelihood)
	defer shapeLikelihoods.Put(l)
	l.points = list.Sized(l.points, len(outcomes))
	for i, value := range outcomes {
		l.points[i] = Point{Z: value}
	}
	var shape, lower, upper Shape
	f.mirror(params, sign)
	for i, p := range f.Parameters {
		shape[i] = p.Coordinate(cmp.Or(params[i], p.Start))
		lower[i], upper[i] = p.Bounds()
	}
	l.density, l.shape, l.first = f.NewDensity(), shape, first
	region := mle.Region{Lower: lower[first:end], Upper: upper[first:end]}
	ok := mle.NewMaximizer(region).Maximize(l, shape[first:end], 1e-6).Converged && (holdTail || !f.Degenerate(shape, l.points))
	for i := first; i < end; i++ {
		switch p := f.Parameters[i]; {
		case ok:
			params[i] = p.Value(shape[i])
		case i == 0:
			params[i] = f.TailFromKurtosis(ExcessKurtosis(l.points))
		default:
			params[i] = p.Start
		}
	}
	f.mirror(params, sign)
	return ok
}

// mirror turns the parameters of x into those of sign × x.
func (f *Family) mirror(params []float64, sign float64) {
	for i, p := range f.Parameters {
		if p.Odd {
			params[i] *= sign
		}
	}
}

// StdErrors returns the standard errors of params, as fitted to standardised
// returns that are taken as known. One that is held or on a bound is 0, and all
// are nil if the likelihood has no strict maximum. The derivatives are central
// differences: this runs once, not once a day.
func (f *Family) StdErrors(returns, params []float64, holdTail bool) (plain, robust []float64) {
	const relativeStep = 1e-4
	n, steps := len(f.Parameters), [2]float64{relativeStep * params[0], relativeStep}
	logDensity := func(z float64, i, j int, di, dj float64) float64 {
		var x [2]float64
		copy(x[:], params)
		x[i] += di * steps[i]
		x[j] += dj * steps[j]
		return math.Log(f.New(x[0], x[1]).PDF(z))
	}
	hessian, outer := make([]float64, n*n), make([]float64, n*n)
	for _, z := range returns {
		score := func(i int) float64 { return (logDensity(z, i, i, 1, 0) - logDensity(z, i, i, -1, 0)) / (2 * steps[i]) }
		for i := range n {
			for j := range n {
				outer[i*n+j] += score(i) * score(j)
				hessian[i*n+j] += (logDensity(z, i, j, 1, 1) - logDensity(z, i, j, 1, -1) - logDensity(z, i, j, -1, 1) + logDensity(z, i, j, -1, -1)) / (4 * steps[i] * steps[j])
			}
		}
	}
	var region mle.Region
	for _, p := range f.Parameters {
		region.Lower, region.Upper = append(region.Lower, p.Lower), append(region.Upper, p.Upper)
	}
	if holdTail {
		region.Lower[0], region.Upper[0] = params[0], params[0]
	}
	plain, robust, _ = mle.StandardErrors(region, params[:n], hessian, outer, slices.Clone)
	return plain, robust
}
