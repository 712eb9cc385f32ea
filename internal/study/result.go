package study

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/model"
	"varlab/internal/model/forecast"
	"varlab/internal/stats/backtest"
)

// A Result is a Report, with access to what lies behind it. Its methods take a
// model by its ModelReport.Index, a level by its index in ModelReport.Levels,
// and a period by its index in Periods. Days, Paths, Residuals and Warnings
// serve only the models that Need.Recorded names.
type Result struct {
	*Study
	// Asked is the user's own study, which a view's need may have narrowed.
	Asked  *Study
	Report *Report
	// Pending are the labels of the models that a partial result leaves out.
	Pending []string

	plan     *Plan
	results  map[string][]byte
	loss     []float64
	rolls    map[*group]*forecast.Roll
	combined map[[2]int]forecasts     // by model and level
	flagged  map[[2]int][]model.Flags // the same
	flat     map[int][]bool           // judgement.Flat, by model
	daily    map[int]map[column][]float64
	trials   [][]*LevelReport // for each of Report.Models, the backtests that the recommendation goes by
}

func (p *Plan) newResult(results map[string][]byte) *Result {
	return &Result{
		Study: p.Study, plan: p, results: results, loss: p.losses(),
		rolls: map[*group]*forecast.Roll{}, combined: map[[2]int]forecasts{}, flagged: map[[2]int][]model.Flags{}, flat: map[int][]bool{},
		daily: map[int]map[column][]float64{},
	}
}

func (r *Result) hasRecords(g *group) bool { return r.results[r.plan.stepsOf(g).prediction.Key] != nil }

func (r *Result) roll(g *group) *forecast.Roll {
	if r.rolls[g] == nil {
		if !r.hasRecords(g) {
			panic("a view has asked for records that its need does not name")
		}
		steps := r.plan.stepsOf(g)
		r.keepRoll(g, recordsOf(r.results, steps.fit.Key), recordsOf(r.results, steps.prediction.Key), recordsOf(r.results, steps.risk.Key))
	}
	return r.rolls[g]
}

func (r *Result) keepRoll(g *group, fits, predictions, risks forecast.Records) {
	r.rolls[g] = &forecast.Roll{
		Group: &g.Group, Book: g.book.Resized(r.size), Size: r.size, Request: r.plan.requestOf(g), Periods: r.Periods,
		Fits: fits, Predictions: predictions, Risks: risks,
	}
}

// levelCount is the length of ModelReport.Levels.
func (s *Study) levelCount() int { return len(s.Settings.Sides()) * len(s.Settings.Levels) }

// split turns an index into ModelReport.Levels into one of the sides and one of Settings.Levels.
func (s *Study) split(level int) (side, index int) {
	return level / len(s.Settings.Levels), level % len(s.Settings.Levels)
}

// cells returns the cells of the grid that a model is made of, and nil if it has none.
func (s *Study) cells(index int) *cells {
	if b, ok := s.models[index].forecaster.(*blend); ok {
		return b.cells
	}
	c, _ := s.models[index].forecaster.(*cells)
	return c
}

func (r *Result) forecasts(index, level int) forecasts {
	f, known := r.combined[[2]int{index, level}]
	if !known {
		f = r.models[index].forecasts(r, level)
		r.combined[[2]int{index, level}] = f
	}
	return f
}

func (r *Result) flags(index, level int) []model.Flags {
	if r.flagged[[2]int{index, level}] == nil {
		r.flagged[[2]int{index, level}] = r.models[index].flags(r, level)
	}
	return r.flagged[[2]int{index, level}]
}

// Series returns a model's forecasts at a level with the outcomes that followed,
// which on the gain side are gains. It has its DeepVaR and PIT at the detail Tails.
func (r *Result) Series(m, level int) backtest.Series {
	f, n := r.forecasts(m, level), len(r.loss)
	side, index := r.split(level)
	series := backtest.Series{Level: r.Settings.Levels[index], Loss: r.loss, VaR: f.valueAtRisk[:n], ES: f.es[:n], Overlapping: r.horizon().Overlap, Period: r.TestedNoun()}
	if r.Settings.Sides()[side] == Gain {
		series.Loss = floats.ScaleTo(make([]float64, n), -1, r.loss)
	}
	if f.withoutES {
		series.ES = nil
	}
	deepVaR, pit := r.tails(m, level)
	series.DeepVaR, series.PIT = deepVaR[:min(n, len(deepVaR))], pit[:min(n, len(pit))]
	return series
}

// tails gives nil for what a model lacks. The PIT is whole only at the detail Tests.
func (r *Result) tails(index, level int) (deepVaR, pit []float64) {
	c := r.cells(index)
	if c == nil || !r.recorded(index) {
		return r.daily[index][column{dailyDeepVaR, level}], r.daily[index][column{dailyPIT, level}]
	}
	if c.hasDistribution() {
		pit = c.risks(r, level, func(roll *forecast.Roll, t forecast.Track, _ int) []float64 { return roll.PIT(t) })
	}
	return c.risks(r, level, (*forecast.Roll).DeepVaR), pit
}

// logLikelihoods returns nil for a model without a likelihood.
func (r *Result) logLikelihoods(index int) []float64 {
	c := r.cells(index)
	if !c.single() || c.parts[0].group.parameters == 0 || !r.recorded(index) {
		return r.daily[index][column{Kind: dailyLogLikelihood}]
	}
	return c.total(r, func(roll *forecast.Roll, _ part) []float64 { return roll.LogLikelihoods() })
}

// Sigmas returns a model's one-day volatility forecast for each period and then
// tomorrow, in the unit of the losses; nil for a model that has none. It needs the detail Volatilities.
func (r *Result) Sigmas(index int) []float64 {
	c := r.cells(index)
	if c == nil || c.filtersFactors() || !r.recorded(index) {
		return r.daily[index][column{Kind: dailySigma}]
	}
	return c.total(r, func(roll *forecast.Roll, _ part) []float64 {
		sigmas := roll.Sigmas()
		for i, day := range r.Periods {
			sigmas[i] *= roll.Book.Scale(day) * c.weight(r.Study, day)
		}
		return sigmas
	})
}

// Days takes a forecast apart. It gives one Day as a rule, none for forecasts from
// the file, and for an undiversified model one for each asset, whose figures add up.
// A blend has one for each member, and if it is Filtered for each member on each driver.
// The Day of a model that is fitted for each level has no Cell and no Outcome.
func (r *Result) Days(index, level, period int) []*model.Day {
	return r.models[index].days(r, level, period)
}

// Paths returns each estimated parameter over the periods; nil for a model without a fit of its own.
func (r *Result) Paths(index, level int) []forecast.Path { return r.models[index].paths(r, level) }

// Residuals returns a model's standardised residuals out of sample: each
// forecast day's return less its forecast mean, over its forecast volatility.
// A blend has the average of its members'. It is nil for a model without a distribution, or without a volatility of the book's own.
func (r *Result) Residuals(index int) []float64 {
	c := r.cells(index)
	if !c.hasDistribution() || c.filtersFactors() {
		return nil
	}
	var residuals []float64
	perPart := map[part][]float64{}
	for _, p := range c.parts {
		perPart[p] = r.roll(p.group).Residuals()
	}
	for day := r.schedule.First; day < r.schedule.Last; day++ {
		z := 0.0
		for _, p := range c.inForce(r.Study, day) {
			z += c.weight(r.Study, day) * perPart[p][day-r.schedule.First]
		}
		if !math.IsNaN(z) {
			residuals = append(residuals, z)
		}
	}
	return residuals
}
