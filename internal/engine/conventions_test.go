package engine_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"varlab/internal/stats/diagnose"
)

func TestRollingForecastsMatchTheTextbookFormulas(t *testing.T) {
	const window = 100
	returns := garchReturns(5, 1, 700)[0] // three blocks
	z := distuv.UnitNormal.Quantile(0.95)
	for _, expanding := range []bool{false, true} {
		report := analyze(t, csv([][]float64{returns}), object{
			"input": asReturns, "window": window, "expanding": expanding, "levels": []float64{0.95}, "side": "both",
			"models": []string{"constant/normal", "constant/empirical", "ewma/normal"},
		})
		for day := window; day <= len(returns); day++ {
			past := returns[day-window : day]
			if expanding {
				past = returns[:day]
			}
			mean, sd := stat.MeanStdDev(past, nil)
			variance := floats.Dot(past, past) / float64(len(past))
			for _, r := range past {
				variance = 0.94*variance + 0.06*r*r
			}
			sorted, beyond := slices.Sorted(slices.Values(past)), len(past)/20
			for i, want := range [][2]float64{
				{z*sd - mean, z*sd + mean},
				{-sorted[beyond], sorted[len(past)-1-beyond]},
				{z * math.Sqrt(variance), z * math.Sqrt(variance)},
			} {
				for side, level := range report.Models[i].Levels {
					got, _ := withNext(level)
					wantNear(t, report.Models[i].Label+" "+level.Side, got[day-window], want[side], 1e-10)
				}
			}
		}
	}
}

func TestALossThatTiesWithHistoricalVaRIsNoViolation(t *testing.T) {
	pnl := slices.Repeat([]float64{-0.7, 0.1, 0.3, -0.7, 1.3, 0.2, -0.1}, 40)
	report := analyze(t, csv([][]float64{pnl}), object{
		"input": object{"kind": "pnl"}, "portfolio": object{"shares": object{"test": 3}}, "window": 101, "models": []string{"constant/empirical", "constant/age"},
	})
	for _, model := range report.Models {
		if level := model.Levels[0]; level.Violations != 0 || level.VaR.Values[0] != slices.Max(report.Loss.Values) {
			t.Errorf("%s: %d violations of a VaR of %v", model.Label, level.Violations, level.VaR.Values[0])
		}
	}
}

func TestHorizonsTestSeparateOrOverlappingPeriods(t *testing.T) {
	prices := pricesOf(garchReturns(6, 1, 135))
	settings := object{"window": 100, "models": []string{"ewma/normal"}}
	daily := analyze(t, csv(prices), settings).Models[0].Levels[0]
	settings["horizon"] = 10
	separate := analyze(t, csv(prices), settings)
	if got := separate.Dates; !slices.Equal(got, []string{"2001-04-12", "2001-04-22", "2001-05-02"}) {
		t.Errorf("periods begin on %v", got)
	}
	wantNear(t, "ten-day loss", separate.Loss.Values[1], 1-prices[0][120]/prices[0][110], 1e-10)
	wantNear(t, "ten-day VaR", separate.Models[0].Levels[0].VaR.Values[1], math.Sqrt(10)*daily.VaR.Values[10], 1e-12)

	settings["overlap"] = true
	overlapping := analyze(t, csv(prices), settings)
	if got := len(overlapping.Loss.Values); got != 26 {
		t.Errorf("%d overlapping periods, want 26", got)
	}
	wantNote(t, overlapping, "overlap", "invalidates")
}

func TestBetweenRefitsOnlyTheVolatilityMoves(t *testing.T) {
	files := csv(pricesOf(garchReturns(7, 1, 530)))
	daily := analyze(t, files, object{"window": 500, "models": []string{"garch/normal"}}).Models[0]
	held := analyze(t, files, object{"window": 500, "refit": 10, "models": []string{"garch/normal"}}).Models[0]
	for day, best := range daily.LogLikelihoods.Values {
		shortOfBest := best - held.LogLikelihoods.Values[day]
		if refits := day%10 == 0; refits && math.Abs(shortOfBest) > 1e-5 || !refits && !(shortOfBest > 1e-5) {
			t.Errorf("day %d: the likelihood is %g short of the maximum", day, shortOfBest)
		}
		wantNear(t, "VaR", held.Levels[0].VaR.Values[day], daily.Levels[0].VaR.Values[day], 0.1)
	}
}

func TestSwitchingTakesEachDayFromOneOfItsCells(t *testing.T) {
	returns := garchReturns(8, 1, 330)
	returns[0][305], returns[0][307], returns[0][308] = -0.05, 0.05, -0.05
	report := analyze(t, csv(returns), object{"input": asReturns, "window": 300, "models": []string{"switching", "garch/t", "garch/gpd"}})
	turbulent, used := diagnose.Turbulent(returns[0])[300:], map[int]int{}
	for day, got := range report.Models[0].Levels[1].VaR.Values {
		cell := map[bool]int{false: 1, true: 2}[turbulent[day]]
		used[cell]++
		wantNear(t, "VaR", got, report.Models[cell].Levels[1].VaR.Values[day], 0)
	}
	if len(used) != 2 {
		t.Errorf("cells used: %v", used)
	}
}

func TestUndiversifiedAddsUpTheAssetsAlone(t *testing.T) {
	files := csv(pricesOf(garchReturns(9, 2, 130)))
	valueAtRisk := func(shares object, diversified bool) []float64 {
		models := []any{object{"model": "ewma/empirical", "diversified": diversified}}
		return analyze(t, files, object{"window": 100, "portfolio": object{"shares": shares}, "models": models}).Models[0].Levels[0].VaR.Values
	}
	want := valueAtRisk(object{"A": 30}, true)
	floats.Add(want, valueAtRisk(object{"B": -10}, true))
	if got := valueAtRisk(object{"A": 30, "B": -10}, false); !floats.EqualApprox(got, want, 1e-10) {
		t.Errorf("VaR = %v, want %v", got, want)
	}
}

func TestMonteCarloConvergesToItsClosedForms(t *testing.T) {
	const paths = 200_000
	returns := garchReturns(10, 3, 250)
	linear := analyze(t, csv(pricesOf(returns)), object{"window": 250, "levels": []float64{0.99}, "models": []any{
		object{"model": "ewma/montecarlo", "nu": 5, "paths": paths}, object{"model": "ewma/t", "nu": 5},
	}})
	floats.Scale(10, returns[0]) // large enough for the lognormal to differ from the normal
	lognormal := analyze(t, csv(returns[:1]), object{
		"input": asReturns, "returns": "log", "portfolio": object{"value": 1000}, "window": 250, "levels": []float64{0.99},
		"models": []any{object{"model": "constant/montecarlo", "paths": paths}, "constant/normal"},
	})
	for i, want := range []float64{
		float64(linear.Models[1].Levels[0].Next.VaR),
		-1000 * math.Expm1(-float64(lognormal.Models[1].Levels[0].Next.VaR)/1000),
	} {
		next := slices.Concat(linear.Models[:1], lognormal.Models[:1])[i].Levels[0].Next
		if miss := math.Abs(float64(next.VaR) - want); !(miss < 4*float64(*next.VaRStdError) && *next.VaRStdError < next.VaR/100) {
			t.Errorf("VaR = %v ± %v, want %v", next.VaR, *next.VaRStdError, want)
		}
	}
}

func TestAFixedThresholdIsALossInTheUnitOfThePosition(t *testing.T) {
	returns := garchReturns(11, 1, 500)
	fit := analyze(t, csv(returns), object{
		"input": asReturns, "portfolio": object{"value": 1e6}, "window": 500, "models": []any{object{"model": "constant/gpd", "threshold": 10_000}},
	}).Models[0].Fit
	wantNear(t, "threshold", float64(fit.Params["threshold"]), 0.01, 1e-9)
	wantNear(t, "share", float64(fit.Params["tailShare"]), float64(floats.Count(func(r float64) bool { return r < -0.01 }, returns[0]))/500, 1e-12)
}

func TestStandardErrorsOfNuAgreeBetweenTheTwoWaysToFitIt(t *testing.T) {
	returns := garchReturns(12, 1, 3000)
	report := analyze(t, csv(returns), object{"input": asReturns, "window": 3000, "models": []string{"ewma/skewt", "garch/skewt"}})
	onResiduals, joint := report.Models[0].Fit, report.Models[1].Fit
	wantNear(t, "error of the skew", float64(onResiduals.StdErrors["skew"]), float64(joint.StdErrors["skew"]), 0.3)
	// The error of ν grows with its square, so compare those of 1/ν.
	inverse := func(error, nu float64) float64 { return error / nu / nu }
	wantNear(t, "error of 1/ν", inverse(float64(onResiduals.StdErrors["nu"]), float64(onResiduals.Params["nu"])),
		inverse(float64(joint.StdErrors["nu"]), float64(joint.Params["nu"])), 0.5)
}

func TestGivenForecastsAreTestedOnTheirOwnRows(t *testing.T) {
	pnl := []float64{-9, -9, 1, -3, 0.5, -2, -2.5, 1}
	negative := []float64{math.NaN(), math.NaN(), -2, -2, -2, -2, -3, -2}
	report := analyze(t, csv([][]float64{pnl, negative}, "PnL", "VaR"), object{
		"input": object{"kind": "pnl"}, "models": []any{object{"model": "given", "var": object{"0.9": "VaR"}}},
	})
	level := report.Models[0].Levels[0]
	if level.Level != 0.9 || level.Days != 6 || level.Violations != 1 || level.Next.Reason == "" || level.ESReason == "" {
		t.Errorf("level = %+v", level)
	}
	wantNote(t, report, "given-sign", "sign is turned")
	wantNote(t, report, "given-start", "2001-01-03")
}

func TestOneRegimeUsesItsDaysAlone(t *testing.T) {
	returns := garchReturns(13, 1, 1500)
	extreme := 0
	for _, marked := range diagnose.Regimes(returns[0]) {
		if marked {
			extreme++
		}
	}
	for regime, want := range map[string]int{"extreme": extreme, "normal": 1500 - extreme} {
		report := analyze(t, csv(returns), object{"input": asReturns, "regime": regime, "models": []string{"constant/normal"}})
		if report.Data.Observations != want {
			t.Errorf("%s: %d days, want %d", regime, report.Data.Observations, want)
		}
		wantNote(t, report, "regime", "hindsight")
	}
}

func TestDefaultModelsThatTheWindowCannotHoldAreLeftOutWithANote(t *testing.T) {
	report := analyze(t, csv(pricesOf(garchReturns(15, 1, 60))), object{})
	if len(report.Models) != 4 {
		t.Errorf("%d models, want the 3 without a fit and the blend", len(report.Models))
	}
	wantNote(t, report, "short-window", "window of 30 days")
}

func TestASingularCovarianceMatrixGetsANote(t *testing.T) {
	prices := pricesOf(garchReturns(14, 12, 60))
	wantNote(t, analyze(t, csv(prices), object{"window": 10}), "singular", "12 assets and only 10 days")
	wantNote(t, analyze(t, csv([][]float64{prices[0], prices[1], prices[0]}), object{}), "singular", "C is constant, or a copy")
}
