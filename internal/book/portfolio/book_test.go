package portfolio

import (
	"errors"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/notice"
	"varlab/internal/input/market"
)

func twoAssets() *market.Data {
	return &market.Data{
		Kind: "prices", Names: []string{"A", "B"},
		Dates:  []string{"2020-01-01", "2020-01-02", "2020-01-03", "2020-01-06"},
		Values: [][]float64{{100, 110, 99, 99}, {50, 40, 50, 55}},
	}
}

func open(t *testing.T, data *market.Data, kind string, holdings Holdings) *Book {
	t.Helper()
	book, _, err := Open(data, kind, holdings)
	if err != nil {
		t.Fatal(err)
	}
	return book
}

func wantValues(t *testing.T, what string, got []float64, want ...float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func dailyLosses(book *Book) []float64 {
	losses := make([]float64, book.Days())
	for day := range losses {
		losses[day] = book.Loss(day, 1)
	}
	return losses
}

func TestLossInMoneyIsTheChangeInValueUnderEveryKindOfReturn(t *testing.T) {
	halves := map[string]float64{"A": 0.5, "B": 0.5}
	for name, c := range map[string]struct {
		holdings Holdings
		want     []float64
	}{
		"shares":     {Holdings{Shares: map[string]float64{"A": 2, "B": -1}}, []float64{-30, 32, 5}},
		"held":       {Holdings{Weights: halves, Value: new(1000.0), Rebalance: Never}, []float64{50, -45, -50}},
		"rebalanced": {Holdings{Weights: halves, Value: new(1000.0)}, []float64{50, -75, -50}},
		"zero net":   {Holdings{Weights: map[string]float64{"A": 1, "B": -1}, Value: new(100.0)}, []float64{-30, 35, 10}},
	} {
		for _, kind := range []string{Simple, Log, Change} {
			unit, size := c.holdings.Unit()
			wantValues(t, name+" "+kind, dailyLosses(open(t, twoAssets(), kind, unit).Resized(size)), c.want...)
		}
	}
}

func TestHeldWeightsWithoutMoneyGiveThePortfoliosReturn(t *testing.T) {
	book := open(t, twoAssets(), Simple, Holdings{Rebalance: Never})
	wantValues(t, "losses", dailyLosses(book), 0.05, 1-0.995/0.95, 1-1.045/0.995)
}

func TestWindowAppliesTodaysExposuresToPastReturns(t *testing.T) {
	book := open(t, twoAssets(), Simple, Holdings{Shares: map[string]float64{"A": 2, "B": -1}})
	window := book.Window(0, 2, new([]float64))
	floats.Scale(book.Scale(2), window)
	wantValues(t, "window", window, 198*0.1-50*-0.2, 198*-0.1-50*0.25)
}

func TestLossOverSeveralDaysCompounds(t *testing.T) {
	onlyA := &market.Data{Kind: "prices", Names: []string{"A"}, Values: twoAssets().Values[:1]}
	for kind, want := range map[string]float64{Simple: 0.01, Log: -math.Log(0.99), Change: 1} {
		wantValues(t, kind, []float64{open(t, onlyA, kind, Holdings{}).Loss(0, 2)}, want)
	}
}

func TestPartsOfABookAddUpToIt(t *testing.T) {
	book := open(t, twoAssets(), Log, Holdings{Shares: map[string]float64{"A": 2, "B": -1}})
	sum := dailyLosses(book.Asset(0))
	floats.Add(sum, dailyLosses(book.Asset(1)))
	wantValues(t, "sum of parts", sum, dailyLosses(book)...)

	kept := book.Keep([]bool{true, false, true})
	wantValues(t, "kept days", dailyLosses(kept), -30, 5)
	wantValues(t, "tomorrow's exposures", kept.Exposures(2), 198, -55)
}

func TestWeightsAreNeverRescaled(t *testing.T) {
	book, notes, _ := Open(twoAssets(), Simple, Holdings{Weights: map[string]float64{"A": 30, "B": 70}})
	wantValues(t, "exposures", book.Exposures(0), 30, 70)
	if len(notes) != 1 || !strings.Contains(notes[0].Message, "add up to 100,") {
		t.Errorf("notes = %v", notes)
	}
}

func TestImpossibleHoldingsAreRefused(t *testing.T) {
	returns := &market.Data{Kind: "returns", Names: []string{"A"}, Values: [][]float64{{0.1, -0.1}}}
	_, _, sharesOfReturns := Open(returns, Simple, Holdings{Shares: map[string]float64{"A": 1}})
	_, _, ruin := Open(twoAssets(), Simple, Holdings{Weights: map[string]float64{"A": -9, "B": 10}, Rebalance: Never})
	for want, err := range map[string]error{
		"needs prices":       sharesOfReturns,
		"after 2020-01-02":   ruin,
		"cannot be combined": Holdings{Shares: map[string]float64{"A": 1}, Value: new(1.0)}.Validate(),
		"holds nothing":      Holdings{Weights: map[string]float64{"A": 0}}.Validate(),
		"negative weight":    Holdings{Value: new(-5.0)}.Validate(),
	} {
		if problem, ok := errors.AsType[*notice.Problem](err); !ok || !strings.Contains(problem.Message, want) {
			t.Errorf("got %v, want a problem that says %q", err, want)
		}
	}
}

func TestOnlyAPriceThatStopsAtZeroBoundsALoss(t *testing.T) {
	long, short := Holdings{Value: new(1000.0)}, Holdings{Shares: map[string]float64{"A": -2, "B": -1}}
	unbounded := math.Inf(1)
	for name, c := range map[string]struct {
		kind       string
		holdings   Holdings
		loss, gain float64
	}{
		"long":          {Log, long, 1000, unbounded},
		"short":         {Simple, short, unbounded, 253},
		"long, short":   {Simple, Holdings{Weights: map[string]float64{"A": 2, "B": -1}}, unbounded, unbounded},
		"log returns":   {Log, Holdings{}, unbounded, unbounded},
		"price changes": {Change, long, unbounded, unbounded},
	} {
		book := open(t, twoAssets(), c.kind, c.holdings)
		wantValues(t, name, []float64{book.MostLost(3, 1, -1), book.MostLost(3, 1, 1)}, c.loss, c.gain)
	}
}

func TestABookSaysWhatItHolds(t *testing.T) {
	pnl := twoAssets()
	pnl.Kind = market.PnL
	for want, book := range map[string]*Book{
		"equal weights in 2 series":              open(t, twoAssets(), Simple, Holdings{}),
		"equal numbers of shares in 2 series":    open(t, twoAssets(), Change, Holdings{}),
		"the sum of 2 series of profit and loss": open(t, pnl, Simple, Holdings{}),
		"a short position in B":                  open(t, twoAssets(), Simple, Holdings{Weights: map[string]float64{"A": 0, "B": -1}}),
	} {
		if book.Held != want {
			t.Errorf("got %q, want %q", book.Held, want)
		}
	}
}
