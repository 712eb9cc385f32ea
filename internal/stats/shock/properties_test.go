package shock

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// fatSample mixes two normal distributions, oldest value first.
func fatSample(n int, seed uint64) []float64 {
	rng := seeded(seed)
	values := make([]float64, n)
	for i := range values {
		if values[i] = 0.8 * rng.NormFloat64(); rng.IntN(10) == 0 {
			values[i] *= 2.5
		}
	}
	return values
}

func ascending(values []float64) []float64 { return slices.Sorted(slices.Values(values)) }

func wantClose(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	if !scalar.EqualWithinAbsOrRel(got, want, tolerance, tolerance) {
		t.Errorf("%s = %v, want %v", name, got, want)
	}
}

type namedDistribution struct {
	name string
	Distribution
	// smoothed marks a quantile that lies between the sample's values, and so
	// agrees with the CDF and the shortfall only to within a value's weight.
	smoothed bool
}

func everyDistribution(values []float64) []namedDistribution {
	sample := new(Ranker).Rank(values, 0)
	sorted := sample.Sorted
	tail, _ := FitGPD(sorted, Tail{Fraction: 0.1}, GPD{})
	return []namedDistribution{
		{"normal", Normal{}, false},
		{"t", Student{Nu: 4}, false},
		{"ged", GED{Shape: 1.3}, false},
		{"ged, thin", GED{Shape: 6}, false},
		{"skewt", SkewT{Nu: 6, Skew: 0.4}, false},
		{"skewt, to the left", SkewT{Nu: 5, Skew: -0.6}, false},
		{"lower", Empirical{sorted, Lower}, false},
		{"conservative", Empirical{sorted, Conservative}, false},
		{"interpolated", Empirical{sorted, Interpolated}, true},
		{"age", NewAge(0.995).On(sample), false},
		{"bootstrap limit", NewBootstrap(0).On(sorted, nil), true},
		{"bootstrap draws", NewBootstrap(200).On(sorted, seeded(2)), true},
		{"cornish-fisher", FitCornishFisher(values), false},
		{"cornish-fisher, thin", CornishFisher{Skew: -0.3, ExcessKurtosis: -0.1}, false},
		{"cornish-fisher, shrunk", CornishFisher{Skew: 9, ExcessKurtosis: 150}, false},
		{"gpd", tail.Over(func() []float64 { return sorted }), false},
		{"located t", LocatedStudent{0.2, 0.7, 4}, false},
		{"gev", GEV{0.2, 1.9, 0.6}.Daily(21, func() []float64 { return sorted }), false},
		{"gev, Gumbel", GEV{0, 1.9, 0.6}.Daily(21, func() []float64 { return sorted }), false},
		{"gev, bounded", GEV{-0.2, 1.9, 0.6}.Daily(21, func() []float64 { return sorted }), false},
		{"simulated", Simulated(slices.Clone(values)), false},
	}
}

func TestRiskIsOrdered(t *testing.T) {
	stale := fatSample(250, 3)
	for i := range stale {
		if i%5 < 3 {
			stale[i] = 0
		}
	}
	samples := map[string][]float64{
		"fat": fatSample(1000, 1), "short": fatSample(7, 2), "one": {1}, "stale": stale,
		"constant": slices.Repeat([]float64{0.1}, 100), "jump": append(fatSample(249, 4), 30),
	}
	for sampleName, values := range samples {
		for _, d := range everyDistribution(values) {
			lastQuantile, lastShortfall := math.Inf(-1), math.Inf(-1)
			for step := 502; step < 1000; step += 7 {
				level := float64(step) / 1000
				quantile, shortfall := d.Risk(level)
				const rounding = 1e-12
				if !(shortfall >= quantile && quantile >= lastQuantile-rounding && shortfall >= lastShortfall-rounding) || math.IsInf(shortfall, 0) {
					t.Fatalf("%s on %s at %v: (%v, %v) after (%v, %v)", d.name, sampleName, level, quantile, shortfall, lastQuantile, lastShortfall)
				}
				lastQuantile, lastShortfall = quantile, shortfall
			}
		}
	}
}

func TestShortfallAveragesTheQuantilesAbove(t *testing.T) {
	for _, d := range everyDistribution(fatSample(1000, 5)) {
		for _, level := range []float64{0.8, 0.9733} {
			// The midpoint rule in s, with 1 − u = (1 − level)s⁴ to tame the far tail.
			steps, tolerance := 5000, 1e-3
			if d.smoothed {
				steps, tolerance = 200, 0.03
			}
			average := 0.0
			for i := range steps {
				s := (float64(i) + 0.5) / float64(steps)
				quantile, _ := d.Risk(1 - max(1e-15, (1-level)*s*s*s*s))
				average += quantile * 4 * s * s * s / float64(steps)
			}
			_, shortfall := d.Risk(level)
			wantClose(t, d.name, shortfall, average, tolerance)
		}
	}
}

func TestCDFAgreesWithQuantilesAndDraws(t *testing.T) {
	const draws = 20000
	for _, d := range everyDistribution(fatSample(1000, 6)) {
		rng := seeded(7)
		drawn := make([]float64, draws)
		for i := range drawn {
			drawn[i] = d.Draw(rng)
		}
		slices.Sort(drawn)
		for _, x := range []float64{-2, -0.5, 0, 1, 2, 3} {
			p := d.CDF(x)
			wantClose(t, d.name+" draws", Empirical{Sorted: drawn}.CDF(x), p, 4*math.Sqrt(p*(1-p)/draws)+1e-4)
		}
		for _, level := range []float64{0.6, 0.9, 0.975, 0.99} {
			quantile, _ := d.Risk(level)
			margin := 1e-9
			if d.smoothed {
				margin = 0.006
			}
			if below, at := d.CDF(quantile-1e-9), d.CDF(quantile); below > level+margin || at < level-margin {
				t.Errorf("%s: the CDF steps from %v to %v at the %v quantile", d.name, below, at, level)
			}
		}
	}
}

// With 255 values the top tenth ends within one of them.
func TestBelowItsTailTheShortfallOfBlockMaximaSumsTheQuantiles(t *testing.T) {
	sorted := ascending(fatSample(255, 5))
	d := GEV{0.2, 3, 0.6}.Daily(21, func() []float64 { return sorted })
	const level, step = 0.8, 0.5 / 255
	_, tailMean := d.Risk(GEVFrom)
	sum := tailMean * (1 - GEVFrom)
	for p := level + step/2; p < GEVFrom; p += step {
		sum += Quantile(d, p) * step
	}
	_, shortfall := d.Risk(level)
	wantClose(t, "shortfall", shortfall, sum/(1-level), 1e-12)
}
