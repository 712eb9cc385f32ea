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

// reportedValues gives the figures of a model at a level of a Report. Those of the positions are parametric.
func reportedValues(r *report.Report, model, level, position int) values {
	l := r.Models[model].Levels[level]
	v := values{
		"var": l.Next.VaR, "es": l.Next.ES, "violations": float64(l.Violations), "expected": l.Expected,
		"ratio": l.Ratio, "kupiec": l.Tests["kupiec"].Statistic, "kupiecVerdict": l.Tests["kupiec"].Verdict,
		"zone": l.Zone, "verdict": l.Verdict, "allLevelsVerdict": r.Models[model].Tests["multilevel"].Verdict,
	}
	if r.Decomposition != nil {
		parts := r.Decomposition.Levels[level].Parametric
		held := parts.Assets[position]
		v["portfolioVar"], v["benefit"], v["componentVar"] = parts.Total.VaR, parts.Benefit.VaR, held.Component.VaR
		v["standAloneVar"], v["standAloneEs"] = held.StandAlone.VaR, held.StandAlone.ES
	}
	if r.Stress != nil && r.Stress.Shock != nil {
		v["stressLoss"] = r.Stress.Shock.Loss
	}
	return v
}

// OfReports works out the key from the Reports of Needs. A study of both sides is asked about its losses.
func (e *Exercise) OfReports(reports []*report.Report) (*Key, error) {
	r, positions := reports[0], 0
	if r.Decomposition != nil {
		positions = len(r.Decomposition.Assets)
	}
	level, position, err := e.locate(r.Settings.Levels, positions)
	model, modelErr := nth(e.Model, len(r.Models), "model")
	if err := cmp.Or(err, modelErr); err != nil {
		return nil, err
	}
	unit, ofModels := money, make([]float64, len(r.Models))
	if r.Data.Unit == "return" {
		unit = section.Unit{Format: chart.Percent}
	}
	for i := range ofModels {
		ofModels[i] = reportedValues(r, i, level, position).of(e.Figure)
	}
	if e.Pick != "" {
		return e.pick(r.Models, ofModels)
	}
	k, err := e.key(ofModels[model], unit)
	if err != nil || k.Value == nil {
		return k, err
	}
	if e.isForecast() {
		k.addWrongTail(reportedValues(reports[1], model, level, position).of(e.Figure))
		if h := float64(r.Settings.Horizon); r.Settings.ScalingOf(r.Settings.Models[model]) == settings.SquareRoot {
			k.add("no √h", *k.Value/math.Sqrt(h))
			k.add("h for √h", *k.Value*math.Sqrt(h))
		}
	}
	levels := make([]values, len(r.Settings.Levels))
	for i := range levels {
		levels[i] = reportedValues(r, model, i, position)
	}
	k.addCommon(levels[level], levels)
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
	return ChoiceKey(options), nil
}
