package plan

import (
	"maps"

	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/model/forecast"
	"varlab/internal/study/settings"
)

// Quantiles forecasts with a model that is fitted for each level and side, in the order of ModelReport.Levels.
type Quantiles []forecast.Quantile

func (s *Study) newQuantiles(r Recipe) (Quantiles, error) {
	if scaling := s.Settings.ScalingOf(r.Model); scaling == settings.Simulate || scaling == settings.Drift {
		return nil, notice.Problemf("model", "%s forecasts one quantile and no distribution, so it has no paths to simulate and no mean to scale. Scale by the square root of time, or leave it out.", r.Label).
			At("scaling", notice.Choice{Label: "Scale by the square root of time", Value: settings.SquareRoot})
	}
	options := maps.Clone(r.Options)
	delete(options, model.Label.Key)
	var q Quantiles
	for _, side := range s.Settings.Sides() {
		for _, level := range s.Settings.Levels {
			q = append(q, forecast.Quantile{Name: r.Name, Options: options, Schedule: r.Schedule, Level: level, Sign: settings.Sign(side)})
		}
	}
	s.quantiles = append(s.quantiles, q...)
	return q, nil
}

// Step returns the step of one level.
func (q Quantiles) Step(p *Plan, level int) Step {
	return p.blocked(Task{Stage: QuantileStage, Position: new(p.Position.Valued(q[level].Options)), Quantile: &q[level]}, q[level].Schedule, q[level].Cost(), q[level].Size())
}

func (q Quantiles) steps(p *Plan) []Step {
	steps := make([]Step, len(q))
	for level := range q {
		steps[level] = q.Step(p, level)
	}
	return steps
}
