package exercise

import (
	"cmp"
	"math"
	"slices"

	"varlab/internal/render/chart"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
)

// Needs returns the studies behind an exercise on data: its own, and for a VaR or an ES that of the other tail.
func (e *Exercise) Needs(asked settings.Settings) ([]plan.Need, error) {
	needs := []plan.Need{{Settings: asked, Detail: plan.Everything}}
	if e.isForecast() && e.Pick == "" {
		other := asked
		if other.Side = settings.Gain; asked.Side == settings.Gain {
			other.Side = settings.Loss
		}
		needs = append(needs, plan.Need{Settings: other})
	}
	return needs, e.check(data)
}

func (e *Exercise) isForecast() bool { return e.Figure == "var" || e.Figure == "es" }

// OfReports works out the key from the Reports of Needs. A study of both sides is asked about its losses.
func (e *Exercise) OfReports(reports []*report.Report) (*Key, error) {
	r, f := reports[0], e.figure()
	level, levelErr := e.levelAmong(r.Settings.Levels)
	model, err := nth(e.Model, len(r.Models), "model")
	position := 0
	if err == nil && r.Decomposition != nil {
		position, err = e.positionAmong(len(r.Decomposition.Assets))
	}
	if err := cmp.Or(levelErr, err); err != nil {
		return nil, err
	}
	at := func(r *report.Report, model, level int) place {
		p := place{report: r, model: r.Models[model], level: r.Models[model].Levels[level], position: position}
		if r.Decomposition != nil {
			p.parts = &r.Decomposition.Levels[level].Parametric
		}
		return p
	}
	unit, ofModels := money, make([]float64, len(r.Models))
	if r.Data.Unit == "return" {
		unit = section.Unit{Format: chart.Percent}
	}
	for i := range ofModels {
		ofModels[i] = f.reported(at(r, i, level))
	}
	if e.Pick != "" {
		return e.pick(r.Models, ofModels)
	}
	k, err := e.key(ofModels[model], unit)
	if err != nil || k.Value == nil {
		return k, err
	}
	if e.isForecast() {
		k.addWrongTail(f.reported(at(reports[1], model, level)))
		if h := float64(r.Settings.Horizon); r.Settings.ScalingOf(r.Settings.Models[model]) == settings.SquareRoot {
			k.add("no √h", *k.Value/math.Sqrt(h))
			k.add("h for √h", *k.Value*math.Sqrt(h))
		}
	}
	k.addCommon(func(f Figure) float64 { return f.reported(at(r, model, level)) })
	for other := range r.Settings.Levels {
		k.add("another level", f.reported(at(r, model, other)))
	}
	for _, value := range ofModels {
		k.add("another model", value)
	}
	return k, nil
}

// pick asks which model has the highest or the lowest value. Models that tie are all right.
func (e *Exercise) pick(models []*report.ModelReport, values []float64) (*Key, error) {
	if len(models) < 2 || slices.ContainsFunc(values, math.IsNaN) {
		return nil, refuse("To choose between models, the step needs two or more, and “%s” must be defined for each.", e.figure().Label)
	}
	best, options := slices.Max(values), make([]Option, len(models))
	if e.Pick == "lowest" {
		best = slices.Min(values)
	}
	for i, model := range models {
		options[i] = Option{Text: model.Label, Right: values[i] == best}
	}
	return choiceKey(options), nil
}
