package interval

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func wantLimits(t *testing.T, name string, got, want Limits) {
	t.Helper()
	near := func(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-8 }
	if !near(got.Low, want.Low) || !near(got.High, want.High) {
		t.Errorf("%s: %v, want %v", name, got, want)
	}
}

// The non-central t was integrated with mpmath; 3.981 is also the tabulated tolerance factor.
func TestNormalLimits(t *testing.T) {
	const z = 2.3263478740408408
	wantLimits(t, "10 days", Normal(z, 10, 0.9), Limits{1.562533914, 3.981117845})
	wantLimits(t, "1,000 days", Normal(z, 1000, 0.9), Limits{2.22954541, 2.430140153})
	cauchy := math.Tan(0.45*math.Pi) / math.Sqrt2
	wantLimits(t, "the mean of two days", Normal(0, 2, 0.9), Limits{-cauchy, cauchy})
	// With two degrees of freedom χ² is exponential.
	wantLimits(t, "known mean", NormalKnownMean(z, 3, 0.9), Limits{z / math.Sqrt(-math.Log(0.05)), z / math.Sqrt(-math.Log(0.95))})
}

// Of 1,000 days, under 5 pass the 99% quantile 2.9% of the time, and 16 or more 4.8%.
// Of 250, none does 8.1% of the time, and 7 or more 1.4%.
func TestOrderStatistics(t *testing.T) {
	for n, want := range map[int]Limits{1000: {-16, -5}, 250: {-7, -1}, 100: {-4, math.Inf(1)}} {
		ranks := make([]float64, n)
		for i := range ranks {
			ranks[i] = float64(i - n)
		}
		wantLimits(t, "ranks", OrderStatistics(ranks, 0.99, 0.9), want)
	}
	if got := Shortest(0.99, 0.9); got != 230 {
		t.Errorf("the shortest window is %d", got)
	}
}

func TestBootstrapOfAScaleIsItsPivot(t *testing.T) {
	var replicates []Figure
	for i := range 399 { // even from 0.8 to 1.2 of the truth, and in another unit
		ratio := 0.8 + 0.001*float64(i+1)
		replicates = append(replicates, Figure{20 * ratio, 30 * ratio})
	}
	valueAtRisk, shortfall := Bootstrap(Figure{2, 3}, replicates, 0.9)
	wantLimits(t, "VaR", valueAtRisk, Limits{2 * 0.82, 2 / 0.82})
	wantLimits(t, "ES", shortfall, Limits{3 * 0.82, 3 / 0.82})

	for i := range 30 {
		replicates[i*13].ES = math.NaN()
	}
	if valueAtRisk, shortfall = Bootstrap(Figure{2, 3}, replicates, 0.9); !math.IsInf(shortfall.High, 1) || !(valueAtRisk.High < 3 && shortfall.Low > 2) {
		t.Errorf("with infinite shortfalls the limits are %v and %v", valueAtRisk, shortfall)
	}
}

func TestResamplerKeepsTheBodyAndExtendsTheTails(t *testing.T) {
	rng, residuals := rand.New(rand.NewPCG(1, 2)), make([]float64, 500)
	for i := range residuals {
		residuals[i] = rng.ExpFloat64() - rng.ExpFloat64()
	}
	mirrored := make([]float64, len(residuals))
	for i, z := range residuals {
		mirrored[i] = -2 * z
	}
	drawn, other := make([]float64, 50000), make([]float64, 50000)
	NewResampler(residuals, 0.4).Fill(drawn, rand.New(rand.NewPCG(3, 4)))
	NewResampler(mirrored, 0.4).Fill(other, rand.New(rand.NewPCG(3, 4)))
	if ratio := stat.StdDev(drawn, nil) / stat.StdDev(residuals, nil); math.Abs(ratio-1) > 0.03 {
		t.Errorf("the deviation changes by a factor of %v", ratio)
	}
	if slices.Max(drawn) <= slices.Max(residuals) || slices.Min(drawn) >= slices.Min(residuals) {
		t.Error("no draw lies beyond the residuals")
	}
	if correlation := stat.Correlation(drawn, other, nil); correlation > -0.999 {
		t.Errorf("mirrored assets are drawn with a correlation of %v", correlation)
	}
}
