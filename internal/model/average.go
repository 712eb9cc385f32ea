package model

import (
	"math"

	"varlab/internal/stats/shock"
)

// An Average is the distribution whose quantile at every level is the mean of its members', and at most Most.
type Average struct {
	Members []Outcome
	Most    float64
}

// Risk returns VaR and ES at a level.
func (a Average) Risk(level float64) (valueAtRisk, shortfall float64) {
	return a.Combine(func(i int) (float64, float64) { return a.Members[i].Risk(level) })
}

// Combine is Risk for a caller that has a quicker way to each member's figures.
func (a Average) Combine(of func(member int) (valueAtRisk, shortfall float64)) (valueAtRisk, shortfall float64) {
	for i := range a.Members {
		v, s := of(i)
		valueAtRisk, shortfall = valueAtRisk+v, shortfall+s
	}
	n := float64(len(a.Members))
	return min(valueAtRisk/n, a.Most), min(shortfall/n, a.Most)
}

// CDF returns the probability of an outcome of at most x.
func (a Average) CDF(x float64) float64 {
	tail := a.SignedTail(x)
	if tail < 0 {
		return -tail
	}
	return 1 - tail
}

// farthestScore is the normal score beyond which a level is too near 0 or 1 for the members' quantiles.
const farthestScore = 6

// SignedTail is shock.SignedTail for an outcome of x, and NaN for NaN. It looks for the level at which the
// quantile is x. That lies between the members' own levels of x, and is sought as a normal score, in which quantiles are nearly straight.
func (a Average) SignedTail(x float64) float64 {
	if x >= a.Most {
		return 0
	}
	low, high, sum := math.Inf(1), math.Inf(-1), 0.0
	for _, member := range a.Members {
		tail := member.SignedTail(x)
		if math.IsNaN(tail) || len(a.Members) == 1 {
			return tail
		}
		score := scoreOf(tail)
		low, high, sum = min(low, score), max(high, score), sum+score
	}
	if low >= farthestScore || high <= -farthestScore {
		return shock.SignedTail(shock.Normal{}, sum/float64(len(a.Members)))
	}
	score := rootBetween(max(low, -farthestScore), min(high, farthestScore), func(score float64) float64 {
		return min(a.quantileAt(score), a.Most) - x
	})
	return shock.SignedTail(shock.Normal{}, score)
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

// quantileAt returns the mean of the members' quantiles at the level of a normal score, even if that is above Most.
func (a Average) quantileAt(score float64) float64 {
	p, sum := shock.Normal{}.CDF(score), 0.0
	for _, member := range a.Members {
		quantile, _ := member.Unstandardise(shock.InverseCDF(member.Shock, p), math.NaN())
		sum += quantile
	}
	return sum / float64(len(a.Members))
}

// scoreOf returns the normal quantile at the level of a SignedTail. Beyond a distribution's support it is 1 further than is ever sought.
func scoreOf(tail float64) float64 {
	switch {
	case tail == 0 || tail == -1:
		return farthestScore + 1
	case tail == 1:
		return -farthestScore - 1
	case tail < 0:
		return shock.Normal{}.Quantile(-tail)
	}
	return -shock.Normal{}.Quantile(tail)
}

// rootBetween returns where a rising function passes zero, or else the nearer end. It is the Illinois form of false position.
func rootBetween(low, high float64, f func(float64) float64) float64 {
	const tolerance, mostSteps = 1e-4, 40
	atLow, atHigh := f(low), f(high)
	switch {
	case atHigh <= 0:
		return high
	case atLow >= 0:
		return low
	}
	x, moved := math.Inf(1), 0
	for range mostSteps {
		last := x
		if x = (low*atHigh - high*atLow) / (atHigh - atLow); math.Abs(x-last) < tolerance {
			break
		}
		// An end that stays twice in a row counts for half, or it would never move.
		if at := f(x); at > 0 {
			if moved > 0 {
				atLow /= 2
			}
			high, atHigh, moved = x, at, 1
		} else {
			if moved < 0 {
				atHigh /= 2
			}
			low, atLow, moved = x, at, -1
		}
	}
	return x
}
