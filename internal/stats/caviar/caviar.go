// Package caviar fits the conditional autoregressive VaR of Engle and Manganelli
// (2004): a recursion for the quantile itself, which assumes no distribution.
//
// Like package shock it looks at the upper tail of outcomes x: the caller hands
// in losses for the loss side and returns for the gain side.
package caviar

import (
	"math"
	"slices"

	"varlab/internal/stats/shock"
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
}

// Next returns the VaR that follows a day with the given VaR and outcome.
func (m Model) Next(v, x float64) float64 {
	third, fourth := m.Form.news(x)
	if m.Form == Indirect {
		return math.Sqrt(m.Beta[0] + m.Beta[1]*v*v + m.Beta[2]*third)
	}
	return m.Beta[0] + m.Beta[1]*v + m.Beta[2]*third + m.Beta[3]*fourth
}

// filter returns the VaR of each day of a window and of the day after, from start and never below floor.
func (m Model) filter(window []float64, start, floor float64) []float64 {
	path := make([]float64, len(window)+1)
	path[0] = start
	for t, x := range window {
		path[t+1] = max(m.Next(path[t], x), floor)
	}
	return path
}

// LowestDip is the share of a window's quantile below which a negative β₃ may not take the VaR.
const LowestDip = 0.4

// A Forecast is a model run through a window.
type Forecast struct {
	// Path is the VaR of each day of the window, then VaR, that of the day after.
	Path []float64
	VaR  float64
	// Floor is the least VaR. It never binds on the window of the fit.
	Floor float64
	// TailRatio turns the VaR into an ES: it is the mean of outcome/VaR on the
	// window's Violations, and NaN without any.
	TailRatio  float64
	Violations int
}

// Forecast runs the model through a window.
func (m Model) Forecast(window []float64, level float64) Forecast {
	var f Forecast
	if m.Beta[2] < 0 {
		f.Floor = max(0, LowestDip*quantile(window, level))
	}
	f.Path = m.filter(window, start(window, level), f.Floor)
	f.VaR = f.Path[len(window)]
	f.TailRatio, f.Violations = tailRatio(window, f.Path)
	return f
}

// StartDays is how many of a window's first days give the recursion its start.
const StartDays = 300

// start returns the VaR of a window's first day: the conservative quantile of its first days.
func start(window []float64, level float64) float64 {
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

// An outcome is a violation only if it exceeds the VaR by more than this share, because a fit passes exactly through a
// few outcomes.
const tie = 1e-6

// tailRatio leaves out the first day, whose VaR is no forecast and may be next to nothing.
func tailRatio(window, path []float64) (ratio float64, violations int) {
	for t, x := range window {
		if v := path[t]; t > 0 && v > 0 && x > v*(1+tie) {
			ratio += x / v
			violations++
		}
	}
	return ratio / float64(violations), violations
}
