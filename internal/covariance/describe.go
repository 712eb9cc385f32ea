package covariance

import (
	"slices"

	"varlab/internal/figure"
	"varlab/internal/mle"
	"varlab/internal/volatility"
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
	for i, one := range spec.series(len(assets)) {
		for _, estimate := range volatility.Describe(spec.Margin(), params[i*width:][:width], one.values(window, &buffer)).Estimates {
			estimate.Name = one.name(assets) + "." + estimate.Name
			s.Estimates = append(s.Estimates, estimate)
		}
	}
	if spec.Model == DCC {
		m := newMargins(spec, len(assets))
		dcc := m.filter(params, window)
		s.Estimates = append(s.Estimates, describeDCC(m.z, dcc)...)
	}

	filter := NewFilter(spec, len(assets))
	filter.Run(params, window, make([]float64, len(assets)), nil)
	count := len(params)
	if spec.Model != SumDiff {
		count += len(assets) * (len(assets) - 1) / 2 // the correlations
	}
	s.Criteria = volatility.CriteriaFor(count, filter.LogLikelihood(), len(window[0]))
	if !s.LogLikelihood.Defined() {
		reason := "the correlation matrix is singular"
		if spec.Model == SumDiff || spec.Composite(len(assets), len(window[0])) {
			reason = "the model is fitted to pairs of assets, not to all jointly"
		}
		s.Reasons["logLikelihood"], s.Reasons["aic"], s.Reasons["bic"] = reason, reason, reason
	}
	return s
}

// describeDCC gives the errors of the second step, which take the assets' own
// parameters and Q̄ as known.
func describeDCC(z [][]float64, x []float64) []volatility.Estimate {
	l := dccLikelihood{scores: make([][2]float64, len(z[0]))}
	l.load(z)
	l.Evaluate(x, make([]float64, 2))
	hessian, outer := make([]float64, 4), make([]float64, 4)
	l.Hessian(x, hessian)
	for _, score := range l.scores {
		for i := range outer {
			outer[i] += score[i/2] * score[i%2]
		}
	}
	plain, robust, concave := mle.StandardErrors(dccRegion, x, hessian, outer, slices.Clone)

	estimates := make([]volatility.Estimate, 2)
	for i, name := range dccNames {
		e := volatility.Estimate{Name: name, Value: figure.Number(x[i]), StdError: figure.Undefined(), RobustStdError: figure.Undefined()}
		switch {
		case len(l.groups) == 0:
			e.Reason = "there are no two distinct assets to correlate"
		case x[i] == 0 || concave && plain[i] == 0:
			e.Reason = "the estimate is on a bound"
		case !concave:
			e.Reason = "the likelihood has no strict maximum here"
		case composite(len(z), len(z[0])):
			e.RobustStdError, e.Reason = figure.Number(robust[i]), "a composite likelihood has only robust errors"
		default:
			e.StdError, e.RobustStdError = figure.Number(plain[i]), figure.Number(robust[i])
		}
		estimates[i] = e
	}
	return estimates
}
