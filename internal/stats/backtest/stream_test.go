package backtest

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestHistoriesViolateEachDayIndependently(t *testing.T) {
	const histories = 40_000
	for _, law := range []binomial{{5, 0.5}, {200, 0.4}, {60, 0.01}} {
		hits, counts := make([]float64, law.n), make([]float64, histories)
		s, random := &sample{law: law}, Options{Seed: 1}.random()
		for i := range counts {
			for _, day := range s.history(random) {
				hits[day]++
				counts[i]++
			}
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

func TestUniformDrawsHaveTheirMeanAndVariance(t *testing.T) {
	draws, random := make([]float64, 200_000), Options{Seed: 1}.random()
	for i := range draws {
		draws[i] = random.uniform()
	}
	if mean, variance := stat.MeanVariance(draws, nil); math.Abs(2*mean-1) > 0.005 || math.Abs(12*variance-1) > 0.01 {
		t.Errorf("mean %v, variance %v", mean, variance)
	}
}

func TestTheTableGivesTheWaitsOfTheFormula(t *testing.T) {
	for _, p := range []float64{0.49, 0.05, 0.01, 1e-4} {
		const days = 1_000_000
		var want []int
		for day, random := -1, usual.random(); ; want = append(want, day) {
			if day += 1 + int(math.Log(random.uniform())/math.Log1p(-p)); day >= days {
				break
			}
		}
		if got := (&sample{law: binomial{days, p}}).history(usual.random()); !slices.Equal(got, want) {
			t.Errorf("at p = %v the table's %d violations are not the formula's %d", p, len(got), len(want))
		}
	}
}
