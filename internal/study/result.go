package study

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/backtest"
	"varlab/internal/diagnose"
	"varlab/internal/forecast"
	"varlab/internal/notice"
)

// A Result is a Report, with access to what lies behind it. Its methods take a
// model by its ModelReport.Index, a level by its index in ModelReport.Levels,
// and a period by its index in Periods. Under VerdictsOnly there is only the Report.
type Result struct {
	*Study
	Report *Report
	// Pending are the labels of the models that a partial result leaves out.
	Pending []string

	plan      *Plan
	results   map[string][]byte
	loss      []float64
	rolls     map[*group]*forecast.Roll
	combined  map[[2]int]forecasts
	turbulent []bool
}

func (p *Plan) newResult(results map[string][]byte) *Result {
	return &Result{
		Study: p.Study, plan: p, results: results, loss: p.losses(),
		rolls: map[*group]*forecast.Roll{}, combined: map[[2]int]forecasts{},
	}
}

func (r *Result) roll(g *group) *forecast.Roll {
	if r.rolls[g] == nil {
		var records [][]byte
		for _, step := range r.plan.stepsOf(g) {
			records = append(records, r.results[step.Key])
		}
		r.rolls[g] = &forecast.Roll{
			Group: &g.Group, Book: g.book.Resized(r.size), Size: r.size, Request: r.request(r.plan.Detail),
			Fits: fromEnd(records, 3), Shapes: fromEnd(records, 2), Risks: fromEnd(records, 1),
		}
	}
	return r.rolls[g]
}

// partsOn returns the parts whose forecasts add up to a model's on a day of the book.
func (r *Result) partsOn(model, day int) []part {
	recipe := r.models[model]
	if recipe.Name != "switching" {
		return recipe.parts
	}
	if r.turbulent == nil {
		r.turbulent = diagnose.Turbulent(r.Book.Series())
	}
	if r.turbulent[day] {
		return recipe.parts[1:]
	}
	return recipe.parts[:1]
}

// merge joins one series of each of a model's parts into the model's: for each
// period it adds up the parts in force.
func merge[T any](r *Result, model int, add func(a, b T) T, of func(*forecast.Roll, part) []T) []T {
	recipe := r.models[model]
	merged := of(r.roll(recipe.parts[0].group), recipe.parts[0])
	for _, other := range recipe.parts[1:] {
		for period, value := range of(r.roll(other.group), other) {
			if recipe.Name != "switching" {
				merged[period] = add(merged[period], value)
			} else if r.partsOn(model, r.Periods[period])[0] == other {
				merged[period] = value
			}
		}
	}
	return merged
}

func sum(a, b float64) float64 { return a + b }

// forecasts are for each period and then tomorrow.
type forecasts struct {
	valueAtRisk, es []float64
	notes           []notice.Note
}

func (r *Result) sideOf(level int) int { return level / len(r.Settings.Levels) }

func (r *Result) forecasts(model, level int) forecasts {
	f, known := r.combined[[2]int{model, level}]
	if known {
		return f
	}
	side, index := r.sideOf(level), level%len(r.Settings.Levels)
	if recipe := r.models[model]; recipe.Name == "given" {
		f = r.givenForecasts(recipe.Model, r.Settings.Levels[index])
	} else {
		f.valueAtRisk = merge(r, model, sum, func(roll *forecast.Roll, p part) []float64 { return roll.VaR(p.track(side), index) })
		f.es = merge(r, model, sum, func(roll *forecast.Roll, p part) []float64 { return roll.ES(p.track(side), index) })
	}
	r.combined[[2]int{model, level}] = f
	return f
}

func (p part) track(side int) forecast.Track { return forecast.Track{Cell: p.cell, Side: side} }

// hasDistribution reports whether a model forecasts a whole distribution: given
// does not, and nor does a sum of stand-alone VaRs.
func (r *Result) hasDistribution(model int) bool { return len(r.partsOn(model, 0)) == 1 }

// Series returns a model's forecasts at a level with the outcomes that followed,
// which on the gain side are gains.
func (r *Result) Series(model, level int) backtest.Series {
	f, n := r.forecasts(model, level), len(r.loss)
	side, index := r.sideOf(level), level%len(r.Settings.Levels)
	series := backtest.Series{Level: r.Settings.Levels[index], Loss: r.loss, VaR: f.valueAtRisk[:n], ES: f.es[:n], Overlapping: r.horizon().Overlap}
	if r.Settings.Sides()[side] == Gain {
		series.Loss = floats.ScaleTo(make([]float64, n), -1, r.loss)
	}
	if r.models[model].Name == "given" && !slices.ContainsFunc(series.ES, func(es float64) bool { return !math.IsNaN(es) }) {
		series.ES = nil
	}
	return series
}

// FullSeries is Series with what only the full backtests read. It needs the detail Tests.
func (r *Result) FullSeries(model, level int) backtest.Series {
	series, side := r.Series(model, level), r.sideOf(level)
	if r.models[model].Name == "given" {
		return series
	}
	n, deep := len(r.loss), len(r.Settings.Levels)+level%len(r.Settings.Levels)
	series.DeepVaR = merge(r, model, sum, func(roll *forecast.Roll, p part) []float64 { return roll.VaR(p.track(side), deep) })[:n]
	if r.hasDistribution(model) {
		series.PIT = merge(r, model, sum, func(roll *forecast.Roll, p part) []float64 { return roll.PIT(p.track(side)) })[:n]
	}
	return series
}

func (r *Result) logLikelihoods(model int) []float64 {
	if !r.hasDistribution(model) || r.models[model].parts[0].group.parameters == 0 {
		return nil
	}
	return merge(r, model, sum, func(roll *forecast.Roll, _ part) []float64 { return roll.LogLikelihoods() })
}

// Sigmas returns a model's one-day volatility forecast for each period and then
// tomorrow, in the unit of the losses; nil for given.
func (r *Result) Sigmas(model int) []float64 {
	if len(r.models[model].parts) == 0 {
		return nil
	}
	return merge(r, model, sum, func(roll *forecast.Roll, _ part) []float64 {
		sigmas := roll.Sigmas()
		for i, day := range r.Periods {
			sigmas[i] *= roll.Book.Scale(day)
		}
		return sigmas
	})
}

// Days takes a forecast apart. It gives one Day as a rule, none for given, and
// for an undiversified model one for each asset, whose figures add up.
func (r *Result) Days(model, level, period int) []*forecast.Day {
	var days []*forecast.Day
	for _, p := range r.partsOn(model, r.Periods[period]) {
		days = append(days, r.roll(p.group).Day(p.track(r.sideOf(level)), r.Periods[period]))
	}
	return days
}

// Paths returns each estimated parameter over the periods, for the side of a
// level and the cell in force tomorrow; nil for a model without a distribution.
func (r *Result) Paths(model, level int) []forecast.Path {
	if !r.hasDistribution(model) {
		return nil
	}
	p := r.partsOn(model, r.schedule.Last)[0]
	return r.roll(p.group).Paths(p.track(r.sideOf(level)))
}

// Residuals returns a model's standardised residuals out of sample: each
// forecast day's return less its forecast mean, over its forecast volatility.
// It is nil for a model without a distribution.
func (r *Result) Residuals(model int) []float64 {
	if !r.hasDistribution(model) {
		return nil
	}
	var residuals []float64
	perPart := map[part][]float64{}
	for _, p := range r.models[model].parts {
		perPart[p] = r.roll(p.group).Residuals()
	}
	for day := r.schedule.First; day < r.schedule.Last; day++ {
		if z := perPart[r.partsOn(model, day)[0]][day-r.schedule.First]; !math.IsNaN(z) {
			residuals = append(residuals, z)
		}
	}
	return residuals
}
