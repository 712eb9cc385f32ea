package volatility

import (
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var plainGARCH = testCase{Model: "garch", P: 1, Q: 1, Shock: "normal"}

func describeFit(spec testCase, window []float64) Summary {
	return Describe(spec.Spec(), NewEstimator(spec.Spec()).Fit(window).Params, window)
}

func dem2gbp(t *testing.T) (returns []float64) {
	text, err := os.ReadFile("testdata/dem2gbp.txt")
	if err != nil {
		t.Fatal(err)
	}
	for field := range strings.FieldsSeq(string(text)) {
		r, err := strconv.ParseFloat(field, 64)
		if err != nil {
			t.Fatal(err)
		}
		returns = append(returns, r)
	}
	return returns
}

func TestFiorentiniCalzolariPanattoniBenchmark(t *testing.T) {
	summary := describeFit(plainGARCH, dem2gbp(t))
	for i, want := range []Estimate{
		{Name: "mu", Value: -0.00619041, StdError: 0.00846212, RobustStdError: 0.00918935},
		{Name: "omega", Value: 0.0107613, StdError: 0.00285271, RobustStdError: 0.00649319},
		{Name: "alpha1", Value: 0.153134, StdError: 0.0265228, RobustStdError: 0.0535317},
		{Name: "beta1", Value: 0.805974, StdError: 0.0335527, RobustStdError: 0.0724614},
	} {
		got := summary.Estimates[i]
		wantNear(t, want.Name+" over the benchmark", float64(got.Value/want.Value), 1, 1e-5)
		wantNear(t, want.Name+"'s error over it", float64(got.StdError/want.StdError), 1, 1e-5)
		wantNear(t, want.Name+"'s robust error over it", float64(got.RobustStdError/want.RobustStdError), 1, 1e-5)
	}
	wantNear(t, "log-likelihood", float64(summary.LogLikelihood), -1106.60788, 1e-5)
	wantNear(t, "BIC", float64(summary.BIC), 2*1106.60788+4*math.Log(1974), 1e-4)
	wantNear(t, "share left after a half-life", math.Pow(0.153134+0.805974, float64(summary.HalfLife)), 0.5, 1e-5)
	wantNear(t, "long-run volatility", float64(summary.LongRunVolatility), math.Sqrt(0.0107613/(1-0.153134-0.805974)), 1e-5)
}

func TestAnEstimateOnABoundHasAReasonInsteadOfAnError(t *testing.T) {
	// A large day is always followed by a small one, which asks for a negative α.
	window := noise(400, func(day int, z float64, _ *rand.Rand) float64 { return z * float64(1+day%2*4) })
	for _, model := range []string{"garch", "gjr", "aparch"} {
		estimates := describeFit(testCase{Model: model, P: 1, Shock: "normal"}, window).Estimates
		if alpha := estimates[2]; alpha.Value != 0 || alpha.StdError.Defined() || alpha.Reason != reasonOnBound {
			t.Errorf("%s: %+v", model, alpha)
		}
		if !estimates[1].StdError.Defined() {
			t.Errorf("%s: ω has no error: %+v", model, estimates[1])
		}
	}
}

func TestEveryUndefinedFigureHasAReason(t *testing.T) {
	windows := [][]float64{market(150, 15), slices.Repeat([]float64{0}, 150)}
	forEveryFit(t, func(t *testing.T, spec testCase) {
		for _, window := range windows {
			s := describeFit(spec, window)
			for _, e := range s.Estimates {
				if !e.Value.Defined() || (e.StdError > 0 && e.RobustStdError > 0) == (e.Reason != "") {
					t.Errorf("%+v", e)
				}
			}
			for name, defined := range map[string]bool{
				"logLikelihood": s.LogLikelihood.Defined(), "persistence": s.Persistence.Defined(),
				"halfLife": s.HalfLife.Defined(), "longRunVolatility": s.LongRunVolatility.Defined(),
			} {
				if defined == (s.Reasons[name] != "") {
					t.Errorf("%s: defined %v, reason %q", name, defined, s.Reasons[name])
				}
			}
		}
	})
}

func TestAPARCHAtPowerTwoHasGARCHsPersistence(t *testing.T) {
	summary := Describe(testCase{Model: "aparch", P: 1, Q: 1, Shock: "skewt"}.Spec(), []float64{0, 0.1, 0.1, 0, 0.8, 2, 5, -0.3}, market(200, 1))
	wantNear(t, "persistence", float64(summary.Persistence), 0.9, 1e-6)
}

func TestChooseMean(t *testing.T) {
	for _, want := range []Mean{{}, {AR: 1}, {MA: 1}} {
		spec := plainGARCH
		spec.Mean = want
		if got := ChooseMean(plainGARCH.Spec(), simulate(spec, 2000, 16)); got != want {
			t.Errorf("chose %+v, want %+v", got, want)
		}
	}
}

func TestCandidatesNeverFallBelowThoseTheyNest(t *testing.T) {
	window := market(1500, 17)
	volatilities := VolatilityCandidates(testCase{Model: "garch", P: 1, Q: 1, Shock: "t"}.Spec(), window)
	for _, s := range []Selection{volatilities, MeanCandidates(testCase{Model: "constant"}.Spec(), window[:200])} {
		if len(s.Tests) < len(s.Candidates)-1 {
			t.Errorf("only %d tests", len(s.Tests))
		}
		for _, test := range s.Tests {
			small, large := s.Candidates[test.Smaller], s.Candidates[test.Larger]
			statistic := 2 * float64(large.LogLikelihood-small.LogLikelihood)
			wantNear(t, small.Label+" in "+large.Label, float64(test.Statistic), statistic, 1e-6)
			wantNear(t, "p on one degree", float64(test.P), math.Erfc(math.Sqrt(float64(test.Statistic)/2)), 1e-9)
		}
	}
	if best := volatilities.Candidates[volatilities.BestAIC]; nests(GARCH(2, 2), best.Spec.Variance) {
		t.Errorf("chose %s for returns with leverage", best.Label)
	}
}
