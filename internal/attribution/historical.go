package attribution

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/shock"
)

// Historical breaks down the empirical VaR (rule Lower) and ES of exposures
// applied to a window of returns, [asset][day]. An asset's component is its
// loss on the day that sets the VaR, and its mean loss on the days that set
// the ES. It also returns the day that sets the VaR.
func Historical(exposures []float64, window [][]float64, level float64) (b Breakdown, day int) {
	losses := lossesOf(exposures, window)
	n := len(losses)
	sample := new(shock.Ranker).Rank(losses, 0)
	b.Total = newRisk(shock.Empirical{Sorted: sample.Sorted}.Risk(level))

	boundary, _ := shock.Position(n, level, shock.Lower)
	day = n - 1 - int(sample.Ages[boundary])
	count := shock.TailCount(n, level)
	scratch := make([]float64, n)
	for i, returns := range window {
		beyond := 0.0
		for _, age := range sample.Ages[boundary+1:] {
			beyond += returns[day] - returns[n-1-int(age)]
		}
		marginal := newRisk(-returns[day], beyond/count-returns[day])
		without := RiskOf(floats.AddScaledTo(scratch, losses, exposures[i], returns), level)
		alone := RiskOf(floats.ScaleTo(scratch, -exposures[i], returns), level)
		b.add(exposures[i], marginal, without, alone)
	}
	return b, day
}

// RiskOf returns the empirical VaR (rule Lower) and ES of losses in any order.
func RiskOf(losses []float64, level float64) Risk {
	return newRisk(shock.Simulated(slices.Clone(losses)).Risk(level))
}

func lossesOf(exposures []float64, window [][]float64) []float64 {
	losses := make([]float64, len(window[0]))
	for i, returns := range window {
		floats.AddScaled(losses, -exposures[i], returns)
	}
	return losses
}

// DayAtLevel returns the day of a window whose outcome, sign × gain, is the empirical VaR (rule Lower).
func DayAtLevel(gains []float64, sign, level float64) int {
	sample := new(shock.Ranker).Rank(floats.ScaleTo(make([]float64, len(gains)), sign, gains), 0)
	boundary, _ := shock.Position(len(gains), level, shock.Lower)
	return len(gains) - 1 - int(sample.Ages[boundary])
}
