package engine_test

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/study/report"
)

// formulaReturns need no random numbers, so that another program can make the same. The figures expected of them are SciPy's.
func formulaReturns() []float64 {
	returns := make([]float64, 1000)
	for t := range returns {
		i := float64(t + 1)
		_, u := math.Modf(i * i * 0.6180339887498949)
		returns[t] = 0.0005 + 0.004*math.Log(u/(1-u))*(1+math.Pow(math.Sin(i/7), 2))
	}
	return returns
}

// forecastOf runs one model on all the returns, at 99%.
func forecastOf(t *testing.T, returns []float64, model object) (*report.ModelReport, float64) {
	t.Helper()
	settings := object{"input": asReturns, "window": "all", "levels": []float64{0.99}, "models": []any{model}}
	m := analyze(t, csv([][]float64{returns}), settings).Models[0]
	return m, float64(m.Levels[0].Next.VaR)
}

func wantParams(t *testing.T, m *report.ModelReport, want map[string]float64, relative float64) {
	t.Helper()
	for name, value := range want {
		wantNear(t, m.Label+": "+name, float64(m.Fit.Params[name]), value, relative)
	}
}

func TestATFittedInFull(t *testing.T) {
	m, valueAtRisk := forecastOf(t, formulaReturns(), object{"model": "constant/t", "scale": "fit"})
	wantParams(t, m, map[string]float64{"nu": 5.425415, "location": 0.00046976146, "scale": 0.0087200233}, 1e-4)
	wantNear(t, "VaR", valueAtRisk, 0.027934574, 1e-5)
	wantNear(t, "ES", float64(m.Levels[0].Next.ES), 0.036561782, 1e-5)
	// The information of a t's location is (ν + 1)/((ν + 3) b²) an observation.
	wantNear(t, "error of the location", float64(m.Fit.StdErrors["location"]), 0.00872*math.Sqrt(8.425/6.425/1000), 0.03)
	wantNear(t, "AIC", float64(m.Fit.AIC), -6257.01306, 1e-7)

	if m, _ = forecastOf(t, formulaReturns(), object{"model": "constant/t", "scale": "fit", "mean": "zero"}); m.Fit.Params["location"] != 0 {
		t.Errorf("a zero mean left the location at %v", m.Fit.Params["location"])
	}
}

func TestBlockMaximaAndReturnLevels(t *testing.T) {
	m, valueAtRisk := forecastOf(t, formulaReturns(), object{"model": "constant/gev"})
	wantParams(t, m, map[string]float64{"xi": -0.14114424, "location": 0.018277375, "scale": 0.0059467641}, 1e-4)
	wantNear(t, "VaR", valueAtRisk, 0.02658314, 1e-5)
	wantNear(t, "ES", float64(m.Levels[0].Next.ES), 0.030776882, 1e-5)
	tenYears := slices.IndexFunc(m.Fit.ReturnLevels, func(l report.ReturnLevel) bool { return l.Years == 10 })
	level := 0.018277375 - 0.0059467641/0.14114424*(math.Pow(-math.Log(1-21.0/3650), 0.14114424)-1) // the file has weekends
	wantNear(t, "ten-year level", float64(m.Fit.ReturnLevels[tenYears].Loss), level, 1e-4)
	if m, _ = forecastOf(t, formulaReturns(), object{"model": "garch/gev"}); m.Fit.ReturnLevels != nil {
		t.Error("today's volatility was taken to last for years")
	}
}

func TestAParetoTailWithStatedParameters(t *testing.T) {
	stating := func(params object) (*report.ModelReport, float64) {
		return forecastOf(t, formulaReturns(), object{"model": "constant/gpd", "params": params})
	}
	m, _ := stating(object{"xi": 0.2})
	wantParams(t, m, map[string]float64{"tailScale": 0.0051940624}, 1e-5)
	m, _ = stating(object{"tailScale": 0.009})
	wantParams(t, m, map[string]float64{"xi": -0.28534231}, 1e-5)
	_, valueAtRisk := stating(object{"xi": 0.3, "tailScale": 0.005, "threshold": 0.016, "tailShare": 0.044})
	wantNear(t, "VaR", valueAtRisk, 0.016+0.005/0.3*(math.Pow(0.01/0.044, -0.3)-1), 1e-9)
	// Far more than that share of the losses lie above this threshold. The VaR below the tail must not pass it.
	m, valueAtRisk = stating(object{"xi": 0.3, "tailScale": 0.005, "threshold": 0.016, "tailShare": 0.004})
	wantNear(t, "VaR below the tail", valueAtRisk, 0.016, 1e-9)
	wantNear(t, "ES below the tail", float64(m.Levels[0].Next.ES), 0.016+0.4*0.005/(1-0.3), 1e-9)
}

func TestStatedGARCHAndTheVolatilityAhead(t *testing.T) {
	returns := formulaReturns()[:12] // nothing is estimated, so any window will do
	for _, p := range [][3]float64{{2e-6, 0.13, 0.86}, {0, 0.06, 0.94}, {0.02, 0.13, 0.86}} {
		omega, alpha, beta := p[0], p[1], p[2]
		variance := omega + (alpha+beta)*floats.Dot(returns, returns)/12
		for _, r := range returns {
			variance = omega + alpha*r*r + beta*variance
		}
		m, valueAtRisk := forecastOf(t, returns, object{"model": "garch/normal", "mean": "zero", "params": object{"omega": omega, "alpha1": alpha, "beta1": beta}})
		wantNear(t, "VaR", valueAtRisk, 2.3263478740408408*math.Sqrt(variance), 1e-10)
		for _, sigma := range m.Fit.VolatilityAhead.Values {
			wantNear(t, "volatility ahead", sigma*sigma, variance, 1e-10)
			variance = omega + (alpha+beta)*variance
		}
		if len(m.Fit.VolatilityAhead.Values) != 250 || m.Fit.Parameters != 0 || m.Fit.StdErrors["omega"].Defined() {
			t.Errorf("%d days ahead, %d parameters estimated, errors %v", len(m.Fit.VolatilityAhead.Values), m.Fit.Parameters, m.Fit.StdErrors)
		}
	}
}

func TestTheVolatilityAheadGoesFromTomorrowToTheLongRun(t *testing.T) {
	returns := garchReturns(4, 1, 1500)[0]
	for _, model := range []object{{"model": "gjr/normal"}, {"model": "egarch/normal"}, {"model": "aparch/normal"}, {"model": "garch/normal", "p": 2, "q": 2}, {"model": "cgarch/normal", "params": object{"rho": 0.96}}} {
		model["mean"] = "zero"
		m, valueAtRisk := forecastOf(t, returns, model)
		wantNear(t, m.Label+" tomorrow", m.Fit.VolatilityAhead.Values[0], valueAtRisk/2.3263478740408408, 1e-9)
		wantNear(t, m.Label+" in a year", m.Fit.VolatilityAhead.Values[249], float64(m.Fit.LongRunVolatility), 0.01)
	}
}

func TestTheVolatilityAheadStartsTomorrowWhateverWasLastFitted(t *testing.T) {
	files := csv(pricesOf(garchReturns(4, 2, 600)))
	models := []any{object{"model": "garch/normal", "mean": "zero"}, object{"model": "dcc/normal", "mean": "zero"}, object{"model": "factor/normal", "mean": "zero"}}
	for _, m := range analyze(t, files, object{"window": 500, "refit": 70, "levels": []float64{0.99}, "models": models}).Models {
		wantNear(t, m.Label, m.Fit.VolatilityAhead.Values[0], float64(m.Levels[0].Next.VaR)/2.3263478740408408, 1e-9)
	}
	params := object{"A.omega": 2e-5, "A.alpha1": 0.1, "A.beta1": 0.7, "B.omega": 9e-5, "B.alpha1": 0.2, "B.beta1": 0.7, "A/B.rho": 0.5}
	copula := object{"model": "copula", "filtered": true, "params": params}
	m := analyze(t, files, object{"window": "all", "models": []any{copula}}).Models[0]
	wantNear(t, "in the long run", m.Fit.VolatilityAhead.Values[249], math.Sqrt(0.01*0.01+0.03*0.03+0.01*0.03)/2, 1e-9)
}

// A maximum stays one when any of its parameters is held there, so that tests every search that is left.
func TestStatingWhatWasFittedChangesNothing(t *testing.T) {
	highs, lows, closes := barsOf(2, 700)
	files := barFile(highs, lows, closes)
	models := []object{
		{"model": "constant/normal"}, {"model": "constant/skewt"}, {"model": "constant/t", "scale": "fit"}, {"model": "constant/gev"}, {"model": "constant/gpd"},
		{"model": "ewma/cornish-fisher", "lambda": "fit", "mean": "constant"}, {"model": "garch/gev"}, {"model": "garch/t", "mean": object{"ar": 1}}, {"model": "gjr/skewt"},
		{"model": "egarch/ged"}, {"model": "aparch/normal"}, {"model": "cgarch/normal"}, {"model": "range/t"},
		{"model": "caviar"}, {"model": "caviar", "form": "indirect"},
	}
	for _, model := range models {
		run := func(stated object) (valueAtRisk float64, params object) {
			asked := maps.Clone(model)
			if asked["params"] = stated; stated["lambda"] != nil {
				delete(asked, "lambda")
			}
			m := analyze(t, files, object{"window": "all", "levels": []float64{0.97}, "portfolio": object{"shares": object{"Close": -30}}, "models": []any{asked}}).Models[0]
			fit, params := m.Levels[0].Fit, object{}
			if m.Fit != nil {
				fit = &report.LevelFit{Params: m.Fit.Params}
			}
			for name, value := range fit.Params {
				if ownScale := fit.Params["location"] != 0 || fit.Params["threshold"] != 0; !ownScale || name != "mu" && name != "sigma" {
					params[name] = float64(value)
				}
			}
			if m.Fallbacks > 0 || slices.Contains(warningsOf(m.Levels[0]), "fallback") {
				t.Errorf("%v with %v fell back", model, stated)
			}
			return float64(m.Levels[0].Next.VaR), params
		}
		want, fitted := run(object{})
		got, _ := run(fitted)
		wantNear(t, jsonOf(t, model)+" with all stated", got, want, 1e-6)
		for name, value := range fitted {
			got, params := run(object{name: value})
			if wantNear(t, jsonOf(t, model)+" with "+name+" stated", got, want, 2e-3); params[name] != value {
				t.Errorf("%v reports %v for %s, which was stated as %v", model, params[name], name, value)
			}
		}
	}
}

func TestTheRestIsFittedAroundAStatedParameter(t *testing.T) {
	returns := garchReturns(4, 1, 800)[0]
	likelihood := func(params object) (*report.ModelReport, float64) {
		m, _ := forecastOf(t, returns, object{"model": "gjr/normal", "params": params})
		return m, float64(m.Fit.LogLikelihood)
	}
	m, best := likelihood(object{"alpha1": 0.03})
	for _, name := range []string{"mu", "omega", "gamma1", "beta1"} {
		for _, factor := range []float64{0.97, 1.03} {
			moved := object{}
			for other, value := range m.Fit.Params {
				moved[other] = float64(value)
			}
			moved[name] = factor * float64(m.Fit.Params[name])
			if _, value := likelihood(moved); value >= best {
				t.Errorf("%v has the log-likelihood %v, above the fit's %v", moved, value, best)
			}
		}
		if !m.Fit.StdErrors[name].Defined() {
			t.Errorf("%s has no error: %s", name, m.Fit.Reasons[name])
		}
	}
}

func TestARollingFitAroundAStatedParameterEndsWhereAFreshOneDoes(t *testing.T) {
	returns := garchReturns(4, 1, 640)[0]
	for _, name := range []string{"gjr/t", "egarch/normal", "aparch/normal"} {
		model := object{"model": name, "params": object{"beta1": 0.88}}
		asked := object{"input": asReturns, "window": 600, "models": []any{model}}
		rolled := analyze(t, csv([][]float64{returns}), asked)
		fresh, _ := forecastOf(t, returns[40:], model)
		wantNear(t, name, float64(rolled.Models[0].Fit.LogLikelihood), float64(fresh.Fit.LogLikelihood), 1e-7)
	}
}

func TestImpossibleParametersAreRefused(t *testing.T) {
	files := csv(pricesOf(garchReturns(1, 2, 300)))
	for model, text := range map[string]string{
		`"garch/normal", "params": {"alpha1": 0.2, "beta1": 0.81}`:     "explode",
		`"gjr/normal", "params": {"gamma1": 0.5, "beta1": 0.8}`:        "explode",
		`"gjr/normal", "params": {"alpha1": 0.1, "gamma1": -0.2}`:      "could turn negative",
		`"gjr/normal", "params": {"alpha1": -0.1}`:                     "could turn negative",
		`"garch/normal", "params": {"omega": -1e-9}`:                   "omega may not be negative",
		`"garch/normal", "params": {"beta1": -0.1}`:                    "beta1 must lie between 0 and 1",
		`"garch/normal", "params": {"alpha": 0.1}`:                     "It has mu, omega, alpha1, beta1",
		`"garch/normal", "params": {"alpha2": 0.1}`:                    `no parameter "alpha2"`,
		`"garch/normal", "mean": "zero", "params": {"mu": 0.1}`:        `no parameter "mu"`,
		`"garch/normal", "params": {"omega": "2e-6"}`:                  "a map from parameter to number",
		`"garch/t", "params": {"nu": 2}`:                               "from 2.05 to 500",
		`"garch/t", "nu": 5, "params": {"nu": 6}`:                      "Remove one",
		`"garch/t", "scale": "fit"`:                                    `no option "scale"`,
		`"constant/t", "params": {"scale": 0.01}`:                      `no parameter "scale"`,
		`"constant/normal", "params": {"sigma": 0}`:                    "must be above 0",
		`"constant/empirical", "params": {"sigma": 0.01}`:              "would change nothing",
		`"constant/skewt", "params": {"skew": 1}`:                      "below 1",
		`"ewma/normal", "mean": {"ar": 1}, "params": {"ar1": 1}`:       "ar1 must lie between",
		`"garch/t","mean":{"ar":2},"params":{"ar1":0.9,"ar2":0.9}`:     "the mean would explode",
		`"garch/t", "diversified": false, "params": {"omega": 2e-6}`:   "that of them all together",
		`"caviar", "params": {"beta2": 1}`:                             "explode",
		`"caviar", "form": "indirect", "params": {"beta3": -0.1}`:      "negative",
		`"ccc/normal", "mean": "removed"`:                              "cannot be removed",
		`"blend", "of": [{"model": "garch/t", "params": {"xi": 0.1}}]`: `no parameter "xi"`,
	} {
		wantProblem(t, files, `{"models": [{"model": `+model+`}]}`, text)
	}
}

func TestAStatedSizeIsOfTheHoldingsAlone(t *testing.T) {
	files := csv(pricesOf(garchReturns(1, 2, 300)))
	holding := func(a, b, value float64) object {
		return object{"portfolio": object{"weights": object{"A": a, "B": b}, "value": value}}
	}
	asked := holding(0.5, 0.5, 100)
	asked["window"], asked["alternatives"] = "all", []any{holding(0.5, 0.5, 300), holding(0.9, 0.1, 100)}
	asked["models"] = []any{object{"model": "constant/normal", "params": object{"mu": 0, "sigma": 0.02}}}
	others := analyze(t, files, asked).Alternatives
	wantNear(t, "three times as much", float64(others[0].Levels[1].VaR), 300*0.02*2.3263478740408408, 1e-9)
	if mix := others[1].Levels[1]; mix.VaR.Defined() || !strings.Contains(mix.Reason, "σ (volatility)") {
		t.Errorf("another mix has the VaR %v, and the reason %q", mix.VaR, mix.Reason)
	}
	asked["models"] = []any{object{"model": "garch/normal", "params": object{"mu": 0, "alpha1": 0.1}}}
	if mix := analyze(t, files, asked).Alternatives[1].Levels[1]; !mix.VaR.Defined() {
		t.Errorf("parameters without a unit suit any holdings, but: %s", mix.Reason)
	}
}

func TestAnAssetsStatedGARCHStandsHoweverUnlikeItsWindow(t *testing.T) {
	params := object{"A.omega": 0.09, "A.alpha1": 0, "A.beta1": 0}
	copula := object{"model": "copula", "filtered": true, "params": params}
	models := []any{object{"model": "dcc/normal", "params": params}, copula}
	asked := object{"window": "all", "portfolio": object{"weights": object{"A": 1}}, "models": models}
	for _, m := range analyze(t, csv(pricesOf(garchReturns(1, 2, 300))), asked).Models {
		wantNear(t, m.Label, m.Fit.VolatilityAhead.Values[0], 0.3, 1e-9)
	}
}

func TestACopulaDividesItsRiskByItsOwnMarginsAndCorrelations(t *testing.T) {
	params := object{"A.sigma": 0.01, "B.sigma": 0.03, "A/B.rho": -0.5}
	models := []any{object{"model": "copula", "margins": "normal", "mean": "zero", "params": params}}
	r := analyze(t, csv(pricesOf(garchReturns(1, 2, 300))), object{"window": "all", "models": models})
	parts := r.Decomposition.Levels[0].Recommended
	wantNear(t, "A's share", float64(parts.Assets[0].Component.VaR/parts.Total.VaR), (1-1.5)/(1-2*1.5+9), 1e-9)
}

func TestASweepOverLossesIsRefused(t *testing.T) {
	wantProblem(t, csv(pricesOf(garchReturns(1, 1, 50))), `{"sweep": [{"lossAbove": [[0.01], [0.02]]}]}`, "no chances")
}

func TestHistoricalSimulationWithTheMeanRemoved(t *testing.T) {
	returns := formulaReturns()
	_, valueAtRisk := forecastOf(t, returns, object{"model": "constant/empirical", "mean": "removed"})
	wantNear(t, "VaR", valueAtRisk, stat.Mean(returns, nil)-slices.Sorted(slices.Values(returns))[10], 1e-12)
}

func TestPlainCornishFisher(t *testing.T) {
	const x, skew, kurtosis = 2.3263478740408408, 1.5, 14.0 // of the losses
	params := object{"mu": 0, "sigma": 0.01, "skewness": -skew, "excessKurtosis": kurtosis}
	m, valueAtRisk := forecastOf(t, formulaReturns(), object{"model": "constant/cornish-fisher", "shrink": false, "params": params})
	wantNear(t, "VaR", valueAtRisk, 0.01*(x+skew/6*(x*x-1)+kurtosis/24*(x*x*x-3*x)-skew*skew/36*(2*x*x*x-5*x)), 1e-12)
	if !slices.Contains(warningsOf(m.Levels[0]), "cornish-fisher") {
		t.Error("no warning outside the domain")
	}
	if m, _ = forecastOf(t, formulaReturns(), object{"model": "constant/cornish-fisher", "shrink": false}); len(warningsOf(m.Levels[0])) > 0 {
		t.Errorf("%v inside the domain", warningsOf(m.Levels[0]))
	}
}

func TestActualReturnsOverTheHorizon(t *testing.T) {
	prices, actual := pricesOf(garchReturns(5, 2, 400)), object{"window": 300, "horizon": 10, "scaling": "actual", "levels": []float64{0.95}}
	var gains []float64
	for end := 110; end <= 400; end++ {
		gains = append(gains, 30*prices[0][400]*(prices[0][end]/prices[0][end-10]-1)-10*prices[1][400]*(prices[1][end]/prices[1][end-10]-1))
	}
	mean, deviation := stat.MeanStdDev(gains, nil)
	for _, returns := range []string{"simple", "log"} {
		actual["returns"], actual["portfolio"] = returns, object{"shares": object{"A": 30, "B": -10}}
		r := analyze(t, csv(prices), actual)
		if len(r.Models) != 2 {
			t.Fatalf("%d default models, want the two with a constant volatility", len(r.Models))
		}
		wantNear(t, "normal", float64(r.Models[0].Levels[0].Next.VaR), 1.6448536269514722*deviation-mean, 1e-9)
		wantNear(t, "historical", float64(r.Models[1].Levels[0].Next.VaR), -slices.Sorted(slices.Values(gains))[14], 1e-9)
		fit := r.Models[0].Fit
		wantNear(t, "a day's long-run volatility", float64(fit.LongRunVolatility), fit.VolatilityAhead.Values[0], 1e-9)
		if fit.StdErrors["mu"].Defined() || fit.AIC.Defined() || fit.Reasons["mu"] == "" {
			t.Errorf("overlapping returns were taken to be independent: %v, %v", fit.StdErrors, fit.Criteria)
		}
	}
	for text, model := range map[string]any{
		"t-GARCH goes from one day to the next": "garch/t",
		"of a block to be independent":          "constant/gev",
		"stated σ (volatility) for one day":     object{"model": "constant/normal", "params": object{"sigma": 0.01}},
	} {
		actual["models"] = []any{"constant/empirical", model}
		wantProblem(t, csv(prices), jsonOf(t, actual), text)
	}

	// A long call cannot lose more than it is worth, as it would by the square root of time.
	actual["models"], actual["portfolio"] = []string{"constant/empirical"}, holdingsOf(leg{1, 100, 100, 0.05})
	delete(actual, "returns")
	r := analyze(t, csv(prices[:1]), actual)
	wantNear(t, "the call's VaR", float64(r.Models[0].Levels[0].Next.VaR), float64(r.Positions[0].Value), 0.1)
}
