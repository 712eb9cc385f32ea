package market

import (
	"cmp"
	"math"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/sheet"
)

// The names of the periods.
const (
	Day     = "day"
	Week    = "week"
	Month   = "month"
	Quarter = "quarter"
	Year    = "year"
)

// A Period is the time from one row to the next. The zero value is a trading day.
type Period struct {
	Name string
	// RowsAYear is set where it is not the usual number, as on a market that never closes.
	RowsAYear float64
}

const daysAYear = 365

var periodNames = []string{Day, Week, Month, Quarter, Year}

var periods = map[string]struct {
	adjective string
	perYear   float64
	// The usual steps between dates, in calendar days. Month ends move with the weekends.
	shortest, longest int
}{
	Day:     {"daily", 252, 1, 4},
	Week:    {"weekly", 52, 6, 8},
	Month:   {"monthly", 12, 28, 33},
	Quarter: {"quarterly", 4, 89, 94},
	Year:    {"yearly", 1, 363, 368},
}

// Noun returns "day", "week", "month", "quarter" or "year".
func (p Period) Noun() string { return cmp.Or(p.Name, Day) }

// Adjective returns "daily", "weekly" and so on.
func (p Period) Adjective() string { return periods[p.Noun()].adjective }

// PerYear returns the number of rows in a year: 252 trading days, or 365 with weekends.
func (p Period) PerYear() float64 { return cmp.Or(p.RowsAYear, periods[p.Noun()].perYear) }

// IsDay reports whether the data is daily.
func (p Period) IsDay() bool { return p.Noun() == Day }

// usualStep returns the median number of calendar days between dates.
func usualStep(days []sheet.Day) int {
	steps := make([]float64, 0, len(days))
	for t := 1; t < len(days); t++ {
		steps = append(steps, float64(days[t]-days[t-1]))
	}
	return max(1, int(behaviour.Median(steps)))
}

// periodOf returns the period nearest to the step between the dates, and whether it is that step.
func periodOf(days []sheet.Day) (period Period, exact bool) {
	step := usualStep(days)
	distance := func(name string) float64 {
		p := periods[name]
		return math.Abs(math.Log(float64(step) / float64(min(max(step, p.shortest), p.longest))))
	}
	period.Name = slices.MinFunc(periodNames, func(a, b string) int { return cmp.Compare(distance(a), distance(b)) })
	exact = distance(period.Name) == 0
	if !exact || period.IsDay() && tradesAtWeekends(days) {
		period.RowsAYear = daysAYear / float64(step)
	}
	return period, exact
}

// tradesAtWeekends tells a seven-day week, with 29% of its rows on Saturday or
// Sunday, from a week of Sunday to Thursday, with 20%.
func tradesAtWeekends(days []sheet.Day) bool {
	const leastShare, fewestRows = 0.25, 14
	return len(days) >= fewestRows && behaviour.Share(days, sheet.Day.Weekend) >= leastShare
}

// settlePeriod takes the period from the settings, or else from the aligned dates.
func (r *reader) settlePeriod(days []sheet.Day) Period {
	given := r.request.Input.Period
	if !r.isDated() || len(days) < 2 {
		return Period{Name: cmp.Or(given, Day)}
	}
	found, exact := periodOf(days)
	switch {
	case given != "" && given != found.Name:
		r.notes = append(r.notes, notice.Warnf("frequency", "Each row is taken as a %s, but the dates are about %s apart.", given, notice.Counted(usualStep(days), "day")).
			At("input.period", choicesOf([]string{found.Name})...))
		return Period{Name: given}
	case !exact:
		r.notes = append(r.notes, notice.Warnf("frequency", "The dates are about %d days apart. Each %s in the results is one such step.", usualStep(days), found.Name))
	case !found.IsDay():
		r.notes = append(r.notes, notice.Notef("frequency", "The data is %s, so a forecast is for a %s.", found.Adjective(), found.Name))
	}
	return found
}
