package covariance

import (
	"varlab/internal/base/figure"
	"varlab/internal/stats/volatility"
)

// Describe reports on the parameters of CCC, DCC or SumDiff, fitted to a window.
func Describe(spec Spec, assets []string, params []float64, window [][]float64) volatility.Summary {
	const eachItsOwn = "each asset has its own"
	undefined := figure.Undefined()
	s := volatility.Summary{
		Persistence: undefined, HalfLife: undefined, LongRunVolatility: undefined,
		Reasons: map[string]string{"persistence": eachItsOwn, "halfLife": eachItsOwn, "longRunVolatility": eachItsOwn},
	}
	var buffer []float64
	width := newLayout(spec).width
	for i, one := range spec.Model.series(len(assets)) {
		for _, estimate := range volatility.Describe(spec.Margin(), params[i*width:][:width], one.values(window, &buffer)).Estimates {
			estimate.Name = one.name(assets) + "." + estimate.Name
			s.Estimates = append(s.Estimates, estimate)
		}
	}
	s.Estimates = append(s.Estimates, spec.Model.describe(spec, params, window)...)

	filter := NewFilter(spec, len(assets))
	filter.Run(params, window, make([]float64, len(assets)), nil)
	count := len(params) + spec.Model.correlations(len(assets))
	s.Criteria = volatility.CriteriaFor(count, filter.LogLikelihood(), len(window[0]))
	if !s.LogLikelihood.Defined() {
		reason := "the correlation matrix is singular"
		if spec.Model.pairwise(len(assets), len(window[0])) {
			reason = "the model is fitted to pairs of assets, not to all jointly"
		}
		s.Reasons["logLikelihood"], s.Reasons["aic"], s.Reasons["bic"] = reason, reason, reason
	}
	return s
}
