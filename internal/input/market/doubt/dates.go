package doubt

import (
	"fmt"
	"slices"
	"time"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/series"
	"varlab/internal/input/sheet"
)

// closedDays marks the weekdays on which a series nearly always stands still, though it moves on the others.
// They are Saturday and Sunday, or in the Middle East Friday and Saturday.
func closedDays(x *series.Series) (closed [7]bool) {
	const fewestRows, nearlyAlways, mostOtherwise = 3, 0.9, 0.6
	var rows, still [7]float64
	for t, day := range x.Days {
		if rows[day.Weekday()]++; x.Measure.StandsStill(x.Values, t) {
			still[day.Weekday()]++
		}
	}
	midweek := (still[time.Tuesday] + still[time.Wednesday]) / (rows[time.Tuesday] + rows[time.Wednesday])
	for _, day := range []time.Weekday{time.Friday, time.Saturday, time.Sunday} {
		closed[day] = rows[day] >= fewestRows && still[day] >= nearlyAlways*rows[day] && midweek <= mostOtherwise
	}
	return closed
}

func (r *examiner) findClosedDays(x *series.Series) []finding {
	if !r.IsDated() {
		return nil
	}
	var names []string
	for day, closed := range closedDays(x) {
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
	return []finding{{whole: true, settled: true, what: "on " + notice.And(names)}}
}

func dropClosedDays(x *series.Series, _ []finding) {
	closed := closedDays(x)
	x.DropRows(func(t int) bool { return closed[x.Days[t].Weekday()] && (x.Measure.StandsStill(x.Values, t) || t == 0) })
}

// findUnreadDates doubts the order of a file that seems to have dates, though none could be read.
func (r *examiner) findUnreadDates(x *series.Series) []finding {
	s := x.Source
	if s.Dates != nil || s.Input.NewestFirst || x != r.firstOf(s) {
		return nil
	}
	seeming := s.PossibleDates()
	if len(seeming) == 0 || slices.ContainsFunc(seeming, s.EndsHigher) {
		return nil
	}
	return []finding{{whole: true, what: fmt.Sprintf("has no dates that can be read, though %s may hold them (%s)", seeming[0].Header, sheet.Shorten(s.Cell(0, seeming[0])))}}
}

// firstOf returns the first series held from a file, which stands for it.
func (r *examiner) firstOf(s *series.Source) *series.Series {
	return r.Held[slices.IndexFunc(r.Held, func(x *series.Series) bool { return x.Source == s })]
}

func (r *examiner) orderAnswers(all []*series.Series) []notice.Answer {
	s := all[0].Source
	answers := []notice.Answer{
		{Label: "The first row", Setting: s.Setting("dateColumn"), Value: ""},
		{Label: "The last row", Setting: s.Setting("newestFirst"), Value: true},
	}
	for _, choice := range s.DateChoices() {
		answers = append(answers, notice.Answer{Label: choice.Label, Setting: s.Setting("dateColumn"), Value: choice.Value})
	}
	return answers
}
