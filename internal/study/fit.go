package study

import (
	"maps"

	"varlab/internal/figure"
	"varlab/internal/volatility"
)

// A Fit describes the estimates behind tomorrow's forecast, in the unit of the returns.
type Fit struct {
	// Names gives the order of the parameters.
	Names           []string                 `json:"names"`
	Params          map[string]figure.Number `json:"params"`
	StdErrors       map[string]figure.Number `json:"stdErrors"`
	RobustStdErrors map[string]figure.Number `json:"robustStdErrors"`
	volatility.Criteria
	Persistence       figure.Number `json:"persistence"`
	HalfLife          figure.Number `json:"halfLife"` // in days
	LongRunVolatility figure.Number `json:"longRunVolatility"`
	// Reasons says why a figure is undefined: by its key here, or for standard errors by the parameter's name.
	Reasons map[string]string `json:"reasons,omitempty"`
}

func newFit(summary volatility.Summary) *Fit {
	fit := &Fit{
		Names: []string{}, Params: map[string]figure.Number{}, StdErrors: map[string]figure.Number{}, RobustStdErrors: map[string]figure.Number{},
		Criteria: summary.Criteria, Persistence: summary.Persistence, HalfLife: summary.HalfLife, LongRunVolatility: summary.LongRunVolatility,
		Reasons: map[string]string{},
	}
	maps.Copy(fit.Reasons, summary.Reasons)
	for _, e := range summary.Estimates {
		fit.Names = append(fit.Names, e.Name)
		fit.Params[e.Name], fit.StdErrors[e.Name], fit.RobustStdErrors[e.Name] = e.Value, e.StdError, e.RobustStdError
		if e.Reason != "" {
			fit.Reasons[e.Name] = e.Reason
		}
	}
	return fit
}

// describe adds the fits, and the sampling errors of simulated forecasts.
func (r *Result) describe(model int, report *ModelReport) {
	if !r.hasDistribution(model) {
		return
	}
	tomorrow := r.schedule.Last
	p := r.partsOn(model, tomorrow)[0]
	roll, levels := r.roll(p.group), len(r.Settings.Levels)
	report.Fit = newFit(roll.Describe(p.track(0), tomorrow))
	if r.Settings.Side == Both {
		report.GainFit = newFit(roll.Describe(p.track(1), tomorrow))
	}
	if p.group.Cells[p.cell].Shock != "montecarlo" && !r.horizon().Simulate {
		return
	}
	for side := range r.Settings.Sides() {
		outcome := roll.Day(p.track(side), tomorrow).Outcome
		for _, level := range report.Levels[side*levels:][:levels] {
			if valueAtRisk, es, simulated := outcome.StdErrors(level.Level); simulated {
				level.Next.VaRStdError, level.Next.ESStdError = new(figure.Number(valueAtRisk)), new(figure.Number(es))
			}
		}
	}
}
