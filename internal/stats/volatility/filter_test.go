package volatility

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestFilterMatchesTheTextbook(t *testing.T) {
	window, shocks := market(200, 4), []float64{-2.5, 0.3, 0, 1.7, -0.4, 1, -1}
	forEveryKind(t, func(t *testing.T, spec testCase) {
		book := newTextbook(spec, truth(spec))
		logLikelihood := book.filter(window)
		if spec.Model == "constant" {
			book.s2 = stat.Variance(window, nil)
			book.h = slices.Repeat([]float64{book.s2}, len(window))
		}
		f, residuals := NewFilter(spec.Spec()), make([]float64, len(window))
		f.Run(truth(spec), market(300, 5), nil) // must leave no trace
		f.Path(shocks, make([]float64, len(shocks)))
		forecast := f.Run(truth(spec), window, residuals)
		wantNear(t, "mean", forecast.Mean, book.mean(len(window)), 1e-12)
		wantNear(t, "sigma", forecast.Sigma, math.Sqrt(book.variance(len(window))), 1e-12)
		if spec.Model != "constant" {
			wantNear(t, "log-likelihood", f.LogLikelihood(), logLikelihood, 1e-9)
		}
		for day, sigma := range f.Sigmas() {
			wantNear(t, "a day's sigma", sigma, math.Sqrt(book.h[day]), 1e-12)
			wantNear(t, "a day's residual", residuals[day]*sigma, book.e[day], 1e-12)
		}
		path := make([]float64, len(shocks))
		f.Path(window[:len(path)], path)
		f.Path(shocks, path)
		for day, z := range shocks {
			wantNear(t, "a simulated return", path[day], book.step(z), 1e-12)
		}
	})
}

func TestPeekGivesTheSameAsRun(t *testing.T) {
	calm := market(203, 4)
	forEveryKind(t, func(t *testing.T, spec testCase) {
		for _, window := range [][]float64{calm, append(calm[:202:202], 50*slices.Max(calm)), make([]float64, 200)} {
			if got, want := NewFilter(spec.Spec()).Peek(truth(spec), window), NewFilter(spec.Spec()).Run(truth(spec), window, nil); got != want {
				t.Errorf("Peek = %+v, Run = %+v", got, want)
			}
		}
	})
}

func TestConstantUsesTheSampleDeviationWhateverTheMean(t *testing.T) {
	window := []float64{1, 2, 6}
	for mean, want := range map[Mean]float64{{}: 3, {Zero: true}: 0} {
		forecast := NewFilter(testCase{Model: "constant", Mean: mean}.Spec()).Run(nil, window, nil)
		wantNear(t, "mean", forecast.Mean, want, 1e-15)
		wantNear(t, "sigma", forecast.Sigma, math.Sqrt(7), 1e-15)
	}
}

func TestTermsGiveTheForecast(t *testing.T) {
	spec := testCase{Model: "egarch", P: 1, Q: 1, Shock: "t", Mean: Mean{AR: 1, MA: 1}}
	f, p, term := NewFilter(spec.Spec()), newTextbook(spec, truth(spec)).param, map[string]float64{}
	forecast := f.Run(truth(spec), market(200, 6), nil)
	for _, each := range f.Terms() {
		term[each.Name] = each.Value
	}
	z := term["z[t−1]"]
	logVariance := p["omega"] + p["alpha1"]*(math.Abs(z)-term["E|z|"]) + p["gamma1"]*z + p["beta1"]*math.Log(term["h[t−1]"])
	wantNear(t, "sigma", math.Exp(logVariance/2), forecast.Sigma, 1e-12)
	wantNear(t, "mean", p["mu"]+p["ar1"]*(term["r[t−1]"]-p["mu"])+p["ma1"]*term["e[t−1]"], forecast.Mean, 1e-12)
}

func TestParametersThatBreakDownGiveWayToEWMA(t *testing.T) {
	window := market(250, 7)
	want := NewFilter(testCase{Model: "ewma", Lambda: 0.94}.Spec()).Run(nil, window, nil)
	want.Substituted = true
	for model, params := range map[string][]float64{
		"garch":  {0, 1e4, 0.1, 0.8},
		"gjr":    {0, 1e-9, 0, 0, 0.5},
		"egarch": {0, -0.5, 0, 0.9, 0.999},
		"aparch": {0, math.NaN(), 0.1, 0, 0.8, 1.5},
	} {
		if got := NewFilter(testCase{Model: model, P: 1, Q: 1}.Spec()).Run(params, window, nil); got != want {
			t.Errorf("%s: %+v, want %+v", model, got, want)
		}
	}
}

func TestWildShocksKeepAPathFinite(t *testing.T) {
	window, path := market(200, 8), make([]float64, 250)
	forEveryKind(t, func(t *testing.T, spec testCase) {
		f := NewFilter(spec.Spec())
		f.Run(truth(spec), window, nil)
		f.Path(slices.Repeat([]float64{-100}, len(path)), path)
		wantNear(t, "last return", path[len(path)-1], 0, 1e6)
	})
}

func TestADayAllocatesOnlyItsParameters(t *testing.T) {
	window, path := market(250, 9), make([]float64, 10)
	forEveryFit(t, func(t *testing.T, spec testCase) {
		f, e := NewFilter(spec.Spec()), NewEstimator(spec.Spec())
		e.Fit(window)
		count := testing.AllocsPerRun(10, func() {
			f.Run(e.Fit(window).Params, window, nil)
			f.Path(window[:10], path)
		})
		if count > 1 {
			t.Errorf("%v allocations", count)
		}
	})
}
