// Package volatility estimates and runs the single-series models
//
//	return = mean + volatility × shock.
//
// A [Spec] composes an ARMA [Mean], a [Variance] and the shock of the likelihood.
// An [Estimator] fits it to one window after another, a [Filter] turns parameters
// and a window into a forecast, and [Describe] reports on a fit.
//
// Every built-in Variance is one recursion on a state x (the variance, its
// logarithm or a power of the volatility):
//
//	x[t] = ω + Σ α[i] u[t−i] + Σ γ[i] v[t−i] + Σ β[j] x[t−j],
//
// where the news u measures how large a shock was and v which way it went. The slots alpha and gamma hold this α and γ.
// The papers on GJR, APARCH and the range model write their recursions in other forms, and toTextbook converts to their
// α and γ. [Define] makes a Variance of any other recursion, which is fitted with numerical derivatives.
//
// The files, from the bottom up:
//
//	coefficients, mean   the numbers in the recursions; the ARMA mean
//	variance_*           one model each: its x, u and v, bounds, starts and textbook parameters
//	parameterization     a Spec as one vector for the optimiser
//	recursion, kernel_*  a pass through a window and back: for any order, and written out for (1,1)
//	sample, likelihood*  a standardised window's log-likelihood, and the checks on its result
//	stated               the likelihood of the other parameters, when some are stated
//	search*, estimator   the highest maximum, and the fallbacks if there is none
//	filter*              forecasts, the days ahead, simulated paths, and the terms behind a forecast
//	describe*, selection standard errors, criteria and the choice of orders
//
// A name such as byX is the log-likelihood's derivative by x. A slope is a first
// derivative and a curvature is a second.
package volatility
