package model

import (
	"math/rand/v2"

	"varlab/internal/stats/interval"
	"varlab/internal/stats/shock"
	"varlab/internal/stats/volatility"
)

// A Shock is a column of the grid: the distribution of a return less its mean, over its volatility.
type Shock struct {
	About
	// Family is set for a density that a Joint volatility model fits in its likelihood.
	Family *shock.Family
	// LikelihoodCost is what the Family adds to the volatility model's FitCost.
	LikelihoodCost float64
	// Simulates says that the figures are read off paths drawn from the Law.
	Simulates bool

	// Law returns the distribution under some options. Each one serves a single run of days.
	Law func(o Options, vol *Volatility) Law
	// Exact is optional.
	Exact Exact
	// Explain works out q, the quantile of w.Outcome.Shock, and returns the expressions for s, the mean beyond it.
	Explain func(w Working, q float64) (tailMean []string)
}

// A Law ties a distribution to a rolling window.
type Law struct {
	// Names are the parameters that Estimate writes. A law without any has no Estimate.
	Names []string
	// Estimate overwrites params, which hold the day before's estimates, or zeros on a cold start.
	Estimate func(w Window, params []float64) Flags
	// HeldBetweenRefits is set when Estimate changes nothing on other days.
	HeldBetweenRefits bool
	// StdErrors, if set, returns those of the leading parameters.
	StdErrors func(w Window, params []float64) (plain, robust []float64)
	// Likelihood, if set, returns the log-likelihood of the residuals, and how many parameters were estimated for it.
	Likelihood func(w Window, params []float64) (value float64, estimated int)
	// ReturnLevel, if set, returns the standardised outcome that is passed once in so many days.
	ReturnLevel func(params []float64, days float64) float64

	// At returns the distribution of the standardised outcome, valid until the law is next used.
	At func(w Window, params []float64) shock.Distribution
	// OfSample is set for a distribution that is read off a sample, in whatever unit.
	OfSample func(w Window, sample shock.Sample) shock.Distribution

	// OwnScale says that the parameters include a location and a scale.
	OwnScale bool
	// Unbounded says that it goes on beyond that sample's worst outcome.
	Unbounded bool

	// EffectiveDays, if set, is how many equally weighted days a window is worth to OfSample.
	EffectiveDays func(window int) int

	MinWindow int
	// Rough nanoseconds in wasm: for each day of the window, of Estimate and of
	// reading the figures; and for each level.
	FitCost, ReadCost, LevelCost float64
}

// StopsAtWorst reports whether no figure can pass the worst outcome in the window.
func (l Law) StopsAtWorst() bool { return l.OfSample != nil && !l.Unbounded }

// A Window is what a Law sees of one day's window, on one side.
type Window interface {
	// Sign is such that outcome = Sign × return, and the bad outcomes are the large ones.
	Sign() float64
	// Standardise turns an outcome in the unit of the losses into a shock.
	Standardise(outcome float64) float64
	// UnitOf takes a shock's parameter from standard deviations to the unit in which it is reported and stated.
	UnitOf(Unit) (shift, factor float64)
	// Refits reports whether parameters are estimated on this day.
	Refits() bool
	// FittedShock returns the distribution of the outcome in the volatility model's own likelihood.
	FittedShock() shock.Distribution
	// Residuals are the standardised returns, oldest first.
	Residuals() []float64
	// Outcomes are the residuals times Sign, and Sample is the same in order.
	Outcomes() []float64
	Sample() shock.Sample
	// Random returns the day's own stream.
	Random() *rand.Rand
}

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

// A Value is a parameter's, by name.
type Value = volatility.Term
