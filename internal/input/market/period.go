package market

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/notes"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/series"
	"varlab/internal/input/sheet"
)

// A Period is the time from one row to the next. The zero value is a trading day.
type Period struct {
	Name string
	// RowsAYear is set where it is not the usual number, as on a market that never closes.
	RowsAYear float64
}

const daysAYear = 365

var periods = map[string]struct {
	adjective string
	perYear   float64
	// The usual steps between dates, in calendar days. Month ends move with the weekends.
	shortest, longest int
}{
	request.Day:     {"daily", 252, 1, 4},
	request.Week:    {"weekly", 52, 6, 8},
	request.Month:   {"monthly", 12, 28, 33},
	request.Quarter: {"quarterly", 4, 89, 94},
	request.Year:    {"yearly", 1, 363, 368},
}

// Noun returns "day", "week", "month", "quarter" or "year".
func (p Period) Noun() string { return cmp.Or(p.Name, request.Day) }

// Adjective returns "daily", "weekly" and so on.
func (p Period) Adjective() string { return periods[p.Noun()].adjective }

// PerYear returns the number of rows in a year: 252 trading days, or 365 with weekends.
func (p Period) PerYear() float64 { return cmp.Or(p.RowsAYear, periods[p.Noun()].perYear) }

// IsDay reports whether the data is daily.
func (p Period) IsDay() bool { return p.Noun() == request.Day }

// periodOf returns the period nearest to the step between the dates, and whether it is that step.
func periodOf(days []sheet.Day) (period Period, exact bool) {
	step := series.UsualStep(days)
	distance := func(name string) float64 {
		p := periods[name]
		return math.Abs(math.Log(float64(step) / float64(min(max(step, p.shortest), p.longest))))
	}
	period.Name = slices.MinFunc(request.PeriodNames, func(a, b string) int { return cmp.Compare(distance(a), distance(b)) })
	exact = distance(period.Name) == 0
	if !exact || period.IsDay() && series.TradesAtWeekends(days) {
		period.RowsAYear = daysAYear / float64(step)
	}
	return period, exact
}

// settlePeriod takes the period from the settings, or else from the aligned dates.
func (r *calendar) settlePeriod() Period {
	days, given := r.Days, r.Request.Input.Period
	if !r.IsDated() || len(days) < 2 {
		return Period{Name: cmp.Or(given, request.Day)}
	}
	found, exact := periodOf(days)
	switch {
	case given != "" && given != found.Name:
		r.Notes.Note(notice.Warnf("frequency", "Each row is taken as a %s, but the dates are about %s apart.", given, notice.Counted(series.UsualStep(days), "day")).
			At("input.period", request.Choices([]string{found.Name})...))
		return Period{Name: given}
	case r.Request.Input.Resample != "" && r.Request.Input.Resample != found.Name: // resample tells the period
	case !exact:
		r.Notes.Note(notice.Warnf("frequency", "The dates are about %d days apart. Each %s in the results is one such step.", series.UsualStep(days), found.Name))
	case !found.IsDay():
		r.Notes.Note(notice.Notef("frequency", "The data is %s, so a forecast is for a %s.", found.Adjective(), found.Name))
	}
	return found
}

// gaps notes the pauses and weekends of the common days. It returns the rows of Days whose move spans a gap of weeks.
func (r *calendar) gaps() (afterGaps []int) {
	days, step := r.Rows, series.UsualStep(r.Rows)
	for t, day := range days {
		if gap := int(day - days[max(t-1, 0)]); gap > series.LongestWait(step) {
			topic := notes.Pause
			// A gap within one month leaves that month's move as it is.
			row, _ := slices.BinarySearch(r.Days, day)
			if row > 0 && r.Days[row-1] == days[t-1] && gap > series.LongGap && r.spansGap(t) {
				topic, afterGaps = notes.SkippedGap, append(afterGaps, row)
			}
			r.Notes.Add(topic, func() string { return fmt.Sprintf("%s to %s (%s)", days[t-1], day, notice.Counted(gap, "day")) })
		}
		if step <= periods[request.Day].longest && day.Weekend() && !r.isResampled() {
			r.Notes.Add(notes.Weekend, day.String)
		}
	}
	return afterGaps
}

// spansGap reports whether the move into row t covers the whole gap before it. That is always so for prices. A return
// of a usual day's size is taken to be that day's alone.
func (r *calendar) spansGap(t int) bool {
	const mostMoves = 5 // typical ones, which is over three standard deviations
	for _, x := range r.Held {
		move := r.aligned(x, r.Rows[t-1:t+1], Period{})[1]
		if x.Measure.OfLevels() || math.Abs(move) > mostMoves*x.Profile().Size/x.Source.Divisor(x.Column, r.Kind) {
			return true
		}
	}
	return false
}

// number counts the weeks, months or longer periods of the calendar, so that the days of one have the same number.
func (p Period) number(day sheet.Day) int {
	if p.Name == request.Week {
		return int(math.Floor(float64(day+3) / 7)) // day 0 is a Thursday, and a week begins on Monday
	}
	year, month, _ := day.Time().Date()
	return (12*year + int(month) - 1) / int(12/periods[p.Name].perYear)
}

// resample settles the period, and keeps the last of the days in each week or month, if the settings ask for that.
func (r *calendar) resample() *notice.Problem {
	r.Rows, r.Period = r.Days, r.settlePeriod()
	period := Period{Name: r.Request.Input.Resample}
	refuse := func(cause string) *notice.Problem {
		return notice.Problemf("resample", "The data cannot be taken by the %s: %s.", period.Name, cause).
			At("input.resample", notice.Choice{Label: "Keep every row"})
	}
	switch {
	case period.Name == "" || period.Name == r.Period.Name:
		return nil
	case period.PerYear() > r.Period.PerYear():
		return refuse("it is " + r.Period.Adjective())
	case !r.IsDated():
		return refuse("it has no dates")
	case len(r.Request.Extra) > 0:
		return refuse("the forecasts in " + r.Request.Extra[0] + " are for a " + r.Period.Noun())
	}
	r.Days = nil
	for t, day := range r.Rows {
		if t+1 == len(r.Rows) || period.number(day) < period.number(r.Rows[t+1]) {
			r.Days = append(r.Days, day)
		}
	}
	if len(r.Days) < 2 {
		return refuse("it lies within one " + period.Name)
	}
	r.Notes.Note(notice.Notef("resample", "The %s rows were taken by the %s, so a forecast is for a %[2]s. "+
		"The last one runs to %s.", r.Period.Adjective(), period.Name, r.Days[len(r.Days)-1]))
	r.Period = period
	return nil
}

func (r *calendar) isResampled() bool { return len(r.Days) < len(r.Rows) }

// isFiner reports whether resampling has thinned a series. One that is not held may be weekly or monthly already.
func (r *calendar) isFiner(x *series.Series) bool {
	return r.isResampled() && series.UsualStep(x.Days) <= series.UsualStep(r.Rows)
}

func resampleChoice(period string) notice.Choice {
	return notice.Choice{Label: "Take the data by the " + period, Value: period}
}
