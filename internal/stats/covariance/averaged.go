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

// unfitted is the part of a Model that has no parameters.
type unfitted struct{}

func (unfitted) series(int) []series { return nil }

func (unfitted) names() []string { return nil }

func (unfitted) describe(Spec, []float64, [][]float64) []volatility.Estimate { return nil }

func (unfitted) correlations(assets int) int { return CCC.correlations(assets) }

func (unfitted) pairwise(int, int) bool { return false }

func (unfitted) newSecondStep(Spec, int) secondStep { return noLikelihood }

func (unfitted) cost(assets, _ int) (fit, run float64) { return 0, perFilter + perSum*float64(assets) }

// averaged runs Constant and EWMA. Their matrix is a weighted average of outer
// products, so w′Hw is the same model run on the portfolio as one series, and
// the matrix itself is built only when it is asked for.
type averaged struct {
	zeroMean     bool
	aboutAverage bool                     // the products are of deviations from the window's average
	weights      func(days int) []float64 // of each day's product
	filter       *volatility.Filter
	window       [][]float64
	portfolio    []float64
}

func newAveraged(spec Spec, single volatility.Variance, aboutAverage bool, weights func(days int) []float64) *averaged {
	filter := volatility.NewFilter(volatility.Spec{Variance: single, Mean: volatility.Mean{Zero: spec.Mean.Zero}})
	return &averaged{zeroMean: spec.Mean.Zero, aboutAverage: aboutAverage, weights: weights, filter: filter}
}

func (a *averaged) run(_ []float64, window [][]float64, exposures, residuals []float64) Forecast {
	a.window, a.portfolio = window, list.Sized(a.portfolio, len(window[0]))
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
		if !a.zeroMean {
			means[i] = mean
		} else if !a.aboutAverage {
			mean = 0
		}
		centre(centred[i], returns, mean)
	}
	s := newSquare(assets)
	s.gram(centred, a.weights(n))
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
