package market

import (
	"fmt"
	"math"
	"slices"
	"time"

	"varlab/internal/base/notice"
	"varlab/internal/input/sheet"
)

// Calendar days without a row, in daily data.
const (
	longPause = 10
	longGap   = 21 // longer than any exchange's holidays
)

// longestWait returns how many days may pass between rows that are usually so many apart, before a row is missed.
func longestWait(usual int) int { return max(longPause, usual*5/2) }

// closedDays marks the weekdays on which a series nearly always stands still, though it moves on the others.
// They are Saturday and Sunday, or in the Middle East Friday and Saturday.
func (x *series) closedDays() (closed [7]bool) {
	const fewestRows, nearlyAlways, mostOtherwise = 3, 0.9, 0.6
	var rows, still [7]float64
	for t, day := range x.days {
		if rows[day.Weekday()]++; x.measure.standsStill(x.values, t) {
			still[day.Weekday()]++
		}
	}
	midweek := (still[time.Tuesday] + still[time.Wednesday]) / (rows[time.Tuesday] + rows[time.Wednesday])
	for _, day := range []time.Weekday{time.Friday, time.Saturday, time.Sunday} {
		closed[day] = rows[day] >= fewestRows && still[day] >= nearlyAlways*rows[day] && midweek <= mostOtherwise
	}
	return closed
}

func (r *reader) findClosedDays(x *series) []spot {
	if !r.isDated() {
		return nil
	}
	var names []string
	for day, closed := range x.closedDays() {
		if closed {
			names = append(names, time.Weekday(day).String()+"s")
		}
	}
	if names == nil {
		return nil
	}
	if names[0] == "Sundays" {
		names = append(names[1:], names[0])
	}
	return []spot{{whole: true, settled: true, what: "on " + notice.And(names)}}
}

func (x *series) dropClosedDays([]spot) {
	closed := x.closedDays()
	x.dropRows(func(t int) bool { return closed[x.days[t].Weekday()] && (x.measure.standsStill(x.values, t) || t == 0) })
}

// findGaps notes the pauses and weekends of the aligned days. It returns the rows whose move spans a gap of weeks.
func (r *reader) findGaps(days []sheet.Day, values [][]float64) (afterGaps []int) {
	step := usualStep(days)
	for t, day := range days {
		if gap := int(day - days[max(t-1, 0)]); gap > longestWait(step) {
			topic := pauseNote
			if gap > longGap && r.spansGap(values, t) {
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

// spansGap is always true of prices. A return after a gap may be that day's own, and is if it has a day's size.
func (r *reader) spansGap(values [][]float64, t int) bool {
	const mostMoves = 5 // typical ones, which is over three standard deviations
	for i, x := range r.held {
		if x.measure.ofLevels() || math.Abs(values[i][t]) > mostMoves*x.profile().Size/x.source.divisor(x.column, r.kind) {
			return true
		}
	}
	return false
}

// findUnreadDates doubts the order of a file that seems to have dates, though none could be read.
func (r *reader) findUnreadDates(x *series) []spot {
	s := x.source
	if s.dates != nil || s.input.NewestFirst || x != r.firstOf(s) {
		return nil
	}
	seeming := s.seemingDates()
	if len(seeming) == 0 || slices.ContainsFunc(seeming, s.endsHigher) {
		return nil
	}
	return []spot{{whole: true, what: fmt.Sprintf("has no dates that can be read, though %s may hold them (%s)", seeming[0].header, sheet.Shorten(s.cell(0, seeming[0])))}}
}

// firstOf returns the first series held from a file, which stands for it.
func (r *reader) firstOf(s *source) *series {
	return r.held[slices.IndexFunc(r.held, func(x *series) bool { return x.source == s })]
}

// endsHigher reports whether a column of numbers, or the years in a column of text, run forwards.
func (s *source) endsHigher(c *column) bool {
	last := s.rows() - 1
	if c.typ == sheet.Text {
		from, to := yearsIn(s.cell(0, c)), yearsIn(s.cell(last, c))
		return len(from) > 0 && len(to) > 0 && from[0] < to[0]
	}
	ends := s.glanceAt(c, []int32{0, int32(last)})
	return ends[0] < ends[1]
}

func (r *reader) orderAnswers(all []*series) []notice.Answer {
	s := all[0].source
	answers := []notice.Answer{
		{Label: "The first row", Setting: s.setting("dateColumn"), Value: ""},
		{Label: "The last row", Setting: s.setting("newestFirst"), Value: true},
	}
	for _, choice := range s.dateChoices() {
		answers = append(answers, notice.Answer{Label: choice.Label, Setting: s.setting("dateColumn"), Value: choice.Value})
	}
	return answers
}
