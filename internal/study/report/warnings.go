package report

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/notice"
	"varlab/internal/book/portfolio"
	"varlab/internal/model"
	"varlab/internal/model/forecast"
	"varlab/internal/stats/yardstick"
	"varlab/internal/study/plan"
	"varlab/internal/study/settings"
)

// Warnings returns the reasons to distrust a model's forecast for a period.
func (r *Result) Warnings(index, level, period int) []notice.Note {
	recipe, f, day := r.Models[index], r.forecasts(index, level), r.Periods[period]
	if recipe.ReadsFile() {
		return []notice.Note{} // its columns are checked as a whole, in the notes
	}
	side, asked := r.Settings.SideAndLevel(level)
	c, horizon := r.cellsOf(index), r.RootHorizon()
	if c.Cells != nil {
		horizon = c.Horizon
	}
	checked := yardstick.Forecast{
		VaR: f.valueAtRisk[period], ES: f.es[period], Level: r.Settings.Levels[asked],
		Horizon: horizon.Days, Drifts: !horizon.BySquareRoot(), Compounds: horizon.Simulate || horizon.Reverts || r.Book.Revalues(),
	}
	if b, ok := recipe.Forecaster.(*plan.Blend); ok {
		checked.Robust = b.Own
	}
	if c.Cells != nil {
		parts := c.InForce(r.Study, day)
		mean := parts[0].Group.Volatility.Mean
		checked.Serial = horizon.Reverts || horizon.Simulate && (mean.AR+mean.MA > 0 || c.FiltersFactors())
		// An average can pass the worst outcome as long as one of its members can.
		if !slices.ContainsFunc(parts, func(p plan.Part) bool { size, _ := r.SampleOf(p, day); return size == 0 }) {
			checked.Sample, checked.SampleNoun = r.SampleOf(parts[0], day)
		}
	}
	warnings := yardstick.Check(checked, r.evidence(recipe.Schedule.Start(day), day, r.Settings.Sides()[side]))
	if math.IsNaN(checked.ES) {
		warnings = append(warnings, notice.Warnf("no-es", "%s", f.noES))
	}
	if r.flags(index, level)[period]&model.Fallback != 0 {
		warnings = append(warnings, notice.Warnf("fallback", "The model could not be fitted to this window, so a simpler or an earlier fit stands in."))
	}
	return warnings
}

func (r *Result) evidence(from, day int, side string) yardstick.Evidence {
	window := r.Book.Window(from, day, new([]float64))
	e := yardstick.Evidence{
		Outcomes: floats.ScaleTo(make([]float64, len(window)), settings.Sign(side)*r.Book.Scale(day), window),
		MostLost: r.Book.MostLost(day, r.Settings.Horizon, settings.Sign(side)), Unit: r.Unit(), Side: side, Noun: r.Noun(),
	}
	if r.Book.Kind != portfolio.Change {
		e.Exposure = floats.Norm(r.Book.Exposures(day), 1)
	}
	if r.Book.Matures() {
		for i, driver := range r.Book.Drivers() {
			moves := r.Book.Driver(i).Window(from, day, new([]float64))
			ratio, _ := forecast.DriverAhead(driver, moves, r.Settings.Horizon)
			e.Drivers = append(e.Drivers, yardstick.Driver{Moves: moves, Ratio: ratio})
		}
		e.Reprice = func(stretches []float64) []float64 {
			gains := r.Book.Stretched(from, day, r.Settings.Horizon, stretches)
			floats.Scale(settings.Sign(side), gains)
			return gains
		}
	}
	return e
}
