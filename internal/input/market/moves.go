package market

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/sheet"
)

// A measure says how the move of a day follows from the values of a series.
type measure uint8

const (
	byRatio      measure = iota // a price or an exchange rate: the log of its ratio to the one before
	byDifference                // a yield or a spread: its difference from the one before
	byGrowth                    // a simple return r: ln(1 + r)
	asWritten                   // a log return or an amount of money
)

func (m measure) ofLevels() bool { return m == byRatio || m == byDifference }

func (r *reader) measureOf(x *series) measure {
	switch kind := r.kindOf(x); {
	case kind == PnL, kind == Returns && (r.isLog(x) || r.leavesPercent(x)):
		return asWritten
	case kind == Returns:
		return byGrowth
	case x.use == asFactor && !slices.Contains(r.request.Rates, x.name), r.request.Changes && x.profile().NearsZero(), x.profile().Negatives > 0:
		return byDifference
	}
	return byRatio
}

// moveAt returns the move into row t of some values. It is NaN on the first row of levels.
func (m measure) moveAt(values []float64, t int) float64 {
	switch {
	case m == asWritten:
		return values[t]
	case m == byGrowth:
		return math.Log1p(values[t])
	case t == 0:
		return math.NaN()
	case m == byRatio:
		return math.Log(values[t] / values[t-1])
	}
	return values[t] - values[t-1]
}

// returnOf undoes moveAt, for a series of returns or P&L.
func (m measure) returnOf(move float64) float64 {
	if m == byGrowth {
		return math.Expm1(move)
	}
	return move
}

// standsStill reports whether row t of some values only carries the row before forward.
func (m measure) standsStill(values []float64, t int) bool {
	if m.ofLevels() {
		return t > 0 && values[t] == values[t-1]
	}
	return values[t] == 0
}

func (x *series) move(t int) float64 { return x.measure.moveAt(x.values, t) }

// sizes returns those of the moves on every stride-th row of from..to-1, without those that are zero or not defined.
func (x *series) sizes(from, to, stride int) (sizes []float64) {
	for t := max(from, 0); t < min(to, len(x.values)); t += stride {
		if size := math.Abs(x.move(t)); size > 0 && !math.IsInf(size, 0) {
			sizes = append(sizes, size)
		}
	}
	return sizes
}

// typicalMove returns the median size of the moves, from a sample spread over the series.
func (x *series) typicalMove() float64 {
	const sampled = 500
	return behaviour.Median(x.sizes(0, len(x.values), len(x.values)/sampled+1))
}

// A step is the part of the move into a row that is not the market's. It is a log ratio, or else an amount.
type step struct {
	row      int
	size     float64
	isAmount bool
}

func stepsOf(spots []spot) (steps []step) {
	for _, s := range spots {
		steps = append(steps, s.steps...)
	}
	slices.SortStableFunc(steps, func(a, b step) int { return a.row - b.row })
	return steps
}

// takeOut removes steps from the returns. The prices as they were quoted still say what a unit was worth.
func (x *series) takeOut(spots []spot) {
	if x.closes == nil && x.measure == byRatio {
		x.closes = slices.Clone(x.values)
	}
	steps := stepsOf(spots)
	x.removeSteps(steps, x.values, x.highs, x.lows)
	if steps[0].isAmount { // the levels are shifted, and their ratios now mean nothing
		x.measure = byDifference
	}
}

// takeOutOfQuotes removes steps that were never in what today's unit was worth either.
func (x *series) takeOutOfQuotes(spots []spot) {
	steps := stepsOf(spots)
	if !x.measure.ofLevels() {
		for _, s := range steps {
			x.values[s.row] = x.measure.returnOf(x.move(s.row) - s.size)
		}
		return
	}
	// An unadjusted close beside the price need not have the same fault.
	shared := slices.DeleteFunc(slices.Clone(steps), func(s step) bool {
		return x.closes == nil || !(math.Abs(x.measure.moveAt(x.closes, s.row)-s.size) < math.Abs(s.size)/2)
	})
	x.removeSteps(steps, x.values, x.highs, x.lows)
	x.removeSteps(shared, x.closes)
}

// removeSteps changes the move into each step's row and no other. So the levels change on all the rows before it,
// and the last one stays as it is.
func (x *series) removeSteps(steps []step, columns ...[]float64) {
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
		if x.highs != nil { // that day's may be from either side of the step
			x.highs[s.row], x.lows[s.row] = math.NaN(), math.NaN()
		}
	}
}

// takeAsZero replaces the returns of the spots' days.
func (x *series) takeAsZero(spots []spot) {
	for _, s := range spots {
		t, _ := slices.BinarySearch(x.days, s.day)
		x.values[t] = 0
	}
}

// rescale changes the unit of a series.
func (x *series) rescale(spots []spot) {
	for _, column := range x.columns() {
		floats.Scale(spots[0].factor, *column)
	}
}

// columns returns the lists that have an entry for each of the days.
func (x *series) columns() []*[]float64 {
	return slices.DeleteFunc([]*[]float64{&x.values, &x.closes, &x.highs, &x.lows}, func(column *[]float64) bool { return *column == nil })
}

// dropRows leaves out the rows that are marked.
func (x *series) dropRows(marked func(t int) bool) {
	var kept []int
	for t := range x.days {
		if !marked(t) {
			kept = append(kept, t)
		}
	}
	for _, column := range x.columns() {
		*column = rowsOf(*column, kept)
	}
	x.days = rowsOf(x.days, kept)
}

func rowsOf[T float64 | sheet.Day](all []T, rows []int) []T {
	for i, row := range rows {
		all[i] = all[row]
	}
	return all[:len(rows)]
}
