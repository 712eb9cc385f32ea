package covariance

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"varlab/internal/volatility"
)

// averaged is Constant and EWMA. Their matrix is a weighted average of outer
// products, so w′Hw is the same model run on the portfolio as one series, and
// the matrix itself is built only when it is asked for.
type averaged struct {
	spec      Spec
	filter    *volatility.Filter
	window    [][]float64
	portfolio []float64
}

func newAveraged(spec Spec) *averaged {
	single := volatility.Spec{Model: spec.Model, Shock: "normal", Mean: volatility.Mean{Zero: spec.Mean.Zero}, Lambda: spec.Lambda}
	return &averaged{spec: spec, filter: volatility.NewFilter(single)}
}

func (a *averaged) run(_ []float64, window [][]float64, exposures, residuals []float64) Forecast {
	a.window, a.portfolio = window, sized(a.portfolio, len(window[0]))
	clear(a.portfolio)
	for i, returns := range window {
		floats.AddScaled(a.portfolio, exposures[i], returns)
	}
	return Forecast{Forecast: a.filter.Run(nil, a.portfolio, residuals)}
}

func (a *averaged) path(shocks, returns []float64, _ *rand.Rand) { a.filter.Path(shocks, returns) }

func (*averaged) logLikelihood() float64 { return math.NaN() }

func (a *averaged) next() ([]float64, *mat.SymDense) {
	assets, n := len(a.window), len(a.portfolio)
	means, centred := make([]float64, assets), resize(nil, assets, n)
	for i, returns := range a.window {
		mean := average(returns)
		if !a.spec.Mean.Zero {
			means[i] = mean
		} else if a.spec.Model == EWMA {
			mean = 0
		}
		centre(centred[i], returns, mean)
	}
	weights := slices.Repeat([]float64{1 / float64(max(1, n-1))}, n)
	if a.spec.Model == EWMA {
		fadingWeights(weights, 1-a.spec.Lambda, a.spec.Lambda)
	}
	s := newSquare(assets)
	s.gram(centred, weights)
	return means, s.scaled(slices.Repeat([]float64{1}, assets))
}

// fadingWeights gives each day's outer product xₜxₜ′ its weight in the last
// step of Q ← (1 − a − b)Q̄ + a xx′ + bQ, started at their plain average Q̄.
func fadingWeights(weights []float64, a, b float64) {
	rest := 1.0
	for t := len(weights) - 1; t >= 0; t-- {
		weights[t] = a
		rest -= a
		if a *= b; a < 1e-100 {
			a = 0 // subnormal numbers are slow
		}
	}
	floats.AddConst(max(0, rest)/float64(len(weights)), weights)
}
