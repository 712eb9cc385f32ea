package engine_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/input/market"
)

func rangeVaR(t *testing.T, files []market.File, more object) []float64 {
	t.Helper()
	settings := object{"window": 250, "refit": 25, "levels": []float64{0.99}, "models": []string{"range/t"}}
	for key, value := range more {
		settings[key] = value
	}
	valueAtRisk, _ := withNext(analyze(t, files, settings).Models[0].Levels[0])
	return valueAtRisk
}

func TestTheRangeWorksWithEveryShockAndSeesNoFuture(t *testing.T) {
	const window, changed = 150, 165
	highs, lows, closes := barsOf(1, 170)
	for _, scaling := range []string{"sqrt", "simulate"} {
		settings := object{"window": window, "side": "both", "horizon": 2, "overlap": true, "scaling": scaling, "models": cellsThat(true)}
		before, wider := analyze(t, barFile(highs, lows, closes), settings), slices.Clone(lows)
		checkCoherent(t, before)
		wider[changed+1] *= 0.96
		for i, model := range analyze(t, barFile(highs, wider, closes), settings).Models {
			old, now, seen := before.Models[i].Levels[1].VaR.Values, model.Levels[1].VaR.Values, changed-window+1
			if !slices.Equal(old[:seen], now[:seen]) || old[seen] == now[seen] {
				t.Errorf("%s: a lower low must change the next day's VaR, and none before", model.Label)
			}
		}
	}
}

func TestHighsAndLowsAreFoundHoweverTheFileHasThem(t *testing.T) {
	highs, lows, closes := barsOf(2, 400)
	want := rangeVaR(t, barFile(highs, lows, closes), nil)
	// Before a dividend and a split, the quoted prices are higher than the adjusted ones.
	quoted := func(prices []float64) []float64 {
		prices = slices.Clone(prices)
		floats.Scale(2, prices[:300])
		floats.Scale(1.03, prices[:120])
		return prices
	}
	opens := append([]float64{closes[0]}, closes[:len(closes)-1]...)
	for name, files := range map[string][]market.File{
		"beside an adjusted close": csv([][]float64{quoted(highs), quoted(lows), quoted(closes), closes}, "High", "Low", "Close", "Adj Close"),
		"in German":                csv([][]float64{closes, lows, highs}, "Schlusskurs", "Tief", "Hoch"),
		"without telling names":    csv([][]float64{opens, highs, lows, closes}, "c1", "c2", "c3", "c4"),
	} {
		if got := rangeVaR(t, files, nil); !floats.EqualApprox(got, want, 1e-6) {
			t.Errorf("%s: the last VaR is %v, want %v", name, got[len(got)-1], want[len(want)-1])
		}
	}
}

func TestADayWithoutAUsableHighAndLowUsesItsReturn(t *testing.T) {
	const day = 390
	highs, lows, closes := barsOf(3, 400)
	with := func(high, low float64) []float64 {
		h, l := slices.Clone(highs), slices.Clone(lows)
		h[day], l[day] = high, low
		return rangeVaR(t, barFile(h, l, closes), nil)
	}
	now, last := closes[day], closes[day-1]
	want := with(math.NaN(), math.NaN())
	if slices.Equal(want, with(highs[day], lows[day])) {
		t.Fatal("the day's range has no effect")
	}
	for name, got := range map[string][]float64{
		"one missing": with(highs[day], math.NaN()), "a zero": with(highs[day], 0), "swapped": with(lows[day], highs[day]),
		"the close outside": with(0.999*now, 0.99*now), "the close repeated": with(now, now), "the two closes": with(max(now, last), min(now, last)),
		"a lost decimal point": with(10*highs[day], lows[day]),
	} {
		if !floats.EqualApprox(got, want, 1e-9) {
			t.Errorf("%s: the last VaR is %v, want %v", name, got[len(got)-1], want[len(want)-1])
		}
	}
}

func TestTheRangeFollowsTheHoldings(t *testing.T) {
	files := barFile(barsOf(4, 400))
	gains := rangeVaR(t, files, object{"side": "gain"})
	floats.Scale(2000, gains)
	for _, portfolio := range []object{
		{"weights": object{"test": -2}, "value": 1000},
		{"positions": []object{{"type": "asset", "series": "test", "value": -2000}}},
	} {
		if short := rangeVaR(t, files, object{"portfolio": portfolio}); !floats.EqualApprox(short, gains, 1e-3) {
			t.Errorf("%v loses %v where the long position gains %v", portfolio, short[0], gains[0])
		}
	}
}

func TestTheRangeIsRefusedWithoutHighsAndLows(t *testing.T) {
	highs, lows, closes := barsOf(5, 300)
	const settings = `{"models":["range/normal"]}`
	wantProblem(t, csv([][]float64{closes}), settings, "high and low")
	wantProblem(t, barFile(closes, closes, closes), settings, "high and low")
	wantProblem(t, csv(pricesOf(garchReturns(1, 2, 300))), settings, "highs and lows of one asset")
	// A day's high comes after its open, and so would be hindsight.
	wantProblem(t, csv([][]float64{closes, highs, lows, closes}, "Open", "High", "Low", "Close"), `{"input":{"columns":["Open"]},"models":["range/normal"]}`, "high and low")
}
