package volatility

import (
	"math/rand/v2"
	"slices"
	"testing"

	"varlab/internal/stats/shock"
)

// A mean that is stated as zero is the zero mean, so the two fits must follow the same peaks.
func TestAPartlyStatedFitStaysOnTheHighestPeak(t *testing.T) {
	rng, returns := rand.New(rand.NewPCG(12, 1)), market(1250, 12)
	for i := range returns {
		returns[i] += shock.Student{Nu: 5}.Draw(rng)
	}
	stated := NewEstimator(Spec{Variance: GARCH(1, 1), Stated: map[string]float64{"mu": 0}})
	zero, missed := NewEstimator(Spec{Variance: GARCH(1, 1), Mean: Mean{Zero: true}}), 0
	for day := range 1000 {
		if window := returns[day : day+250]; stated.Fit(window).LogLikelihood < zero.Fit(window).LogLikelihood-0.05 {
			missed++
		}
	}
	if missed > 5 {
		t.Errorf("%d of 1,000 fits with a stated mean are below those with a zero mean", missed)
	}
}

func TestAFallbackKeepsTheStatedParameters(t *testing.T) {
	spec := Spec{Variance: GARCH(1, 1), Shock: shock.StudentFamily, Stated: map[string]float64{"beta1": 0.97}}
	for name, window := range map[string][]float64{
		"constant": slices.Repeat([]float64{0.01}, 250),
		"stale":    noise(250, stalePrices),
	} {
		fit := NewEstimator(spec).Fit(window)
		alpha, beta := fit.Params[2], fit.Params[3]
		if fit.Status != Simplified || beta != 0.97 || !(alpha >= 0 && alpha+beta < 1) {
			t.Errorf("%s: %+v", name, fit)
		}
	}
}

// With α this large the maximum lies on the limit, which is curved in δ.
func TestAPartlyStatedAPARCHKeepsToTheLimitOfPersistence(t *testing.T) {
	spec := Spec{Variance: APARCH(1, 1), Stated: map[string]float64{"alpha1": 0.6, "gamma1": 0.1}}
	for seed := range uint64(10) {
		window := market(250, seed)
		fit := NewEstimator(spec).Fit(window)
		if persistence := Describe(spec, fit.Params, window).Persistence; fit.Status != Converged || persistence > 1 {
			t.Errorf("seed %d: %+v has the persistence %v", seed, fit, persistence)
		}
	}
}
