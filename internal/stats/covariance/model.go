// Package covariance forecasts the returns of several assets together: their
// covariance matrix, and scenarios that are drawn from it.
//
// A window is [asset][day], oldest day first. A model keeps a few series as
// long as the window and never a matrix for every day.
package covariance

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"varlab/internal/stats/volatility"
)

// A Model forecasts the joint distribution of the assets' returns. Any package may define one. A model that
// differs little from one of those here can embed it, and replace only the methods that differ.
type Model interface {
	// Margin is the model of each asset alone, which also gives the mean and the shortest window.
	Margin() volatility.Spec
	// Names are those of the parameters that are estimated.
	Names(assets []string) []string
	// NewEstimator returns one whose first fit starts cold.
	NewEstimator(assets []string) Estimator
	NewFilter(assets []string) Filter
	// Describe reports on parameters that were fitted to a window.
	Describe(assets []string, params []float64, window [][]float64) volatility.Summary
	Cost(assets, days int) Cost
}

// An Estimator fits a model to one window after another, each time starting from the last estimates.
// The parameters are in the order of Model.Names. The fit does not depend on the holdings.
type Estimator func(window [][]float64) volatility.Fit

// A Filter runs a fitted model through a window. Its other methods describe the day after the window of the last Run.
type Filter interface {
	// Run forecasts the return of the exposures w. Unless residuals is nil, it is filled with the portfolio's
	// standardised residuals w′(rₜ − μₜ)/√(w′Hₜw). The arguments must stay unchanged until the next Run.
	Run(params []float64, window [][]float64, exposures, residuals []float64) Forecast
	// Next returns the assets' means and covariance matrix. The caller owns both.
	Next() (means []float64, covariance *mat.SymDense)
	// Path fills returns with one future of the portfolio, given its standardised shock on each day. What those
	// shocks leave open is drawn from rng. It returns each asset's returns as [asset][day ahead].
	// Only Constant and EWMA return nil, since they never make a forecast on their own.
	Path(shocks, returns []float64, rng *rand.Rand) (assets [][]float64)
}

// Scenarios draw the next day's returns of all assets together. A Filter is also Scenarios if its model says more
// than means and covariances, as a copula does. Its Path must then draw from the same distribution, and ignore the shocks.
type Scenarios interface {
	// Draw returns so many scenarios, as [asset][scenario]. The caller may overwrite them, and they are valid until the next call.
	Draw(rng *rand.Rand, count int) [][]float64
}

// A Forecast is a portfolio's mean and volatility for the day after a window.
type Forecast struct {
	volatility.Forecast
	// Repaired is true if the matrix had to be made positive semi-definite.
	Repaired bool
	// Singular is true if an asset is constant or a copy of another, or the
	// days are no more than the assets. Redundant makes the full, slower check.
	Singular bool
}

// summarise begins the Summary of a model. The reason is why its likelihood may be NaN.
func summarise(params int, logLikelihood float64, days int, reason string) volatility.Summary {
	s := volatility.Summary{Criteria: volatility.CriteriaFor(params, logLikelihood, days), Reasons: map[string]string{}}
	if !s.LogLikelihood.Defined() {
		s.ExplainNoLikelihood(reason)
	}
	return s
}

// Next fits a model to one window, and returns the next day's means and
// covariance. Its flags count a failed fit as Substituted.
func Next(model Model, window [][]float64) (means []float64, covariance *mat.SymDense, flags Forecast) {
	assets := make([]string, len(window))
	fit, filter := model.NewEstimator(assets)(window), model.NewFilter(assets)
	flags = filter.Run(fit.Params, window, make([]float64, len(window)), nil)
	flags.Substituted = flags.Substituted || fit.Status != volatility.Converged
	means, covariance = filter.Next()
	return means, covariance, flags
}

// Nanoseconds in wasm for each day of the window.
const (
	perSum         = 2  // adding an asset to the portfolio
	perPair        = 12 // following an entry of Q
	perFilter      = 40
	perGARCHFit    = 200
	perElimination = 14 // one jet product, over the passes of a DCC refit
	perEntry       = 100
	perMargin      = 1200 // fitting a t to an asset, ranking it, and its part in a copula's ν
	perRankPair    = 80
)

// Bytes, as measured, with the collector's headroom.
const (
	bytesPerSearch   = 40_000 // the peaks that the fit of one series follows
	bytesPerAssetDay = 180    // an asset's filter and residuals
	bytesPerEntry    = 32     // in all the matrices of a day
)

// A Cost is an estimate, good to a factor of about two, on which no result depends. BenchmarkDay measures the times.
type Cost struct {
	// Fit and Run are the milliseconds in wasm of one warm fit and of one Filter.Run.
	Fit, Run float64
	// Bytes is the memory that they work in.
	Bytes int
}

// newCost takes nanoseconds for each day of the window, and the number of series that have a GARCH model.
func newCost(fit, run float64, series, assets, days int) Cost {
	return Cost{fit * float64(days) / 1e6, run * float64(days) / 1e6, series*bytesPerSearch + assets*(days*bytesPerAssetDay+assets*bytesPerEntry)}
}
