package study

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/notice"
	"varlab/internal/book/portfolio"
	"varlab/internal/model"
	"varlab/internal/model/forecast"
	"varlab/internal/render/chart"
	"varlab/internal/render/section"
	"varlab/internal/stats/yardstick"
)

// Warnings returns the reasons to distrust a model's forecast for a period.
func (r *Result) Warnings(index, level, period int) []notice.Note {
	recipe, f, day := r.models[index], r.forecasts(index, level), r.Periods[period]
	if recipe.ReadsFile() {
		return []notice.Note{} // its columns are checked as a whole, in the notes
	}
	side, asked := r.split(level)
	c, horizon := r.cells(index), r.rootHorizon()
	if c != nil {
		horizon = c.horizon
	}
	checked := yardstick.Forecast{
		VaR: f.valueAtRisk[period], ES: f.es[period], Level: r.Settings.Levels[asked],
		Horizon: horizon.Days, Drifts: !horizon.BySquareRoot(), Compounds: horizon.Simulate || horizon.Reverts || r.Book.Revalues(),
	}
	if b, ok := recipe.forecaster.(*blend); ok {
		checked.Robust = b.own
	}
	if c != nil {
		parts := c.inForce(r.Study, day)
		mean := parts[0].group.Volatility.Mean
		checked.Serial = horizon.Reverts || horizon.Simulate && (mean.AR+mean.MA > 0 || c.filtersFactors())
		// An average can pass the worst outcome as long as one of its members can.
		if !slices.ContainsFunc(parts, func(p part) bool { size, _ := r.sampleOf(p, day); return size == 0 }) {
			checked.Sample, checked.SampleNoun = r.sampleOf(parts[0], day)
		}
	}
	warnings := yardstick.Check(checked, r.evidence(recipe.schedule.Start(day), day, r.Settings.Sides()[side]))
	if math.IsNaN(checked.ES) {
		warnings = append(warnings, notice.Warnf("no-es", "%s", f.noES))
	}
	if r.flags(index, level)[period]&model.Fallback != 0 {
		warnings = append(warnings, notice.Warnf("fallback", "The model could not be fitted to this window, so a simpler or an earlier fit stands in."))
	}
	return warnings
}

func (s *Study) evidence(from, day int, side string) yardstick.Evidence {
	window := s.Book.Window(from, day, new([]float64))
	e := yardstick.Evidence{
		Outcomes: floats.ScaleTo(make([]float64, len(window)), sign(side)*s.Book.Scale(day), window),
		MostLost: s.Book.MostLost(day, s.Settings.Horizon, sign(side)), Unit: s.Unit(), Side: side, Noun: s.Noun(),
	}
	if s.Book.Kind != portfolio.Change {
		e.Exposure = floats.Norm(s.Book.Exposures(day), 1)
	}
	if s.Book.Matures() {
		for i, driver := range s.Book.Drivers() {
			moves := s.Book.Driver(i).Window(from, day, new([]float64))
			ratio, _ := forecast.DriverAhead(driver, moves, s.Settings.Horizon)
			e.Drivers = append(e.Drivers, yardstick.Driver{Moves: moves, Ratio: ratio})
		}
		e.Reprice = func(stretches []float64) []float64 {
			gains := s.Book.Stretched(from, day, s.Settings.Horizon, stretches)
			floats.Scale(sign(side), gains)
			return gains
		}
	}
	return e
}

// Unit returns that of the losses.
func (s *Study) Unit() section.Unit {
	if s.Book.Money {
		return section.Unit{Format: chart.Money, Rounding: s.Book.Rounding()}
	}
	return section.Unit{Format: chart.Percent}
}

// sampleOf returns the size of the smallest sample, of days or of paths, that a cell's figures are read off; 0 if there is none.
func (s *Study) sampleOf(p part, day int) (size int, noun string) {
	cell := p.group.Cells[p.cell]
	paths, days := cell.Options.Count(model.Paths), day-p.group.Schedule.Start(day)
	if cell.Law(p.group.Volatility).StopsAtWorst() && (paths == 0 || days < paths) {
		return days, s.Noun()
	}
	return paths, "path"
}
