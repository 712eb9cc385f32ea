package attribution

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/book/portfolio"
	"varlab/internal/stats/shock"
)

// Historical breaks down the empirical VaR and ES, under a quantile rule, of exposures applied to a window of
// returns, [asset][day]. Both are weighted averages of the losses on some days, and an asset's component is the
// same average of its own losses. It also returns the day that sets the VaR, or the lower of two.
func Historical(exposures []float64, window [][]float64, level float64, rule string) (b Breakdown, day int) {
	losses := negated(portfolio.Combined(exposures, window))
	days, scratch := ranked(losses), make([]float64, len(losses))
	b.Total = newRisk(shock.ByRule(list.Picked(losses, days), rule).Risk(level))
	for i, returns := range window {
		without := RiskOf(floats.AddScaledTo(scratch, losses, exposures[i], returns), level, rule)
		alone := RiskOf(floats.ScaleTo(scratch, -exposures[i], returns), level, rule)
		b.add(exposures[i], weightedByRank(negated(list.Picked(returns, days)), level, rule), without, alone)
	}
	rank, _ := shock.Position(len(days), level, rule)
	return b, days[rank]
}

// ranked returns the days in the order of their losses, the smallest first.
func ranked(losses []float64) []int {
	ages := new(shock.Ranker).Rank(losses, 0).Ages
	return list.Mapped(ages, func(age int32) int { return len(losses) - 1 - int(age) })
}

// weightedByRank averages values with the weights that a rule gives to each place of an ascending sample. The rule
// needs ascending values, and these are not. So they are split into their cumulative rises less their cumulative falls.
// Both ascend, and the rule is applied to each.
func weightedByRank(values []float64, level float64, rule string) Risk {
	rises, falls := make([]float64, len(values)), make([]float64, len(values))
	// Both are summed outwards from the quantile, which keeps rounding error out of it.
	from, _ := shock.Position(len(values), level, rule)
	rises[from] = values[from]
	for i := from + 1; i < len(values); i++ {
		step := values[i] - values[i-1]
		rises[i], falls[i] = rises[i-1]+max(step, 0), falls[i-1]+max(-step, 0)
	}
	for i := from - 1; i >= 0; i-- {
		step := values[i+1] - values[i]
		rises[i], falls[i] = rises[i+1]-max(step, 0), falls[i+1]-max(-step, 0)
	}
	return newRisk(shock.ByRule(rises, rule).Risk(level)).minus(newRisk(shock.ByRule(falls, rule).Risk(level)))
}

// RiskOf returns the empirical VaR and ES of losses in any order.
func RiskOf(losses []float64, level float64, rule string) Risk {
	if rule == shock.Lower { // it needs no full sort
		return newRisk(shock.Simulated(slices.Clone(losses)).Risk(level))
	}
	return newRisk(shock.ByRule(slices.Sorted(slices.Values(losses)), rule).Risk(level))
}

// DayAtLevel returns the day of a window whose outcome, sign × gain, is the empirical VaR under a rule.
func DayAtLevel(gains []float64, sign, level float64, rule string) int {
	rank, _ := shock.Position(len(gains), level, rule)
	return ranked(floats.ScaleTo(make([]float64, len(gains)), sign, gains))[rank]
}
