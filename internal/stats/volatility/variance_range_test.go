package volatility

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"varlab/internal/stats/mle"
	"varlab/internal/stats/shock"
)

// ranged simulates the model with ω = 0.0004, α = 0.06, γ = 0.1 and β = 0.87, and ranges that reach beyond each return.
func ranged(days int) (returns []float64, ranges []Range) {
	rng, sigma := rand.New(rand.NewPCG(5, 5)), 0.01
	for range days {
		r := sigma * shock.Student{Nu: 7}.Draw(rng)
		own := RangeOf(r)
		moved := Range{(own.Rise + 0.4*sigma*rng.ExpFloat64()) / 2, (own.Fall + 0.4*sigma*rng.ExpFloat64()) / 2}
		returns, ranges = append(returns, r), append(ranges, moved)
		sigma = 0.0004 + 0.06*(moved.Rise+moved.Fall) + 0.1*moved.Fall + 0.87*sigma
	}
	return returns, ranges
}

func TestTheRangeFollowsItsFormula(t *testing.T) {
	returns, ranges := ranged(1500)
	params, f := []float64{0.0004, 0.06, 0.1, 0.87}, NewFilter(Spec{Variance: RangeGARCH(), Mean: Mean{Zero: true}})
	for _, days := range []int{20, 1500} {
		for _, given := range [][]Range{ranges[:days], nil} {
			sigma := newSample(returns[:days], true).scale
			for day, r := range returns[:days] {
				moved := Range{max(r, 0), max(-r, 0)}
				if given != nil {
					moved = given[day]
				}
				sigma = 0.0004 + 0.06*(moved.Rise+moved.Fall) + 0.1*moved.Fall + 0.87*sigma
			}
			wantNear(t, "σ", f.Run(params, returns[:days], nil, given...).Sigma, sigma, 1e-15)
			wantNear(t, "σ at a peek", f.Peek(params, returns[:days], given...).Sigma, sigma, 1e-15)
		}
	}
}

func TestTheRangesDerivativesMatchFiniteDifferences(t *testing.T) {
	returns, ranges := ranged(300)
	l := newLikelihood(Spec{Variance: RangeGARCH(), Shock: shock.SkewTFamily})
	l.load(returns, ranges...)
	x := []float64{0.05, 0.06, 0.12, 0.04, 0.85, 0.15, -0.1}
	value := func(x []float64) []float64 { return []float64{l.Evaluate(x, make([]float64, len(x)))} }
	gradient, hessian := gradientOf(l)(x), make([]float64, len(x)*len(x))
	l.Hessian(x, hessian)
	for i, p := range l.parameters {
		step := max(1e-6, p.step(x[i]))
		wantNear(t, "slope by "+p.name, gradient[i], mle.Slopes(value, x, i, step)[0], 1e-6*(1+math.Abs(gradient[i])))
		for j, want := range mle.Slopes(gradientOf(l), x, i, step) {
			scale := math.Sqrt(math.Abs(hessian[i*len(x)+i]*hessian[j*len(x)+j])) + 1
			wantNear(t, fmt.Sprint("curvature by ", p.name, ", ", l.parameters[j].name), hessian[i*len(x)+j], want, 2e-6*scale)
		}
	}
}

func TestTheRangeIsEstimatedWithinItsErrors(t *testing.T) {
	returns, ranges := ranged(20_000)
	spec := Spec{Variance: RangeGARCH(), Shock: shock.StudentFamily}
	summary := Describe(spec, NewEstimator(spec).Fit(returns, ranges...).Params, returns, ranges...)
	for i, want := range []float64{0, 0.0004, 0.06, 0.1, 0.87, 7} {
		e := summary.Estimates[i]
		wantNear(t, e.Name, float64(e.Value), want, 3*float64(e.StdError))
	}
	// E|z| is 0.76, so U and D each average 0.39 σ.
	wantNear(t, "persistence", float64(summary.Persistence), 0.87+0.39*(2*0.06+0.1), 0.02)
}

func TestAPeekAtALongWindowIsTheFullRun(t *testing.T) {
	returns, _ := ranged(2500)
	for _, params := range [][]float64{{2e-6, 0.03, 0.1, 0.88}, {1e-12, 0.03, 0.1, 0.88}, {1e-7, 0.002, 0, 0.997}} {
		f := NewFilter(Spec{Variance: GJR(1, 1), Mean: Mean{Clear: true}})
		wantNear(t, "σ", f.Peek(params, returns).Sigma, f.Run(params, returns, nil).Sigma, 1e-15)
	}
}

func TestTheOutlookIsTheMeanOfSimulatedVariances(t *testing.T) {
	const days, paths = 20, 20_000
	returns, ranges := ranged(2500)
	returns[2499], ranges[2499] = -0.05, RangeOf(-0.05)
	f, rng := NewFilter(Spec{Variance: RangeGARCH(), Mean: Mean{Zero: true}}), rand.New(rand.NewPCG(6, 6))
	f.Run([]float64{0.0004, 0.06, 0.1, 0.87}, returns, nil, ranges...)
	shocks, path, squares := make([]float64, days), make([]float64, days), 0.0
	for range paths {
		for i := range shocks {
			shocks[i] = shock.Student{Nu: 7}.Draw(rng)
		}
		f.Path(shocks, path)
		for _, r := range path {
			squares += r * r / paths
		}
	}
	wantNear(t, "deviation", math.Sqrt(f.Outlook().Variance(days)/squares), 1, 0.05)
}
