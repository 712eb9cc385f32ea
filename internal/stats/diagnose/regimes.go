package diagnose

import "math"

// A block of RegimeBlock days is extreme when at least three of its returns lie
// outside mean ± 1.96 sd of the RegimeHistory days before each.
const (
	RegimeHistory = 252
	RegimeBlock   = 10

	outliersInExtreme = 3
	outlierBound      = 1.96
)

// Regimes reports for each day whether it lies in an extreme block. The blocks
// follow one another from the first day with a full history; the days before it
// are never extreme. A day's label depends on the rest of its block, which is
// hindsight.
func Regimes(returns []float64) []bool {
	before := outliersBefore(returns)
	extreme := make([]bool, len(returns))
	for t := RegimeHistory; t < len(returns); t++ {
		start := t - (t-RegimeHistory)%RegimeBlock
		extreme[t] = before[min(start+RegimeBlock, len(returns))]-before[start] >= outliersInExtreme
	}
	return extreme
}

// Turbulent reports for each day, and for the day after the last, whether the
// RegimeBlock days before it make an extreme block. It uses no hindsight.
func Turbulent(returns []float64) []bool {
	before := outliersBefore(returns)
	turbulent := make([]bool, len(before))
	for t := RegimeBlock; t < len(before); t++ {
		turbulent[t] = before[t]-before[t-RegimeBlock] >= outliersInExtreme
	}
	return turbulent
}

// outliersBefore counts the outliers before each day and the day after the last.
//
// The days are cut into stretches of RegimeHistory, so a day's history is the end of one stretch and the start of the
// next. The sums of those two parts are added. A moving sum would subtract old returns instead, and a huge return would
// leave its rounding error behind.
func outliersBefore(returns []float64) []int {
	before := make([]int, len(returns)+1)
	for start := RegimeHistory; start < len(returns); start += RegimeHistory {
		origin := returns[start-1] // It is in every history of this stretch.
		var older [RegimeHistory + 1]sums
		for i := RegimeHistory - 1; i >= 0; i-- {
			older[i] = older[i+1].with(returns[start-RegimeHistory+i] - origin)
		}
		var newer sums
		for t := start; t < min(start+RegimeHistory, len(returns)); t++ {
			sum, squares := older[t-start].values+newer.values, older[t-start].squares+newer.squares
			mean := sum / RegimeHistory
			sd := math.Sqrt(max(0, squares-sum*mean) / (RegimeHistory - 1))
			before[t+1] = before[t]
			if math.Abs(returns[t]-origin-mean) > outlierBound*sd {
				before[t+1]++
			}
			newer = newer.with(returns[t] - origin)
		}
	}
	return before
}

type sums struct{ values, squares float64 }

func (s sums) with(x float64) sums { return sums{s.values + x, s.squares + x*x} }
