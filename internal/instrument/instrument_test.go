package instrument

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"

	"varlab/internal/section"
)

// series are the levels of a small market, in the order of its columns.
var (
	names  = []string{"S", "VOL", "FX", "1Y", "4Y", "10Y"}
	levels = []float64{42, 20, 1.3, -0.4, 2.5, 4}
)

func marketAt(levels []float64, moves [][]float64) *Market {
	columns := map[Factor]int{}
	for i, name := range names {
		for _, role := range []Role{Price, ExchangeRate, Yield, Volatility} {
			columns[Factor{Series: name, Role: role}] = i
		}
	}
	return NewMarket(columns, levels).Set(levels, moves)
}

func build(t *testing.T, terms Terms) Instrument {
	t.Helper()
	curves := map[string]*Curve{}
	for name, par := range map[string]bool{"zero": false, "par": true} {
		curves[name], _ = CurveTerms{map[string]string{"1": "1Y", "4": "4Y", "10": "10Y"}, par}.Build(name)
	}
	built, _, err := terms.Build(curves)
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
		const h = 1e-4
		moved := func(i, j int, di, dj float64) float64 {
			moves := make([]float64, n)
			moves[i] += di * h
			moves[j] += dj * h
			return gain(held, moves...)
		}
		for i := range n {
			wantClose(t, name+": first", e.First[i], (moved(i, i, 1, 0)-moved(i, i, -1, 0))/(2*h), 1e-5)
			for j := range n {
				wantClose(t, name+": second", e.Second[i][j], (moved(i, j, 1, 1)-moved(i, j, 1, -1)-moved(i, j, -1, 1)+moved(i, j, -1, -1))/(4*h*h), 2e-3)
			}
		}
	}
}

func TestValuesStayInRangeAndCanBeExplained(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for name, held := range everyInstrument(t) {
		m := marketAt(levels, nil)
		least, most := held.Range(m)
		for range 50 {
			var moves []float64
			for _, factor := range held.Factors() {
				if factor.Role == Yield {
					moves = append(moves, 0.2*(rng.Float64()-0.5))
				} else {
					moves = append(moves, math.Expm1(2*rng.NormFloat64()))
				}
			}
			if value := held.Value(m) + gain(held, moves...); !(value >= least-1e-9 && value <= most+1e-9) {
				t.Fatalf("%s is worth %v after %v, outside %v to %v", name, value, moves, least, most)
			}
		}
		var blocks section.Blocks
		if held.Explain(&blocks, m, "id"); !slices.ContainsFunc(blocks, func(b section.Block) bool { return b.MathML != "" }) {
			t.Errorf("%s has no formula", name)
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
		"as its amount":                         {"type": "cash", "amount": []any{1.0}},
	} {
		if _, _, err := terms.Build(nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
