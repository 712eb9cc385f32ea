package backtest

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestHistoriesViolateEachDayIndependently(t *testing.T) {
	const histories = 40_000
	for _, law := range []binomial{{5, 0.5}, {200, 0.4}, {60, 0.01}} {
		hits, counts := make([]float64, law.n), make([]float64, histories)
		draw, random := onHistories(&sample{law: law}, func(violations []int, _ *stream) float64 {
			for _, day := range violations {
				hits[day]++
			}
			return float64(len(violations))
		}), Options{Seed: 1}.random()
		for i := range counts {
			counts[i] = draw(random)
		}
		for day, hit := range hits {
			if z := (hit - histories*law.p) / math.Sqrt(histories*law.p*(1-law.p)); math.Abs(z) > 4 {
				t.Errorf("%v: day %d is %.1f standard errors off", law, day, z)
			}
		}
		if ratio := stat.Variance(counts, nil) / (law.mean() * (1 - law.p)); math.Abs(ratio-1) > 0.04 {
			t.Errorf("%v: the count has %.3f times the binomial variance", law, ratio)
		}
	}
}

func TestExponentialDrawsHaveUnitMeanAndVariance(t *testing.T) {
	draws, random := make([]float64, 200_000), Options{Seed: 1}.random()
	for i := range draws {
		draws[i] = random.exponential()
	}
	if mean, variance := stat.MeanVariance(draws, nil); math.Abs(mean-1) > 0.01 || math.Abs(variance-1) > 0.03 {
		t.Errorf("mean %v, variance %v", mean, variance)
	}
}
