package doubt

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"sort"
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

func stepsOf(findings []finding) (steps []step) {
	for _, s := range findings {
		steps = append(steps, s.steps...)
	}
	sort.SliceStable(steps, func(i, j int) bool { return steps[i].row < steps[j].row })
	return steps
}

// takeOut removes steps from the returns. It keeps the quoted prices as the closes, because holdings are valued at
// those.
func takeOut(x *series.Series, findings []finding) {
	if x.Closes == nil && x.Measure == series.ByRatio {
		x.Closes = slices.Clone(x.Values)
	}
	steps := stepsOf(findings)
	removeSteps(x, steps, x.Values, x.Highs, x.Lows)
	if steps[0].isAmount { // the levels are shifted, and their ratios now mean nothing
		x.Measure = series.ByDifference
	}
}

// takeOutOfQuotes removes steps from the returns and from the closes too, as a split or a wrong value requires.
func takeOutOfQuotes(x *series.Series, findings []finding) {
	steps := stepsOf(findings)
	if !x.Measure.OfLevels() {
		for _, s := range steps {
			x.Values[s.row] = x.Measure.ReturnOf(x.Move(s.row) - s.size)
		}
		return
	}
	// An unadjusted close beside the price need not have the same fault.
	shared := slices.DeleteFunc(slices.Clone(steps), func(s step) bool {
		return x.Closes == nil || !(math.Abs(x.Measure.MoveAt(x.Closes, s.row)-s.size) < math.Abs(s.size)/2)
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

// takeAsZero replaces the returns of the findings' days.
func takeAsZero(x *series.Series, findings []finding) {
	for _, s := range findings {
		t, _ := slices.BinarySearch(x.Days, s.day)
		x.Values[t] = 0
	}
}

// rescale changes the unit of a series.
func rescale(x *series.Series, findings []finding) {
	for _, column := range x.Lists() {
		floats.Scale(findings[0].factor, *column)
	}
}

// findEvents makes one finding of the events that pass a test, or none. It has a step on the first row on or after the
// day of each, which stepAt works out from the money paid in.
func findEvents(x *series.Series, test func(source.Event) bool, stepAt func(t int, paid float64) step) []finding {
	s, paid, headers := finding{whole: true, settled: true}, map[int]float64{}, ""
	for _, e := range source.Where(x.Events, test) {
		if t, _ := slices.BinarySearch(x.Days, e.Day); t > 0 && t < len(x.Days) {
			paid[t], headers = paid[t]+e.Paid, cmp.Or(headers, e.Headers)
		}
	}
	if len(paid) == 0 {
		return nil
	}
	for _, t := range slices.Sorted(maps.Keys(paid)) {
		s.steps = append(s.steps, stepAt(t, paid[t]))
	}
	s.what = fmt.Sprintf("on %s, by %s", notice.Counted(len(paid), "row"), headers)
	return []finding{s}
}

// findPayments takes a deposit as made before the day's move and a withdrawal after it, so that neither magnifies the return:
// r = (value + withdrawal) / (value before + deposit) - 1.
func (r *examiner) findPayments(x *series.Series) []finding {
	return findEvents(x, func(e source.Event) bool { return e.Paid != 0 }, func(t int, paid float64) step {
		if r.Request.Changes {
			return step{row: t, size: paid, isAmount: true}
		}
		return step{row: t, size: x.Move(t) - behaviour.MoveWithout(x.Values[t-1], x.Values[t], paid)}
	})
}

// findRolls finds the days on which a future changes contract. If the moves on those days are of the usual size, the
// vendor has already removed the steps, and nothing is changed.
func (r *examiner) findRolls(x *series.Series) []finding {
	const leastExcess = 2 // typical moves, for the mean on those days. On any others it is 1.2
	total := 0.0
	found := findEvents(x, func(e source.Event) bool { return e.Rolled }, func(t int, _ float64) step {
		if total += math.Abs(x.Move(t)); r.Request.Changes || x.Measure == series.ByDifference {
			return step{row: t, size: x.Values[t] - x.Values[t-1], isAmount: true}
		}
		return step{row: t, size: x.Move(t)}
	})
	if found == nil || total < leastExcess*float64(len(found[0].steps))*x.TypicalMove() {
		return nil
	}
	return found
}

// closedDays returns the weekdays on which a series nearly always stands still, though it moves on the others.
// They are Saturday and Sunday, or in the Middle East Friday and Saturday.
func closedDays(x *series.Series) []time.Weekday {
	const fewestRows, nearlyAlways, mostOtherwise = 3, 0.9, 0.6
	var rows, still [7]float64
	for t, day := range x.Days {
		if rows[day.Weekday()]++; x.Measure.StandsStill(x.Values, t) {
			still[day.Weekday()]++
		}
	}
	midweek := (still[time.Tuesday] + still[time.Wednesday]) / (rows[time.Tuesday] + rows[time.Wednesday])
	return source.Where([]time.Weekday{time.Friday, time.Saturday, time.Sunday}, func(day time.Weekday) bool {
		return rows[day] >= fewestRows && still[day] >= nearlyAlways*rows[day] && midweek <= mostOtherwise
	})
}

func (r *examiner) findClosedDays(x *series.Series) []finding {
	names := list.Mapped(closedDays(x), func(day time.Weekday) string { return day.String() + "s" })
	if len(names) == 0 || !r.IsDated() {
		return nil
	}
	return []finding{{whole: true, settled: true, what: "on " + notice.And(names)}}
}

func dropClosedDays(x *series.Series, _ []finding) {
	closed := closedDays(x)
	x.DropRows(func(t int) bool {
		return slices.Contains(closed, x.Days[t].Weekday()) && (x.Measure.StandsStill(x.Values, t) || t == 0)
	})
}
