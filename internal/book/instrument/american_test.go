package instrument

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"
)

var americanCases = flag.Int("american", 40, "how many random American options to hold to a fine tree")

// fineTree is Cox, Ross and Rubinstein's tree, averaged over two numbers of steps.
func fineTree(sign, spot, strike, years, volatility, rate, dividends float64, steps int) (price float64) {
	for _, n := range []int{steps, steps + 1} {
		dt := years / float64(n)
		u := math.Exp(volatility * math.Sqrt(dt))
		p, discount := (math.Exp((rate-dividends)*dt)-1/u)/(u-1/u), math.Exp(-rate*dt)
		values := make([]float64, n+2)
		for step := n; step >= 0; step-- {
			s := spot * math.Pow(u, -float64(step))
			for i := range step + 1 {
				values[i], s = atLeast(discount*(p*values[i+1]+(1-p)*values[i]), sign*(s-strike)), s*u*u
			}
		}
		price += values[0] / 2
	}
	return price
}

// Strikes lie within 2 deviations of the price, and either rate may be negative.
func TestAmericanPricesAgreeWithAFineTree(t *testing.T) {
	rng, worst := rand.New(rand.NewPCG(1, 2)), 0.0
	for range *americanCases {
		years, volatility := 0.01*math.Pow(500, rng.Float64()), 0.05*math.Pow(20, rng.Float64())
		rate, dividends := 0.13*rng.Float64()-0.02, 0.1*rng.Float64()-0.02
		strike, right, sign := 42*math.Exp((4*rng.Float64()-2)*volatility*math.Sqrt(years)), "call", 1.0
		if rng.IntN(3) > 0 {
			right, sign = "put", -1
		}
		terms := Terms{"exercise": "american", "strike": strike, "years": years, "volatility": volatility, "rate": rate, "dividendYield": dividends}
		got, want := build(t, option(right, terms)).Value(marketAt(levels, nil)), fineTree(sign, 42, strike, years, volatility, rate, dividends, 3000)
		// An option that is worth under a ten-thousandth of its underlying is held to the error allowed at that price.
		gap := math.Abs(got-want) / max(want, 42e-4)
		if worst = max(worst, gap); gap > 0.003 {
			t.Errorf("%s %v: %v, want %v", right, terms, got, want)
		}
	}
	t.Logf("the largest error is %.3f%%", 100*worst)
}

func TestAnAmericanOptionIsRevaluedAsItIsPriced(t *testing.T) {
	held := build(t, option("put", Terms{"exercise": "american", "volatility": "VOL"}))
	for _, moves := range [][2]float64{{-0.05, 0.4}, {0.08, -0.2}, {-0.5, 0}, {-1, -1}, {3, 20}} {
		want := 40.0
		if moves[0] > -1 {
			want = fineTree(-1, 42*(1+moves[0]), 40, 0.5, 0.2*(1+moves[1]), 0.1, 0, 2000)
		}
		if got := held.Value(marketAt(levels, nil)) + gain(held, moves[:]...); math.Abs(got/want-1) > 0.003 {
			t.Errorf("after %v it is worth %v, want %v", moves, got, want)
		}
	}
}

func TestAmericanPricesStayWithinTheirBoundsOnAnyTerms(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 60 {
		terms := Terms{
			"years": 1e-4 * math.Pow(1e6, rng.Float64()), "volatility": 1e-4 * math.Pow(5e4, rng.Float64()), "strike": 42 * math.Exp(rng.NormFloat64()),
			"rate": 0.9 * rng.Float64(), "dividendYield": 0.9 * rng.Float64(),
		}
		m := marketAt(levels, nil)
		european := build(t, option("put", terms)).Value(m)
		terms["exercise"] = "american"
		if got := build(t, option("put", terms)).Value(m); !(got >= european && got >= terms.number("strike")-42 && got <= 1.003*terms.number("strike")) {
			t.Errorf("%v is worth %v, and if European %v", terms, got, european)
		}
	}
}
