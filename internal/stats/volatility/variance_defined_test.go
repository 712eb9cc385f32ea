package volatility

import (
	"fmt"
	"math"
	"testing"

	"varlab/internal/stats/mle"
	"varlab/internal/stats/shock"
)

// definedGARCH is GARCH(1,1) on numerical derivatives, to be held against its kernel.
var definedGARCH = Define(Definition{
	Label:      "defined",
	Parameters: []Parameter{{"omega", MinOmega, MaxOmega}, {"alpha1", 0, 1}, {"beta1", 0, 1}},
	Limits:     []mle.Limit{{Weights: []float64{0, 1, 1}, Max: MaxPersistence}},
	Starts:     [][]float64{{0.03, 0.08, 0.89}},
	Rescale:    func(p []float64, factor float64) { p[0] *= factor * factor },
	States:     []string{"h"},
	First:      func(p []float64, s2 float64) State { return State{p[0] + (p[1]+p[2])*s2} },
	Run: func(p []float64, x State, residuals, variances []float64) State {
		for t, e := range residuals {
			variances[t], x[0] = x[0], p[0]+p[1]*e*e+p[2]*x[0]
		}
		return x
	},
	LongRun: func(p []float64) (float64, float64) { return p[1] + p[2], math.Sqrt(p[0] / (1 - p[1] - p[2])) },
})

func forEveryDefinedGARCH(t *testing.T, check func(t *testing.T, c testCase, defined Spec)) {
	forEveryKind(t, func(t *testing.T, c testCase) {
		if spec := c.Spec(); spec.Variance == GARCH(1, 1) {
			spec.Variance = definedGARCH
			check(t, c, spec)
		}
	})
}

func TestNumericalDerivativesMatchTheKernels(t *testing.T) {
	window := market(300, 2)
	forEveryDefinedGARCH(t, func(t *testing.T, c testCase, defined Spec) {
		builtIn, x := atTruth(c, window)
		exact, l, n := builtIn.newObjective(), newLikelihood(defined), len(x)
		l.load(window)
		numerical, got, want := l.newObjective(), make([]float64, n*n), make([]float64, n*n)
		wantNear(t, "value", numerical.Evaluate(x, got[:n]), exact.Evaluate(x, want[:n]), 1e-10)
		for i := range x {
			wantNear(t, fmt.Sprint("slope ", i), got[i], want[i], 1e-6*(1+math.Abs(want[i])))
		}
		numerical.Hessian(x, got)
		exact.Hessian(x, want)
		for i := range want {
			scale := math.Sqrt(math.Abs(want[i/n*(n+1)] * want[i%n*(n+1)]))
			wantNear(t, fmt.Sprint("curvature ", i/n, i%n), got[i], want[i], 2e-3*scale)
		}
	})
}

func TestADefinedModelGetsAllThatABuiltInOneHas(t *testing.T) {
	window, shocks := market(1000, 3), []float64{-2.5, 0.3, 1.7}
	figures := func(spec Spec) map[string]float64 {
		params, f, path := NewEstimator(spec).Fit(window).Params, NewFilter(spec), make([]float64, len(shocks))
		s := Describe(spec, params, window)
		all := map[string]float64{"sigma": f.Run(params, window, nil).Sigma, "BIC": float64(s.BIC), "long run": float64(s.LongRunVolatility)}
		for _, term := range f.Terms() {
			all[term.Name] = term.Value
		}
		for _, e := range s.Estimates {
			if e.Name == "nu" && spec.givesTail() {
				continue // it has no error
			}
			all[e.Name], all[e.Name+" error"], all[e.Name+" robust error"] = float64(e.Value), float64(e.StdError), float64(e.RobustStdError)
		}
		f.Path(shocks, path)
		all["path"] = path[2]
		return all
	}
	forEveryDefinedGARCH(t, func(t *testing.T, c testCase, defined Spec) {
		builtIn := c.Spec()
		if c.Mean.isARMA() {
			builtIn.Mean, defined.Mean = Mean{AR: 1}, Mean{AR: 1} // which has one peak
			builtIn.Shock, defined.Shock = shock.SkewTFamily, shock.SkewTFamily
		}
		got := figures(defined)
		for name, want := range figures(builtIn) {
			wantNear(t, name, got[name], want, 1e-3*math.Abs(want))
		}
	})
}
