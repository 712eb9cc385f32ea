package market

import (
	"fmt"
	"math"
	"strings"

	"varlab/internal/notice"
	"varlab/internal/sheet"
)

// What counts as odd.
const (
	staleRun      = 7    // days without a change
	outlierMoves  = 10   // times the median move
	outlierNearby = 5    // times the median move of the days around
	leastSpike    = 0.1  // in logs
	splitSlack    = 0.06 // the stock's own move on the day of a split
	longGap       = 10   // calendar days, for daily data
)

var splitRatios = []float64{1.5, 2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50, 100, 1000}

// inspect notes what looks wrong in an aligned series. It changes nothing.
func (r *reader) inspect(x *series, days []sheet.Day, values []float64) {
	r.findStale(x, days, values)
	if r.kind != Prices {
		if p := profileOf(x); p.count >= 30 && p.persistent && p.size > 1 {
			r.found.addf(doubtNote, "%s moves like a price or a running total", x.name)
		} else if p.count >= 30 && p.negatives == 0 && r.kind == Returns {
			r.found.addf(doubtNote, "%s is never negative, though a return of 1%% is written 0.01 and not 1.01", x.name)
		}
		return
	}
	var moves []float64
	for t := 1; t < len(values); t += len(values)/200 + 1 {
		if values[t] != values[t-1] && values[t] > 0 && values[t-1] > 0 {
			moves = append(moves, math.Abs(math.Log(values[t]/values[t-1])))
		}
	}
	typical := median(moves)
	if len(moves) >= 30 && (typical > 0.25 || !profileOf(x).persistent && len(values) >= 100) {
		r.found.addf(doubtNote, "%s does not move like a price", x.name)
	}
	limit := math.Exp(max(leastSpike, min(outlierMoves*typical, 0.6)))
	for t := 1; t < len(values) && typical <= 0.25; t++ {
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

// findStale notes runs of the same price, or of returns of zero.
func (r *reader) findStale(x *series, days []sheet.Day, values []float64) {
	run := 0
	for t := 0; t <= len(values); t++ {
		if t < len(values) && (r.kind == Prices && t > 0 && values[t] == values[t-1] || r.kind != Prices && values[t] == 0) {
			run++
			continue
		}
		if run >= staleRun {
			r.found.add(staleNote, func() string {
				return fmt.Sprintf("%s stands still for %s", x.at(days[t-run]), notice.Counted(run, "row"))
			})
		}
		run = 0
	}
}

// inspectCalendar notes data that is not daily, long gaps and weekends.
func (r *reader) inspectCalendar(days []sheet.Day) {
	steps := make([]float64, len(days)-1)
	for t := range steps {
		steps[t] = float64(days[t+1] - days[t])
	}
	step := int(median(steps))
	if step > 4 {
		r.notes = append(r.notes, notice.Notef("frequency", "The data is not daily but %s, from %s on. Every \"day\" in the results is one such step.", frequency(step), days[0]))
	}
	for t, day := range days {
		if t > 0 && int(day-days[t-1]) > max(longGap, step*5/2) {
			r.found.add(gapNote, func() string {
				return fmt.Sprintf("%s to %s (%s)", days[t-1], day, notice.Counted(int(day-days[t-1]), "day"))
			})
		}
		if step <= 4 && day.Weekend() {
			r.found.add(weekendNote, day.String)
		}
	}
}

func frequency(step int) string {
	switch {
	case step == 7:
		return "weekly"
	case step >= 28 && step <= 33:
		return "monthly"
	case step >= 89 && step <= 94:
		return "quarterly"
	case step >= 363 && step <= 367:
		return "yearly"
	}
	return fmt.Sprintf("about %d days apart", step)
}

// noteGuesses tells how a file was read.
func (s *source) noteGuesses(f *findings) {
	t, in := s.table, " in "+s.name
	if s.name == "" {
		in = ""
	}
	if len(s.series) == 0 {
		if len(s.input.Columns) > 0 {
			f.addf(leftOutNote, "%s, which has none of input.columns", s.name)
		}
		return
	}
	if len(t.Sheets) > 1 && s.input.Sheet == "" {
		f.addf(sheetNote, "%q of %d%s", t.Sheet, len(t.Sheets), in)
	}
	if s.input.Encoding == "" && t.Encoding != "" && !strings.HasPrefix(t.Encoding, "utf") {
		f.addf(encodingNote, "%s%s", t.Encoding, in)
	}
	if others := len(s.candidates()) - len(s.picked); others > 0 && len(s.input.Columns) == 0 {
		f.addf(columnsNote, "%s%s, and not the other %s of numbers", notice.Listed(headersOf(s.picked), fewNames), in, notice.Counted(others, "column"))
	}
	for _, c := range s.columns {
		if len(s.input.Columns) == 0 && c.typ == sheet.Empty && c.label != "" && (c.role.isClose() || c.role == unknown && s.picked[0].role == unknown) {
			f.addf(leftOutNote, "%s%s, which is empty", c.header, in)
		}
	}
	if s.doubtful != "" {
		f.addf(decimalNote, "%q for it%s, as in %s", string(s.mark), in, s.doubtful)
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
			f.addf(noDatesNote, "%s: the first row was taken as the oldest (set input.newestFirst if not)", s.name)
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
