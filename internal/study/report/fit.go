package report

import (
	"maps"

	"varlab/internal/base/figure"
	"varlab/internal/model/forecast"
	"varlab/internal/stats/covariance"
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
	// VolatilityAhead is the expected volatility of each of the next 250 days.
	VolatilityAhead *figure.Column `json:"volatilityAhead"`
	// ReturnLevels are there for block maxima under a constant volatility.
	ReturnLevels []ReturnLevel `json:"returnLevels,omitempty"`
	// Factors is there for a factor model.
	Factors *covariance.FactorRisk `json:"factors,omitempty"`
	// Reasons says why a figure is undefined: by its key here, or for standard errors by the parameter's name.
	Reasons map[string]string `json:"reasons,omitempty"`
}

// A ReturnLevel is the loss of one day that is passed once in so many years, in the unit of the losses.
type ReturnLevel struct {
	Years int           `json:"years"`
	Loss  figure.Number `json:"loss"`
}

// newFit describes the fit of a track that is behind tomorrow's forecast.
func (r *Result) newFit(roll *forecast.Roll, track forecast.Track) *Fit {
	summary := roll.Describe(track, r.Schedule.Last)
	fit := &Fit{
		Names: []string{}, Params: map[string]figure.Number{}, StdErrors: map[string]figure.Number{}, RobustStdErrors: map[string]figure.Number{},
		Criteria: summary.Criteria, Persistence: summary.Persistence, HalfLife: summary.HalfLife, LongRunVolatility: summary.LongRunVolatility,
		Factors: roll.FactorRisk(track, r.Schedule.Last), Reasons: map[string]string{},
	}
	maps.Copy(fit.Reasons, summary.Reasons)
	for _, e := range summary.Estimates {
		fit.Names = append(fit.Names, e.Name)
		fit.Params[e.Name], fit.StdErrors[e.Name], fit.RobustStdErrors[e.Name] = e.Value, e.StdError, e.RobustStdError
		if e.Reason != "" {
			fit.Reasons[e.Name] = e.Reason
		}
	}
	if ahead := roll.Ahead(track, r.Schedule.Last); ahead != nil {
		fit.VolatilityAhead = new(figure.NewColumn(ahead))
	} else {
		fit.Reasons["volatilityAhead"] = fit.Reasons["persistence"]
	}
	if returnLevel := roll.ReturnLevel(track, r.Schedule.Last); returnLevel != nil {
		for _, years := range []int{1, 2, 5, 10, 20, 50, 100} {
			loss := figure.Number(returnLevel(float64(years) * r.Period().PerYear()))
			if loss.Defined() { // it takes more than one block
				fit.ReturnLevels = append(fit.ReturnLevels, ReturnLevel{years, loss})
			}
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
