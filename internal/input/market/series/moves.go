package series

import (
	"math"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/request"
	"varlab/internal/input/sheet"
)

// A measure says how the move of a day follows from the values of a series.
type measure uint8

const (
	ByRatio      measure = iota // a price or an exchange rate: the log of its ratio to the one before
	ByDifference                // a yield or a spread: its difference from the one before
	byGrowth                    // a simple return r: ln(1 + r)
	asWritten                   // a log return or an amount of money
)

func (m measure) OfLevels() bool { return m == ByRatio || m == ByDifference }

func (r *Set) measureOf(x *Series) measure {
	switch kind := r.KindOf(x); {
	case kind == request.PnL, kind == request.Returns && (r.isLog(x) || r.LeavesPercent(x)):
		return asWritten
	case kind == request.Returns:
		return byGrowth
	case x.Use == asFactor && !slices.Contains(r.Request.Rates, x.Name), r.Request.Changes && x.Profile().NearsZero(), x.Profile().Negatives > 0:
		return ByDifference
	}
	return ByRatio
}

// MoveAt returns the move into row t of some values. It is NaN on the first row of levels.
func (m measure) MoveAt(values []float64, t int) float64 {
	switch {
	case m == asWritten:
		return values[t]
	case m == byGrowth:
		return math.Log1p(values[t])
	case t == 0:
		return math.NaN()
	case m == ByRatio:
		return math.Log(values[t] / values[t-1])
	}
	return values[t] - values[t-1]
}

// ReturnOf undoes MoveAt, for a series of returns or P&L.
func (m measure) ReturnOf(move float64) float64 {
	if m == byGrowth {
		return math.Expm1(move)
	}
	return move
}

// StandsStill reports whether row t of some values only carries the row before forward.
func (m measure) StandsStill(values []float64, t int) bool {
	if m.OfLevels() {
		return t > 0 && values[t] == values[t-1]
	}
	return values[t] == 0
}

func (x *Series) Move(t int) float64 { return x.Measure.MoveAt(x.Values, t) }

// MoveSizes returns the size of the move on every stride-th row of from..to-1, unless it is zero or not defined.
func (x *Series) MoveSizes(from, to, stride int) (sizes []float64) {
	for t := max(from, 0); t < min(to, len(x.Values)); t += stride {
		if size := math.Abs(x.Move(t)); size > 0 && !math.IsInf(size, 0) {
			sizes = append(sizes, size)
		}
	}
	return sizes
}

// TypicalMove returns the median size of the moves, from a sample spread over the series.
func (x *Series) TypicalMove() float64 {
	const sampled = 500
	return behaviour.Median(x.MoveSizes(0, len(x.Values), len(x.Values)/sampled+1))
}

// Lists returns the lists that have an entry for each of the days.
func (x *Series) Lists() []*[]float64 {
	return slices.DeleteFunc([]*[]float64{&x.Values, &x.Closes, &x.Highs, &x.Lows}, func(column *[]float64) bool { return *column == nil })
}

// DropRows leaves out the rows that are marked.
func (x *Series) DropRows(marked func(t int) bool) {
	var kept []int
	for t := range x.Days {
		if !marked(t) {
			kept = append(kept, t)
		}
	}
	for _, column := range x.Lists() {
		*column = list.Picked(*column, kept)
	}
	x.Days = list.Picked(x.Days, kept)
}

// LongestHistory is the number of returns that the headline forecast uses.
const LongestHistory = 2500

// Calendar days without a row, in daily data.
const (
	longPause = 10
	LongGap   = 21 // longer than any exchange's holidays
)

// LongestWait returns the most calendar days between two rows that do not count as a pause, given the usual number.
func LongestWait(usual int) int { return max(longPause, usual*5/2) }

// UsualStep returns the median number of calendar days between dates.
func UsualStep(days []sheet.Day) int {
	steps := make([]float64, 0, len(days))
	for t := 1; t < len(days); t++ {
		steps = append(steps, float64(days[t]-days[t-1]))
	}
	return max(1, int(behaviour.Median(steps)))
}

// TradesAtWeekends tells a seven-day week, with 29% of its rows on Saturday or
// Sunday, from a week of Sunday to Thursday, with 20%.
func TradesAtWeekends(days []sheet.Day) bool {
	const leastShare, fewestRows = 0.25, 14
	return len(days) >= fewestRows && behaviour.Share(days, sheet.Day.Weekend) >= leastShare
}
