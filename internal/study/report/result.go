package report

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
	"varlab/internal/stats/backtest"
	"varlab/internal/study/plan"
)

// A Result is a Report, with access to what lies behind it. Its methods take a
// model by its ModelReport.Index, a level by its index in ModelReport.Levels,
// and a period by its index in Periods. Days, Paths, Residuals and Warnings
// serve only the models that Need.Recorded names.
type Result struct {
	*plan.Study
	// Asked is the user's own study, which a view's need may have narrowed.
	Asked  *plan.Study
	Report *Report
	// Companions are the results of the needs that Study.NeedsOf gave.
	Companions []*Result
	// Pending are the labels of the models that a partial result leaves out.
	Pending []string

	plan     *plan.Plan
	Results  plan.Results
	loss     []float64
	rolls    map[*plan.Group]*forecast.Roll
	combined map[[2]int]forecasts // by model and level
	// judgements are by model, and are there once the result is assembled.
	judgements map[int]judgement
}

// A reader reads one model's forecasts from the results of its steps. There is one kind
// for each kind of forecaster. A level is an index into ModelReport.Levels.
type reader interface {
	forecasts(r *Result, level int) forecasts
	// flags returns what was unusual about the forecast for each period, or nil.
	flags(r *Result, level int) []model.Flags
	// describe adds the fits behind tomorrow's forecast.
	describe(r *Result, report *ModelReport)
	paths(r *Result, level int) []forecast.Path
	days(r *Result, level, period int) []*model.Day
}

// forecasts are for each period and then tomorrow.
type forecasts struct {
	valueAtRisk, es []float64
	// noVaR and noES say why a figure is NaN, should one be.
	noVaR, noES string
	// withoutES is set when no ES was forecast at all.
	withoutES bool
	notes     []notice.Note
}

func (r *Result) reader(index int) reader {
	switch f := r.Models[index].Forecaster.(type) {
	case plan.Quantiles:
		return quantileReader(f)
	case plan.Given:
		return givenReader(f)
	}
	return r.cellsOf(index)
}

func newResult(p *plan.Plan, results plan.Results) *Result {
	return &Result{
		Study: p.Study, plan: p, Results: results, loss: losses(p.Study),
		rolls: map[*plan.Group]*forecast.Roll{}, combined: map[[2]int]forecasts{}, judgements: map[int]judgement{},
	}
}

func (r *Result) hasRecords(g *plan.Group) bool {
	return r.Results[r.plan.StepsOf(g).Prediction.Key] != nil
}

func (r *Result) roll(g *plan.Group) *forecast.Roll {
	if r.rolls[g] == nil {
		if !r.hasRecords(g) {
			panic("a view has asked for records that its need does not name")
		}
		steps := r.plan.StepsOf(g)
		r.keepRoll(g, r.Results.Records(steps.Fit.Key), r.Results.Records(steps.Prediction.Key), r.Results.Records(steps.Risk.Key))
	}
	return r.rolls[g]
}

func (r *Result) keepRoll(g *plan.Group, fits, predictions, risks forecast.Records) {
	r.rolls[g] = &forecast.Roll{
		Group: &g.Group, Book: g.Book.Resized(r.Size), Size: r.Size, Request: r.plan.RequestOf(g), Periods: r.Periods,
		Fits: fits, Predictions: predictions, Risks: risks,
	}
}

func (r *Result) forecasts(index, level int) forecasts {
	if slices.Contains(r.judgements[index].Daily.Columns, column{dailyVaR, level}) && !r.recorded(index) {
		return forecasts{valueAtRisk: r.column(index, column{dailyVaR, level}), es: r.column(index, column{dailyES, level})}
	}
	f, known := r.combined[[2]int{index, level}]
	if !known {
		f = r.reader(index).forecasts(r, level)
		r.combined[[2]int{index, level}] = f
	}
	return f
}

// Series returns a model's forecasts at a level with the outcomes that followed,
// which on the gain side are gains. It has its DeepVaR and PIT at the detail Tails.
func (r *Result) Series(m, level int) backtest.Series {
	f, n := r.forecasts(m, level), len(r.loss)
	_, index := r.Settings.SideAndLevel(level)
	series := backtest.Series{Level: r.Settings.Levels[index], Loss: r.loss, VaR: f.valueAtRisk[:n], ES: f.es[:n], Overlapping: r.Horizon().Overlap, Period: r.TestedNoun()}
	if r.sign(level) > 0 {
		series.Loss = floats.ScaleTo(make([]float64, n), -1, r.loss)
	}
	if f.withoutES {
		series.ES = nil
	}
	deepVaR, pit := r.column(m, column{dailyDeepVaR, level}), r.column(m, column{dailyPIT, level})
	series.DeepVaR, series.PIT = deepVaR[:min(n, len(deepVaR))], pit[:min(n, len(pit))]
	return series
}

// Sigmas returns a model's one-day volatility forecast for each period and then
// tomorrow, in the unit of the losses; nil for a model that has none. It needs the detail Volatilities.
func (r *Result) Sigmas(index int) []float64 { return r.column(index, column{Kind: dailySigma}) }

// Days takes a forecast apart. It gives one Day as a rule, none for forecasts from
// the file, and for an undiversified model one for each asset, whose figures add up.
// A blend has one for each member, and if it is Filtered for each member on each driver.
// The Day of a model that is fitted for each level has no Cell and no Outcome.
func (r *Result) Days(index, level, period int) []*model.Day {
	return r.reader(index).days(r, level, period)
}

// Paths returns each estimated parameter over the periods; nil for a model without a fit of its own.
func (r *Result) Paths(index, level int) []forecast.Path { return r.reader(index).paths(r, level) }

// Residuals returns a model's standardised residuals out of sample: each
// forecast day's return less its forecast mean, over its forecast volatility.
// A blend has the average of its members'. It is nil for a model without a distribution, or without a volatility of the book's own.
func (r *Result) Residuals(index int) []float64 {
	c := r.cellsOf(index)
	if !c.HasDistribution() || c.FiltersFactors() {
		return nil
	}
	var residuals []float64
	perPart := map[plan.Part][]float64{}
	for _, p := range c.Parts {
		perPart[p] = r.roll(p.Group).Residuals()
	}
	for day := r.Schedule.First; day < r.Schedule.Last; day++ {
		z := 0.0
		for _, p := range c.InForce(r.Study, day) {
			z += c.Weight(r.Study, day) * perPart[p][day-r.Schedule.First]
		}
		if !math.IsNaN(z) {
			residuals = append(residuals, z)
		}
	}
	return residuals
}

// Unit returns that of the losses.
func (r *Result) Unit() section.Unit { return UnitOf(r.Book) }

// UnitOf returns the unit of a book's losses.
func UnitOf(book *portfolio.Book) section.Unit {
	if book.Money {
		return section.Unit{Format: chart.Money, Rounding: book.Rounding()}
	}
	return section.Unit{Format: chart.Percent}
}
