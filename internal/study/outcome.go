package study

import (
	"slices"

	"varlab/internal/diagnose"
)

// NextOutcome returns the distribution of a model's next loss or gain, and true.
// For a model that forecasts none, it returns that of the outcomes in the last window, and false.
func (r *Result) NextOutcome(index, level int) (diagnose.Distribution, bool) {
	if r.cells(index).hasDistribution() {
		return r.Days(index, level, len(r.Periods)-1)[0].Outcome, true
	}
	side, _ := r.split(level)
	var past diagnose.Sample
	for day := r.WindowStart(); day+r.Settings.Horizon <= r.Book.Days(); day++ {
		past = append(past, -sign(r.Settings.Sides()[side])*r.Book.Loss(day, r.Settings.Horizon))
	}
	slices.Sort(past)
	return past, false
}
