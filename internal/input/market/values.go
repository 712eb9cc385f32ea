package market

import (
	"math"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/market/notes"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/series"
	"varlab/internal/input/market/source"
	"varlab/internal/input/sheet"
)

// fill puts in the values on the days of the calendar, and the notes.
func (r *calendar) fill(d *Data) *notice.Problem {
	for i, x := range r.Held {
		values, problem := r.valuesOf(x)
		if problem != nil {
			return problem
		}
		d.Values = append(d.Values, values)
		// Each of these lists stays nil as long as no series has such a column.
		for k, column := range [][]float64{
			r.closesOn(x, values), r.extremes(x, x.Highs, slices.Max), r.extremes(x, x.Lows, slices.Min),
		} {
			if beside := d.Beside()[k]; column != nil {
				*beside = append(*beside, make([][]float64, len(r.Held)-len(*beside))...)
				(*beside)[i] = column
			}
		}
		x.Days, x.Values, x.Closes, x.Highs, x.Lows = nil, nil, nil, nil, nil // which frees the memory of a large file
	}
	for _, name := range r.Request.Extra {
		x, problem := r.ReadExtra(name)
		if problem != nil {
			return problem
		}
		d.ExtraNames, d.Extra = append(d.ExtraNames, name), append(d.Extra, onDays(x.Days, x.Values, r.Days, false))
	}
	r.offerWeeks(d)
	d.Names, d.Backfills, d.Notes = series.NamesOf(r.Held), r.backfills, r.Notes.All()
	return nil
}

// valuesOf returns the values of a series on the calendar's days, and notes what is odd in them.
func (r *calendar) valuesOf(x *series.Series) ([]float64, *notice.Problem) {
	values := r.aligned(x, r.Days, r.Period)
	days, rows := r.Days, values
	if r.isFiner(x) { // resampling would hide stale rows and negative prices
		days, rows = r.Rows, r.aligned(x, r.Rows, Period{})
		if problem := r.checkValues(x, days, rows); problem != nil {
			return nil, problem
		}
	}
	if x.Use == series.AsAsset && !x.IsWorthless {
		r.findStale(x, days, rows)
		if r.Kind == Returns && !r.Request.Log && x.Column.Role == heading.LogReturn {
			r.Notes.Addf(notes.LogHeader, "%s", x.Name).Offer("returns", notice.Choice{Label: "They are log returns", Value: "log"})
		}
	}
	return values, r.checkValues(x, r.Days, values)
}

// checkValues refuses values from which no return can be taken.
func (r *calendar) checkValues(x *series.Series, days []sheet.Day, values []float64) *notice.Problem {
	if t := slices.IndexFunc(values, func(v float64) bool { return !(math.Abs(v) <= source.LargestValue) }); t >= 0 {
		return series.Overflow(x, days[t])
	}
	needsRatios := x.Use == series.AsAsset && r.Kind == Prices && !r.Request.Changes
	if t := slices.IndexFunc(values, func(v float64) bool { return v < 0 }); t >= 0 && needsRatios {
		return notice.Problemf("negative-price", "The price of %s is %.6g, and a negative price has no return. Use price differences, or say in the Data section that these are not prices.",
			x.NameOn(days[t]), values[t]).At("returns", notice.Choice{Label: "Use price differences", Value: "change"})
	}
	if x.IsWorthless && r.Request.Log && r.AnswerTo(x, x.FinalZeros[0]) == request.Keep {
		return notice.Problemf("returns", "%s loses everything, and that has no log return. Use simple returns.", x.NameOn(x.FinalZeros[0])).
			At("returns", notice.Choice{Label: "Use simple returns", Value: "simple"})
	}
	return nil
}

// aligned returns the values of x on the kept days. A return or P&L on a dropped
// day is combined with the next, as the change in a price is.
func (r *calendar) aligned(x *series.Series, days []sheet.Day, period Period) []float64 {
	if r.KindOf(x) == Prices {
		return onDays(x.Days, x.Values, days, true)
	}
	values, from := make([]float64, len(days)), days[0]
	if r.IsDated() && !period.IsDay() { // the first row is one period long, however much earlier a series begins
		step := series.UsualStep(days)
		if r.isResampled() {
			from, step = r.Rows[0], series.UsualStep(r.Rows)
		}
		from -= sheet.Day(max(0, step-1-series.UsualStep(x.Days)/2))
	}
	i, _ := slices.BinarySearch(x.Days, from)
	for t, day := range days {
		for first := i; i < len(x.Days) && x.Days[i] <= day; i++ {
			if i == first {
				values[t] = x.Values[i]
			} else {
				values[t] = r.Combine(x, values[t], x.Values[i])
			}
		}
	}
	return values
}

// onDays returns the values of some dates on the given days. A day without a value gets NaN, or with carry the last value before it.
func onDays(dates []sheet.Day, values []float64, days []sheet.Day, carry bool) []float64 {
	if slices.Equal(days, dates) && !slices.ContainsFunc(values, math.IsNaN) {
		return values
	}
	kept, last, i := make([]float64, len(days)), math.NaN(), 0
	for t, day := range days {
		found := false
		for ; i < len(dates) && dates[i] <= day; i++ {
			if !math.IsNaN(values[i]) {
				last, found = values[i], dates[i] == day
			}
		}
		if kept[t] = last; !found && !carry {
			kept[t] = math.NaN()
		}
	}
	return kept
}

// extremes returns the highest or the lowest of a column in each period, or nil if the series has no highs and lows.
// It is NaN where one of the days has none.
func (r *calendar) extremes(x *series.Series, column []float64, extreme func([]float64) float64) []float64 {
	if !slices.ContainsFunc(x.Highs, func(high float64) bool { return high > 0 }) {
		return nil
	}
	if !r.isResampled() {
		return onDays(x.Days, column, r.Days, false)
	}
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

// closesOn returns the unadjusted closes on the calendar's days, or nil. Where one is
// missing, the adjusted price is scaled as on the nearest day before, or else after.
func (r *calendar) closesOn(x *series.Series, prices []float64) []float64 {
	if x.Closes == nil {
		return nil
	}
	closes := slices.Clone(onDays(x.Days, x.Closes, r.Days, false))
	first := slices.IndexFunc(closes, func(v float64) bool { return v > 0 })
	if first < 0 || slices.Min(prices) <= 0 {
		return nil
	}
	scale := closes[first] / prices[first]
	for t, v := range closes {
		if v > 0 {
			scale = v / prices[t]
		} else {
			closes[t] = prices[t] * scale
		}
		if !(closes[t] > 0 && closes[t] <= source.LargestValue) {
			return nil
		}
	}
	return closes
}

const (
	staleRun  = 7   // days without a change
	mostStale = 0.1 // of the rows, which lowers a volatility by 5%
)

// findStale notes runs of the same price, or of returns of zero, and warns if they are much of the data.
func (r *calendar) findStale(x *series.Series, days []sheet.Day, values []float64) {
	type run struct{ start, length int }
	var runs []run
	length, total := 0, 0
	for t := 0; t <= len(values); t++ {
		if t < len(values) && x.Measure.StandsStill(values, t) {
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
		topic := notes.BrieflyStale
		if matters && !heading.NamesCash(x.Name) {
			topic = notes.Stale
		}
		r.Notes.Add(topic, func() string {
			return x.NameOn(days[stale.start]) + " stands still for " + notice.Counted(stale.length, "row")
		})
	}
}
