package shock

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

func oneTo(n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = float64(i + 1)
	}
	return values
}

func ExampleEmpirical() {
	for _, rule := range []string{Lower, Interpolated, Conservative} {
		quantile, shortfall := Empirical{Sorted: oneTo(1000), Rule: rule}.Risk(0.99)
		fmt.Printf("%s %.2f %.2f\n", rule, quantile, shortfall)
	}
	// Output:
	// lower 990.00 995.50
	// interpolated 990.01 995.50
	// conservative 991.00 995.50
}

func TestEmpiricalRules(t *testing.T) {
	for _, c := range []struct {
		n                                            int
		level                                        float64
		lower, conservative, interpolated, shortfall float64
	}{
		{100, 0.99, 99, 100, 99.01, 100}, // 100 × (1 − 0.99) rounds to above 1
		{10, 0.9, 9, 10, 9.1, 10},        // 10 × (1 − 0.9) rounds to below 1
		{250, 0.99, 248, 248, 247.51, (250 + 249 + 0.5*248) / 2.5},
		{20, 0.999, 20, 20, 19.981, 20},
	} {
		for rule, want := range map[string]float64{"": c.lower, Conservative: c.conservative, Interpolated: c.interpolated} {
			quantile, shortfall := Empirical{oneTo(c.n), rule}.Risk(c.level)
			wantClose(t, fmt.Sprint(c.n, rule), quantile, want, 1e-12)
			wantClose(t, fmt.Sprint(c.n, rule, " shortfall"), shortfall, c.shortfall, 1e-12)
		}
	}
}

func TestAgeWeights(t *testing.T) {
	// The weights are 1, 2, 4 and 8 fifteenths.
	d := NewAge(0.5).On(new(Ranker).Rank([]float64{9, 5, 1, 2}, 0))
	quantile, shortfall := d.Risk(0.9)
	wantClose(t, "quantile", quantile, 5, 0)
	wantClose(t, "shortfall", shortfall, (9+0.5*5)/1.5, 1e-12)
	wantClose(t, "CDF", d.CDF(2), 12.0/15, 1e-12)
}

func TestAgeWithoutDecayIsEmpirical(t *testing.T) {
	age := NewAge(1)
	for _, n := range []int{100, 1000, 250} {
		sample := new(Ranker).Rank(fatSample(n, 1), 0)
		for _, level := range []float64{0.9, 0.95, 0.99} {
			quantile, shortfall := age.On(sample).Risk(level)
			wantQuantile, wantShortfall := Empirical{sample.Sorted, Lower}.Risk(level)
			wantClose(t, "quantile", quantile, wantQuantile, 1e-12)
			wantClose(t, "shortfall", shortfall, wantShortfall, 1e-12)
		}
	}
}

func TestSimulatedMatchesAFullSort(t *testing.T) {
	tied := fatSample(3000, 2)
	for i := range tied {
		tied[i] = math.Round(tied[i])
	}
	for _, outcomes := range [][]float64{fatSample(5000, 1), tied, oneTo(999), {2, 1}} {
		want, got := Empirical{Sorted: ascending(outcomes)}, Simulated(outcomes)
		for _, level := range []float64{0.99, 0.95, 0.999, 0.6} {
			quantile, shortfall := got.Risk(level)
			if q, s := want.Risk(level); quantile != q || shortfall != s {
				t.Errorf("at %v: (%v, %v), want (%v, %v)", level, quantile, shortfall, q, s)
			}
		}
	}
}

func TestSimulatedErrorsMatchRepeatedRuns(t *testing.T) {
	var quantiles, shortfalls spreadCheck
	for seed := range uint64(300) {
		s := Simulated(fatSample(5000, seed))
		quantile, shortfall := s.Risk(0.975)
		quantileError, shortfallError := s.StdErrors(0.975)
		quantiles.add(quantile, quantileError)
		shortfalls.add(shortfall, shortfallError)
	}
	quantiles.check(t, "quantile")
	shortfalls.check(t, "shortfall")
}

func TestRankerForgetsItsHistory(t *testing.T) {
	rng := seeded(1)
	series := fatSample(20000, 2)
	var ranker Ranker
	start, end := 0, 150
	for range 400 {
		advanced := []int{0, 1, 1, 1, 1, 2, 10, 160}[rng.IntN(8)]
		end += advanced
		start = max(0, min(end-1, start+advanced+[]int{0, 0, 0, -advanced, -advanced - 3, 9}[rng.IntN(6)]))
		start = max(start, end-300)
		window := slices.Clone(series[start:end])
		noise := []float64{0, 0.01, 50}[rng.IntN(3)]
		for i := range window {
			window[i] = math.Round(20*(window[i]+noise*rng.NormFloat64())) / 20
		}
		got := ranker.Rank(window, advanced)
		if !slices.Equal(got.Sorted, ascending(window)) {
			t.Fatalf("window %d to %d is not sorted", start, end)
		}
		for i, age := range got.Ages {
			if window[len(window)-1-int(age)] != got.Sorted[i] || i > 0 && got.Sorted[i] == got.Sorted[i-1] && age <= got.Ages[i-1] {
				t.Fatalf("window %d to %d: wrong age at rank %d", start, end, i)
			}
		}
	}
}

func TestValuesThatCrowdIntoOneBinAreSorted(t *testing.T) {
	for name, change := range map[string]func(day int, x float64) float64{
		"far from zero": func(_ int, x float64) float64 { return 1e6 + x },
		"one outlier":   func(day int, x float64) float64 { return x * math.Pow(1e-9, min(float64(day), 1)) },
		"all zero":      func(int, float64) float64 { return 0 },
	} {
		window := fatSample(1000, 4)
		for day, x := range window {
			window[day] = change(day, x)
		}
		if got := new(Ranker).Rank(window, 0); !slices.Equal(got.Sorted, ascending(window)) {
			t.Errorf("%s: not sorted", name)
		}
	}
}

func TestSlidingGivesTheSameOrderAsSorting(t *testing.T) {
	series := fatSample(400, 3)
	for i := range series {
		series[i] = math.Round(4 * series[i]) // many ties
	}
	var ranker Ranker
	for end := 20; end <= len(series); end++ {
		window := series[max(0, end-50):end]
		got, want := ranker.Slide(window), new(Ranker).Rank(window, 0)
		if !slices.Equal(got.Sorted, want.Sorted) || !slices.Equal(got.Ages, want.Ages) {
			t.Fatalf("the window that ends at %d is out of order", end)
		}
	}
}

func BenchmarkRank(b *testing.B) {
	series := fatSample(6000, 1)
	b.Run("sliding", func(b *testing.B) {
		var ranker Ranker
		for day := 0; b.Loop(); day = (day + 1) % 5000 {
			if day == 0 {
				ranker = Ranker{}
			}
			ranker.Slide(series[day : day+1000])
		}
	})
	for name, advanced := range map[string]int{"repaired": 1, "afresh": 1000} {
		b.Run(name, func(b *testing.B) {
			var ranker Ranker
			for day := 0; b.Loop(); day = (day + 1) % 5000 {
				ranker.Rank(series[day:day+1000], advanced)
			}
		})
	}
}
