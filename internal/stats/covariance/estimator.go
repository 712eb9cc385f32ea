package covariance

import (
	"math"

	"varlab/internal/stats/volatility"
)

// An Estimator fits one model to a run of similar windows, each from the last.
// The fit does not depend on the holdings.
type Estimator struct {
	series     []series
	estimators []*volatility.Estimator
	buffer     []float64
	finish     secondStep
}

// A secondStep adds the correlations to the fit of the series' own models.
type secondStep func(fit *volatility.Fit, window [][]float64)

// noLikelihood is the secondStep of a model without a joint likelihood.
func noLikelihood(fit *volatility.Fit, _ [][]float64) { fit.LogLikelihood = math.NaN() }

// NewEstimator returns an Estimator whose first fit starts cold.
func NewEstimator(spec Spec, assets int) *Estimator {
	e := &Estimator{series: spec.Model.series(assets), finish: spec.Model.newSecondStep(spec, assets)}
	for range e.series {
		e.estimators = append(e.estimators, volatility.NewEstimator(spec.Margin()))
	}
	return e
}

// Fit estimates the parameters, in the order of Names. The status is the worst
// among its steps. The log-likelihood is that of Filter.LogLikelihood.
func (e *Estimator) Fit(window [][]float64) volatility.Fit {
	var fit volatility.Fit
	for i, one := range e.series {
		previous := (i + len(e.series) - 1) % len(e.series) // the first follows the last of the fit before
		e.estimators[i].Borrow(e.estimators[previous])
		part := e.estimators[i].Fit(one.values(window, &e.buffer))
		fit.Params = append(fit.Params, part.Params...)
		fit.LogLikelihood += part.LogLikelihood
		if !math.IsNaN(part.LogLikelihood) { // a constant series has no variance, whatever its parameters
			fit.Status = max(fit.Status, part.Status)
		}
	}
	e.finish(&fit, window)
	return fit
}
