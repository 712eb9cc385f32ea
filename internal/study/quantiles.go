package study

import (
	"maps"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/model/forecast"
)

// quantiles forecasts with a model that is fitted for each level and side, in the order of ModelReport.Levels.
type quantiles []forecast.Quantile

func (s *Study) newQuantiles(r recipe) (quantiles, error) {
	if scaling := s.Settings.ScalingOf(r.Model); scaling == Simulate || scaling == Drift {
		return nil, notice.Problemf("model", "%s forecasts one quantile and no distribution, so it has no paths to simulate and no mean to scale. Scale by the square root of time, or leave it out.", r.label).
			At("scaling", notice.Choice{Label: "Scale by the square root of time", Value: SquareRoot})
	}
	options := maps.Clone(r.Options)
	delete(options, model.Label.Key)
	var q quantiles
	for _, side := range s.Settings.Sides() {
		for _, level := range s.Settings.Levels {
			q = append(q, forecast.Quantile{Name: r.Name, Options: options, Schedule: r.schedule, Level: level, Sign: sign(side)})
		}
	}
	s.quantiles = append(s.quantiles, q...)
	return q, nil
}

func (q quantiles) step(p *Plan, level int) Step {
	return p.blocked(Task{Stage: QuantileStage, Position: new(p.position.valued(q[level].Options)), Quantile: &q[level]}, q[level].Schedule, q[level].Cost(), q[level].Size())
}

func (q quantiles) steps(p *Plan) []Step {
	steps := make([]Step, len(q))
	for level := range q {
		steps[level] = q.step(p, level)
	}
	return steps
}

func (q quantiles) roll(r *Result, level int) forecast.QuantileRoll {
	return forecast.QuantileRoll{Quantile: q[level], Book: r.position.valued(q[level].Options).of(r.Book), Horizon: r.rootHorizon(), Records: recordsOf(r.results, q.step(r.plan, level).Key)}
}

func (q quantiles) forecasts(r *Result, level int) forecasts {
	valueAtRisk, es := q.roll(r, level).Risk()
	return forecasts{
		valueAtRisk: valueAtRisk, es: es, notes: q.noteCrossings(r, level, valueAtRisk),
		noES: "No loss in the window passed its VaR, so there is nothing to estimate an ES from.",
	}
}

// noteCrossings tells where a VaR lies below that of the next lower level, which no distribution allows.
func (q quantiles) noteCrossings(r *Result, level int, valueAtRisk []float64) []notice.Note {
	side, index := r.split(level)
	ascending := slices.Sorted(slices.Values(r.Settings.Levels))
	rank := slices.Index(ascending, q[level].Level)
	if rank == 0 {
		return nil
	}
	lower, _ := q.roll(r, level-index+slices.Index(r.Settings.Levels, ascending[rank-1])).Risk()
	crossed, tomorrow, note, next := 0, len(lower)-1, notice.Notef, ""
	for period, v := range lower {
		if valueAtRisk[period] < v {
			crossed++
		}
	}
	if crossed == 0 {
		return nil
	}
	if valueAtRisk[tomorrow] < lower[tomorrow] {
		note, next = notice.Warnf, ", the next one included"
	}
	return []notice.Note{note("crossing", "each level is fitted on its own, and the %s VaR of the %s lies below the %s VaR in %s%s.",
		figure.LevelText(ascending[rank]), r.Settings.Sides()[side], figure.LevelText(ascending[rank-1]), notice.Counted(crossed, "forecast"), next)}
}

func (q quantiles) flags(r *Result, level int) []model.Flags { return q.roll(r, level).Flags() }

func (q quantiles) describe(r *Result, report *ModelReport) {
	for i, level := range report.Levels {
		roll := q.roll(r, i)
		level.Fit = &LevelFit{Params: map[string]figure.Number{}, Objective: figure.Number(roll.Objective(r.schedule.Last))}
		for _, param := range roll.Day(r.schedule.Last).VolatilityParams {
			level.Fit.Names, level.Fit.Params[param.Name] = append(level.Fit.Names, param.Name), figure.Number(param.Value)
		}
	}
}

func (q quantiles) paths(r *Result, level int) []forecast.Path { return q.roll(r, level).Paths() }

func (q quantiles) days(r *Result, level, period int) []*model.Day {
	return []*model.Day{q.roll(r, level).Day(r.Periods[period])}
}
