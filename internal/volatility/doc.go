// Package volatility estimates and runs the single-series models
//
//	return = mean + volatility × shock.
//
// A [Spec] composes an ARMA mean, a volatility model and the density of the
// likelihood. An [Estimator] fits it to one window after another, a [Filter]
// turns parameters and a window into a forecast, and [Describe] reports on a fit.
//
// Every volatility model is one recursion on a state x (the variance, its
// logarithm or a power of the volatility):
//
//	x[t] = ω + Σ size[i] u[t−i] + Σ sign[i] v[t−i] + Σ β[j] x[t−j],
//
// where the news u measures how large a shock was and v which way it went. A
// model's file defines x, u and v, and translates to its textbook parameters.
// Any order runs through recursion.go; order (1,1) has the *_kernel.go files.
package volatility
