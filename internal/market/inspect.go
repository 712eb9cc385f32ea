package market

import (
	"fmt"
	"math"

	"varlab/internal/market/behaviour"
	"varlab/internal/market/heading"
	"varlab/internal/notice"
	"varlab/internal/sheet"
)

// What counts as odd.
const (
	staleRun       = 7    // days without a change
	outlierMoves   = 10   // times the median move
	outlierNearby  = 5    // times the median move of the days around
	leastSpike     = 0.1  // in logs
	splitSlack     = 0.06 // the stock's own move on the day of a split
	crash          = 1.3  // the ratio of prices that a real crash and its rebound seldom pass
	leastSureSplit = 1.75 // under it, a split of three for two looks like a profit warning
	mostStale      = 0.1  // of the rows, which lowers a volatility by 5%
	longPause      = 10   // calendar days, for daily data
	longGap        = 21   // longer than any exchange's holidays
	fewestToJudge  = 30   // values
	fewestToWander = 100  // values, in which a price drifts far beside its steps
	sampledMoves   = 200
	alwaysOdd      = 0.6   // a move in logs, a little under a split of two for one
	spikeRemains   = 0.25  // of its move, on the next day
	wildestMove    = 0.25  // the median move of any price, in logs
	calmMove       = 0.005 // and of a calm one
)

var splitRatios = []float64{1.5, 2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50, 100, 1000}

// inspect notes what looks wrong in an aligned series. It changes nothing.
func (r *reader) inspect(x *series, days []sheet.Day, values []float64) {
	switch {
	case x.use != asAsset:
	case r.kind != Prices:
		r.findStale(x, days, values)
		r.inspectMoves(x, days, values)
	case !r.request.Changes && x.looksLikeYield(values):
		r.found.addf(yieldNote, "%s", x.name).offer("portfolio")
	default:
		r.findStale(x, days, values)
		r.inspectPrices(x, days, values)
	}
}

// looksLikeYield judges a series that is read as prices.
func (x *series) looksLikeYield(values []float64) bool {
	named := func(name string) bool { return heading.NamesYield(name, false) }
	if behaviour.Share(values, func(v float64) bool { return v > highestYield }) > 0.5 {
		return false
	}
	alone := len(x.source.series) == 1
	return x.column.percent || named(x.name) || named(x.column.label) || alone && named(x.source.stem()) || behaviour.StepsIgnoreLevel(values)
}

func (r *reader) doubtKind(x *series, reason string) {
	r.found.addf(kindNote, "%s %s", x.name, reason).offer("input.kind", choicesBut(kinds, r.kind)...)
}

// inspectMoves looks at returns or P&L.
func (r *reader) inspectMoves(x *series, days []sheet.Day, values []float64) {
	switch p := x.profile(); {
	case p.Count < fewestToJudge:
	case p.Persistent && p.Size > 1:
		r.doubtKind(x, "moves like a price or a running total")
	case p.Negatives == 0 && r.kind == Returns && p.Size > 0.5*x.source.divisor(x.column, r.kind):
		r.doubtKind(x, "is never negative, though a return of 1% is written 0.01 and not 1.01")
	}
	if r.kind != Returns || r.request.Log {
		return
	}
	logChoice := notice.Choice{Label: "They are log returns", Value: "log"}
	if x.column.Role == heading.LogReturn {
		r.found.addf(logNote, "%s", x.name).offer("returns", logChoice)
	}
	// Percentages that the user wants left as they stand are below -1 every few days.
	if x.source.divisor(x.column, r.kind) == 1 && r.looksLikePercent([]*series{x}) {
		return
	}
	for t, v := range values {
		if v < -1 {
			r.found.addf(beyondAllNote, "%s (%.4g%%)", x.at(days[t]), 100*v).offer("returns", logChoice)
		}
	}
}

func (r *reader) inspectPrices(x *series, days []sheet.Day, values []float64) {
	var moves []float64
	for t := 1; t < len(values); t += len(values)/sampledMoves + 1 {
		if values[t] != values[t-1] && values[t] > 0 && values[t-1] > 0 {
			moves = append(moves, math.Abs(math.Log(values[t]/values[t-1])))
		}
	}
	typical := behaviour.Median(moves)
	// A pegged rate also wanders little beside its steps, but those are small.
	if len(moves) >= fewestToJudge && (typical > wildestMove || typical > calmMove && len(values) >= fewestToWander && !x.profile().Persistent) {
		r.doubtKind(x, "does not move like a price")
	}
	limit := math.Exp(max(leastSpike, min(outlierMoves*typical, alwaysOdd)))
	for t := 1; t < len(values) && typical <= wildestMove; t++ {
		ratio := values[t] / values[t-1]
		if !(values[t] > 0 && values[t-1] > 0) || ratio < limit && ratio*limit > 1 {
			continue
		}
		if math.Abs(math.Log(ratio)) < outlierNearby*nearbyMove(values, t) {
			continue
		}
		size := max(ratio, 1/ratio)
		describe := func() string { return fmt.Sprintf("%s (%.6g to %.6g)", x.at(days[t]), values[t-1], values[t]) }
		if t+1 < len(values) && math.Abs(math.Log(values[t+1]/values[t-1])) < spikeRemains*math.Abs(math.Log(ratio)) {
			r.found.add(graded(size > crash, spikeNote, reversalNote), describe)
			t++
		} else if isSplit(size, splitSlack) {
			r.found.add(graded(x.column.Role != heading.Adjusted && (size > leastSureSplit || isSplit(size, splitSlack/2)), splitNote, leapNote), describe)
		}
	}
}

// nearbyMove returns the median move around day t, so that a crisis is not taken for bad data.
func nearbyMove(values []float64, t int) float64 {
	var moves []float64
	for u := max(1, t-6); u < min(len(values), t+8); u++ {
		if u != t && u != t+1 && values[u] > 0 && values[u-1] > 0 {
			moves = append(moves, math.Abs(math.Log(values[u]/values[u-1])))
		}
	}
	return behaviour.Median(moves)
}

func isSplit(ratio, slack float64) bool {
	for _, split := range splitRatios {
		if math.Abs(ratio/split-1) < slack {
			return true
		}
	}
	return false
}

// findStale notes runs of the same price, or of returns of zero, and warns if they are much of the data.
func (r *reader) findStale(x *series, days []sheet.Day, values []float64) {
	type run struct{ start, length int }
	var runs []run
	length, total := 0, 0
	for t := 0; t <= len(values); t++ {
		if t < len(values) && (r.kind == Prices && t > 0 && values[t] == values[t-1] || r.kind != Prices && values[t] == 0) {
			length++
			continue
		}
		if length >= staleRun {
			runs, total = append(runs, run{t - length, length}), total+length
		}
		length = 0
	}
	for _, stale := range runs {
		// A run at the end sets tomorrow's volatility, however long the history is.
		matters := float64(total) > mostStale*float64(len(values)) || stale.start+stale.length == len(values)
		r.found.add(graded(matters && !heading.NamesCash(x.name), staleNote, stillNote), func() string {
			return fmt.Sprintf("%s stands still for %s", x.at(days[stale.start]), notice.Counted(stale.length, "row"))
		})
	}
}

// inspectCalendar notes long gaps and weekends. It returns the rows of prices that follow a long gap.
func (r *reader) inspectCalendar(days []sheet.Day) (afterGaps []int) {
	step := usualStep(days)
	for t, day := range days {
		if gap := int(day - days[max(t-1, 0)]); gap > max(longPause, step*5/2) {
			topic := graded(gap > longGap, gapNote, pauseNote)
			if gap > longGap && r.kind == Prices {
				topic, afterGaps = skippedGapNote, append(afterGaps, t)
			}
			r.found.add(topic, func() string { return fmt.Sprintf("%s to %s (%s)", days[t-1], day, notice.Counted(gap, "day")) })
		}
		if step <= periods[Day].longest && day.Weekend() {
			r.found.add(weekendNote, day.String)
		}
	}
	return afterGaps
}
