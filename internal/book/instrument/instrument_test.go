package instrument

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
)

// series are the levels of a small market, in the order of its columns.
var (
	names   = []string{"S", "VOL", "FX", "1Y", "4Y", "10Y"}
	levels  = []float64{42, 20, 1.3, -0.4, 2.5, 4}
	lastRow = Context{Date: "2023-10-30", Prices: map[string]float64{"S": 42}}
)

func marketAt(levels []float64, moves [][]float64) *Market {
	columns := map[Factor]int{}
	for i, name := range names {
		for _, role := range []Role{Price, ExchangeRate, Yield, Volatility} {
			columns[Factor{Series: name, Role: role}] = i
		}
	}
	return NewMarket(columns).Set(levels, moves)
}

func build(t *testing.T, terms Terms) Instrument {
	t.Helper()
	curves := map[string]*Curve{}
	for name, par := range map[string]bool{"zero": false, "par": true} {
		curves[name], _ = CurveTerms{map[string]string{"1": "1Y", "4": "4Y", "10": "10Y"}, par}.Build(name)
	}
	built, _, err := terms.Build(Context{curves, lastRow.Date, lastRow.Prices})
	if err != nil {
		t.Fatal(err)
	}
	return built
}

func option(right string, changes Terms) Terms {
	terms := Terms{"type": "option", "series": "S", "right": right, "quantity": 1.0, "strike": 40.0, "years": 0.5, "volatility": 0.2, "rate": 0.1}
	for key, value := range changes {
		terms[key] = value
	}
	return terms
}

func bond(coupon, years float64, curve string) Terms {
	return Terms{"type": "bond", "face": 100.0, "coupon": coupon, "years": years, "curve": curve}
}

func wantClose(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !scalar.EqualWithinAbsOrRel(got, want, tolerance, tolerance) {
		t.Errorf("%s = %.12g, want %.12g", what, got, want)
	}
}

// gain revalues under one scenario, given as a move for each of the instrument's factors.
func gain(held Instrument, moves ...float64) float64 {
	scenario, gains := slices.Repeat([][]float64{{0}}, len(names)), []float64{0}
	for i, factor := range held.Factors() {
		scenario[slices.Index(names, factor.Series)] = moves[i : i+1]
	}
	held.Revalue(marketAt(levels, scenario), gains)
	return gains[0]
}

func everyInstrument(t *testing.T) map[string]Instrument {
	all := map[string]Instrument{}
	for name, terms := range map[string]Terms{
		"shares":       {"type": "asset", "series": "S", "shares": -7.0},
		"value":        {"type": "asset", "series": "S", "value": 300.0},
		"cash":         {"type": "cash", "amount": 500.0},
		"call":         option("call", Terms{"dividendYield": 0.03}),
		"implied put":  option("put", Terms{"volatility": "VOL", "quantity": -3.0}),
		"American put": option("put", Terms{"volatility": "VOL", "exercise": "american"}),
		"bond":         bond(0.05, 7.3, "zero"),
		"zero":         bond(0, 12, "zero"),
		"bond on par":  bond(0.03, 8.8, "par"),
		"bond on 10Y ": {"type": "bond", "face": -100.0, "coupon": 0.02, "frequency": 12.0, "years": 3.0, "series": "10Y"},
	} {
		all[name] = build(t, terms)
		all["foreign "+name] = Foreign{all[name], Factor{Series: "FX", Role: ExchangeRate}}
	}
	return all
}

func TestExpansionsAgreeWithFiniteDifferences(t *testing.T) {
	for name, held := range everyInstrument(t) {
		e, n := held.Expand(marketAt(levels, nil), 2), len(held.Factors())
		h, first, second := 1e-4, 1e-5, 2e-3
		if strings.Contains(name, "American") { // smaller moves would only see the interpolation
			h, first, second = 0.03, 0.03, 0.1
		}
		moved := func(i, j int, di, dj float64) float64 {
			moves := make([]float64, n)
			moves[i] += di * h
			moves[j] += dj * h
			return gain(held, moves...)
		}
		for i := range n {
			wantClose(t, name+": first", e.First[i], (moved(i, i, 1, 0)-moved(i, i, -1, 0))/(2*h), first)
			for j := range n {
				want := (moved(i, j, 1, 1) - moved(i, j, 1, -1) - moved(i, j, -1, 1) + moved(i, j, -1, -1)) / (4 * h * h)
				wantClose(t, name+": second", e.Second[max(i, j)][min(i, j)], want, second)
			}
		}
	}
}

// equations keeps the values that a valuation works out.
type equations struct {
	*testing.T
	values []float64
}

func (*equations) Text(string, ...any) {}
func (*equations) Payments([]Payment)  {}

func (e *equations) Equation(name string, value float64, _, numbers string, inputs ...float64) {
	if e.values = append(e.values, value); strings.Count(numbers, "@") != len(inputs) {
		e.Errorf("%s has %d inputs for %s", name, len(inputs), numbers)
	}
}

func TestEveryValueCanBeExplained(t *testing.T) {
	for name, held := range everyInstrument(t) {
		worked, market := &equations{T: t}, marketAt(levels, nil)
		if held.Explain(worked, market); !slices.Contains(worked.values, held.Value(market)) {
			t.Errorf("%s works out %v, and not its value", name, worked.values)
		}
	}
}

func TestThetaIsWhatAMomentOfAgeingGains(t *testing.T) {
	for name, held := range everyInstrument(t) {
		m, perYear, tolerance := marketAt(levels, nil), 1e6, 1e-5
		if strings.Contains(name, "American") {
			perYear, tolerance = 100, 0.02
		}
		wantClose(t, name, held.Expand(m, 1).Theta, (held.Aged(1, perYear).Value(m)-held.Value(m))*perYear, tolerance)
	}
}

func TestAnAgedBondHoldsItsCouponsAsCash(t *testing.T) {
	m, held := marketAt(levels, nil), build(t, bond(0.06, 2.25, "zero"))
	for rows, want := range map[int]float64{
		2:  build(t, bond(0.06, 2.25-2.0/12, "zero")).Value(m),
		3:  3 + build(t, bond(0.06, 2, "zero")).Value(m),
		10: 6 + build(t, bond(0.06, 2.25-10.0/12, "zero")).Value(m),
		27: 115,
	} {
		wantClose(t, "value", held.Aged(rows, 12).Value(m), want, 1e-12)
	}
}

func TestAnOptionThatExpiresStopsWithItsUnderlyingOnThatRow(t *testing.T) {
	for years, until := range map[float64]int{0.0001: 1, 5.0 / 252: 5, 5.1 / 252: 6, 10.0 / 252: 0} {
		aged := build(t, option("call", Terms{"years": years, "exercise": "american", "dividendYield": 0.2})).Aged(10, 252)
		if got := aged.Factors()[0].Until; got != until {
			t.Errorf("with %v years it stops on row %d, want %d", years, got, until)
		}
		wantClose(t, "payoff", aged.Value(marketAt(levels, nil)), 2, 1e-12)
	}
}

func TestDatesCountYearsOf365DaysFromTheLastRow(t *testing.T) {
	m, dated := marketAt(levels, nil), bond(0.05, 0, "zero")
	dated["years"], dated["maturity"] = nil, "2025-10-30"
	wantClose(t, "bond", build(t, dated).Value(m), build(t, bond(0.05, 731.0/365, "zero")).Value(m), 1e-14)
	wantClose(t, "option", build(t, option("put", Terms{"years": nil, "expiry": "2023-12-15"})).Value(m), build(t, option("put", Terms{"years": 46.0 / 365})).Value(m), 1e-14)
	dated["curve"], dated["series"] = nil, "1Y"
	if _, _, err := dated.Build(Context{Prices: lastRow.Prices}); err == nil || !strings.Contains(err.Error(), "the data has no dates") {
		t.Errorf("without dates: %v", err)
	}
}

func TestAPriceGivesBackItsVolatility(t *testing.T) {
	for _, exercise := range []string{"european", "american"} {
		for _, volatility := range []float64{0.05, 0.3, 2} {
			m := marketAt(levels, nil)
			price := build(t, option("put", Terms{"exercise": exercise, "volatility": volatility})).Value(m)
			quoted := build(t, option("put", Terms{"exercise": exercise, "volatility": nil, "price": price}))
			wantClose(t, exercise, float64(*quoted.Measures(m).Volatility), volatility, 1e-9)
		}
	}
}

// Hull, Options, Futures, and Other Derivatives: a share at 42, a strike of 40, 10%, 20% and half a year.
func TestOptionsHaveHullsPrices(t *testing.T) {
	m := marketAt(levels, nil)
	wantClose(t, "call", math.Round(100*build(t, option("call", nil)).Value(m)), 476, 0)
	wantClose(t, "put", math.Round(100*build(t, option("put", Terms{"volatility": "VOL"})).Value(m)), 81, 0)
}

func TestPutCallParity(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 100 {
		strike, years, rate, dividends, move := 20+40*rng.Float64(), 0.01+3*rng.Float64(), 0.1*rng.Float64()-0.02, 0.05*rng.Float64(), rng.Float64()-0.5
		terms := Terms{"strike": strike, "years": years, "rate": rate, "dividendYield": dividends, "volatility": "VOL"}
		call, put, m := build(t, option("call", terms)), build(t, option("put", terms)), marketAt(levels, nil)
		stock := 42 * math.Exp(-dividends*years)
		wantClose(t, "call − put", call.Value(m)-put.Value(m), stock-strike*math.Exp(-rate*years), 1e-12)
		wantClose(t, "in a scenario", gain(call, move, 0.3)-gain(put, move, 0.3), stock*move, 1e-12)
	}
}

func TestGreeksAgreeWithFiniteDifferences(t *testing.T) {
	const h = 1e-4
	for _, right := range []string{"call", "put"} {
		base := Terms{"quantity": -30.0, "dividendYield": 0.03, "years": 0.5, "volatility": 0.2, "rate": 0.1}
		held := build(t, option(right, base))
		slope := func(key string) float64 {
			value := func(step float64) float64 {
				terms := option(right, base)
				terms[key] = base.number(key) + step
				return build(t, terms).Value(marketAt(levels, nil))
			}
			return (value(h) - value(-h)) / (2 * h)
		}
		got, up, down := held.Measures(marketAt(levels, nil)), gain(held, h), gain(held, -h)
		wantClose(t, right+" delta", float64(*got.Delta), (up-down)/(2*42*h), 1e-6)
		wantClose(t, right+" gamma", float64(*got.Gamma), (up+down)/(42*h*42*h), 1e-5)
		wantClose(t, right+" vega", float64(*got.Vega), slope("volatility"), 1e-6)
		wantClose(t, right+" theta", float64(*got.Theta), -slope("years"), 1e-6)
		wantClose(t, right+" rho", float64(*got.Rho), slope("rate"), 1e-6)
	}
}

func TestBondsAreDiscountedAlongTheCurve(t *testing.T) {
	m := marketAt(levels, nil)
	// Payments at 0.5 (flat before the first point, and negative), 1.5 and 2.5 years.
	annual := bond(0.05, 2.5, "zero")
	annual["frequency"] = 1.0
	wantClose(t, "coupon bond", build(t, annual).Value(m), 5*math.Pow(0.996, -0.5)+5*math.Pow(0.996+0.029/6, -1.5)+105*math.Pow(0.996+0.029/2, -2.5), 1e-12)

	zero := build(t, bond(0, 12, "zero"))
	value, got := 100*math.Pow(1.02, -24), zero.Measures(m)
	wantClose(t, "zero beyond the last point", zero.Value(m), value, 1e-12)
	wantClose(t, "duration", float64(*got.Duration), 12/1.02, 1e-7)
	wantClose(t, "convexity", float64(*got.Convexity), 12*12.5/(1.02*1.02), 1e-6)
	wantClose(t, "DV01", float64(*got.DV01), value*12/1.02/1e4, 1e-7)
}

func TestParBondsAreWorthTheirFace(t *testing.T) {
	for years, yield := range map[float64]float64{4: 0.025, 7: 0.0325, 10: 0.04} {
		wantClose(t, "par bond", build(t, bond(yield, years, "par")).Value(marketAt(levels, nil)), 100, 1e-12)
	}
}

// The moves reach from the binomial series' range to well beyond it.
func TestRevaluingABondIsPricingItAtTheNewYields(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for _, held := range []Instrument{build(t, bond(0.05, 29.7, "zero")), build(t, bond(0.03, 9.2, "par"))} {
		for size := 1e-5; size < 0.02; size *= 1.3 {
			moves, after := []float64{size * rng.NormFloat64(), size * rng.NormFloat64(), -size}, slices.Clone(levels)
			for i, factor := range held.Factors() {
				after[3+i] = factor.Moved(levels[3+i], moves[i])
			}
			wantClose(t, "gain", gain(held, moves...), held.Value(marketAt(after, nil))-held.Value(marketAt(levels, nil)), 1e-10)
		}
	}
}

func TestImpossibleTermsSayWhatIsWrong(t *testing.T) {
	for want, terms := range map[string]Terms{
		"needs a type":                          {"type": "swap"},
		"needs its moneyness or its strike":     option("put", Terms{"strike": nil}),
		"has both its moneyness and its strike": option("put", Terms{"moneyness": 1.0}),
		"20 as its volatility, that is 2000%":   option("put", Terms{"volatility": 20.0}),
		`"0" as its years to expiry`:            option("put", Terms{"years": 0.0}),
		"one of call, put":                      option("straddle", nil),
		`unknown key "strke"`:                   option("put", Terms{"strke": 1.0}),
		"4 as its coupon, that is 400%":         {"type": "bond", "face": 1.0, "coupon": 4.0, "years": 1.0, "series": "1Y"},
		`curve "Bund", which has not`:           bond(0, 1, "Bund"),
		"a date such as":                        option("put", Terms{"years": nil, "expiry": "15/12/2023"}),
		"on 2023-10-30, which is already past":  option("put", Terms{"years": nil, "expiry": "2023-10-30"}),
		"over 100 years after":                  {"type": "bond", "face": 1.0, "maturity": "2923-01-01", "series": "1Y"},
		"has both its volatility and its price": option("put", Terms{"price": 1.0}),
		"worth more than 3.95082":               option("call", Terms{"volatility": nil, "price": 3.9}),
		"worth more than 8 and":                 option("put", Terms{"volatility": nil, "price": 8.0, "strike": 50.0, "exercise": "american"}),
		"50, which no volatility gives":         option("call", Terms{"volatility": nil, "price": 50.0}),
		"as its amount":                         {"type": "cash", "amount": []any{1.0}},
	} {
		if _, _, err := terms.Build(lastRow); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
