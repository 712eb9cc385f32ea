package model

import (
	"math"

	"varlab/internal/stats/shock"
)

// An Outcome is the forecast distribution of a loss or a gain:
// Size × x, with x = Location + Scale × Shock.
type Outcome struct {
	Size            float64 // from the window's unit to the loss's, times √h where that scales the horizon
	Location, Scale float64
	Shock           shock.Distribution
	// Compounding, unless 0, takes x/Compounding for a log return, so that x stands for Compounding × (exp(x/Compounding) − 1).
	// It is negative where the outcome is that of a falling price, which is then bounded.
	Compounding float64
}

func (o Outcome) compounded(x float64) float64 {
	if o.Compounding == 0 {
		return x
	}
	return o.Compounding * math.Expm1(x/o.Compounding)
}

// linear is the inverse of compounded, and takes the outcome in the unit of the losses.
func (o Outcome) linear(outcome float64) float64 {
	if o.Compounding == 0 {
		return outcome / o.Size
	}
	return o.Compounding * math.Log1p(max(outcome/o.Size/o.Compounding, -1))
}

// Risk returns VaR and ES at a level. ES is NaN where it is infinite.
func (o Outcome) Risk(level float64) (valueAtRisk, shortfall float64) {
	return o.Unstandardise(o.Shock.Risk(level))
}

// Unstandardise turns the shock's quantile, and its mean beyond that, into VaR and ES.
func (o Outcome) Unstandardise(quantile, tailMean float64) (valueAtRisk, shortfall float64) {
	valueAtRisk, shortfall = o.compounded(o.Location+o.Scale*quantile), o.compounded(o.Location+o.Scale*tailMean)
	return o.Size*valueAtRisk + 0, o.Size*max(shortfall, valueAtRisk) + 0 // adding 0 turns -0 into 0
}

// CDF returns the probability of an outcome of at most x, and NaN for NaN.
func (o Outcome) CDF(x float64) float64 {
	switch excess := o.linear(x) - o.Location; {
	case math.IsNaN(x):
		return x
	case o.Scale > 0 && !math.IsInf(excess, 0):
		return o.Shock.CDF(excess / o.Scale)
	case excess < 0:
		return 0
	}
	return 1
}

// SignedTail is shock.SignedTail for an outcome of x, and NaN for NaN.
func (o Outcome) SignedTail(x float64) float64 {
	if o.Scale > 0 && math.Abs(o.linear(x)) < math.Inf(1) {
		return shock.SignedTail(o.Shock, (o.linear(x)-o.Location)/o.Scale)
	}
	return 1 - o.CDF(x)
}

// StdErrors returns the sampling errors of a simulated VaR and ES, and whether they are simulated.
func (o Outcome) StdErrors(level float64) (valueAtRisk, shortfall float64, simulated bool) {
	simulation, simulated := o.Shock.(*shock.Simulation)
	if !simulated {
		return 0, 0, false
	}
	valueAtRisk, shortfall = simulation.StdErrors(level)
	return o.Size * o.Scale * valueAtRisk, o.Size * o.Scale * shortfall, true
}

// tie is the relative difference between two outcomes that is only rounding.
const tie = 1e-12

// Chance returns the probability of an outcome above x, with all its digits however small it is.
func (o Outcome) Chance(x float64) float64 {
	x += tie * max(math.Abs(x), math.Abs(o.Size*o.Location))
	if excess := o.linear(x) - o.Location; o.Scale > 0 && math.Abs(excess) < math.Inf(1) {
		return o.Shock.Survival(excess / o.Scale)
	}
	return 1 - o.CDF(x)
}
