package volatility

import (
	"math"
	"math/rand/v2"
	"testing"

	"varlab/internal/stats/shock"
)

// A backtest starts cold every 250 days, counted from the start of the file. On
// returns that cluster weakly, as those of single shares do, rival peaks abound.
func TestAWindowsVaRDoesNotDependOnWhereTheFileStarts(t *testing.T) {
	const window, days = 250, 5000
	rng, returns := rand.New(rand.NewPCG(21, 1)), market(window+days, 21)
	for i := range returns {
		returns[i] += shock.Student{Nu: 5}.Draw(rng)
	}
	spec := Spec{Variance: GARCH(1, 1), Shock: shock.StudentFamily}
	filter, early, late := NewFilter(spec), NewEstimator(spec), NewEstimator(spec)
	valueAtRisk := func(e *Estimator, days []float64) float64 {
		params := e.Fit(days).Params
		forecast := filter.Peek(params, days)
		quantile, _ := spec.Distribution(params, -1).Risk(0.99)
		return quantile*forecast.Sigma - forecast.Mean
	}
	apart := 0
	for day := range days {
		if day%250 == 0 {
			early = NewEstimator(spec)
		}
		if day%10 == 5 { // a file that starts just before the window
			late = NewEstimator(spec)
		}
		if days := returns[day : day+window]; math.Abs(math.Log(valueAtRisk(early, days)/valueAtRisk(late, days))) > 0.05 {
			apart++
		}
	}
	if apart > days/1000 {
		t.Errorf("the VaRs are over 5%% apart on %d of %d days", apart, days)
	}
}

// Order selection relies on this, so that a model cannot end below one that it nests.
func TestTheMaximumOfGJRIsAnEquallyLikelyStartForAPARCH(t *testing.T) {
	returns, _ := ranged(500)
	gjr, aparch := newSearch(Spec{Variance: GJR(1, 1)}), newSearch(Spec{Variance: APARCH(1, 1)})
	gjr.load(returns)
	aparch.load(returns)
	best := gjr.highestPeak()
	aparch.startFrom(best)
	result := aparch.climb(coldTolerance, nil)
	wantNear(t, "log-likelihood", result.Value-result.Gain, best.value, 1e-6)
}
