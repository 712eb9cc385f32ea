package engine_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"varlab/internal/study/report"
)

// checkCoherent holds a report with ascending levels to what is true of any distribution.
func checkCoherent(t failer, report *report.Report) {
	t.Helper()
	for _, model := range report.Models {
		var below []float64
		for i, level := range model.Levels {
			valueAtRisk, es := withNext(level)
			if i%len(report.Settings.Levels) == 0 {
				below = valueAtRisk
			}
			for day, v := range valueAtRisk {
				slack := 1e-12 * math.Abs(v)
				switch {
				case math.IsNaN(v) || math.IsInf(v, 0) || math.IsInf(es[day], 0):
					t.Fatalf("%s: VaR %v and ES %v on day %d", model.Label, v, es[day], day)
				case math.IsNaN(es[day]) && level.ESReason == "" && level.Next.Reason == "":
					t.Fatalf("%s: ES is undefined on day %d, with no reason", model.Label, day)
				case es[day] < v:
					t.Fatalf("%s: ES %v is below VaR %v on day %d", model.Label, es[day], v, day)
				case v < below[day]-slack:
					t.Fatalf("%s: VaR falls from %v to %v as the level rises to %v on day %d", model.Label, below[day], v, level.Level, day)
				}
			}
			below = valueAtRisk
		}
	}
}

func TestEveryCellIsCoherentAndSeesNoFuture(t *testing.T) {
	const window, days, changed = 120, 140, 130
	returns := garchReturns(1, 2, days)
	settings := object{"input": asReturns, "window": window, "side": "both", "levels": []float64{0.6, 0.9, 0.95, 0.99}, "models": everyCell()}
	before := analyze(t, csv(returns), settings)
	checkCoherent(t, before)
	for _, model := range before.Models {
		if model.Fallbacks > 0 {
			t.Errorf("%s fell back on %d days of ordinary data", model.Label, model.Fallbacks)
		}
	}

	returns[0][changed], returns[1][changed] = -0.05, -0.04
	after := analyze(t, csv(returns), settings)
	for i, model := range after.Models {
		for j, level := range model.Levels {
			old, seen := before.Models[i].Levels[j], changed-window+1
			if !slices.Equal(level.VaR.Values[:seen], old.VaR.Values[:seen]) {
				t.Errorf("%s: changing a day altered the forecasts up to it", model.Label)
			}
		}
		if model.Levels[3].ES.Values[changed-window+1] == before.Models[i].Levels[3].ES.Values[changed-window+1] {
			t.Errorf("%s: a crash left the next day's ES as it was", model.Label)
		}
	}
}

func TestEveryCellSurvivesHostileSeries(t *testing.T) {
	const window, days = 120, 136
	hostile := map[string]func(day int, r float64, rng *rand.Rand) float64{
		"stale": func(_ int, r float64, rng *rand.Rand) float64 {
			return r * float64(rng.IntN(5)/3)
		},
		"jump after calm": func(day int, _ float64, rng *rand.Rand) float64 {
			if day == 125 {
				return -0.06
			}
			return 0.002 * rng.NormFloat64()
		},
		"constant":   func(int, float64, *rand.Rand) float64 { return 0.001 },
		"only gains": func(_ int, _ float64, rng *rand.Rand) float64 { return 0.01 + 0.001*rng.Float64() },
	}
	for name, alter := range hostile {
		t.Run(name, func(t *testing.T) {
			returns, rng, largest := garchReturns(2, 1, days), rand.New(rand.NewPCG(2, 2)), 0.0
			for day, r := range returns[0] {
				returns[0][day] = alter(day, r, rng)
				largest = max(largest, math.Abs(returns[0][day]))
			}
			report := analyze(t, csv(returns), object{"input": asReturns, "window": window, "models": everyCell()})
			checkCoherent(t, report)
			for _, model := range report.Models {
				valueAtRisk, _ := withNext(model.Levels[1])
				if worst := slices.Max(valueAtRisk); worst > 20*largest {
					t.Errorf("%s: VaR of %v where no return passes %v", model.Label, worst, largest)
				}
				if model.Fallbacks > 0 {
					wantNote(t, report, "fallback", model.Label+": ")
				}
				gains, hasMean := name == "constant" || name == "only gains", model.Model[:4] != "ewma"
				if gains && hasMean && (slices.Max(valueAtRisk) >= 0 || name == "constant" && model.Levels[1].Violations > 0) {
					t.Errorf("%s: VaR %v with %d violations on gains alone", model.Label, valueAtRisk, model.Levels[1].Violations)
				}
			}
		})
	}
}

func TestEveryCellSimulatesAHorizonNearTheSquareRootRule(t *testing.T) {
	files := csv(pricesOf(garchReturns(3, 2, 400)))
	settings := object{"window": 400, "horizon": 4, "levels": []float64{0.9}, "models": everyCell()}
	scaled := analyze(t, files, settings)
	settings["scaling"] = "simulate"
	simulated := analyze(t, files, settings)
	checkCoherent(t, simulated)
	for i, model := range simulated.Models {
		next := model.Levels[0].Next
		wantNear(t, model.Label, float64(next.ES), float64(scaled.Models[i].Levels[0].Next.ES), 0.35)
		if next.VaRStdError == nil || !(*next.VaRStdError > 0) {
			t.Errorf("%s: a simulated VaR has no standard error", model.Label)
		}
	}
}
