package report

import (
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/model/forecast"
	"varlab/internal/study/plan"
	"varlab/internal/study/settings"
)

// A quantileReader reads the forecasts of a model that is fitted for each level.
type quantileReader plan.Quantiles

func (q quantileReader) roll(r *Result, level int) forecast.QuantileRoll {
	return forecast.QuantileRoll{Quantile: q[level], Book: r.Position.Valued(q[level].Options).Of(r.Book), Horizon: r.RootHorizon(), Records: r.Results.Records(plan.Quantiles(q).Step(r.plan, level).Key)}
}

func (q quantileReader) forecasts(r *Result, level int) forecasts {
	valueAtRisk, es := q.roll(r, level).Risk()
	return forecasts{
		valueAtRisk: valueAtRisk, es: es, notes: q.noteCrossings(r, level, valueAtRisk),
		noES: "No loss in the window passed its VaR, so there is nothing to estimate an ES from.",
	}
}

// noteCrossings tells where a VaR lies below that of the next lower level, which no distribution allows.
func (q quantileReader) noteCrossings(r *Result, level int, valueAtRisk []float64) []notice.Note {
	side, index := r.Settings.SideAndLevel(level)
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

func (q quantileReader) flags(r *Result, level int) []model.Flags { return q.roll(r, level).Flags() }

func (q quantileReader) describe(r *Result, report *ModelReport) {
	for i, level := range report.Levels {
		roll := q.roll(r, i)
		level.Fit = &LevelFit{Params: map[string]figure.Number{}, Objective: figure.Number(roll.Objective(r.Schedule.Last))}
		for _, param := range roll.Day(r.Schedule.Last).VolatilityParams {
			level.Fit.Names, level.Fit.Params[param.Name] = append(level.Fit.Names, param.Name), figure.Number(param.Value)
		}
	}
}

func (q quantileReader) paths(r *Result, level int) []forecast.Path { return q.roll(r, level).Paths() }

func (q quantileReader) days(r *Result, level, period int) []*model.Day {
	return []*model.Day{q.roll(r, level).Day(r.Periods[period])}
}

// A givenReader reads forecasts from columns of the user's file.
type givenReader plan.Given

func (givenReader) flags(*Result, int) []model.Flags    { return nil }
func (givenReader) describe(*Result, *ModelReport)      {}
func (givenReader) paths(*Result, int) []forecast.Path  { return nil }
func (givenReader) days(*Result, int, int) []*model.Day { return nil }

func (g givenReader) forecasts(r *Result, level int) forecasts {
	_, index := r.Settings.SideAndLevel(level)
	reading := g.Method.Read(g.Options, r.Settings.Levels[index], model.Backtest{
		Losses: r.loss, Column: r.TestedColumn, Horizon: r.Settings.Horizon, Noun: r.Noun(), Gains: r.Settings.Side != settings.Loss,
	})
	f := forecasts{
		valueAtRisk: list.NaNs(len(r.Periods)), es: list.NaNs(len(r.Periods)), withoutES: reading.ES == nil, notes: reading.Notes,
		noVaR: "The given forecasts end with the data.", noES: "No ES column was given for this level.",
	}
	copy(f.valueAtRisk, reading.VaR)
	copy(f.es, reading.ES)
	return f
}
