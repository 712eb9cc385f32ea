package report

import (
	"slices"

	"varlab/internal/model/forecast"
	"varlab/internal/study/plan"
)

// dailyFigures are what a judge step copies out of a model's records: the columns that the views draw, and the
// records of tomorrow. They are far smaller than the records, which the answer then need not read.
type dailyFigures struct {
	// Columns name those that follow the judgement. Each holds every period and then tomorrow.
	Columns []column
	values  []float64 // the columns end to end, once unpacked
	// Last has the records behind tomorrow's forecast, for each of tomorrowsParts.
	Last []lastRecords
}

type lastRecords struct{ Fit, Predict []byte }

type column struct{ Kind, Level int }

// The kinds of column.
const (
	dailyVaR = iota
	dailyES
	dailyDeepVaR
	dailyPIT // whole only at the detail Tests
	dailySigma
	dailyLogLikelihood
)

// recorded reports whether a model's records are at hand. If not, its figures are its dailyFigures.
// Forecasts from the file need no records.
func (r *Result) recorded(index int) bool {
	return slices.Contains(r.plan.Recorded, index) || r.Models[index].ReadsFile()
}

// column returns one of a model's day-by-day series, and nil if it has no such thing.
func (r *Result) column(index int, name column) []float64 {
	switch c, daily := r.cellsOf(index), r.judgements[index].Daily; {
	case !r.recorded(index):
		if i, n := slices.Index(daily.Columns, name), len(r.Periods); i >= 0 {
			return daily.values[i*n:][:n:n]
		}
	case name.Kind == dailyVaR:
		return r.forecasts(index, name.Level).valueAtRisk
	case name.Kind == dailyES:
		return r.forecasts(index, name.Level).es
	case c.Cells == nil:
	case name.Kind == dailyDeepVaR:
		return c.risks(r, name.Level, (*forecast.Roll).DeepVaR)
	case name.Kind == dailyPIT && c.HasDistribution():
		return c.risks(r, name.Level, func(roll *forecast.Roll, t forecast.Track, _ int) []float64 { return roll.PIT(t) })
	case name.Kind == dailyLogLikelihood && c.Single() && c.Parts[0].Group.Parameters > 0:
		return c.total(r, func(roll *forecast.Roll, _ plan.Part) []float64 { return roll.LogLikelihoods() })
	case name.Kind == dailySigma && !c.FiltersFactors():
		return c.total(r, func(roll *forecast.Roll, _ plan.Part) []float64 {
			sigmas := roll.Sigmas()
			for i, day := range r.Periods {
				sigmas[i] *= roll.Book.Scale(day) * c.Weight(r.Study, day)
			}
			return sigmas
		})
	}
	return nil
}

// takeDaily returns as many of a model's figures as the detail asks for.
func (r *Result) takeDaily(index int) (daily dailyFigures, columns [][]float64) {
	add := func(kind, level int, needs plan.Detail) {
		if r.plan.Detail&needs != needs {
			return
		}
		if values := r.column(index, column{kind, level}); values != nil {
			daily.Columns, columns = append(daily.Columns, column{kind, level}), append(columns, values)
		}
	}
	for _, level := range r.plan.DailyLevels() {
		add(dailyVaR, level, 0)
		add(dailyES, level, 0)
		add(dailyDeepVaR, level, plan.Tails)
		add(dailyPIT, level, plan.Tails)
	}
	add(dailySigma, 0, plan.Volatilities)
	add(dailyLogLikelihood, 0, plan.Likelihoods)
	for _, p := range r.tomorrowsParts(index) {
		fit, prediction := r.roll(p.Group).Tomorrow()
		daily.Last = append(daily.Last, lastRecords{fit.Append(nil), prediction.Append(nil)})
	}
	return daily, columns
}

// restoreTomorrow stands in for the records that are not at hand. Another model of a group may have brought them all.
func (r *Result) restoreTomorrow(index int) {
	for i, p := range r.tomorrowsParts(index) {
		if last := r.judgements[index].Daily.Last[i]; !r.hasRecords(p.Group) {
			r.keepRoll(p.Group, forecast.Unpack(last.Fit), forecast.Unpack(last.Predict), forecast.Records{})
		}
	}
}

// tomorrowsParts returns the parts behind a model's next forecast, or nil if it has no cells.
func (r *Result) tomorrowsParts(index int) []plan.Part {
	if c := r.cellsOf(index); c.Cells != nil {
		return c.InForce(r.Study, r.Schedule.Last)
	}
	return nil
}
