package covariance

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"varlab/internal/base/list"
	"varlab/internal/stats/volatility"
)

// Constant is the sample covariance, with divisor n − 1. It ignores the mean's ARMA orders.
func Constant(mean volatility.Mean) Model { return averaged{volatility.Constant(), 1, mean.Zero} }

// EWMA is H = λH + (1 − λ)ee′, started at the window's average of ee′. It ignores the mean's ARMA orders.
func EWMA(lambda float64, mean volatility.Mean) Model {
	return averaged{volatility.EWMA(lambda), lambda, mean.Zero}
}

// averaged is a Model without parameters, whose matrix is a weighted average of the days' outer products.
type averaged struct {
	variance volatility.Variance // the same model for a single series
	decay    float64             // λ, and 1 for the sample covariance
	zeroMean bool
}

func (a averaged) Margin() volatility.Spec {
	return volatility.Spec{Variance: a.variance, Mean: volatility.Mean{Zero: a.zeroMean}}
}

func (averaged) Names([]string) []string { return nil }

func (averaged) NewEstimator([]string) Estimator {
	return func([][]float64) volatility.Fit { return volatility.Fit{LogLikelihood: math.NaN()} }
}

func (a averaged) NewFilter([]string) Filter {
	return &averagedFilter{averaged: a, filter: volatility.NewFilter(a.Margin())}
}

func (averaged) Describe(_ []string, _ []float64, window [][]float64) volatility.Summary {
	return summarise(0, math.NaN(), len(window[0]), "the covariances are not fitted by maximum likelihood")
}

func (averaged) Cost(assets, days int) Cost {
	return newCost(0, perFilter+perSum*float64(assets), 0, assets, days)
}

// An averagedFilter runs the model on the portfolio's returns as one series, which gives the same w′Hw. It builds the
// matrix H only when Next is called.
type averagedFilter struct {
	averaged
	filter    *volatility.Filter
	window    [][]float64
	portfolio []float64
}

func (a *averagedFilter) Run(_ []float64, window [][]float64, exposures, residuals []float64) Forecast {
	return Forecast{Forecast: a.run(window, exposures, residuals), Singular: plainlySingular(window)}
}

func (a *averagedFilter) run(window [][]float64, exposures, residuals []float64) volatility.Forecast {
	a.window, a.portfolio = window, combine(list.Sized(a.portfolio, len(window[0])), exposures, window)
	return a.filter.Run(nil, a.portfolio, residuals)
}

func (a *averagedFilter) Path(shocks, returns []float64, _ *rand.Rand) [][]float64 {
	a.filter.Path(shocks, returns)
	return nil
}

func (a *averagedFilter) Next() ([]float64, *mat.SymDense) {
	residuals := a.window
	if !a.zeroMean || a.decay == 1 {
		residuals = list.Mapped(residuals, deviations)
	}
	return a.assetMeans(), gram(residuals, a.weights(len(a.portfolio))).scaled(ones(len(residuals)))
}

func (a *averagedFilter) assetMeans() []float64 {
	if a.zeroMean {
		return make([]float64, len(a.window))
	}
	return list.Mapped(a.window, average)
}

// weights returns that of each day's outer product. Under EWMA the day i days before the last has (1 − λ)λⁱ, and all
// share the rest, λⁿ.
func (a averaged) weights(days int) []float64 {
	if a.decay == 1 {
		return slices.Repeat([]float64{1 / float64(max(1, days-1))}, days)
	}
	weights, weight, rest := make([]float64, days), 1-a.decay, 1.0
	for t := days - 1; t >= 0 && weight >= 1e-100; t-- { // subnormal numbers are slow
		weights[t] = weight
		rest -= weight
		weight *= a.decay
	}
	floats.AddConst(max(0, rest)/float64(days), weights)
	return weights
}
