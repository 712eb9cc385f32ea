package volatility

import "varlab/internal/base/list"

// maxPathGrowth caps a simulated volatility, as a multiple of tomorrow's or the
// window's. Under fat-tailed shocks EGARCH has no finite variance, and a rare
// path would overflow.
const maxPathGrowth = 100

// Path fills in the returns that standardised shocks would cause on the days
// after the last Run's window.
func (f *Filter) Path(shocks, returns []float64) {
	l := f.active
	returns = returns[:len(shocks)]
	if l.scale == 0 {
		clear(returns)
	} else {
		l.recursion.path(&l.c, &l.trajectory, maxPathGrowth/atMost(l.ago(0).invSigma, 1), shocks, returns)
	}
	if l.spec.Mean.isARMA() {
		future := l.extend(len(returns))
		for i, e := range returns {
			returns[i] += l.spec.Mean.expected(&l.c, future, MaxOrder+i)
			future[MaxOrder+i].e, future[MaxOrder+i].y = e, returns[i]
		}
	}
	centre, scale := l.mean(0), l.scale
	for i, y := range returns {
		returns[i] = centre + scale*y
	}
}

// PathRanges returns the ranges that go with the returns of a Path. Their ratio to the absolute returns is that of the
// last Run's window. It returns nil if that window had no ranges.
func (f *Filter) PathRanges(returns []float64) []Range {
	if len(f.active.ranges) == 0 {
		return nil
	}
	stretch := f.active.usual.stretch()
	return list.Mapped(returns, func(r float64) Range { return RangeOf(stretch * r) })
}
