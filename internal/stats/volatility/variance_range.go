package volatility

import "math"

// A Range says how far a day's price rose above the last close, and how far it fell below it, in the unit of the
// returns. Both are halved, because the true range of a random walk is on average twice its absolute return. So the
// return can replace the range on a day that has no high and low.
type Range struct{ Rise, Fall float64 }

// RangeOf returns the Range of a day of which only the return is known.
func RangeOf(r float64) Range {
	abs := math.Abs(r)
	return Range{Rise: (abs + r) / 2, Fall: (abs - r) / 2}
}

// RangeGARCH is σ = ω + α (Rise + Fall) + γ Fall + βσ, on the day before. Without
// highs and lows it is the threshold GARCH of Zakoian.
func RangeGARCH() Variance { return rangeGARCH{gjr{garch{1, 1}}} }

// rangeGARCH has the state σ, and the news u = Rise + Fall and v = Fall − Rise. Neither depends on the mean.
type rangeGARCH struct{ gjr }

func (rangeGARCH) String() string { return "Range GARCH" }

// leastNews is below the mean of u/σ in ordinary data, where that is 0.7 to 0.8. The persistence depends on this mean,
// so a fixed limit can only exclude parameters that explode on any data.
const leastNews = 0.5

func (r rangeGARCH) limits() []limit {
	list := r.gjr.limits()
	list[0].weights[alpha] = leastNews
	return list
}

// starts are the usual dynamics, and a short memory.
func (rangeGARCH) starts() []start {
	return []start{{alpha: 0.12, beta: 0.88, level: 1, asymmetry: 0.3}, {alpha: 0.2, beta: 0.4, level: 1}}
}

func (r rangeGARCH) setStart(s start, c *coefficients) {
	const usualNews = 0.75
	r.gjr.setStart(s, c)
	c[omega] = s.level * (1 - usualNews*c[alpha] - c[beta])
}

func (rangeGARCH) rescale(c *coefficients, factor float64) { c[omega] *= factor }

func (rangeGARCH) newRecursion() recursion { return rangeKernel{} }

// meanNews takes the news to be as large against σ as it was on average in the window.
func (rangeGARCH) meanNews(_ *coefficients, l *likelihood) (u, v float64) {
	return l.usual.u, l.usual.v
}

func (rangeGARCH) invSigma(_ *coefficients, x float64) float64 { return 1 / x }

func (rangeGARCH) terms(l *likelihood) []Term {
	last := l.rangeOn(len(l.points) - 1)
	return []Term{
		lagged("U", 1, last.Rise), lagged("D", 1, last.Fall),
		lagged("σ", 1, l.scale/l.ago(1).invSigma),
		{"s", l.scale},
	}
}
