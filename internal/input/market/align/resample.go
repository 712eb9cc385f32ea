package align

import (
	"math"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/series"
	"varlab/internal/input/sheet"
)

// number counts the periods of the calendar, so that the days of one week or month have the same number.
func (p Period) number(day sheet.Day) int {
	switch p.Noun() {
	case request.Day:
		return int(day)
	case request.Week:
		return int(math.Floor(float64(day+3) / 7)) // day 0 is a Thursday, and a week begins on Monday
	}
	year, month, _ := day.Time().Date()
	return (12*year + int(month) - 1) / int(12/periods[p.Name].perYear)
}

// resample keeps the last of the days in each week or month, if the settings ask for that.
func (r *Calendar) resample() *notice.Problem {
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

func (r *Calendar) isResampled() bool { return len(r.Days) < len(r.Rows) }

// isFiner reports whether resampling has thinned a series. One that is not held may be weekly or monthly already.
func (r *Calendar) isFiner(x *series.Series) bool {
	return r.isResampled() && series.UsualStep(x.Days) <= series.UsualStep(r.Rows)
}

func resampleChoice(period string) notice.Choice {
	return notice.Choice{Label: "Take the data by the " + period, Value: period}
}

// extremes returns the highest or the lowest of a column in each period. It is NaN where one of the days has none.
func (r *Calendar) extremes(x *series.Series, column []float64, extreme func([]float64) float64) []float64 {
	values := list.NaNs(len(r.Days))
	from, _ := slices.BinarySearch(x.Days, r.Rows[0])
	for t, day := range r.Days {
		to, _ := slices.BinarySearch(x.Days, day+1)
		if from < to {
			values[t] = extreme(column[from:to])
		}
		from = to
	}
	return values
}
