package report

import (
	"varlab/internal/base/list"
	"varlab/internal/model"
	"varlab/internal/model/forecast"
	"varlab/internal/study/plan"
	"varlab/internal/study/settings"
)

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
