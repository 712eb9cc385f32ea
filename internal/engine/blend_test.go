package engine_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/input/market"
	"varlab/internal/study/report"
)

var blendAlone = []string{"blend"}

func headline(t *testing.T, files []market.File, settings object) *report.LevelReport {
	t.Helper()
	settings["models"], settings["levels"] = blendAlone, []float64{0.99}
	return analyze(t, files, settings).Models[0].Levels[0]
}

// movingAverage returns e + θ e₋₁ for normal e of deviation 1%.
func movingAverage(theta float64, days int) [][]float64 {
	rng, returns, last := rand.New(rand.NewPCG(3, 3)), make([]float64, days), 0.0
	for day := range returns {
		e := 0.01 * rng.NormFloat64()
		returns[day], last = e+theta*last, e
	}
	return [][]float64{returns}
}

func TestTheBlendIsTheHeadlineAndBeatsTGarchOnTheOpeningSample(t *testing.T) {
	text, err := os.ReadFile("../../web/samples/sp500.csv")
	if err != nil {
		t.Fatal(err)
	}
	report := analyze(t, []market.File{{Name: "sp500.csv", Data: text}}, object{})
	garch, blend := report.Models[3], report.Models[5]
	for i, comparison := range report.Comparisons {
		if recommended := comparison.Recommended; recommended.Model != 5 || !strings.Contains(recommended.Reason, "highs and lows of the last 2,500 and 500 days") {
			t.Errorf("at %v: %+v", comparison.Level, recommended)
		}
		if warnings := warningsOf(blend.Levels[i]); warnings != nil {
			t.Errorf("at %v it is warned of as %v", comparison.Level, warnings)
		}
		if ratio := blend.Levels[i].QuantileLoss / garch.Levels[i].QuantileLoss; ratio > 0.97 {
			t.Errorf("at %v its quantile loss is %v of t-GARCH's", comparison.Level, ratio)
		}
		for key, test := range blend.Levels[i].Tests {
			if !test.Statistic.Defined() {
				t.Errorf("at %v the test %s is not run: %s", comparison.Level, key, test.Reason)
			}
		}
	}
	if !blend.Tests["berkowitz"].P.Defined() || len(blend.Members) != 3 || blend.Members[0].Fit == nil {
		t.Errorf("it lacks a test of its distribution, or its members' fits: %+v", blend.Members)
	}
}

func TestABlendOfTheUsersModelsIsTheirAverage(t *testing.T) {
	members := []any{"constant/empirical", object{"model": "garch/t", "nu": 5, "window": 200}, "dcc/normal"}
	report := analyze(t, csv(pricesOf(garchReturns(1, 2, 300))), object{
		"window": 250, "side": "both", "portfolio": object{"shares": object{"A": 3, "B": -1}}, "models": append(slices.Clone(members), object{"model": "blend", "of": members}),
	})
	for i, level := range report.Models[3].Levels {
		valueAtRisk, es := withNext(level)
		floats.Scale(3, valueAtRisk)
		floats.Scale(3, es)
		for _, member := range report.Models[:3] {
			v, s := withNext(member.Levels[i])
			floats.Sub(valueAtRisk, v)
			floats.Sub(es, s)
		}
		if off := floats.Norm(valueAtRisk, 1) + floats.Norm(es, 1); !(off < 1e-9) {
			t.Errorf("%s at %v is off by %v", level.Side, level.Level, off)
		}
	}
}

func TestWhatCannotBeAveragedIsRefused(t *testing.T) {
	files := csv(pricesOf(garchReturns(1, 2, 150)))
	for of, says := range map[string]string{
		`[]`: "a list of 1 to 20", `"garch/t"`: "a list of 1 to 20", `[5]`: "5 is neither", `["garch/x"]`: "There is no model",
		`["caviar"]`: "caviar is not one", `["blend"]`: "blend is not one", `[{"model":"ewma/t","nu":1}]`: "The option nu",
		`[{"model":"ewma/t","diversified":false}]`: "whole of the holdings", `["garch/t"]`: "needs a window of at least 100", `["range/t"],"history":300`: "only one of",
	} {
		wantProblem(t, files, `{"models":[{"model":"blend","of":`+of+`}]}`, says)
	}
}

func TestTheBlendSeesItsHistoryUnlessAWindowIsSet(t *testing.T) {
	returns := garchReturns(2, 1, 3000)
	seen := func(settings object) (rows []int) {
		settings["input"], settings["models"], settings["warmUp"] = asReturns, blendAlone, 2900
		for _, member := range analyze(t, csv(returns), settings).Models[0].Members {
			rows = append(rows, member.Window)
		}
		return rows
	}
	for want, settings := range map[[3]int]object{
		{2500, 2500, 500}: {}, {300, 300, 300}: {"window": 300}, {1000, 1000, 500}: {"window": 1000}, {3000, 3000, 500}: {"window": "all"},
	} {
		if got := seen(settings); !slices.Equal(got, want[:]) {
			t.Errorf("%v: the members see %v rows", settings, got)
		}
	}
	before, _ := withNext(headline(t, csv(returns), object{"input": asReturns}))
	returns[0][2010] = -0.08
	after, _ := withNext(headline(t, csv(returns), object{"input": asReturns}))
	if next := 2010 - 500 + 1; !slices.Equal(before[:next], after[:next]) || after[next] < 1.5*before[next] {
		t.Error("a crash must raise the next day's VaR, and none before")
	}
}

func TestWithTooFewRowsTheBlendSaysWhatItFellBackOn(t *testing.T) {
	for rows, fellBack := range map[int]bool{4: true, 99: true, 100: false, 160: false} {
		files := csv(pricesOf(garchReturns(3, 1, rows)))
		report := analyze(t, files, object{"interval": 0.9, "models": blendAlone})
		wantNote(t, report, "short-window", "falls back on EWMA")
		checkCoherent(t, report)
		if reason := report.Comparisons[0].Recommended.Reason; strings.Contains(reason, "falls back on EWMA") != fellBack || report.Models[0].Levels[0].Next.VaRInterval == nil {
			t.Errorf("%d rows: %s", rows, reason)
		}
	}
}

func TestOverSeveralDaysTheBlendAllowsForReturnsThatFollowEachOther(t *testing.T) {
	const h, quantile = 10, 2.3263
	for _, theta := range []float64{-0.5, 0, 0.8} {
		report := analyze(t, csv(movingAverage(theta, 2500)), object{
			"input": asReturns, "returns": "log", "horizon": h, "window": "all", "levels": []float64{0.99}, "models": []string{"blend", "constant/normal"},
		})
		blend, textbook := report.Models[0].Levels[0], report.Models[1].Levels[0]
		wantNear(t, "the blend", float64(blend.Next.VaR), 0.01*quantile*math.Sqrt(h*(1+theta*theta)+2*(h-1)*theta), 0.12)
		wantNear(t, "the square root of time", float64(textbook.Next.VaR), 0.01*quantile*math.Sqrt(h*(1+theta*theta)), 0.05)
		if warningsOf(blend) != nil || slices.Contains(warningsOf(textbook), "serial") != (theta != 0) {
			t.Errorf("θ = %v: the warnings are %v and %v", theta, warningsOf(blend), warningsOf(textbook))
		}
	}
}

func TestOverSeveralDaysTheBlendReturnsToTheLongRunVolatility(t *testing.T) {
	for last, rises := range map[float64]bool{0.05: false, 0.0005: true} {
		returns := garchReturns(4, 1, 2000)
		for day := 1985; day < 2000; day++ {
			returns[0][day] = last * float64(1-2*(day%3%2))
		}
		over := func(scaling string) float64 {
			return float64(headline(t, csv(returns), object{"input": asReturns, "returns": "log", "window": "all", "horizon": 60, "scaling": scaling}).Next.VaR)
		}
		if ratio := over("auto") / over("sqrt"); rises && ratio < 1.15 || !rises && ratio > 0.85 {
			t.Errorf("after returns of %v it is %v of the square root of time", last, ratio)
		}
	}
}

// Nothing in the window clusters, so a fit has no reason to react.
func TestTheBlendIsNotTooLowOnTheDayAfterAPegBroke(t *testing.T) {
	returns := movingAverage(0, 720)
	floats.Scale(0.08, returns[0])
	for _, jump := range []float64{-0.15, 0.15} {
		for _, settings := range []object{{}, {"horizon": 10}, {"horizon": 10, "scaling": "simulate"}} {
			settings["input"], settings["warmUp"] = asReturns, 700
			level := headline(t, csv([][]float64{append(returns[0][:720:720], jump)}), settings)
			if recent := 2.3263 * 0.15 * math.Sqrt(0.06); float64(level.Next.VaR) < 0.6*recent || len(settings) == 2 && warningsOf(level) != nil {
				t.Errorf("after %v, with %v: a VaR of %v, warned of as %v", jump, settings, level.Next.VaR, warningsOf(level))
			}
		}
	}
}

// Over the volatility of the still days before it, the first move would count as hundreds of deviations.
func TestTheEndOfAStillSpellDoesNotBlowUpTheBlendsES(t *testing.T) {
	text, err := os.ReadFile("../../web/samples/nyse.csv")
	if err != nil {
		t.Fatal(err)
	}
	data, err := market.Read([]market.File{{Name: "nyse.csv", Data: text}}, market.Request{})
	if err != nil {
		t.Fatal(err)
	}
	const days = 1500
	ordinary := floats.DivTo(make([]float64, days), data.Values[0][1:days+1], data.Values[0][:days])
	floats.AddConst(-1, ordinary)
	clean := headline(t, csv([][]float64{ordinary}), object{"input": asReturns}).Next
	for name, c := range map[string]struct {
		from, to     int
		shrink, jump float64
	}{"a suspension": {900, 1020, 0, -0.04}, "a peg": {0, 1000, 0.03, -0.15}} {
		returns := slices.Clone(ordinary)
		floats.Scale(c.shrink, returns[c.from:c.to])
		returns[c.to] = c.jump
		// The jump counts as it was, or as ten volatilities. It is one of the 15 worst days, and the tail beyond it is another that is a third larger.
		worst := max(-c.jump, 10*float64(clean.VaR)/2.33)
		got := headline(t, csv([][]float64{returns}), object{"input": asReturns}).Next.ES
		if most := float64(clean.ES) + 7.0/3*worst/15; !(float64(got) < most) {
			t.Errorf("after %s the ES is %v, and %v without", name, got, clean.ES)
		}
	}
}

func TestTheBlendLeavesOutTheDaysBeforeAnythingMoves(t *testing.T) {
	for _, live := range []int{60, 300} {
		returns := garchReturns(1, 1, live)
		want := headline(t, csv(returns), object{"input": asReturns}).Next
		got := headline(t, csv([][]float64{append(make([]float64, 600), returns[0]...)}), object{"input": asReturns}).Next
		wantNear(t, "VaR", float64(got.VaR), float64(want.VaR), 0.1)
		wantNear(t, "ES", float64(got.ES), float64(want.ES), 0.1)
	}
}

func TestTheMoveAcrossALongGapIsLeftOut(t *testing.T) {
	returns, text := garchReturns(1, 1, 300), "Date,A\n"
	for row, price := range pricesOf(returns)[0] {
		date := time.Date(2020, 1, 1+row, 0, 0, 0, 0, time.UTC)
		if row > 280 {
			date, price = date.AddDate(0, 7, 0), 0.7*price
		}
		text += fmt.Sprintln(date.Format(time.DateOnly)+",", price)
	}
	want := analyze(t, csv([][]float64{slices.Delete(returns[0], 280, 281)}), object{"input": asReturns})
	for _, holdings := range []object{{}, {"positions": []any{object{"type": "asset", "series": "A", "value": 1}}}} {
		got := analyze(t, []market.File{{Name: "a.csv", Data: []byte(text)}}, object{"portfolio": holdings})
		wantNote(t, got, "gap", "left out")
		for i, m := range got.Models {
			wantNear(t, m.Label, float64(m.Levels[1].Next.ES), float64(want.Models[i].Levels[1].Next.ES), 1e-4)
		}
	}
}

func TestAClearMeanCountsAndCompounds(t *testing.T) {
	returns := movingAverage(0, 2500)
	floats.Scale(0.05, returns[0])
	floats.AddConst(0.0003, returns[0])
	for _, h := range []float64{1, 250} {
		got := headline(t, csv(returns), object{"input": asReturns, "window": "all", "horizon": h}).Next.VaR
		wantNear(t, "the VaR of a bond fund", float64(got), -math.Expm1(h*0.0003-2.3263*0.0005*math.Sqrt(h)), 0.12)
	}
}

func TestTheBlendIsNeverMoreThanCanBeLost(t *testing.T) {
	returns := movingAverage(0, 600)
	floats.Scale(22, returns[0])
	files := csv(pricesOf(returns))
	for _, settings := range []object{
		{"horizon": 250}, {"horizon": 250, "scaling": "sqrt"}, {"horizon": 20, "scaling": "drift"}, {"horizon": 20, "returns": "log"}, {"horizon": 20, "scaling": "simulate"},
	} {
		settings["portfolio"], settings["interval"], settings["window"] = object{"value": 1000}, 0.9, 300
		settings["input"] = object{"jumps": "keep"}
		level := headline(t, files, settings)
		if _, es := withNext(level); slices.Max(es) > 1000 || level.Next.VaR < 800 || level.Next.ESInterval.High > 1000 {
			t.Errorf("%v: VaR %v, and an ES of up to %v", settings, level.Next.VaR, slices.Max(es))
		}
	}
}

func TestWithoutABlendOneModelIsRecommendedByItsOneDayForecasts(t *testing.T) {
	for seed := range uint64(4) {
		files, picks := csv(pricesOf(garchReturns(seed, 1, 1300))), map[int]bool{}
		for _, horizon := range []int{1, 10} {
			models := []string{"ewma/t", "ewma/empirical", "ewma/gpd", "ewma/ged"}
			for _, comparison := range analyze(t, files, object{"levels": []float64{0.9, 0.95, 0.99}, "refit": 50, "horizon": horizon, "models": models}).Comparisons {
				picks[comparison.Recommended.Model] = true
			}
		}
		if len(picks) != 1 {
			t.Errorf("seed %d: the models %v are recommended", seed, picks)
		}
	}
}

func TestTheWholeSampleIsAWindow(t *testing.T) {
	files := csv(pricesOf(garchReturns(5, 1, 120)))
	if all, counted := analyze(t, files, object{"window": "all"}), analyze(t, files, object{"window": 120}); jsonOf(t, all) != jsonOf(t, counted) {
		t.Error(`"all" differs from the number of returns`)
	}
	for _, window := range []string{`"whole"`, "-1", "1", "2.5"} {
		wantProblem(t, files, `{"window":`+window+`}`, `or "all"`)
	}
}
