package report

import (
	"maps"

	"varlab/internal/base/figure"
	"varlab/internal/stats/volatility"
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

// A LevelFit describes the estimates behind tomorrow's forecast of a model that is fitted for each level.
type LevelFit struct {
	// Names gives the order of the parameters.
	Names  []string                 `json:"names"`
	Params map[string]figure.Number `json:"params"`
	// Objective is the window's summed quantile loss, in the unit of the returns.
	Objective figure.Number `json:"objective"`
}
