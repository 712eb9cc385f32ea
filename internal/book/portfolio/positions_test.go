package portfolio

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/list"
	"varlab/internal/input/market"
)

// smallMarket has a share, its implied volatility, a rate quoted both ways, and two yields that cross zero.
func smallMarket(days int) *market.Data {
	rng := rand.New(rand.NewPCG(1, 2))
	data := &market.Data{Kind: market.Prices, Names: []string{"S", "VOL", "EURUSD", "USDEUR", "2Y", "10Y"}, Values: make([][]float64, 6)}
	price, volatility, rate, yield := 100.0, 20.0, 1.2, 0.0
	for range days + 1 {
		for i, level := range []float64{price, volatility, rate, 1 / rate, yield, 1 + 0.8*yield + 0.01*rng.NormFloat64()} {
			data.Values[i] = append(data.Values[i], level)
		}
		price, volatility = price*(1+0.01*rng.NormFloat64()), 20+0.9*(volatility-20)+0.5*rng.NormFloat64()
		rate, yield = rate*(1+0.006*rng.NormFloat64()), 0.95*yield+0.05*rng.NormFloat64()
	}
	return data
}

func parse(t *testing.T, positions string) (h Holdings) {
	t.Helper()
	const setting = `{"currency": "USD", "rates": {"EUR": {"series": "EURUSD"}}, "curves": {"C": {"yields": {"2": "2Y", "10": "10Y"}}}, "positions": [`
	if !strings.HasPrefix(positions, `{"type"`) {
		positions = "{" + positions + "}"
	} else {
		positions = setting + positions + "]}"
	}
	if err := json.Unmarshal([]byte(positions), &h); err != nil {
		t.Fatal(err)
	}
	return h
}

const (
	foreignShares = `{"type": "asset", "series": "S", "shares": 10, "currency": "EUR"}`
	shortPut      = `{"type": "option", "series": "S", "right": "put", "quantity": -10, "moneyness": 0.98, "years": 0.1, "volatility": "VOL"}`
	foreignBond   = `{"type": "bond", "face": 5000, "coupon": 0.02, "years": 6.3, "curve": "C", "currency": "EUR"}`
	straddle      = `{"type": "option", "series": "S", "right": "put", "quantity": -1, "moneyness": 1, "years": 0.25, "volatility": 0.16},
		{"type": "option", "series": "S", "right": "call", "quantity": -1, "moneyness": 1, "years": 0.25, "volatility": 0.16}`
	mixed = foreignShares + "," + shortPut + "," + foreignBond
)

// inMoney returns a day's Window in the unit of Loss.
func inMoney(book *Book, from, day int) []float64 {
	return floats.ScaleTo(make([]float64, day-from), book.Scale(day), book.Window(from, day, new([]float64)))
}

func TestForeignSharesLoseTheirChangeInValueHoweverTheRateIsQuoted(t *testing.T) {
	data := smallMarket(8)
	value := func(row int) float64 { return 10 * data.Values[0][row] * data.Values[2][row] }
	inverse := parse(t, foreignShares)
	inverse.Rates["EUR"] = Rate{Series: "USDEUR", Inverse: true}
	for _, holdings := range []Holdings{parse(t, foreignShares), inverse} {
		for _, kind := range []string{Simple, Log} {
			book := open(t, data, kind, holdings)
			wantValues(t, "losses", []float64{book.Loss(2, 1), book.Loss(2, 5)}, value(2)-value(3), value(2)-value(7))
			wantValues(t, "scenario", inMoney(book, 1, 6)[:1], value(6)*(value(2)/value(1)-1))
			wantValues(t, "exposures and worth", append(book.Exposures(8), book.Worth()), value(8), value(8), value(8))
		}
	}
}

func TestAHedgeRemovesItsRisk(t *testing.T) {
	data := smallMarket(100)
	risk := func(data *market.Data, positions string) float64 {
		return floats.Norm(inMoney(open(t, data, Simple, parse(t, positions)), 0, 100), math.Inf(1))
	}
	pegged := *data // a foreign asset whose price stands still has only the currency's risk
	pegged.Values = append([][]float64{slices.Repeat([]float64{100}, 101)}, data.Values[1:]...)
	if open, hedged := risk(&pegged, foreignShares), risk(&pegged, foreignShares+`, {"type": "cash", "currency": "EUR", "amount": -1000}`); open < 10 || hedged > 1e-10 {
		t.Errorf("a loan takes the worst day from %v to %v", open, hedged)
	}
	// By parity, a long call and a short put are a share.
	synthetic := shortPut + "," + strings.NewReplacer(`"put"`, `"call"`, "-10", "10").Replace(shortPut)
	if open, hedged := risk(data, synthetic), risk(data, synthetic+`, {"type": "asset", "series": "S", "shares": -10}`); open < 10 || hedged > 1e-10 {
		t.Errorf("short shares take the worst day from %v to %v", open, hedged)
	}
	if hedged := risk(data, foreignBond+","+strings.Replace(foreignBond, "5000", "-5000", 1)); hedged > 1e-10 {
		t.Errorf("a bond against itself loses %v", hedged)
	}
}

func TestEachOrderOfApproximationComesCloser(t *testing.T) {
	book := open(t, smallMarket(60), Simple, parse(t, mixed))
	errorAt := func(valuation Valuation, size float64) float64 {
		var moves [][]float64
		for _, past := range book.History(0, 60).Moves {
			moves = append(moves, floats.ScaleTo(make([]float64, 60), size, past))
		}
		return floats.Distance(book.Valued(valuation).Revalue(60, Scenarios{Moves: moves}), book.Revalue(60, Scenarios{Moves: moves}), 2)
	}
	// Halving the moves quarters the error of delta, and takes that of delta-gamma to an eighth.
	for valuation, want := range map[Valuation]float64{Delta: 4, DeltaGamma: 8} {
		if got := errorAt(valuation, 0.1) / errorAt(valuation, 0.05); math.Abs(got/want-1) > 0.02 {
			t.Errorf("%s: the error shrinks %v times, want %v", valuation, got, want)
		}
		wantValues(t, "window", inMoney(book.Valued(valuation), 0, 60), book.Valued(valuation).Revalue(60, book.History(0, 60))...)
		wantValues(t, "the true loss", dailyLosses(book.Valued(valuation)), dailyLosses(book)...)
	}
}

func TestPositionsAddUpToTheirBook(t *testing.T) {
	book := open(t, smallMarket(20), Simple, parse(t, mixed+`, {"type": "cash", "amount": 5}`))
	if parts := book.PartsAtRisk(); !slices.Equal(parts, []int{0, 1, 2}) {
		t.Fatalf("at risk: %v", parts)
	}
	inMoney(book, 5, 20) // a shorter window, once remembered, must not stand in for a longer one
	ofBooks, ofParts := make([]float64, 20), make([]float64, 20)
	for part := range 3 {
		floats.Add(ofBooks, inMoney(book.Asset(part), 0, 20))
		floats.Add(ofParts, book.RevaluePart(part, 20, book.History(0, 20)))
	}
	wantValues(t, "books", ofBooks, inMoney(book, 0, 20)...)
	wantValues(t, "parts", ofParts[12:], inMoney(book, 12, 20)...)

	marked := make([]bool, 20)
	marked[3], marked[11] = true, true
	wantValues(t, "kept days", dailyLosses(book.Keep(marked)), book.Loss(3, 1), book.Loss(11, 1))
	wantValues(t, "kept scenarios", inMoney(book.Keep(marked), 0, 2), ofParts[3], ofParts[11])
}

func TestAssetsInTheBooksOwnCurrencyTakeTheFastPath(t *testing.T) {
	book := open(t, twoAssets(), Simple, parse(t, `{"type": "asset", "series": "A", "shares": 2}, {"type": "asset", "series": "B", "value": -50}, {"type": "cash", "amount": 9}`))
	if book.Nonlinear() {
		t.Error("the book is repriced")
	}
	wantValues(t, "losses", dailyLosses(book), -30, 34.5, 5)
	byValue := open(t, twoAssets(), Simple, parse(t, `{"type": "asset", "series": "A", "value": 300}, {"type": "asset", "series": "B", "value": 100}`))
	wantValues(t, "returns, not money", byValue.Series(), 0.025, -0.0125, 0.025)
	wantValues(t, "losses by value", dailyLosses(byValue), -10, 5, -10)

	returns := &market.Data{Kind: market.Returns, Names: []string{"S", "EURUSD"}, Values: [][]float64{{0.5, 0.1}, {1, 1.1}}}
	wantValues(t, "returns beside a rate", dailyLosses(open(t, returns, Simple, parse(t, `{"type": "asset", "series": "S", "value": 100, "currency": "EUR"}`))), -21)
}

func TestSharesAreWorthTheirCloseAndEarnTheAdjustedReturn(t *testing.T) {
	data := &market.Data{Kind: market.Prices, Names: []string{"A"}, Values: [][]float64{{50, 55}}, Closes: [][]float64{{100, 104}}}
	for _, holdings := range []Holdings{{Shares: map[string]float64{"A": 3}}, parse(t, `{"type": "asset", "series": "A", "shares": 3}`)} {
		book := open(t, data, Simple, holdings)
		wantValues(t, "loss and worth", []float64{book.Loss(0, 1), book.Worth()}, -30, 312)
	}
}

func TestWorthIsUndefinedWhereAPercentageWouldMislead(t *testing.T) {
	held := Holdings{Weights: map[string]float64{"A": 0.3, "B": 0.5}, Value: new(1.0), Rebalance: Never}
	wantValues(t, "bought and held, with cash", []float64{open(t, twoAssets(), Simple, held).Resized(1000).Worth()}, 200+297+550)
	for name, book := range map[string]*Book{
		"no money":   open(t, twoAssets(), Simple, Holdings{}),
		"long-short": open(t, twoAssets(), Simple, Holdings{Shares: map[string]float64{"A": 1, "B": -1.7}}),
		"options":    open(t, smallMarket(5), Simple, parse(t, mixed)),
	} {
		if !math.IsNaN(book.Worth()) {
			t.Errorf("%s: worth %v", name, book.Worth())
		}
	}
}

func TestAnOptionsBuyerCanLoseOnlyThePremium(t *testing.T) {
	book := open(t, smallMarket(5), Simple, parse(t, strings.Replace(shortPut, "-10", "10", 1)))
	premium := float64(book.Values(5)[0].Value)
	wantValues(t, "bounds", []float64{book.MostLost(5, 1, -1), book.MostLost(5, 1, 1)}, premium, 9.8*book.Levels(5)[0]-premium)
}

func TestProblemsNameThePosition(t *testing.T) {
	returns := &market.Data{Kind: market.Returns, Names: []string{"S", "VOL"}, Values: [][]float64{{0.1, 0}, {20, 21}}}
	steep := &market.Data{Kind: market.Prices, Names: []string{"2Y", "10Y"}, Values: [][]float64{{1, 1}, {3, 60}}}
	for _, c := range []struct {
		data            *market.Data
		positions, want string
	}{
		{smallMarket(9), shortPut + `, {"type": "cash", "currency": "GBP", "amount": 1}`, "Position 2 (Cash in GBP) is in GBP, and no exchange rate"},
		{smallMarket(9), `{"type": "asset", "series": "X", "value": 1, "name": "Mine"}`, `Position 1 (Mine) needs the series "X"`},
		{smallMarket(9), `{"type": "asset", "series": "2Y", "value": 1}`, "Position 1 (2Y) takes 2Y as its price, but that is 0 on row 1"},
		{smallMarket(9), `{"type": "cash", "amount": 1}`, "nothing else is at risk"},
		{smallMarket(9), `{"type": "bond", "face": 1, "years": -1, "curve": "C"}`, "Position 1 (bond) cannot have"},
		{smallMarket(9), `"positions": [` + foreignShares + "," + shortPut + "]", "Position 1 (S) is in EUR, but the results have no currency"},
		{smallMarket(9), `"curves": {"C": {"yields": {"ten": "10Y"}}}, "positions": [` + foreignBond + "]", `Position 1 is priced on the curve "C", which has the maturity "ten"`},
		{steep, `"curves": {"C": {"par": true, "yields": {"2": "2Y", "10": "10Y"}}}, "positions": [` + foreignBond + "]", "rise too steeply"},
		{returns, shortPut, "Position 1 (S put at 98%) needs the price of S"},
	} {
		if _, _, err := Open(c.data, Simple, parse(t, c.positions)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestLikelyMistakesAreAskedAbout(t *testing.T) {
	hinted, fractions := twoAssets(), smallMarket(9)
	hinted.Currencies = []string{"SEK", "USD"}
	floats.Scale(0.01, fractions.Values[1])
	upsideDown := parse(t, foreignShares)
	upsideDown.Rates["EUR"] = Rate{Series: "USDEUR"}
	for _, c := range []struct {
		data     *market.Data
		holdings Holdings
		want     string
	}{
		{smallMarket(9), parse(t, mixed), ""},
		{hinted, Holdings{}, "A seems to be in SEK, B seems to be in USD"},
		{hinted, Holdings{Weights: map[string]float64{"A": 1, "B": 0}}, ""},
		{hinted, parse(t, `{"type": "asset", "series": "A", "value": 1}`), "the results are in USD, A seems to be in SEK"},
		{smallMarket(9), upsideDown, "its name suggests EUR per USD"},
		{fractions, parse(t, shortPut), "Is it in fractions?"},
		{smallMarket(9), parse(t, strings.Replace(shortPut, `"moneyness": 0.98`, `"strike": 1200`, 1)), "Correct the strike"},
		{twoAssets(), Holdings{Weights: map[string]float64{"A": 60, "B": 40}}, "Are they in percent?"},
		{twoAssets(), Holdings{Weights: map[string]float64{"A": 3, "B": -2}}, ""},
	} {
		book, _, err := Open(c.data, Simple, c.holdings)
		if err != nil {
			t.Fatal(err)
		}
		spots := book.Doubts(c.holdings, c.data, market.Input{})
		if len(spots) != min(1, len(c.want)) || c.want != "" && !strings.Contains(spots[0].Message, c.want) {
			t.Errorf("got %v, want %q", spots, c.want)
		}
	}
}

// resampled simulates a book whose model draws the days of its window at random.
func resampled(book *Book, days, paths int) []float64 {
	rng, window, gains := rand.New(rand.NewPCG(3, 4)), book.Window(0, book.Days(), new([]float64)), make([]float64, paths)
	book.Simulate(0, book.Days(), days, func(series []float64) [][]float64 {
		for i := range series {
			series[i] = window[rng.IntN(len(window))]
		}
		return nil
	}, rand.New(rand.NewPCG(5, 6)), gains)
	floats.Scale(book.Scale(book.Days()), gains)
	return gains
}

func TestACashColumnLeavesSimulatedPathsAlone(t *testing.T) {
	stock := smallMarket(200).Values[0]
	for _, weight := range []float64{0.2, -1} {
		alone := &market.Data{Kind: market.Prices, Names: []string{"S"}, Values: [][]float64{stock}}
		withCash := &market.Data{Kind: market.Prices, Names: []string{"S", "Cash"}, Values: [][]float64{stock, slices.Repeat([]float64{1}, 201)}}
		want := resampled(open(t, alone, Simple, Holdings{Weights: map[string]float64{"S": weight}}), 250, 20)
		wantValues(t, "paths", resampled(open(t, withCash, Simple, Holdings{Weights: map[string]float64{"S": weight, "Cash": 1 - weight}}), 250, 20), want...)
	}
}

// The reference resamples whole days of every asset, compounds each, and revalues.
func TestSimulatedHorizonsCompoundEachHolding(t *testing.T) {
	const paths, days = 6000, 40
	wild := smallMarket(300)
	wild.Names, wild.Values = []string{"S", "VOL"}, [][]float64{list.Mapped(wild.Values[0], func(p float64) float64 { return math.Pow(p/100, 5) }), wild.Values[1]}
	for name, book := range map[string]*Book{
		"long and short": open(t, wild, Simple, Holdings{Weights: map[string]float64{"S": -1, "VOL": 1}}),
		"straddle":       open(t, smallMarket(300), Simple, parse(t, straddle)),
		"foreign shares": open(t, smallMarket(300), Log, parse(t, foreignShares)),
	} {
		rng, history, totals := rand.New(rand.NewPCG(7, 8)), book.History(0, 300).Moves, make([][]float64, len(book.Names))
		for i := range totals {
			totals[i] = make([]float64, paths)
		}
		for step := range paths * days {
			path, day := step/days, rng.IntN(300)
			for i := range totals {
				totals[i][path] += history[i][day] * (1 + totals[i][path])
			}
		}
		got, want := resampled(book, days, paths), book.Revalue(300, Scenarios{Moves: totals, Days: days})
		slices.Sort(got)
		slices.Sort(want)
		for _, p := range []float64{0.05, 0.5, 0.95} {
			// The standard error of such a difference is up to 7% of the standard deviation.
			if gap := got[int(p*paths)] - want[int(p*paths)]; math.Abs(gap) > 0.15*stat.StdDev(want, nil) {
				t.Errorf("%s: the %v quantile is %v, want %v", name, p, got[int(p*paths)], want[int(p*paths)])
			}
		}
	}
}

func TestDrawnLogReturnsGiveLognormalPrices(t *testing.T) {
	book, gains := open(t, twoAssets(), Log, Holdings{Weights: map[string]float64{"A": 2, "B": -1}, Value: new(1.0)}), make([]float64, 2)
	book.Drawn(3, 1, func(int) [][]float64 { return [][]float64{{0.09, -0.5}, {-0.01, 0.3}} }, gains)
	wantValues(t, "gains", gains, 2*math.Expm1(0.09)-math.Expm1(-0.01), 2*math.Expm1(-0.5)-math.Expm1(0.3))
}

func TestABookOfGammaNeedsLessStretchThanOneOfDelta(t *testing.T) {
	for positions, want := range map[string]float64{foreignShares: 2, straddle: math.Sqrt2} {
		if got := open(t, smallMarket(200), Simple, parse(t, positions)).Stretch(0, 200, 2); math.Abs(got/want-1) > 0.05 {
			t.Errorf("the moves are stretched by %v, want %v", got, want)
		}
	}
}

func TestOverlappingWindowsMayBeAskedForInAnyOrder(t *testing.T) {
	const days = 3
	book := open(t, smallMarket(40), Simple, parse(t, foreignShares+","+shortPut))
	window := book.Overlapping(days)
	for _, span := range [][2]int{{10, 20}, {11, 21}, {12, 15}, {30, 40}, {2, 12}, {2, 40}} {
		from, day := span[0], span[1]
		var want []float64
		for last := from; last < day; last++ {
			want = append(want, book.Revalue(day, book.Over(last+1-days, days))[0]/book.Scale(day))
		}
		wantValues(t, "window", window(from, day, new([]float64)), want...)
	}
}

func TestOverlappingReadsOnlyTheDaysOfItsWindows(t *testing.T) {
	book := open(t, twoAssets(), Simple, Holdings{Weights: map[string]float64{"A": 1, "B": 0}})
	book.Returns = [][]float64{book.Returns[0][:2:2], book.Returns[1][:2:2]} // reading the third day would panic
	wantValues(t, "window", book.Overlapping(2)(1, 2, new([]float64)), -0.01)
}
