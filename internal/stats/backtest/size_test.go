package backtest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

// rejectionRates returns, by test, the share of rejections among the simulated
// backtests on which it could be computed.
func rejectionRates(runs int, backtest func(random *rand.Rand) []Series) map[string]float64 {
	rates, computed := map[string]float64{}, map[string]float64{}
	for run := range uint64(runs) {
		for name, test := range everyTest(backtest(seeded(run)), Options{Size: 0.05, Seed: run}) {
			if test.Verdict != Untested {
				computed[name]++
				rates[name] += 0
			}
			if test.Verdict == Reject {
				rates[name]++
			}
		}
	}
	for name := range rates {
		rates[name] /= computed[name]
	}
	return rates
}

func twoLevels(loss []float64, level float64, volatility func(int) float64) []Series {
	return []Series{normalForecast(loss, level, volatility), normalForecast(loss, 0.995, volatility)}
}

func TestTrueModelIsRejectedAtAboutTheSize(t *testing.T) {
	const runs = 500
	margin := 3 * math.Sqrt(0.05*0.95/runs)
	// A count of violations cannot hit the size exactly, and an exact test errs
	// on the low side. TestExactPValuesMatchEnumeration pins those down.
	// The bootstrap of a handful of skewed residuals errs low too, at about 3%.
	cautious := []string{"mcNeilFrey", "binomial", "kupiec", "independence", "conditional", "firstFailure"}
	highest := map[string]float64{}
	for _, level := range []float64{0.95, 0.99} {
		rates := rejectionRates(runs, func(random *rand.Rand) []Series {
			loss, volatility := garch(250, random.NormFloat64)
			return twoLevels(loss, level, scaled(volatility, 1))
		})
		for name, rate := range rates {
			if rate > 0.05+margin || rate < 0.05-margin && !slices.Contains(cautious, name) {
				t.Errorf("at %v, %s rejects %.3f of true models", level, name, rate)
			}
			highest[name] = max(highest[name], rate)
		}
	}
	for name, rate := range highest {
		if rate < 0.01 {
			t.Errorf("%s never rejects more than %.3f of true models", name, rate)
		}
	}
}

func TestWrongModelIsRejected(t *testing.T) {
	fat := func(random *rand.Rand) func() float64 {
		return func() float64 { return distuv.StudentsT{Sigma: math.Sqrt(1.0 / 3), Nu: 3, Src: random}.Rand() }
	}
	for _, c := range []struct {
		fault    string
		tests    []string
		backtest func(random *rand.Rand) []Series
	}{
		{
			"too low a volatility",
			[]string{"binomial", "kupiec", "conditional", "dq", "multilevel", "berkowitz", "acerbiSzekelyUnconditional", "duEscancianoUnconditional"},
			func(random *rand.Rand) []Series {
				loss, volatility := garch(1000, random.NormFloat64)
				return twoLevels(loss, 0.95, scaled(volatility, 0.8))
			},
		},
		{
			"far too high a volatility",
			[]string{"binomial", "kupiec", "firstFailure"},
			func(random *rand.Rand) []Series {
				loss, volatility := garch(2000, random.NormFloat64)
				return twoLevels(loss, 0.9, scaled(volatility, 2.3))
			},
		},
		{
			"a constant volatility",
			[]string{"independence", "conditional", "duration", "dq", "duEscancianoConditional"},
			func(random *rand.Rand) []Series {
				loss, _ := garch(4000, random.NormFloat64)
				return twoLevels(loss, 0.95, func(int) float64 { return 1 })
			},
		},
		{
			"too thin a tail",
			[]string{"mcNeilFrey", "acerbiSzekelyConditional", "multilevel"},
			func(random *rand.Rand) []Series {
				loss, volatility := garch(2000, fat(random))
				return twoLevels(loss, 0.975, scaled(volatility, 1))
			},
		},
	} {
		rates := rejectionRates(20, c.backtest)
		for _, name := range c.tests {
			if rates[name] < 0.75 {
				t.Errorf("%s rejects only %.2f of models with %s", name, rates[name], c.fault)
			}
		}
	}
}

// With a heavy tail, p-values simulated from a light one would reject too often.
func TestAcerbiSzekelyFollowsTheForecastTail(t *testing.T) {
	const runs, days, level, nu = 400, 250, 0.95, 3.0
	student := distuv.StudentsT{Sigma: 1, Nu: nu}
	q := student.Quantile(level)
	constant := func(value float64) []float64 { return slices.Repeat([]float64{value}, days) }
	s := Series{
		Level: level, Loss: make([]float64, days), VaR: constant(q),
		ES:      constant(student.Prob(q) * (nu + q*q) / (nu - 1) / (1 - level)),
		DeepVaR: constant(student.Quantile(DeepLevel(level))),
	}
	wantClose(t, "tail shape", newSample(s, usual).forecastTail(0).shape, 1/nu, 0.15)

	student.Src = seeded(1)
	rejected := 0.0
	for run := range uint64(runs) {
		for day := range s.Loss {
			s.Loss[day] = student.Rand()
		}
		if acerbiConditionalTest.run(newSample(s, Options{Size: 0.05, Seed: run})).rejects(0.05) {
			rejected++
		}
	}
	wantClose(t, "rejection rate", rejected/runs, 0.05, 0.6)
}
