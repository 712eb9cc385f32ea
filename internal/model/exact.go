package model

import "varlab/internal/stats/interval"

// Exact holds the intervals that a shock has in closed form on a constant
// volatility, in the unit of the window. A figure whose function is nil is bootstrapped.
type Exact struct {
	VaR, ES func(Estimation) interval.Limits
	// Method follows "The interval is".
	Method string
}

// An Estimation is a forecast from a window of independent outcomes, whose bad ones are large.
type Estimation struct {
	Sorted          []float64
	Mean, Sigma     float64
	KnownMean       bool // it was given, not estimated
	Level, Coverage float64
}
