package portfolio

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// optionOn writes one on S. The volatility is a number, or a series in quotes.
func optionOn(right string, quantity, moneyness, years float64, volatility any) string {
	return fmt.Sprintf(`{"type": "option", "series": "S", "right": %q, "quantity": %v, "moneyness": %v, "years": %v, "volatility": %v}`, right, quantity, moneyness, years, volatility)
}

func blackScholes(sign, spot, strike, years, volatility float64) float64 {
	deviation := volatility * math.Sqrt(years)
	d1 := math.Log(spot/strike)/deviation + deviation/2
	return sign * (spot*math.Erfc(-sign*d1/math.Sqrt2) - strike*math.Erfc(-sign*(d1-deviation)/math.Sqrt2)) / 2
}

func TestARealisedLossHoldsTheTimeThatPassed(t *testing.T) {
	data := smallMarket(30)
	prices, volatilities := data.Values[0], data.Values[1]
	before := blackScholes(1, prices[3], prices[3], 0.1, volatilities[3]/100)
	for rows, holdings := range map[float64]string{252: ``, 365: `"daysPerYear": 365, `, math.Inf(1): `"ageing": false, `} {
		book := open(t, data, Simple, parse(t, holdings+`"positions": [`+optionOn("call", 1, 1, 0.1, `"VOL"`)+`]`))
		wantValues(t, holdings, []float64{book.Loss(3, 1), book.Loss(3, 10)},
			before-blackScholes(1, prices[4], prices[3], 0.1-1/rows, volatilities[4]/100), before-blackScholes(1, prices[13], prices[3], 0.1-10/rows, volatilities[13]/100))
	}
}

func TestAnOptionPaysOffOnItsDayAndTheCashStaysInItsCurrency(t *testing.T) {
	data := smallMarket(30)
	prices, rates := data.Values[0], data.Values[2]
	call := strings.Replace(optionOn("call", 1, 0.9, 4.0/252, 0.2), "{", `{"type": "option", "currency": "EUR", `, 1)
	want := rates[3]*blackScholes(1, prices[3], 0.9*prices[3], 4.0/252, 0.2) - rates[13]*(prices[7]-0.9*prices[3])
	wantValues(t, "loss", []float64{open(t, data, Simple, parse(t, call)).Loss(3, 10)}, want)
}

func TestDeltaAndDeltaGammaHoldTheta(t *testing.T) {
	book := open(t, smallMarket(30), Simple, parse(t, mixed))
	theta := 0.0
	for _, position := range book.Values(30)[1:] {
		theta += float64(*position.Theta) * 5 / 252
	}
	for _, valuation := range []Valuation{Delta, DeltaGamma} {
		wantValues(t, string(valuation), book.Valued(valuation).Revalue(30, book.Still(5)), theta)
	}
	if full := book.Revalue(30, book.Still(5))[0]; math.Abs(full/theta-1) > 0.05 {
		t.Errorf("five days gain %v in full, and %v by theta", full, theta)
	}
}

func TestTheMostThatABookCanLoseCountsWhatCoversWhat(t *testing.T) {
	const month, shares = 21.0 / 252, `{"type": "asset", "series": "S", "shares": 1}`
	data := smallMarket(5)
	spot, none := data.Values[0][5], math.Inf(1)
	price := func(sign, moneyness, years, volatility float64) float64 {
		return blackScholes(sign, spot, moneyness*spot, years, volatility)
	}
	implied, left := data.Values[1][5]/100, month-10.0/252
	lowest := spot * math.Exp(-0.02*left) // where a straddle's delta is nil
	rate := data.Values[2][5]
	for name, c := range map[string]struct {
		positions  string
		loss, gain float64
	}{
		"a straddle": {
			optionOn("call", 1, 1, month, 0.2) + "," + optionOn("put", 1, 1, month, 0.2),
			2*price(1, 1, month, 0.2) - blackScholes(1, lowest, spot, left, 0.2) - blackScholes(-1, lowest, spot, left, 0.2), none,
		},
		"a straddle whose volatility can vanish": {optionOn("call", 1, 1, month, `"VOL"`) + "," + optionOn("put", 1, 1, month, `"VOL"`), 2 * price(1, 1, month, implied), none},
		"a share with a put":                     {shares + "," + optionOn("put", 1, 0.97, month, 0.2), 0.03*spot + price(-1, 0.97, month, 0.2), none},
		"the same, if the put expires first":     {shares + "," + optionOn("put", 1, 0.97, 0.01, 0.2), spot + price(-1, 0.97, 0.01, 0.2), none},
		"a covered call":                         {shares + "," + optionOn("call", -1, 1.1, month, 0.2), spot - price(1, 1.1, month, 0.2), 0.1*spot + price(1, 1.1, month, 0.2)},
		"a narrow written butterfly at expiry": {
			optionOn("call", -1, 1.3, 10.0/252, 0.2) + "," + optionOn("call", 2, 1.301, 10.0/252, 0.2) + "," + optionOn("call", -1, 1.302, 10.0/252, 0.2), 0.001 * spot, 0,
		},
		"foreign cash with a put on its rate": {
			`{"type": "cash", "currency": "EUR", "amount": 1},` + strings.Replace(optionOn("put", 1, 0.9, month, 0.2), `"S"`, `"EURUSD"`, 1),
			rate * (0.1 + price(-1, 0.9, month, 0.2)/spot), none,
		},
		"foreign shares on a foreign loan": {foreignShares + `,{"type": "cash", "currency": "EUR", "amount": -1}`, none, none},
	} {
		book := open(t, data, Simple, parse(t, c.positions))
		for sign, want := range map[float64]float64{-1: c.loss, 1: c.gain} {
			if got := book.MostLost(5, 10, sign); got != want && !(math.Abs(got-want) < 1e-7*spot) {
				t.Errorf("%s, side %v: %v, want %v", name, sign, got, want)
			}
		}
	}
}

func TestNoScenarioPassesTheMostThatCanBeLost(t *testing.T) {
	rng, data, bounded := rand.New(rand.NewPCG(1, 2)), smallMarket(5), 0
	for range 60 {
		positions := []string{[]string{foreignBond, foreignShares, `{"type": "asset", "series": "S", "shares": 1}`}[rng.IntN(3)]}
		for range 3 {
			volatility := []any{0.3, `"VOL"`}[rng.IntN(2)]
			positions = append(positions, optionOn([]string{"call", "put"}[rng.IntN(2)], float64(rng.IntN(4)-1), 0.8+0.4*rng.Float64(), []float64{0.02, 0.1, 1}[rng.IntN(3)], volatility))
		}
		book := open(t, data, Simple, parse(t, strings.Join(positions, ",")))
		s := Scenarios{Days: 10}
		for _, track := range book.Tracks(10) {
			moves := make([]float64, 500)
			for i := range moves {
				if moves[i] = math.Expm1(3 * rng.Float64() * rng.NormFloat64()); book.isYield(track.Asset) {
					moves[i] = 0.2 * rng.Float64()
				}
			}
			s.Moves = append(s.Moves, moves)
		}
		most, worst := book.MostLost(5, 10, -1), -floats.Min(book.Revalue(5, s))
		if worst > most+1e-6*math.Abs(most) {
			t.Errorf("%s lose %v, and at most %v", positions, worst, most)
		}
		if !math.IsInf(most, 1) {
			bounded++
		}
	}
	if bounded < 20 {
		t.Errorf("only %d books had a bound", bounded)
	}
}

// The hedge leaves a tenth of the risk of each bond. The larger moves are beyond the Taylor series.
func TestDrawnBondsAreWithinTheirToleranceOfThePrice(t *testing.T) {
	const long, hedge = `{"type": "bond", "face": 100, "coupon": 0.03, "years": 30, "curve": "C"}`, `{"type": "bond", "face": -330, "years": 9, "curve": "C"}`
	const paths, tolerance = 4000, 0.4 / 63
	for _, positions := range []string{long, long + "," + hedge} {
		for _, par := range []bool{false, true} {
			holdings := parse(t, positions)
			curve := holdings.Curves["C"]
			curve.Par = par
			holdings.Curves["C"] = curve
			book, rng := open(t, smallMarket(5), Simple, holdings), rand.New(rand.NewPCG(1, 2))
			for _, size := range []float64{0.001, 0.004, 0.015} {
				got, all := make([]float64, paths), Scenarios{Moves: make([][]float64, 2), Days: 10}
				book.Drawn(5, 10, func(n int) [][]float64 {
					moves := [][]float64{make([]float64, n), make([]float64, n)}
					for i := range n {
						level := size * rng.NormFloat64()
						moves[0][i], moves[1][i] = level+0.3*size*rng.NormFloat64(), level
					}
					all.Moves[0], all.Moves[1] = append(all.Moves[0], moves[0]...), append(all.Moves[1], moves[1]...)
					return moves
				}, got)
				want := book.Revalue(5, all)
				mean, deviation := stat.MeanStdDev(want, nil)
				for i := range got {
					// The remainder is an estimate, and each batch has its own deviation.
					if gap := math.Abs(book.Scale(5)*got[i] - want[i]); gap > 1.5*tolerance*max(deviation, math.Abs(want[i]-mean)) {
						t.Fatalf("par %v, moves of %v: a path gains %v, and priced %v", par, size, book.Scale(5)*got[i], want[i])
					}
				}
			}
		}
	}
}

func TestEachFactorOfAnOptionDrivesItselfAndTheRestShareOne(t *testing.T) {
	for positions, want := range map[string]string{
		straddle:    "[{S [0] false}]",
		foreignBond: "[{all risk factors together [0 1 2] false}]",
		mixed:       "[{S [0] false} {VOL [2] true} {the other risk factors together [1 3 4] false}]",
	} {
		if got := fmt.Sprint(open(t, smallMarket(5), Simple, parse(t, positions)).Drivers()); got != want {
			t.Errorf("the drivers are %s, want %s", got, want)
		}
	}
}
