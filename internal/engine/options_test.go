package engine_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/input/market"
	"varlab/internal/stats/shock"
)

const month, yearlyVolatility = 21.0 / 252, 0.2

// lognormal returns prices that end at 100.
func lognormal(seed uint64, days int) []float64 {
	rng, prices := rand.New(rand.NewPCG(seed, 7)), []float64{1}
	for day := range days {
		prices = append(prices, prices[day]*math.Exp(yearlyVolatility/math.Sqrt(252)*rng.NormFloat64()))
	}
	floats.Scale(100/prices[days], prices)
	return prices
}

// A leg is an option on A, or with a sign of 0 a share.
type leg struct{ sign, quantity, strike, years float64 }

func holdingsOf(legs ...leg) object {
	var positions []any
	for _, l := range legs {
		position := object{"type": "asset", "series": "A", "shares": l.quantity}
		if l.sign != 0 {
			position = object{
				"type": "option", "series": "A", "right": map[float64]string{1: "call", -1: "put"}[l.sign], "quantity": l.quantity,
				"moneyness": l.strike / 100, "years": l.years, "volatility": yearlyVolatility,
			}
		}
		positions = append(positions, position)
	}
	return object{"daysPerYear": 252, "positions": positions}
}

// trueRisk returns the 99% VaR and ES by quadrature over the lognormal price. The legs expire together.
func trueRisk(legs []leg, days int) (valueAtRisk, shortfall float64) {
	passed := min(float64(days)/252, legs[len(legs)-1].years)
	worth := func(spot, passed float64) (sum float64) {
		for _, l := range legs {
			if l.sign == 0 {
				sum += l.quantity * spot
				continue
			}
			deviation := yearlyVolatility * math.Sqrt(max(l.years-passed, 1e-18))
			d1 := math.Log(spot/l.strike)/deviation + deviation/2
			sum += l.quantity * l.sign * (spot*shock.Normal{}.CDF(l.sign*d1) - l.strike*shock.Normal{}.CDF(l.sign*(d1-deviation)))
		}
		return sum
	}
	losses := make([]float64, 20_000)
	for i := range losses {
		z := shock.Normal{}.Quantile((float64(i) + 0.5) / float64(len(losses)))
		losses[i] = worth(100, 0) - worth(100*math.Exp(yearlyVolatility*math.Sqrt(passed)*z), passed)
	}
	return shock.Simulated(losses).Risk(0.99)
}

var (
	longStraddle  = []leg{{1, 1000, 100, month}, {-1, 1000, 100, month}}
	shortStraddle = []leg{{1, -1000, 100, month}, {-1, -1000, 100, month}}
	shortPut      = []leg{{-1, -1000, 95, month}}
)

// Where the loss is near its bound the figure hardly depends on the estimates. Elsewhere 2,000 days leave an error of about 10%.
func TestTheHeadlineIsRightOnBooksOfOptions(t *testing.T) {
	files := csv([][]float64{lognormal(1, 2000)})
	for name, c := range map[string]struct {
		legs      []leg
		days      int
		tolerance float64
	}{
		"a long straddle":                {longStraddle, 1, 0.002},
		"a long straddle for ten days":   {longStraddle, 10, 0.002},
		"a short straddle":               {shortStraddle, 1, 0.25},
		"a short straddle for ten days":  {shortStraddle, 10, 0.25},
		"a short put for ten days":       {shortPut, 10, 0.25},
		"a share with a put":             {[]leg{{0, 1000, 0, 0}, {-1, 1000, 97, month}}, 10, 0.03},
		"a call that expires on the way": {[]leg{{1, 1000, 100, 5.0 / 252}}, 10, 1e-6},
		"the same, written":              {[]leg{{1, -1000, 100, 5.0 / 252}}, 10, 0.2},
	} {
		next := headline(t, files, object{"window": "all", "horizon": c.days, "portfolio": holdingsOf(c.legs...)}).Next
		valueAtRisk, shortfall := trueRisk(c.legs, c.days)
		if math.Abs(float64(next.VaR)/valueAtRisk-1) > c.tolerance || math.Abs(float64(next.ES)/shortfall-1) > c.tolerance || len(next.Warnings) > 0 {
			t.Errorf("%s: VaR %v and ES %v with the warnings %v, want %v and %v", name, next.VaR, next.ES, next.Warnings, valueAtRisk, shortfall)
		}
	}
}

func TestTheYardsticksKnowTheBook(t *testing.T) {
	files := csv([][]float64{lognormal(2, 1000)})
	for name, c := range map[string]struct {
		legs     []leg
		settings object
		want     map[string]string
	}{
		"a short put that is far out of the money": {
			[]leg{{-1, -1000, 92, month}}, object{"horizon": 10},
			map[string]string{"constant/empirical": "", "constant/montecarlo": "", "garch/gpd": "", "blend": ""},
		},
		"a long straddle":          {longStraddle, object{}, map[string]string{"constant/empirical": "", "constant/normal": "impossible", "blend": ""}},
		"the same, scaled by √h":   {longStraddle, object{"horizon": 10, "scaling": "sqrt"}, map[string]string{"constant/empirical": "too-low", "blend": "too-low"}},
		"a short straddle's delta": {shortStraddle, object{}, map[string]string{"ccc/normal": "too-low", "constant/montecarlo": ""}},
	} {
		for model, want := range c.want {
			c.settings["window"], c.settings["levels"], c.settings["portfolio"], c.settings["models"] = "all", []float64{0.99}, holdingsOf(c.legs...), []string{model}
			if got := warningsOf(analyze(t, files, c.settings).Models[0].Levels[0]); !slices.Equal(got, slices.DeleteFunc([]string{want}, func(s string) bool { return s == "" })) {
				t.Errorf("%s, %s: the warnings are %v, want %q", name, model, got, want)
			}
		}
	}
}

// bondAndOption has an implied volatility and a yield beside the price, and holds an option that expires within five days.
func bondAndOption(days int) ([]market.File, object) {
	columns := pricesOf(garchReturns(3, 3, 400))
	floats.Scale(0.2, columns[1])
	floats.Scale(0.04, columns[2])
	for i := range columns {
		columns[i] = columns[i][:days+1]
	}
	return csv(columns), object{"positions": []any{
		object{"type": "option", "series": "A", "right": "put", "quantity": -100, "moneyness": 1, "years": 0.3, "volatility": "B", "rate": 0.05, "exercise": "american"},
		object{"type": "option", "series": "A", "right": "call", "quantity": 50, "moneyness": 1, "years": 0.006, "volatility": 0.2},
		object{"type": "bond", "face": 1e4, "coupon": 0.04, "years": 7.005, "series": "C"},
	}}
}

func TestABlendOfRiskFactorsNeverSeesALaterDay(t *testing.T) {
	for _, horizon := range []int{1, 5} {
		whole, holdings := bondAndOption(300)
		cut, _ := bondAndOption(270)
		settings := object{"window": 250, "horizon": horizon, "portfolio": holdings}
		if got, want := headline(t, whole, settings).VaR.Values[20/horizon], float64(headline(t, cut, settings).Next.VaR); math.Abs(got/want-1) > 1e-9 {
			t.Errorf("over %d days the VaR is %v with later rows, and %v without", horizon, got, want)
		}
	}
}

func TestByDefaultEveryModelWithPathsSimulatesOptionsAndBonds(t *testing.T) {
	files, holdings := bondAndOption(310)
	of := func(scaling string, horizon int, models ...any) (figures []float64) {
		for _, m := range analyze(t, files, object{"window": 310, "levels": []float64{0.95}, "horizon": horizon, "scaling": scaling, "portfolio": holdings, "models": models}).Models {
			figures = append(figures, float64(m.Levels[0].Next.VaR))
		}
		return figures
	}
	want := append(of("simulate", 4, object{"model": "garch/t", "paths": 2000}, "blend"), 2*of("auto", 1, "caviar")[0])
	if got := of("auto", 4, "garch/t", "blend", "caviar"); !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("the VaRs are %v, want %v", got, want)
	}
	report := analyze(t, files, object{"window": 310, "horizon": 2, "portfolio": holdings, "models": []string{"ewma/normal"}})
	if label := report.Models[0].Label; label != "RiskMetrics" {
		t.Errorf("the default number of paths makes the label %q", label)
	}
}

func TestABlendOfRiskFactorsHasAnIntervalThatStopsAtTheMostThatCanBeLost(t *testing.T) {
	files := csv([][]float64{lognormal(3, 300)})
	for _, horizon := range []int{1, 3} {
		settings := object{"window": "all", "interval": 0.8, "horizon": horizon, "levels": []float64{0.95}, "models": []any{object{"model": "blend", "paths": 500}}}
		of := func(legs []leg) (low, high float64) {
			settings["portfolio"] = holdingsOf(legs...)
			next := analyze(t, files, settings).Models[0].Levels[0].Next
			return float64(next.VaRInterval.Low / next.VaR), float64(next.VaRInterval.High / next.VaR)
		}
		if low, high := of(shortStraddle); !(low > 0.5 && low < 0.9 && high > 1.1 && high < 2) {
			t.Errorf("over %d days a short straddle's interval is %v to %v times its VaR", horizon, low, high)
		}
		if low, high := of(longStraddle); !(low > 0.97 && high < 1.02) {
			t.Errorf("over %d days a long straddle's interval is %v to %v times its VaR", horizon, low, high)
		}
	}
}

// The rate is pegged, jumps by 18% and then floats. Scaled like any other day, that jump would be a thirtyfold rise.
func TestTheDayOnWhichAPegBrokeIsNotMagnified(t *testing.T) {
	returns := garchReturns(1, 1, 420)
	floats.Scale(0.02, returns[0][:400])
	returns[0][400] = 0.18
	prices := pricesOf(returns)
	next := headline(t, csv(prices), object{"window": "all", "portfolio": holdingsOf(leg{1, -1, 100, month})}).Next
	if share := float64(next.ES) / prices[0][420]; !(share > 0.02 && share < 0.3) {
		t.Errorf("the ES of a written call is %v of its underlying", share)
	}
}

// The logarithm of the implied volatility is an AR(1) with φ = 0.95, so in 100 days it forgets where it was.
func TestAnImpliedVolatilityReturnsToItsUsualLevel(t *testing.T) {
	const phi, step, days = 0.95, 0.04, 2000
	rng, x, implied := rand.New(rand.NewPCG(4, 4)), 0.0, []float64{}
	for range days + 1 {
		x = phi*x + step*rng.NormFloat64()
		implied = append(implied, 20*math.Exp(x))
	}
	// The underlying hardly moves, so the price of the call is in proportion to its volatility.
	prices := lognormal(4, days)
	for day := range prices {
		prices[day] = 100 * math.Pow(prices[day]/100, 0.001)
	}
	call := object{"type": "option", "series": "A", "right": "call", "quantity": -1, "moneyness": 1, "years": 1, "volatility": "B"}
	next := headline(t, csv([][]float64{prices, implied}), object{"window": "all", "horizon": 100, "portfolio": object{"ageing": false, "positions": []any{call}}}).Next
	want := (20*math.Exp(2.326*step/math.Sqrt(1-phi*phi)) - implied[days]) / math.Sqrt(2*math.Pi)
	if math.Abs(float64(next.VaR)/want-1) > 0.2 {
		t.Errorf("the VaR is %v, want %v", next.VaR, want)
	}
}

func TestAnImpliedVolatilityThatNeverMovesIsAFixedOne(t *testing.T) {
	files, fixed, implied := csv([][]float64{lognormal(5, 300), slices.Repeat([]float64{20}, 301)}), holdingsOf(shortPut...), holdingsOf(shortPut...)
	implied["positions"].([]any)[0].(object)["volatility"] = "B"
	got, want := headline(t, files, object{"window": "all", "portfolio": implied}).Next, headline(t, files, object{"window": "all", "portfolio": fixed}).Next
	if math.Abs(float64(got.VaR/want.VaR)-1) > 1e-9 || len(got.Warnings) > 0 {
		t.Errorf("the forecast is %+v, want %+v", got, want)
	}
}

func TestAPlanGrowsOnlyInProportionToThePositions(t *testing.T) {
	files := csv(pricesOf(garchReturns(1, 2, 700)))
	size := func(n int) int {
		positions := make([]object, n)
		for i := range positions {
			positions[i] = object{"type": "option", "series": "A", "right": "put", "quantity": i + 1, "moneyness": 1, "years": 1, "volatility": 0.2}
		}
		settings := object{"interval": 0.9, "portfolio": object{"positions": positions}, "models": []object{{"model": "garch/t", "diversified": false}}}
		return len(jsonOf(t, planOfView(t, files, settings, "report")))
	}
	if few, many := size(10), size(40); many > 5*few {
		t.Errorf("the plan takes %d bytes for 10 positions, and %d for 40", few, many)
	}
}
