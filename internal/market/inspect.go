package market

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"varlab/internal/notice"
	"varlab/internal/sheet"
)

// What counts as odd.
const (
	staleRun      = 7     // days without a change
	outlierMoves  = 10    // times the median move
	outlierNearby = 5     // times the median move of the days around
	leastSpike    = 0.1   // in logs
	splitSlack    = 0.06  // the stock's own move on the day of a split
	mostStale     = 0.1   // of the rows, which lowers a volatility by 5%
	longPause     = 10    // calendar days, for daily data
	longGap       = 21    // longer than any exchange's holidays
	fewestToJudge = 30    // values
	wildestMove   = 0.25  // the median move of any price, in logs
	calmMove      = 0.005 // and of a calm one
)

var splitRatios = []float64{1.5, 2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50, 100, 1000}

// inspect notes what looks wrong in an aligned series. It changes nothing.
func (r *reader) inspect(x *series, days []sheet.Day, values []float64) {
	switch {
	case x.use != asAsset:
	case r.kind != Prices:
		r.findStale(x, days, values)
		r.inspectMoves(x, days, values)
	case !r.request.Changes && x.isYield(values):
		r.found.addf(yieldNote, "%s", x.name).offer("portfolio")
	default:
		r.findStale(x, days, values)
		r.inspectPrices(x, days, values)
	}
}

func (r *reader) doubtKind(x *series, reason string) {
	r.found.addf(kindNote, "%s %s", x.name, reason).offer("input.kind", choicesBut(kinds, r.kind)...)
}

// inspectMoves looks at returns or P&L.
func (r *reader) inspectMoves(x *series, days []sheet.Day, values []float64) {
	switch p := profileOf(x); {
	case p.count < fewestToJudge:
	case p.persistent && p.size > 1:
		r.doubtKind(x, "moves like a price or a running total")
	case p.negatives == 0 && r.kind == Returns && p.size > 0.5*x.source.divisor(x.column, r.kind):
		r.doubtKind(x, "is never negative, though a return of 1% is written 0.01 and not 1.01")
	}
	if r.kind != Returns || r.request.Log {
		return
	}
	logChoice := notice.Choice{Label: "They are log returns", Value: "log"}
	if x.column.role == logReturn {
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
	for t := 1; t < len(values); t += len(values)/200 + 1 {
		if values[t] != values[t-1] && values[t] > 0 && values[t-1] > 0 {
			moves = append(moves, math.Abs(math.Log(values[t]/values[t-1])))
		}
	}
	typical := median(moves)
	// A pegged rate also wanders little beside its steps, but those are small.
	if len(moves) >= fewestToJudge && (typical > wildestMove || typical > calmMove && len(values) >= 100 && !profileOf(x).persistent) {
		r.doubtKind(x, "does not move like a price")
	}
	limit := math.Exp(max(leastSpike, min(outlierMoves*typical, 0.6)))
	for t := 1; t < len(values) && typical <= wildestMove; t++ {
		ratio := values[t] / values[t-1]
		if !(values[t] > 0 && values[t-1] > 0) || ratio < limit && ratio*limit > 1 {
			continue
		}
		if math.Abs(math.Log(ratio)) < outlierNearby*nearbyMove(values, t) {
			continue
		}
		describe := func() string { return fmt.Sprintf("%s (%.6g to %.6g)", x.at(days[t]), values[t-1], values[t]) }
		if t+1 < len(values) && math.Abs(math.Log(values[t+1]/values[t-1])) < 0.25*math.Abs(math.Log(ratio)) {
			r.found.add(spikeNote, describe)
			t++
		} else if isSplit(max(ratio, 1/ratio)) {
			r.found.add(splitNote, describe)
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
	return median(moves)
}

func isSplit(ratio float64) bool {
	for _, split := range splitRatios {
		if math.Abs(ratio/split-1) < splitSlack {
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
		topic := stillNote
		// A run at the end sets tomorrow's volatility, however long the history is.
		if float64(total) > mostStale*float64(len(values)) || stale.start+stale.length == len(values) {
			topic = staleNote
		}
		r.found.add(topic, func() string {
			return fmt.Sprintf("%s stands still for %s", x.at(days[stale.start]), notice.Counted(stale.length, "row"))
		})
	}
}

// inspectCalendar notes long gaps and weekends.
func (r *reader) inspectCalendar(days []sheet.Day) {
	step := usualStep(days)
	for t, day := range days {
		if gap := int(day - days[max(t-1, 0)]); gap > max(longPause, step*5/2) {
			topic := pauseNote
			if gap > longGap {
				topic = gapNote
			}
			r.found.add(topic, func() string { return fmt.Sprintf("%s to %s (%s)", days[t-1], day, notice.Counted(gap, "day")) })
		}
		if step <= periods[Day].longest && day.Weekend() {
			r.found.add(weekendNote, day.String)
		}
	}
}

// noteGuesses tells how a file was read.
func (s *source) noteGuesses(f *findings, inUse bool) {
	t, in := s.table, " in "+s.name
	if s.name == "" {
		in = ""
	}
	if len(s.series) == 0 {
		if len(s.input.Columns) > 0 && !inUse {
			f.addf(leftOutNote, "%s, which has none of the chosen columns", s.name)
		}
		return
	}
	if len(t.Sheets) > 1 && s.input.Sheet == "" {
		f.addf(sheetNote, "%q of %d%s", t.Sheet, len(t.Sheets), in).offer(s.setting("sheet"))
	}
	if s.input.Encoding == "" && t.Encoding != "" && !strings.HasPrefix(t.Encoding, "utf") {
		f.addf(encodingNote, "%s%s", cmp.Or(labels[t.Encoding], t.Encoding), in).offer(s.setting("encoding"))
	}
	if others := len(s.candidates()) - len(s.picked); others > 0 && len(s.input.Columns) == 0 {
		f.addf(columnsNote, "%s%s, and not the other %s of numbers", notice.Listed(headersOf(s.picked), fewNames), in, notice.Counted(others, "column")).offer(s.setting("columns"))
	}
	for _, c := range s.columns {
		if len(s.input.Columns) == 0 && c.typ == sheet.Empty && c.label != "" && (c.role.isClose() || c.role == unknown && s.picked[0].role == unknown) {
			f.addf(leftOutNote, "%s%s, which is empty", c.header, in)
		}
	}
	if s.doubtful != "" {
		f.addf(decimalNote, "%q for it%s, as in %s", string(s.mark), in, s.doubtful).offer(s.setting("decimal"), markChoices(s.doubtful)...)
	}
	for row := s.headerRow + 1; row < t.First && s.headerRow >= 0; row++ {
		if sheet.HasDigit(t.Cell(row, s.picked[0].index)) && s.picked[0].ticker == "" {
			f.addf(footerNote, "row %d%s", t.Line(row), in)
		}
	}
	if t.End < t.Height() {
		f.addf(footerNote, "%s from row %d%s", notice.Counted(t.Height()-t.End, "row"), t.Line(t.End), in)
	}
	s.noteDates(f, in)
}

func (s *source) noteDates(f *findings, in string) {
	if s.dates == nil {
		if s.input.NewestFirst {
			f.addf(noDatesNote, "%s: the first row was taken as the newest", s.name)
		} else {
			f.addf(noDatesNote, "%s: the first row was taken as the oldest", s.name).
				offer(s.setting("newestFirst"), notice.Choice{Label: "The first row is the newest", Value: true})
		}
		return
	}
	c := s.dates[0]
	if c.dates.Order != "" && s.input.DateOrder == "" && c.dates.Days[0].Valid() {
		f.addf(orderNote, "%s%s (%s is %s)", strings.ToLower(labels[c.dates.Order]), in, s.cell(0, c), c.dates.Days[0])
	}
	if c.notation == sheet.Epoch {
		zone := map[bool]string{false: "in UTC", true: "as midnights east of Greenwich"}[c.dates.East]
		f.addf(epochNote, "%s%s", zone, in)
	}
	for _, g := range c.groups {
		if g.shuffled > 0 {
			f.addf(unsortedNote, "%s and the one above it", s.place(g.shuffled))
			break
		}
	}
}
