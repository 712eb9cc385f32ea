package study

import (
	"slices"

	"varlab/internal/model/forecast"
)

// A dailyFigures is what a judge step takes out of a model's records, so that an answer can do without them.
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

// recorded reports whether a model's records are at hand. If not, its figures are those that were stowed.
func (r *Result) recorded(index int) bool { return slices.Contains(r.plan.Recorded, index) }

// takeDaily returns as much of a model's figures as the detail asks for.
func (r *Result) takeDaily(index int) (daily dailyFigures, columns [][]float64) {
	add := func(figure columnKind, level int, values []float64) {
		if values != nil {
			daily.Columns, columns = append(daily.Columns, column{figure, level}), append(columns, values)
		}
	}
	for _, level := range r.plan.followed() {
		f := r.forecasts(index, level)
		add(dailyVaR, level, f.valueAtRisk)
		add(dailyES, level, f.es)
		if r.plan.Detail&Tails != 0 {
			deepVaR, pit := r.tails(index, level)
			add(dailyDeepVaR, level, deepVaR)
			add(dailyPIT, level, pit)
		}
		daily.WithoutES = append(daily.WithoutES, f.withoutES)
	}
	if r.plan.Detail&Volatilities != 0 {
		add(dailySigma, 0, r.Sigmas(index))
	}
	if r.plan.Detail&Likelihoods != 0 {
		add(dailyLogLikelihood, 0, r.logLikelihoods(index))
	}
	for _, p := range r.tomorrowsParts(index) {
		fit, prediction := r.roll(p.group).Tomorrow()
		daily.Last = append(daily.Last, lastRecords{fit.Append(nil), prediction.Append(nil)})
	}
	return daily, columns
}

// restoreDaily is the inverse of stow, given the columns end to end.
func (r *Result) restoreDaily(index int, daily dailyFigures, columns []float64) {
	figures, n := map[column][]float64{}, len(r.Periods)
	for i, name := range daily.Columns {
		figures[name] = columns[i*n:][:n:n]
	}
	for i, level := range r.plan.followed() {
		r.combined[[2]int{index, level}] = forecasts{
			valueAtRisk: figures[column{dailyVaR, level}], es: figures[column{dailyES, level}], withoutES: daily.WithoutES[i],
		}
	}
	r.daily[index] = figures
	// Another model of the same group may have brought all its records.
	for i, p := range r.tomorrowsParts(index) {
		if !r.hasRecords(p.group) {
			r.keepRoll(p.group, forecast.Unpack(daily.Last[i].Fit), forecast.Unpack(daily.Last[i].Predict), forecast.Records{})
		}
	}
}

// tomorrowsParts returns those behind a model's next distribution, or nil if it forecasts none.
func (r *Result) tomorrowsParts(index int) []part {
	if c := r.cells(index); c.hasDistribution() {
		return c.inForce(r.Study, r.schedule.Last)
	}
	return nil
}
