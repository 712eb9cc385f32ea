package covariance

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"varlab/internal/stats/volatility"
)

// A Forecast is a portfolio's mean and volatility for the day after a window.
type Forecast struct {
	volatility.Forecast
	// Repaired is true if the matrix had to be made positive semi-definite.
	Repaired bool
	// Singular is true if an asset is constant or a copy of another, or the
	// days are no more than the assets. Redundant makes the full, slower check.
	Singular bool
}

// A Filter runs a model through windows, reusing its memory.
type Filter struct{ runner runner }

// A runner is a Model at work on windows.
type runner interface {
	run(params []float64, window [][]float64, exposures, residuals []float64) Forecast
	next() (means []float64, covariance *mat.SymDense)
	path(shocks, returns []float64, rng *rand.Rand)
	logLikelihood() float64
}

// NewFilter returns a Filter for so many assets.
func NewFilter(spec Spec, assets int) *Filter {
	return &Filter{spec.Model.newRunner(spec, assets)}
}

// Run forecasts the return of the exposures w. Unless residuals is nil, it is
// filled with the portfolio's standardised residuals w′(rₜ − μₜ)/√(w′Hₜw).
// The arguments must stay unchanged while Next and Path are in use.
func (f *Filter) Run(params []float64, window [][]float64, exposures, residuals []float64) Forecast {
	forecast := f.runner.run(params, window, exposures, residuals)
	forecast.Singular = plainlySingular(window)
	return forecast
}

// Next returns the assets' means and covariance for the day after the last
// Run's window. The caller owns both.
func (f *Filter) Next() (means []float64, covariance *mat.SymDense) { return f.runner.next() }

// Path fills returns with one future of the last Run's portfolio, given its
// standardised shock on each day. What those shocks leave open about the single
// assets is drawn from rng.
func (f *Filter) Path(shocks, returns []float64, rng *rand.Rand) { f.runner.path(shocks, returns, rng) }

// LogLikelihood returns the assets' joint normal log-likelihood on the last
// Run's window. Only CCC and DCC have one, and only while the correlation
// matrix is regular and the fit not Composite; otherwise it is NaN.
func (f *Filter) LogLikelihood() float64 { return f.runner.logLikelihood() }

// Forecast fits the model to one window and returns the next day's means and
// covariance. Its flags count a failed fit as Substituted.
func (s Spec) Forecast(window [][]float64) (means []float64, covariance *mat.SymDense, flags Forecast) {
	fit, filter := NewEstimator(s, len(window)).Fit(window), NewFilter(s, len(window))
	flags = filter.Run(fit.Params, window, make([]float64, len(window)), nil)
	flags.Substituted = flags.Substituted || fit.Status != volatility.Converged
	means, covariance = filter.Next()
	return means, covariance, flags
}
