package model

import (
	"math"

	"varlab/internal/stats/shock"
)

// tie is the relative difference between two outcomes that is only rounding.
const tie = 1e-12

// Chance returns the probability of an outcome above x, with all its digits however small it is.
func (o Outcome) Chance(x float64) float64 {
	x += tie * max(math.Abs(x), math.Abs(o.Size*o.Location))
	if excess := o.linear(x) - o.Location; o.Scale > 0 && math.Abs(excess) < math.Inf(1) {
		return o.Shock.Survival(excess / o.Scale)
	}
	return 1 - o.CDF(x)
}

// Chance returns the probability of an outcome above an x below Most: one less the highest level whose quantile is
// at most x. That level is sought as a normal score. A chance below about 1e-12 is 0, as its level would round to 1.
func (a Average) Chance(x float64) float64 {
	const lowest, highest, halvings = -6, 7, 44
	if len(a.Members) == 1 {
		return a.Members[0].Chance(x)
	}
	within := func(score float64) bool { return a.quantileAt(score) <= x+tie*math.Abs(x) }
	if within(highest) {
		return 0
	}
	score, _ := shock.Bisect(lowest, highest, halvings, within)
	return shock.Normal{}.Survival(score)
}
