package volatility

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"varlab/internal/stats/mle"
	"varlab/internal/stats/shock"
)

// atTruth returns a likelihood on a window, and spec's truth as a point of it.
func atTruth(spec testCase, window []float64) (*likelihood, []float64) {
	l := newLikelihood(spec.Spec())
	l.load(window)
	l.fromTextbook(truth(spec), &l.c)
	l.fromData(&l.c, &l.sample)
	x := make([]float64, len(l.parameters))
	l.pack(&l.c, x)
	return l, x
}

func gradientOf(f mle.Objective) func([]float64) []float64 {
	return func(x []float64) []float64 {
		gradient := make([]float64, len(x))
		f.Evaluate(x, gradient)
		return gradient
	}
}

func TestLikelihoodMatchesTheTextbook(t *testing.T) {
	window := market(300, 1)
	forEveryKind(t, func(t *testing.T, spec testCase) {
		l, x := atTruth(spec, window)
		want := newTextbook(spec, truth(spec)).filter(window)
		wantNear(t, "log-likelihood", l.newObjective().Evaluate(x, make([]float64, len(x)))-l.logScale(), want, 1e-9)
	})
}

func TestDerivativesMatchFiniteDifferences(t *testing.T) {
	window := market(300, 2)
	forEveryKind(t, func(t *testing.T, spec testCase) {
		l, x := atTruth(spec, window)
		objectives, tolerance := []mle.Objective{l.newObjective()}, 1e-3 // of a one-sided difference
		if l.exact() {
			objectives, tolerance = append(objectives, l), 2e-6
		}
		for _, f := range objectives {
			value := func(x []float64) []float64 { return []float64{f.Evaluate(x, make([]float64, len(x)))} }
			gradient, hessian := gradientOf(f)(x), make([]float64, len(x)*len(x))
			f.Hessian(x, hessian)
			for i, p := range l.parameters {
				step := max(1e-6, p.step(x[i]))
				wantNear(t, "slope by "+p.name, gradient[i], mle.Slopes(value, x, i, step)[0], 1e-6*(1+math.Abs(gradient[i])))
				for j, want := range mle.Slopes(gradientOf(f), x, i, step) {
					scale := math.Sqrt(math.Abs(hessian[i*len(x)+i]*hessian[j*len(x)+j])) + 1
					wantNear(t, fmt.Sprint("curvature by ", p.name, ", ", l.parameters[j].name), hessian[i*len(x)+j], want, tolerance*scale)
				}
			}
		}
	})
}

// The corners are where products of variances could overflow, and where a t is all but normal.
// The window is odd, so that one day is left over from the kernel's pairs.
func TestTheGarchKernelHoldsInTheCornersOfItsRegion(t *testing.T) {
	window := market(301, 4)
	l, _ := atTruth(testCase{Model: "garch", P: 1, Q: 1, Shock: "t"}, window)
	for _, x := range [][]float64{
		{0, MinOmega, 0, 0, 1 / shock.MinNu},
		{10, MinOmega, 0, 0, 1.0 / shock.MaxNu},
		{-10, MaxOmega, 0, MaxPersistence, 1 / shock.MinNu},
		{0.1, 0.05, 0.1, 0.85, 1.0 / shock.MaxNu},
	} {
		results := func(f mle.Objective) []float64 {
			gradient, hessian := make([]float64, len(x)), make([]float64, len(x)*len(x))
			value := f.Evaluate(x, gradient)
			f.Hessian(x, hessian)
			return slices.Concat([]float64{value}, gradient, hessian)
		}
		got := results(newGarchKernel(l))
		for i, want := range results(l) {
			wantNear(t, fmt.Sprint("figure ", i, " at ", x), got[i], want, 1e-6*(1+math.Abs(want)))
		}
	}
}

func TestKernelsMatchThePlainRecursion(t *testing.T) {
	window := market(300, 3)
	forEveryKind(t, func(t *testing.T, spec testCase) {
		fast, x := atTruth(spec, window)
		slow, _ := atTruth(spec, window)
		general := plain{dynamics: slow.model.(dynamics)}
		if spec.Model == "aparch" {
			general.dynamics = new(powerDynamics)
		}
		general.p, general.q = slow.model.orders()
		slow.recursion = general
		got, want := make([]float64, len(x)), make([]float64, len(x))
		wantNear(t, "value", fast.newObjective().Evaluate(x, got), slow.Evaluate(x, want), 1e-10)
		for i, p := range fast.parameters {
			wantNear(t, "slope by "+p.name, got[i], want[i], 1e-9)
		}
	})
}
