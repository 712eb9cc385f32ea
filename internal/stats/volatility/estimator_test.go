package volatility

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

func TestRecoversKnownParameters(t *testing.T) {
	forEveryFit(t, func(t *testing.T, spec testCase) {
		if spec.Model == "ewma" {
			spec.Mean = Mean{Zero: true} // an EWMA's variance dies away, and a mean would swamp it
		}
		returns := simulate(spec, 3000, 10)
		fit, want := NewEstimator(spec.Spec()).Fit(returns), truth(spec)
		if atTruth := newTextbook(spec, want).filter(returns); fit.Status != Converged || fit.LogLikelihood < atTruth-1e-6 {
			t.Fatalf("%+v, against %v at the truth", fit, atTruth)
		}
		if spec.P > 1 {
			return // two lags of a kind are barely identified
		}
		for i, estimate := range Describe(spec.Spec(), fit.Params, returns).Estimates[:len(want)] {
			wantNear(t, estimate.Name, fit.Params[i], want[i], 3.5*float64(estimate.StdError))
			wantNear(t, estimate.Name+": ratio of the errors", float64(estimate.RobustStdError/estimate.StdError), 1, 0.4)
		}
	})
}

// A loss of 0.5 in log-likelihood is an error of one standard error, and one of 0.05 a third of that.
func TestAFitFromTheTruthEndsNearTheMaximum(t *testing.T) {
	for _, model := range []string{"garch", "gjr"} {
		spec, lost := testCase{Model: model, P: 1, Q: 1, Shock: "t"}, make([]float64, 20)
		near, f := NewEstimator(spec.Spec()), NewFilter(spec.Spec())
		for seed := range lost {
			returns := simulate(spec, 1000, uint64(seed))
			f.Run(near.FitNear(truth(spec), returns).Params, returns, nil)
			lost[seed] = NewEstimator(spec.Spec()).Fit(returns).LogLikelihood - f.LogLikelihood()
		}
		if mean := stat.Mean(lost, nil); !(mean < 0.05) {
			t.Errorf("%s: it ends %v below the maximum on average", model, mean)
		}
	}
}

func TestResultsDoNotDependOnScale(t *testing.T) {
	returns := market(405, 11)
	forecasts := func(spec testCase, factor float64) (sigmas []float64) {
		scaled := floats.ScaleTo(make([]float64, len(returns)), factor, returns)
		e, f := NewEstimator(spec.Spec()), NewFilter(spec.Spec())
		for day := range 5 {
			window := scaled[day : day+400]
			sigmas = append(sigmas, f.Run(e.Fit(window).Params, window, nil).Sigma/factor)
		}
		return sigmas
	}
	forEveryFit(t, func(t *testing.T, spec testCase) {
		if small, large := forecasts(spec, 1e-4), forecasts(spec, 3e7); !floats.EqualApprox(small, large, 1e-6) {
			t.Errorf("%v against %v", small, large)
		}
	})
}

// Weak dynamics on a short window give the likelihood several peaks.
func TestWarmFitsStayOnTheHighestPeak(t *testing.T) {
	rng, returns := rand.New(rand.NewPCG(12, 1)), market(1250, 12)
	for i := range returns {
		returns[i] += rng.NormFloat64()
	}
	for _, model := range garchFamily {
		spec, missed := testCase{Model: model, P: 1, Q: 1, Shock: "normal"}, 0
		rolling, f := NewEstimator(spec.Spec()), NewFilter(spec.Spec())
		for day := range 1000 {
			window := returns[day : day+250]
			fit := rolling.Fit(window)
			if day%5 != 0 {
				continue
			}
			f.Run(fit.Params, window, nil)
			wantNear(t, model+": reported log-likelihood", fit.LogLikelihood, f.LogLikelihood(), 0.002)
			if fit.Status != Converged || fit.LogLikelihood < NewEstimator(spec.Spec()).Fit(window).LogLikelihood-0.05 {
				missed++
			}
		}
		if missed > 4 {
			t.Errorf("%s: %d of 200 warm fits are below a cold one", model, missed)
		}
	}
}

func noise(days int, transform func(day int, z float64, rng *rand.Rand) float64) []float64 {
	rng, returns := rand.New(rand.NewPCG(13, 1)), make([]float64, days)
	for day := range returns {
		returns[day] = transform(day, rng.NormFloat64(), rng)
	}
	return returns
}

func stalePrices(_ int, z float64, rng *rand.Rand) float64 {
	if rng.Float64() < 0.6 {
		return 0
	}
	return 0.01 * z
}

func TestNastySeriesGiveSaneForecasts(t *testing.T) {
	jump := noise(300, func(_ int, z float64, _ *rand.Rand) float64 { return 0.002 * z })
	jump[269] = -0.06
	series := map[string][]float64{
		"stale prices": noise(300, stalePrices),
		"30σ jump":     jump,
		"only gains":   noise(300, func(_ int, z float64, _ *rand.Rand) float64 { return 0.01 + 1e-4*math.Abs(z) }),
	}
	for name, returns := range series {
		for _, model := range garchFamily {
			for _, density := range []string{"normal", "skewt"} {
				spec := testCase{Model: model, P: 1, Q: 1, Shock: density}
				t.Run(fmt.Sprint(name, "/", model, "/", density), func(t *testing.T) { wantSaneForecasts(t, spec, returns) })
			}
		}
	}
}

func wantSaneForecasts(t *testing.T, spec testCase, returns []float64) {
	e, f := NewEstimator(spec.Spec()), NewFilter(spec.Spec())
	for day := 250; day <= len(returns); day += 5 {
		window := returns[day-250 : day]
		fit := e.Fit(window)
		forecast := f.Run(fit.Params, window, nil)
		quantile, _ := spec.Spec().Distribution(fit.Params, 1).Risk(0.99)
		spread := floats.Max(window) - floats.Min(window)
		if risk := quantile * forecast.Sigma; !(risk > stat.StdDev(window, nil)/2 && risk < 3*spread) {
			t.Errorf("day %d: VaR about the mean is %v, from %+v", day, risk, fit)
		}
		wantNear(t, "mean", forecast.Mean, stat.Mean(window, nil), spread/4)
	}
}

func TestADegenerateTIsReplacedAndReported(t *testing.T) {
	window := noise(250, stalePrices)
	for _, model := range garchFamily {
		spec := testCase{Model: model, P: 1, Q: 1, Shock: "normal"}
		want := NewFilter(spec.Spec()).Run(NewEstimator(spec.Spec()).Fit(window).Params, window, nil)
		spec.Shock = "t"
		fit := NewEstimator(spec.Spec()).Fit(window)
		if nu := fit.Params[len(fit.Params)-1]; fit.Status != Simplified || nu < 4 || nu > 8 {
			t.Errorf("%s: %+v, want it simplified, with ν from a kurtosis near 7.5", model, fit)
		}
		wantNear(t, model+": sigma", NewFilter(spec.Spec()).Run(fit.Params, window, nil).Sigma, want.Sigma, 0.02*want.Sigma)
	}
}

func TestAConstantWindow(t *testing.T) {
	forEveryFit(t, func(t *testing.T, spec testCase) {
		level := 0.01
		if spec.Mean.Zero {
			level = 0
		}
		window, e, f := slices.Repeat([]float64{level}, 200), NewEstimator(spec.Spec()), NewFilter(spec.Spec())
		fit := e.Fit(window)
		if fit.Status != Simplified || !math.IsNaN(fit.LogLikelihood) || floats.HasNaN(fit.Params) {
			t.Errorf("cold: %+v", fit)
		}
		residuals, path := market(200, 1), []float64{1, 1}
		forecast := f.Run(fit.Params, window, residuals)
		if f.Path([]float64{2, 2}, path); forecast != (Forecast{Mean: level}) || floats.Norm(residuals, 1) != 0 || path[1] != level {
			t.Errorf("%+v with path %v, want the constant and no risk", forecast, path)
		}
		good := e.Fit(market(200, 14))
		if fit := e.Fit(window); fit.Status != KeptLast || !slices.Equal(fit.Params, good.Params) {
			t.Errorf("warm: %+v, want the parameters of %+v", fit, good)
		}
	})
}
