// Package caviar fits the conditional autoregressive VaR of Engle and Manganelli
// (2004): a recursion for the quantile itself, which assumes no distribution.
//
// Like package shock it looks at the upper tail of outcomes x: the caller hands
// in losses for the loss side and returns for the gain side.
package caviar

import (
	"math"
	"slices"

	"varlab/internal/shock"
)

// A Form is a recursion for the VaR v.
type Form int

const (
	// Asymmetric is v = β₁ + β₂v₋₁ + β₃ max(−x₋₁, 0) + β₄ max(x₋₁, 0).
	Asymmetric Form = iota
	// Symmetric is v = β₁ + β₂v₋₁ + β₃|x₋₁|.
	Symmetric
	// Indirect is v = √(β₁ + β₂v₋₁² + β₃x₋₁²), the quantile of a GARCH(1,1).
	Indirect
)

// Params returns the number of parameters.
func (f Form) Params() int {
	if f == Asymmetric {
		return 4
	}
	return 3
}

// news returns what β₃ and β₄ multiply after an outcome.
func (f Form) news(x float64) (third, fourth float64) {
	switch f {
	case Asymmetric:
		return max(-x, 0), max(x, 0)
	case Symmetric:
		return math.Abs(x), 0
	default:
		return x * x, 0
	}
}

// A Model is a recursion with its parameters.
type Model struct {
	Form Form
	// Beta is β₁ to β₄; a form with three leaves the last at zero.
	Beta [4]float64
	// Floor is the least VaR. It never binds on the window of the fit, but on
	// later days a negative β₃ could take the VaR below zero.
	Floor float64
}

// Next returns the VaR that follows a day with the given VaR and outcome.
func (m *Model) Next(v, x float64) float64 {
	third, fourth := m.Form.news(x)
	if m.Form == Indirect {
		return math.Sqrt(m.Beta[0] + m.Beta[1]*v*v + m.Beta[2]*third)
	}
	return max(m.Beta[0]+m.Beta[1]*v+m.Beta[2]*third+m.Beta[3]*fourth, m.Floor)
}

// Filter appends to path the VaR of each day of a window, from start on the
// first, and then that of the day after.
func (m *Model) Filter(path, window []float64, start float64) []float64 {
	v := start
	for _, x := range window {
		path = append(path, v)
		v = m.Next(v, x)
	}
	return append(path, v)
}

// StartDays is how many of a window's first days give the recursion its start.
const StartDays = 300

// Start returns the VaR of a window's first day: the conservative quantile of its first days.
func Start(window []float64, level float64) float64 {
	return quantile(window[:min(len(window), StartDays)], level)
}

func quantile(x []float64, level float64) float64 {
	v, _ := shock.Empirical{Sorted: slices.Sorted(slices.Values(x)), Rule: shock.Conservative}.Risk(level)
	return v
}

// Loss returns the summed quantile loss Σ (level − 1{x ≤ v})(x − v) of a window under a path of VaRs.
func Loss(window, path []float64, level float64) float64 {
	var margin, excess float64
	for t, x := range window {
		margin += path[t] - x
		if x > path[t] {
			excess += x - path[t]
		}
	}
	return (1-level)*margin + excess
}

// tie is the relative excess that is no violation: a fit passes exactly through a few outcomes.
const tie = 1e-6

// TailRatio returns the mean ratio of outcome to VaR on a window's violations,
// which turns a VaR into an ES, and their number. Without any it is NaN.
func TailRatio(window, path []float64) (ratio float64, violations int) {
	for t, x := range window {
		if v := path[t]; v > 0 && x > v*(1+tie) {
			ratio += x / v
			violations++
		}
	}
	return ratio / float64(violations), violations
}
