package volatilities

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"varlab/internal/stats/shock"
	"varlab/internal/stats/volatility"
)

// engleLee is the published recursion, about a zero mean.
type engleLee struct{ omega, rho, phi, alpha, beta, square, h, q float64 }

// trueComponents are ω, ρ, φ, α and β.
var trueComponents = []float64{0.01, 0.99, 0.04, 0.12, 0.6}

func newEngleLee(p []float64, s2 float64) *engleLee {
	return &engleLee{p[0], p[1], p[2], p[3], p[4], s2, s2, s2}
}

// next moves to the next day and returns its volatility.
func (m *engleLee) next() float64 {
	q := m.omega + m.rho*m.q + m.phi*(m.square-m.h)
	m.h = q + m.alpha*(m.square-m.q) + m.beta*(m.h-m.q)
	m.q = q
	return math.Sqrt(m.h)
}

func (m *engleLee) observe(r float64) float64 {
	m.square = r * r
	return r
}

func simulateComponents(p []float64, shocks shock.Distribution, days int) []float64 {
	rng, m, returns := rand.New(rand.NewPCG(1, 2)), newEngleLee(p, 1), make([]float64, days)
	for t := range returns {
		returns[t] = m.observe(m.next() * shocks.Draw(rng))
	}
	return returns
}

func wantNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.12g, want %.12g ± %g", what, got, want, tolerance)
	}
}

func TestComponentsMatchThePublishedRecursion(t *testing.T) {
	window, s2 := simulateComponents(trueComponents, shock.Normal{}, 300), 0.0
	for i := range window {
		window[i] *= 3
		s2 += window[i] * window[i] / 300
	}
	filter := volatility.NewFilter(volatility.Spec{Variance: components, Mean: volatility.Mean{Zero: true}})
	forecast := filter.Run(trueComponents, window, nil)
	plain, logLikelihood := newEngleLee(trueComponents, s2), 0.0
	for day, got := range filter.Sigmas() {
		sigma := plain.next()
		wantNear(t, "a day's σ", got, sigma, 1e-11)
		logLikelihood += math.Log(shock.Normal{}.PDF(plain.observe(window[day])/sigma) / sigma)
	}
	wantNear(t, "log-likelihood", filter.LogLikelihood(), logLikelihood, 1e-9)
	terms := filter.Terms()
	wantNear(t, terms[0].Name, terms[0].Value, plain.h, 1e-10)
	wantNear(t, terms[1].Name, terms[1].Value, plain.q, 1e-10)

	shocks, path := []float64{1, -2.5, 0.3, 0, 1.7}, make([]float64, 5)
	filter.Path(window[:5], path) // must leave no trace
	filter.Path(shocks, path)
	wantNear(t, "tomorrow's σ", forecast.Sigma, path[0], 1e-12)
	for day, z := range shocks {
		wantNear(t, "a simulated return", path[day], plain.observe(plain.next()*z), 1e-11)
	}
}

func TestComponentsRecoverKnownParameters(t *testing.T) {
	spec := volatility.Spec{Variance: components, Shock: shock.StudentFamily}
	returns := simulateComponents(trueComponents, shock.Student{Nu: 7}, 8000)
	fit, truth := volatility.NewEstimator(spec).Fit(returns), slices.Concat([]float64{0}, trueComponents, []float64{7})
	if fit.Status != volatility.Converged {
		t.Fatalf("%+v", fit)
	}
	for i, e := range volatility.Describe(spec, fit.Params, returns).Estimates {
		wantNear(t, e.Name, fit.Params[i], truth[i], 3*float64(e.StdError))
		wantNear(t, e.Name+": ratio of the errors", float64(e.RobustStdError/e.StdError), 1, 0.3)
	}
}

func TestComponentsNeverFallBelowGARCH(t *testing.T) {
	const window = 150
	for name, p := range map[string][]float64{"components": trueComponents, "GARCH": {0.05, 0.95, 0.08, 0, 0.5}, "noise": {1, 0, 0, 0, 0}} {
		returns := simulateComponents(p, shock.Student{Nu: 5}, window+100)
		for _, family := range []*shock.Family{nil, shock.StudentFamily} {
			spec := volatility.Spec{Variance: components, Shock: family}
			larger, filter := volatility.NewEstimator(spec), volatility.NewFilter(spec)
			smaller := volatility.NewEstimator(volatility.Spec{Variance: volatility.GARCH(1, 1), Shock: family})
			for day := range len(returns) - window {
				days := returns[day : day+window]
				filter.Run(larger.Fit(days).Params, days, nil)
				if got, least := filter.LogLikelihood(), smaller.Fit(days).LogLikelihood; !(got > least-1e-3) {
					t.Errorf("%s, day %d: log-likelihood %v, and GARCH has %v", name, day, got, least)
				}
			}
		}
	}
}

func TestWithoutAFastPartBetaHasNoError(t *testing.T) {
	returns := simulateComponents([]float64{0.05, 0.95, 0.08, 0, 0.5}, shock.Normal{}, 1000)
	mean := volatility.Mean{Zero: true}
	garch := volatility.Spec{Variance: volatility.GARCH(1, 1), Mean: mean}
	p := volatility.NewEstimator(garch).Fit(returns).Params
	want := volatility.Describe(garch, p, returns).Estimates
	got := volatility.Describe(volatility.Spec{Variance: components, Mean: mean}, []float64{p[0], p[1] + p[2], p[1], 0, 0.5}, returns).Estimates
	wantNear(t, "φ's error over that of GARCH's α", float64(got[2].StdError/want[1].StdError), 1, 1e-3)
	if beta := got[4]; beta.StdError.Defined() || beta.Reason == "" {
		t.Errorf("%+v", beta)
	}
}
