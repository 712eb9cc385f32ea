package backtest

import (
	"bytes"
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"
)

type reporter interface {
	Helper()
	Errorf(format string, args ...any)
}

// wantSound checks that every test has finite figures or a reason, that Quick
// agrees with Full, and that all of it survives JSON.
func wantSound(t reporter, s Series) {
	t.Helper()
	for name, test := range everyTest([]Series{s}, usual) {
		computed := test.Statistic.Defined() && isProbability(test.P) && isProbability(test.DecidingP())
		if test.Verdict == Untested && test.Reason == "" || test.Verdict != Untested && !computed || test.Verdict == "" {
			t.Errorf("%s: %+v", name, test)
		}
	}
	type report struct {
		Result
		Joint      JointTests
		Capital    Capital
		Comparison Comparison
	}
	before, after := report{Full(s, usual), Joint([]Series{s}, usual), Basel(Series{Level: BaselLevel, Loss: s.Loss, VaR: s.VaR}), compare(s, s)}, report{}
	wantSameConclusions(t, s, usual)
	text, err := json.Marshal(before)
	if err == nil {
		err = json.Unmarshal(text, &after)
	}
	if again, _ := json.Marshal(after); err != nil || !bytes.Equal(text, again) {
		t.Errorf("JSON round trip: %v\n%s\n%s", err, text, again)
	}
}

func TestExtremeCountsGiveFiguresOrReasons(t *testing.T) {
	for _, days := range []int{0, 1, 2, 6, 11, 60, 250} {
		for _, k := range []int{0, 1, 2, days - 1, days} {
			if k < 0 || k > days {
				continue
			}
			s := violatedOn(days, 0.99, spread(k, days)...)
			wantSound(t, s)
			s.ES, s.PIT = slices.Repeat([]float64{1.5}, days), slices.Repeat([]float64{1}, days)
			for _, day := range s.Violations() {
				s.PIT[day] = 0
			}
			wantSound(t, s)
		}
	}
}

func TestAnySeriesGivesFiguresOrReasons(t *testing.T) {
	odd := []float64{-1, 0, 0.5, 1, 1, 2, 1e9}
	rapid.Check(t, func(t *rapid.T) {
		days := rapid.IntRange(0, 70).Draw(t, "days")
		column := func(name string, values ...float64) []float64 {
			return rapid.SliceOfN(rapid.SampledFrom(values), days, days).Draw(t, name)
		}
		wantSound(t, Series{
			Level: rapid.SampledFrom([]float64{0.51, 0.95, 0.999999}).Draw(t, "level"),
			Loss:  column("loss", odd...), VaR: column("var", odd...), DeepVaR: column("deep", odd...),
			ES: column("es", append(odd, math.NaN())...), PIT: column("pit", -0.2, 0, 0.03, 0.97, 1),
		})
	})
}

func TestLongSeriesDoesNotUnderflow(t *testing.T) {
	s := trueModel(100_000, 0.99, 3)
	for name, test := range everyTest([]Series{s}, usual) {
		if p := test.DecidingP(); !(p > 0.01 && p <= 1) {
			t.Errorf("%s: %+v", name, test)
		}
	}
}

func TestVerdictNamesTheFault(t *testing.T) {
	for want, violations := range map[Fault][]int{
		"":        spread(10, 1000),
		TooMany:   spread(25, 1000),
		TooFew:    spread(2, 1000),
		Clustered: {100, 101, 102, 103, 500, 501, 502, 900, 901, 902},
	} {
		if r := Quick(violatedOn(1000, 0.99, violations...), usual); r.Fault != want || (r.Verdict == Pass) != (want == "") {
			t.Errorf("%s (%q), want %q", r.Verdict, r.Fault, want)
		}
	}
	if r := Quick(violatedOn(250, 0.99, 20, 60, 100, 101, 150, 200), usual); r.Fault != RateAndTiming {
		t.Errorf("six violations with one pair: %q", r.Fault)
	}
	if r := Quick(violatedOn(1000, 0.9, spread(100, 1000)...), usual); r.Fault != TooEven {
		t.Errorf("a violation every tenth day: %q", r.Fault)
	}
}

func TestTieByRoundingIsNoViolation(t *testing.T) {
	prices := []float64{4.18, 4.15, 4.12, 4.09, 104.18, 104.15, 600_000.18, 600_000.15}
	var drops []float64 // each is three cents, and they differ in their last digits
	for _, i := range []int{0, 1, 2, 4, 6} {
		drops = append(drops, prices[i]-prices[i+1])
	}
	if slices.Min(drops) == slices.Max(drops) {
		t.Fatal("the drops do not differ")
	}
	s := Series{Level: 0.99, Loss: slices.Repeat(drops, 60), VaR: slices.Repeat([]float64{slices.Min(drops)}, 300)}
	s.Loss[7], s.VaR[7] = 0, -1e-19 // a VaR of zero, standardised and scaled back
	s.Loss[100] = 0.030001
	rates := Running(s, usual.Size).Rate
	bands, _ := countBands([]Series{s})
	counts := []int{
		Quick(s, usual).Violations, Basel(s).Violations, int(RollingViolations(s)[299]),
		int(math.Round(300 * rates[299])), bands[1],
	}
	if !slices.Equal(counts, []int{1, 1, 1, 1, 1}) {
		t.Errorf("counts of violations %v", counts)
	}
}

func TestLossEqualToTheVaRIsNoViolation(t *testing.T) {
	if got := (Series{Loss: []float64{1, 1.01, -1}, VaR: []float64{1, 1, -2}}).Violations(); !slices.Equal(got, []int{1, 2}) {
		t.Errorf("violations %v", got)
	}
}

func TestBerkowitzKeepsALossOrAGainFarInTheTail(t *testing.T) {
	for _, sigmas := range []float64{20, -20} {
		loss, _ := garch(500, seeded(1).NormFloat64)
		loss[250] = sigmas
		scores, outside := normalForecast(loss, 0.99, func(int) float64 { return 1 }).normalScores()
		if !floats.EqualApprox(scores, loss, 1e-9) || outside > 0 {
			t.Errorf("%vσ becomes %v", sigmas, scores[250])
		}
	}
}

func TestSizeMovesTheVerdict(t *testing.T) {
	s := violatedOn(1000, 0.99, spread(18, 1000)...)
	if strict, lax := Quick(s, usual), Quick(s, Options{Size: 0.01}); strict.Verdict != Reject || lax.Verdict != Pass {
		t.Errorf("at 5%%: %s, at 1%%: %s", strict.Verdict, lax.Verdict)
	}
	loss, volatility := garch(500, seeded(1).NormFloat64)
	if dq := Full(normalForecast(loss, 0.95, scaled(volatility, 0.5)), Options{Size: 0.001}).Tests["dq"]; dq.Verdict != Reject {
		t.Errorf("the draws cannot resolve a small size: %+v", dq)
	}
}

func TestOverlapGivesStatisticsButNoVerdict(t *testing.T) {
	s := trueModel(500, 0.95, 1)
	s.Overlapping = true
	for name, test := range everyTest([]Series{s}, usual) {
		if test.Verdict != Untested || !test.Statistic.Defined() || !strings.Contains(test.Reason, "overlap") {
			t.Errorf("%s: %+v", name, test)
		}
	}
	if got := Quick(s.Slice(0, 250), usual).Verdict; got != Untested {
		t.Errorf("verdict %s", got)
	}
}

func TestDaysWithoutESAreLeftOut(t *testing.T) {
	s := trueModel(1000, 0.95, 1)
	var keep []int
	for day := range s.Loss {
		if day%4 > 0 {
			keep = append(keep, day)
		} else {
			s.ES[day] = math.NaN()
		}
	}
	got, want := Full(s, usual).Tests["acerbiSzekelyUnconditional"], Full(s.Select(keep), usual).Tests["acerbiSzekelyUnconditional"]
	wantClose(t, "Z2", got.Statistic, float64(want.Statistic), 1e-12)
	if !strings.Contains(got.Note, "250 days") || want.Note != "" {
		t.Errorf("notes %q and %q", got.Note, want.Note)
	}
}

func TestConstantVaRCostsDQADegreeOfFreedom(t *testing.T) {
	if dq := Full(violatedOn(500, 0.95, spread(25, 500)...), usual).Tests["dq"]; dq.DF != 5 || dq.Note == "" {
		t.Errorf("%+v", dq)
	}
}

func TestMultilevelTakesLevelsInAnyOrder(t *testing.T) {
	low, high := trueModel(500, 0.95, 1), trueModel(500, 0.99, 1)
	ordered, shuffled := Joint([]Series{low, high}, usual)["multilevel"], Joint([]Series{high, low, high}, usual)["multilevel"]
	if ordered.Statistic != shuffled.Statistic || shuffled.DF != 2 {
		t.Errorf("%+v and %+v", ordered, shuffled)
	}
	wantClose(t, "one level", Joint([]Series{low}, usual)["multilevel"].Statistic, float64(Quick(low, usual).Tests["kupiec"].Statistic), 1e-9)
}
