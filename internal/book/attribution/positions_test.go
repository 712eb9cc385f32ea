package attribution

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/book/portfolio"
	"varlab/internal/input/market"
	"varlab/internal/stats/shock"
)

// openPositions holds them in a market of a share, francs per dollar, and a curve that only shifts and tilts.
func openPositions(t *testing.T, positions string) *portfolio.Book {
	t.Helper()
	rng := rand.New(rand.NewPCG(1, 2))
	data := &market.Data{Kind: market.Prices, Names: []string{"S", "USDCHF", "1Y", "5Y", "9Y"}, Values: make([][]float64, 5)}
	price, rate, level, slope := 100.0, 1.5, 3.0, 0.0
	for range 301 {
		for i, value := range []float64{price, rate, level - slope, level, level + slope} {
			data.Values[i] = append(data.Values[i], value)
		}
		price, rate = price*(1+0.01*rng.NormFloat64()), rate*(1+0.006*rng.NormFloat64())
		level, slope = level+0.06*rng.NormFloat64(), slope+0.02*rng.NormFloat64()
	}
	var holdings portfolio.Holdings
	if err := json.Unmarshal([]byte(`{"currency": "USD", "rates": {"CHF": {"series": "USDCHF", "inverse": true}},
		"curves": {"C": {"yields": {"1": "1Y", "5": "5Y", "9": "9Y"}}}, "positions": [`+positions+"]}"), &holdings); err != nil {
		t.Fatal(err)
	}
	book, _, err := portfolio.Open(data, portfolio.Simple, holdings)
	if err != nil {
		t.Fatal(err)
	}
	return book
}

const (
	francShares = `{"type": "asset", "series": "S", "value": 1000, "currency": "CHF"}`
	shortCall   = `{"type": "option", "series": "S", "right": "call", "quantity": -20, "moneyness": 1, "years": 0.1, "volatility": 0.2}`
	barbell     = `{"type": "bond", "face": -9000, "years": 1, "curve": "C"}, {"type": "bond", "face": 2000, "years": 7, "curve": "C"}`
)

func wantClose(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !scalar.EqualWithinAbsOrRel(got, want, 1e-7, 1e-7) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func TestPositionsAndFactorsDivideTheSameRisk(t *testing.T) {
	book := openPositions(t, francShares+","+shortCall+","+barbell)
	d, losses := Decompose(book, 50, []float64{0.95}, []string{"loss"}, shock.Lower), Replayed(book)[50:]
	if want := []string{"S", "CHF exchange rate", "1Y", "5Y", "9Y", Time, CrossEffects}; !slices.Equal(d.Factors.Assets, want) || len(d.Assets) != 4 {
		t.Fatalf("divided among %v and %v", d.Assets, d.Factors.Assets)
	}
	for _, divided := range []*Decomposition{d, d.Factors} {
		level, sum := divided.Levels[0], Risk{}
		for _, part := range level.Historical.Assets {
			sum = sum.plus(part.Component)
		}
		wantRisk(t, "the components", sum, RiskOf(losses, 0.95, shock.Lower))
		wantClose(t, "parametric", float64(level.Parametric.Total.VaR), stat.Mean(losses, nil)+1.6448536269514722*stat.StdDev(losses, nil))
		wantRisk(t, "exposure × marginal", level.Parametric.Assets[0].Marginal.Times(divided.Exposures[0]), level.Parametric.Assets[0].Component)
	}
	wantRisk(t, "stand-alone", d.Levels[0].Historical.Assets[1].StandAlone, RiskOf(Replayed(openPositions(t, shortCall))[50:], 0.95, shock.Lower))
}

func TestTimeHasItsOwnPartOfTheRisk(t *testing.T) {
	book := openPositions(t, shortCall)
	d := Decompose(book, 0, []float64{0.95}, []string{"loss"}, shock.Lower).Factors
	if !slices.Equal(d.Assets, []string{"S", Time}) {
		t.Fatalf("divided among %v", d.Assets)
	}
	value := func(positions string) float64 { return float64(openPositions(t, positions).Values(300)[0].Value) }
	decay := value(shortCall) - value(strings.Replace(shortCall, `"years": 0.1`, fmt.Sprint(`"years": `, 0.1-1.0/252), 1))
	for _, parts := range []Breakdown{d.Levels[0].Parametric, d.Levels[0].Historical} {
		wantRisk(t, "time's component", parts.Assets[1].Component, newRisk(decay, decay))
	}
}

func TestACurveThatShiftsAndTiltsHasTwoComponents(t *testing.T) {
	book := openPositions(t, barbell)
	curve := Curves(book, 0)[0]
	wantClose(t, "a payment midway is shared alike", curve.Points[1].DV01, curve.Points[2].DV01)
	wantClose(t, "DV01", curve.DV01(), float64(*book.Values(300)[0].DV01+*book.Values(300)[1].DV01))
	wantClose(t, "sigma", curve.Sigma, stat.StdDev(book.Valued(portfolio.Delta).Revalue(300, book.History(0, 300)), nil))
	first, second := curve.Components[0], curve.Components[1]
	wantClose(t, "variance", float64(first.VarianceShare+second.VarianceShare), 1)
	wantClose(t, "VaR by two", float64(second.VaRShare), 1)
	wantClose(t, "VaR by one", float64(first.VaRShare), math.Abs(first.Gain)/curve.Sigma)
	third := math.Sqrt(1.0 / 3)
	if !floats.EqualApprox(slices.Concat(first.Loadings, second.Loadings), []float64{third, third, third, -math.Sqrt2 / 2, 0, math.Sqrt2 / 2}, 0.06) {
		t.Errorf("loadings %v and %v", first.Loadings, second.Loadings)
	}
}

func TestShocksToPositions(t *testing.T) {
	loss := func(positions string, scenarios Scenarios) float64 {
		return stressTest(t, openPositions(t, positions), scenarios).Shock.Loss
	}
	wantClose(t, "the currency falls", loss(francShares, Scenarios{Shocks: map[string]float64{"CHF": -0.2, "S": -0.1}}), 280)
	wantClose(t, "its series rises", loss(francShares, Scenarios{Shocks: map[string]float64{"USDCHF": 0.25}}), 200)
	wantClose(t, "parallel and twist", loss(barbell, Scenarios{Parallel: 0.01, Twist: 0.004}), loss(barbell, Scenarios{Shocks: map[string]float64{"1Y": 0.008, "5Y": 0.01, "9Y": 0.012}}))

	const twoOnOneYield = `{"type": "bond", "face": 100, "years": 9, "curve": "C"}, {"type": "bond", "face": 100, "years": 9, "series": "9Y"}`
	yield := Curves(openPositions(t, twoOnOneYield), 0)[0].Points[2].Yield
	wantClose(t, "a yield on two curves", loss(twoOnOneYield, Scenarios{Parallel: 0.02}), 200*(math.Pow(1+yield/2, -18)-math.Pow(1.01+yield/2, -18)))

	value := func(positions string) float64 { return float64(openPositions(t, positions).Values(300)[0].Value) }
	wantClose(t, "volatility", loss(shortCall, Scenarios{Volatility: 0.15}), value(shortCall)-value(shortCall[:len(shortCall)-2]+"35}"))
	if idle := stressTest(t, openPositions(t, francShares), Scenarios{Parallel: 0.01, Volatility: 0.1}); idle.Shock != nil || len(idle.Notes) != 2 {
		t.Errorf("shocks to what is not held give %+v", idle)
	}
	if _, err := StressTest(openPositions(t, barbell), pastOf(openPositions(t, barbell)), []float64{0.99}, shock.Lower, Scenarios{Parallel: 1}); err == nil {
		t.Error("100 percentage points were taken for 1")
	}
}

func TestAProfileCoversEveryPastMove(t *testing.T) {
	book := openPositions(t, shortCall)
	p := ProfileOf(book, []int{0}, 0, 0.001)
	wantClose(t, "shares", floats.Sum(p.Shares), 1)
	wantClose(t, "delta", p.Gains[portfolio.Delta][0], book.Exposures(300)[0]*p.Moves[0]+float64(*book.Values(300)[0].Theta)/252)
	for i, move := range p.Moves {
		if full, delta := p.Gains[portfolio.Full][i], p.Gains[portfolio.Delta][i]; move != 0 && full >= delta {
			t.Errorf("at %v a short option gains %v, and its tangent only %v", move, full, delta)
		}
	}
}
