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
	Columns   []column
	WithoutES []bool // for each level followed
	// Last has the records behind tomorrow's forecast, for each of tomorrowsParts.
	Last []lastRecords
}

type lastRecords struct{ Fit, Predict []byte }

type column struct {
	Kind  columnKind
	Level int
}

type columnKind int

const (
	dailyVaR columnKind = iota
	dailyES
	dailyDeepVaR
	dailyPIT
	dailySigma
	dailyLogLikelihood
)

// recorded reports whether a model's records are at hand. If not, its figures are its dailyFigures.
func (r *Result) recorded(index int) bool { return slices.Contains(r.plan.Recorded, index) }

// takeDaily returns as many of a model's figures as the detail asks for.
func (r *Result) takeDaily(index int) (daily dailyFigures, columns [][]float64) {
	add := func(figure columnKind, level int, values []float64) {
		if values != nil {
			daily.Columns, columns = append(daily.Columns, column{figure, level}), append(columns, values)
		}
	}
	for _, level := range r.plan.DailyLevels() {
		f := r.forecasts(index, level)
		add(dailyVaR, level, f.valueAtRisk)
		add(dailyES, level, f.es)
		if r.plan.Detail&plan.Tails != 0 {
			deepVaR, pit := r.tails(index, level)
			add(dailyDeepVaR, level, deepVaR)
			add(dailyPIT, level, pit)
		}
		daily.WithoutES = append(daily.WithoutES, f.withoutES)
	}
	if r.plan.Detail&plan.Volatilities != 0 {
		add(dailySigma, 0, r.Sigmas(index))
	}
	if r.plan.Detail&plan.Likelihoods != 0 {
		add(dailyLogLikelihood, 0, r.logLikelihoods(index))
	}
	for _, p := range r.tomorrowsParts(index) {
		fit, prediction := r.roll(p.Group).Tomorrow()
		daily.Last = append(daily.Last, lastRecords{fit.Append(nil), prediction.Append(nil)})
	}
	return daily, columns
}

// restoreDaily is the inverse of takeDaily, given the columns end to end.
func (r *Result) restoreDaily(index int, daily dailyFigures, columns []float64) {
	figures, n := map[column][]float64{}, len(r.Periods)
	for i, name := range daily.Columns {
		figures[name] = columns[i*n:][:n:n]
	}
	for i, level := range r.plan.DailyLevels() {
		r.combined[[2]int{index, level}] = forecasts{
			valueAtRisk: figures[column{dailyVaR, level}], es: figures[column{dailyES, level}], withoutES: daily.WithoutES[i],
		}
	}
	r.daily[index] = figures
	// Another model of the same group may have brought all its records.
	for i, p := range r.tomorrowsParts(index) {
		if !r.hasRecords(p.Group) {
			r.keepRoll(p.Group, forecast.Unpack(daily.Last[i].Fit), forecast.Unpack(daily.Last[i].Predict), forecast.Records{})
		}
	}
}

// tomorrowsParts returns the parts behind a model's next distribution, or nil if it forecasts none.
func (r *Result) tomorrowsParts(index int) []plan.Part {
	if c := r.cellsOf(index); c.HasDistribution() {
		return c.InForce(r.Study, r.Schedule.Last)
	}
	return nil
}
