package doubt

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/series"
	"varlab/internal/input/market/source"
)

// A step is the part of a row's move that the market did not cause. Its size is a log ratio, or an amount if isAmount
// is set.
type step struct {
	row      int
	size     float64
	isAmount bool
}

// takeOut removes steps from the returns. It keeps the quoted prices as the closes, because holdings are valued at
// those.
func takeOut(x *series.Series, steps []step) {
	if x.Closes == nil && x.Measure == series.ByRatio {
		x.Closes = slices.Clone(x.Values)
	}
	removeSteps(x, steps, x.Values, x.Highs, x.Lows)
	if steps[0].isAmount { // the levels are shifted, and their ratios now mean nothing
		x.Measure = series.ByDifference
	}
}

// takeOutOfQuotes removes jumps from the returns and from the closes too, as a split or a wrong value requires.
func takeOutOfQuotes(x *series.Series, jumps []jump) {
	var steps []step
	for _, j := range jumps {
		if steps = append(steps, j.step); j.reversal > 0 {
			steps = append(steps, step{j.reversal, -j.size, j.isAmount})
		}
	}
	if !x.Measure.OfLevels() {
		for _, s := range steps {
			x.Values[s.row] = x.Measure.ReturnOf(x.Move(s.row) - s.size)
		}
		return
	}
	// An unadjusted close beside the price need not have the same fault.
	shared := list.Where(steps, func(s step) bool {
		return x.Closes != nil && math.Abs(x.Measure.MoveAt(x.Closes, s.row)-s.size) < math.Abs(s.size)/2
	})
	removeSteps(x, steps, x.Values, x.Highs, x.Lows)
	removeSteps(x, shared, x.Closes)
}

// removeSteps changes the move into each step's row, and no other move. It does so by shifting all the earlier levels,
// so the last price stays as it is.
func removeSteps(x *series.Series, steps []step, columns ...[]float64) {
	shift := 0.0
	for i, s := range slices.Backward(steps) {
		from := 0
		if i > 0 {
			from = steps[i-1].row
		}
		shift += s.size
		for _, column := range columns {
			switch {
			case column == nil:
			case s.isAmount:
				floats.AddConst(shift, column[from:s.row])
			default:
				floats.Scale(math.Exp(shift), column[from:s.row])
			}
		}
		if x.Highs != nil { // that day's high and low may be from before the step or after it
			x.Highs[s.row], x.Lows[s.row] = math.NaN(), math.NaN()
		}
	}
}

// eventsOn returns the money paid in on each row that has an event which passes a test, and a description of them all.
// An event belongs to the first row on or after its day.
func (r examiner) eventsOn(test func(source.Event) bool) (paid map[int]float64, what string) {
	paid, headers := map[int]float64{}, ""
	for _, e := range list.Where(r.Events, test) {
		if t, _ := slices.BinarySearch(r.Days, e.Day); t > 0 && t < len(r.Days) {
			paid[t], headers = paid[t]+e.Paid, cmp.Or(headers, e.Headers)
		}
	}
	return paid, fmt.Sprintf("%s on %s, by %s", r.Name, notice.Counted(len(paid), "row"), headers)
}

// takeOutPayments takes a deposit as made before the day's move and a withdrawal after it, so that neither magnifies
// the return: r = (value + withdrawal) / (value before + deposit) - 1.
func (r examiner) takeOutPayments() {
	paid, what := r.eventsOn(func(e source.Event) bool { return e.Paid != 0 })
	steps := list.Mapped(slices.Sorted(maps.Keys(paid)), func(t int) step {
		if r.Request.Changes {
			return step{row: t, size: paid[t], isAmount: true}
		}
		return step{row: t, size: r.Move(t) - behaviour.MoveWithout(r.Values[t-1], r.Values[t], paid[t])}
	})
	if len(steps) > 0 {
		takeOut(r.Series, steps)
		r.note("cash-flow", "Payments in and out are no gains or losses, and were taken out of the returns: %s.", what)
	}
}

// takeOutRolls takes out the moves of the days on which a future changes contract. If those are of the usual size, the
// vendor has already removed the steps, and nothing is changed.
func (r examiner) takeOutRolls() {
	const leastExcess = 2 // typical moves, for the mean on those days. On any others it is 1.2
	rolls, what := r.eventsOn(func(e source.Event) bool { return e.Rolled })
	total := 0.0
	steps := list.Mapped(slices.Sorted(maps.Keys(rolls)), func(t int) step {
		if total += math.Abs(r.Move(t)); r.Request.Changes || r.Measure == series.ByDifference {
			return step{row: t, size: r.Values[t] - r.Values[t-1], isAmount: true}
		}
		return step{row: t, size: r.Move(t)}
	})
	if len(steps) > 0 && !(total < leastExcess*float64(len(steps))*r.TypicalMove()) {
		takeOut(r.Series, steps)
		r.note("roll", "The step from one futures contract to the next is no return, and was taken as zero: %s.", what)
	}
}

// dropClosedDays leaves out the weekdays on which a series nearly always stands still, though it moves on the others.
// They are Saturday and Sunday, or in the Middle East Friday and Saturday.
func (r examiner) dropClosedDays() {
	const fewestRows, nearlyAlways, mostOtherwise = 3, 0.9, 0.6
	var rows, still [7]float64
	for t, day := range r.Days {
		if rows[day.Weekday()]++; r.Measure.StandsStill(r.Values, t) {
			still[day.Weekday()]++
		}
	}
	midweek := (still[time.Tuesday] + still[time.Wednesday]) / (rows[time.Tuesday] + rows[time.Wednesday])
	closed := list.Where([]time.Weekday{time.Friday, time.Saturday, time.Sunday}, func(day time.Weekday) bool {
		return rows[day] >= fewestRows && still[day] >= nearlyAlways*rows[day] && midweek <= mostOtherwise
	})
	if closed == nil || !r.IsDated() {
		return
	}
	r.DropRows(func(t int) bool {
		return slices.Contains(closed, r.Days[t].Weekday()) && (r.Measure.StandsStill(r.Values, t) || t == 0)
	})
	names := list.Mapped(closed, func(day time.Weekday) string { return day.String() + "s" })
	r.note("weekend", "Rows that only repeat the day before, on a weekday without trading, were left out: %s.",
		r.Name+" on "+notice.And(names))
}
