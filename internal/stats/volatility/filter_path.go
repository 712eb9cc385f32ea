package volatility

import "slices"

// maxPathGrowth caps a simulated volatility, as a multiple of tomorrow's or the
// window's. Under fat-tailed shocks EGARCH has no finite variance, and a rare
// path would overflow.
const maxPathGrowth = 100

// Path fills in the returns that standardised shocks would cause on the days
// after the last Run's window.
func (f *Filter) Path(shocks, returns []float64) {
	l := f.active
	returns = returns[:len(shocks)]
	tomorrow := l.ago(0)
	ceiling := maxPathGrowth / atMost(tomorrow.invSigma, 1)
	if len(f.future) == 0 {
		end := len(l.all) - 1
		f.future = append(f.future, l.all[end-MaxOrder:end]...)
	}
	switch {
	case l.scale == 0:
		clear(returns)
	case l.simulator != nil:
		l.simulator.path(&l.c, tomorrow, ceiling, shocks, returns)
	default:
		f.plainPath(tomorrow, ceiling, shocks, returns)
	}
	if l.spec.Mean.isARMA() {
		future := f.extend(len(returns))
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

// extend returns the window's last days with room for a path after them.
func (f *Filter) extend(days int) []day {
	f.future = slices.Grow(f.future[:MaxOrder], days)[:MaxOrder+days]
	return f.future
}

// plainPath is a kernel's path for any order.
func (f *Filter) plainPath(tomorrow *day, ceiling float64, shocks, residuals []float64) {
	c, r, future := &f.active.c, f.active.recursion.(plain), f.extend(len(shocks))
	x := tomorrow.x
	for i, z := range shocks {
		d := &future[MaxOrder+i]
		d.x, d.invSigma = x, 1/atMost(1/r.invSigma(c, x), ceiling)
		d.e = z / d.invSigma
		residuals[i] = d.e
		r.news(c, d)
		x = r.state(c, future, MaxOrder+i+1)
	}
}

// PathRanges returns the ranges that go with the returns of a Path. Their ratio to the absolute returns is that of the
// last Run's window. It returns nil if that window had no ranges.
func (f *Filter) PathRanges(returns []float64) []Range {
	if len(f.active.ranges) == 0 {
		return nil
	}
	ranges, stretch := make([]Range, len(returns)), f.active.usual.stretch()
	for t, r := range returns {
		ranges[t] = RangeOf(stretch * r)
	}
	return ranges
}
