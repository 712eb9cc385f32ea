package doubt

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/series"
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
	slices.SortStableFunc(steps, func(a, b step) int { return a.row - b.row })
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

// eventRows pairs each event that passes a test with the first row on or after its day.
func eventRows(x *series.Series, test func(series.Event) bool) (rows []int, events []series.Event) {
	for _, e := range x.Events {
		row, _ := slices.BinarySearch(x.Days, e.Day)
		switch last := len(rows) - 1; {
		case !test(e) || row == 0 || row == len(x.Days):
		case last >= 0 && rows[last] == row:
			events[last].Paid += e.Paid
		default:
			rows, events = append(rows, row), append(events, e)
		}
	}
	return rows, events
}

// findPayments takes a deposit as made before the day's move and a withdrawal after it, so that neither magnifies the return:
// r = (value + withdrawal) / (value before + deposit) - 1.
func (r *examiner) findPayments(x *series.Series) []finding {
	rows, events := eventRows(x, func(e series.Event) bool { return e.Paid != 0 })
	if rows == nil {
		return nil
	}
	s := finding{whole: true, settled: true, what: fmt.Sprintf("on %s, by %s", notice.Counted(len(rows), "row"), events[0].Headers)}
	for i, t := range rows {
		paid := events[i].Paid
		taken := step{row: t, size: paid, isAmount: true}
		if !r.Request.Changes {
			taken = step{row: t, size: x.Move(t) - behaviour.MoveWithout(x.Values[t-1], x.Values[t], paid)}
		}
		s.steps = append(s.steps, taken)
	}
	return []finding{s}
}

// findRolls finds the days on which a future changes contract. If the moves on those days are of the usual size, the
// vendor has already removed the steps, and nothing is changed.
func (r *examiner) findRolls(x *series.Series) []finding {
	const leastExcess = 2 // typical moves, for the mean on those days. On any others it is 1.2
	rows, events := eventRows(x, func(e series.Event) bool { return e.Rolled })
	if rows == nil {
		return nil
	}
	s := finding{whole: true, settled: true, what: fmt.Sprintf("on %s, by %s", notice.Counted(len(rows), "row"), events[0].Headers)}
	total := 0.0
	for _, t := range rows {
		taken := step{row: t, size: x.Move(t)}
		if r.Request.Changes || x.Measure == series.ByDifference {
			taken = step{row: t, size: x.Values[t] - x.Values[t-1], isAmount: true}
		}
		s.steps, total = append(s.steps, taken), total+math.Abs(x.Move(t))
	}
	if total < leastExcess*float64(len(rows))*x.TypicalMove() {
		return nil
	}
	return []finding{s}
}
