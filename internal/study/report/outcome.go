package report

import (
	"slices"

	"varlab/internal/stats/diagnose"
	"varlab/internal/study/settings"
)

// Outcome returns the distribution that a model forecast for a period, or nil if it forecasts none.
// For any but the next period it needs the model's records.
func (r *Result) Outcome(index, level, period int) diagnose.Distribution {
	switch c := r.cellsOf(index); {
	case c.Single():
		return c.days(r, level, period)[0].Outcome
	case c.HasDistribution():
		return c.outcome(r, level, period)
	}
	return nil
}

// NextOutcome returns the distribution of a model's next loss or gain, and true.
// For a model that forecasts none, it returns that of the outcomes in the last window, and false.
func (r *Result) NextOutcome(index, level int) (diagnose.Distribution, bool) {
	if outcome := r.Outcome(index, level, len(r.loss)); outcome != nil {
		return outcome, true
	}
	side, _ := r.Settings.SideAndLevel(level)
	var past diagnose.Sample
	for day := r.WindowStart(); day+r.Settings.Horizon <= r.Book.Days(); day++ {
		past = append(past, -settings.Sign(r.Settings.Sides()[side])*r.Book.Loss(day, r.Settings.Horizon))
	}
	slices.Sort(past)
	return past, false
}
