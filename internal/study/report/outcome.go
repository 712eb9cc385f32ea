package report

import (
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/model"
	"varlab/internal/model/forecast"
	"varlab/internal/stats/diagnose"
	"varlab/internal/study/settings"
)

// sign is settings.Sign for the side of a level.
func (r *Result) sign(level int) float64 {
	side, _ := r.Settings.SideAndLevel(level)
	return settings.Sign(r.Settings.Sides()[side])
}

// mostLost is the most that the holdings can lose in a period, or gain, on the side of a level.
func (r *Result) mostLost(level, period int) float64 {
	return r.Book.MostLost(r.Periods[period], r.Settings.Horizon, r.sign(level))
}

// Outcome returns the distribution that a model forecast for a period, or nil if it forecasts none.
// For any but the next period it needs the model's records.
func (r *Result) Outcome(index, level, period int) diagnose.Distribution {
	switch c := r.cellsOf(index); {
	case c.Single():
		return c.outcomes(r, level, period)[0]
	case c.HasDistribution():
		return model.Average{Members: c.outcomes(r, level, period), Most: r.mostLost(level, period)}
	}
	return nil
}

// NextOutcome returns the distribution of a model's next loss or gain, and true.
// For a model that forecasts none, it returns that of the outcomes in the last window, and false.
func (r *Result) NextOutcome(index, level int) (diagnose.Distribution, bool) {
	if outcome := r.Outcome(index, level, len(r.loss)); outcome != nil {
		return outcome, true
	}
	var past diagnose.Sample
	for day := r.WindowStart(); day+r.Settings.Horizon <= r.Book.Days(); day++ {
		past = append(past, -r.sign(level)*r.Book.Loss(day, r.Settings.Horizon))
	}
	slices.Sort(past)
	return past, false
}

// outcomes returns the distributions whose figures make up the model's for a period.
func (c cellReader) outcomes(r *Result, level, period int) []model.Outcome {
	if filtered := c.filtered(r, period); filtered != nil {
		return []model.Outcome{filtered.Outcome(r.sign(level))}
	}
	return list.Mapped(c.days(r, level, period), func(day *model.Day) model.Outcome { return day.Outcome })
}

// Filtered takes apart the forecast of a blend that reprices the book, and is nil for any other model.
func (r *Result) Filtered(index, period int) *forecast.Filtered {
	return r.cellsOf(index).filtered(r, period)
}

func (c cellReader) filtered(r *Result, period int) *forecast.Filtered {
	if !c.FiltersFactors() {
		return nil
	}
	fits := make([]forecast.Records, len(c.Parts))
	for i, end := c.Places(r.Study, r.Periods[period]); i < end; i++ {
		fits[i] = r.roll(c.Parts[i].Group).Fits
	}
	f := c.Average.NewFiltered(c.Whole.Of(r.Book), fits, c.Horizon)
	f.Forecast(r.Periods[period])
	return f
}
