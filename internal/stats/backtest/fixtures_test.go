package backtest

import (
	"cmp"
	"flag"
	"maps"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"varlab/internal/base/figure"
	"varlab/internal/stats/shock"
)

var manyRuns = flag.Int("runs", 0, "simulate so many histories, for the figures in docs/backtests.md")

func runsOr(few int) int { return cmp.Or(*manyRuns, few) }

var usual = Options{Size: 0.05, Seed: 1}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 5)) }

func wantClose[F ~float64](t *testing.T, name string, got F, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(float64(got)-want) <= tolerance*math.Abs(want)+1e-300) {
		t.Errorf("%s = %.10g, want %.10g", name, got, want)
	}
}

// violatedOn returns a series with a VaR of 1 that is violated on the given days.
func violatedOn(days int, level float64, violations ...int) Series {
	s := Series{Level: level, Loss: make([]float64, days), VaR: make([]float64, days)}
	for t := range s.VaR {
		s.VaR[t] = 1
	}
	for _, t := range violations {
		s.Loss[t] = 2
	}
	return s
}

// spread returns k days, evenly spaced.
func spread(k, days int) []int {
	violations := make([]int, k)
	for i := range violations {
		violations[i] = (2*i + 1) * days / (2 * k)
	}
	return violations
}

// garch simulates the losses of a GARCH(1,1) with a long-run variance of 1.
func garch(days int, draw func() float64) (loss, volatility []float64) {
	loss, volatility = make([]float64, days), make([]float64, days)
	variance := 1.0
	for t := range loss {
		volatility[t] = math.Sqrt(variance)
		loss[t] = volatility[t] * draw()
		variance = 0.05 + 0.25*loss[t]*loss[t] + 0.70*variance
	}
	return loss, volatility
}

// normalForecast forecasts a normal loss with the given volatility.
func normalForecast(loss []float64, level float64, volatility func(t int) float64) Series {
	n, normal := len(loss), distuv.UnitNormal
	s := Series{
		Level: level, Loss: loss,
		VaR: make([]float64, n), ES: make([]float64, n), PIT: make([]float64, n), DeepVaR: make([]float64, n),
	}
	z, deep := normal.Quantile(level), normal.Quantile(DeepLevel(level))
	shortfall := normal.Prob(z) / (1 - level)
	for t := range loss {
		sigma := volatility(t)
		s.VaR[t], s.ES[t], s.DeepVaR[t], s.PIT[t] = sigma*z, sigma*shortfall, sigma*deep, shock.SignedTail(shock.Normal{}, loss[t]/sigma)
	}
	return s
}

func scaled(volatility []float64, factor float64) func(int) float64 {
	return func(t int) float64 { return factor * volatility[t] }
}

// trueModel returns simulated losses with the forecasts that made them.
func trueModel(days int, level float64, seed uint64) Series {
	loss, volatility := garch(days, seeded(seed).NormFloat64)
	return normalForecast(loss, level, scaled(volatility, 1))
}

// everyTest runs all tests on a series and names them as the report does.
func everyTest(levels []Series, o Options) map[string]Test {
	tests := Full(levels[0], o).Tests
	maps.Copy(tests, Joint(levels, o))
	return tests
}

func isProbability(p figure.Number) bool { return p >= 0 && p <= 1 }
