package shock

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/combin"
)

func TestBootstrapAveragesEveryResample(t *testing.T) {
	sorted := []float64{-1, 0, 0.5, 2, 7}
	resamples := combin.Cartesian(slices.Repeat([]int{5}, 5))
	for _, level := range []float64{0.55, 0.6, 0.8, 0.99} {
		var wantQuantile, wantShortfall float64
		for _, picks := range resamples {
			var resample []float64
			for _, pick := range picks {
				resample = append(resample, sorted[pick])
			}
			quantile, shortfall := Empirical{Sorted: ascending(resample)}.Risk(level)
			wantQuantile += quantile / float64(len(resamples))
			wantShortfall += shortfall / float64(len(resamples))
		}
		for count, tolerance := range map[int]float64{0: 1e-12, 100000: 0.02} {
			quantile, shortfall := NewBootstrap(count).On(sorted, seeded(1)).Risk(level)
			wantClose(t, "quantile", quantile, wantQuantile, tolerance)
			wantClose(t, "shortfall", shortfall, wantShortfall, tolerance)
		}
	}
}

// The k-th of n uniform numbers is Beta(k, n − k + 1).
func TestBootstrapLimitOnLongSamples(t *testing.T) {
	bootstrap := NewBootstrap(0)
	for _, n := range []int{1000, 20000} {
		sorted := ascending(fatSample(n, 1))
		for _, level := range []float64{0.6, 0.95, 0.9995} {
			index, _ := Position(n, level, Lower)
			var want, last float64
			for i, x := range sorted {
				cdf := mathext.RegIncBeta(float64(index+1), float64(n-index), float64(i+1)/float64(n))
				want += (cdf - last) * x
				last = cdf
			}
			quantile, shortfall := bootstrap.On(sorted, nil).Risk(level)
			wantClose(t, "quantile", quantile, want, 1e-9)
			_, drawn := NewBootstrap(400).On(sorted, seeded(2)).Risk(level)
			wantClose(t, "shortfall", shortfall, drawn, 0.02)
		}
	}
}

func TestResamplesDoNotDependOnOtherLevels(t *testing.T) {
	sorted := ascending(fatSample(500, 1))
	bootstrap := NewBootstrap(50)
	alone, _ := bootstrap.On(sorted, seeded(1)).Risk(0.99)
	d := bootstrap.On(sorted, seeded(1))
	d.Risk(0.9)
	if after, _ := d.Risk(0.99); after != alone {
		t.Errorf("%v after another level, %v alone", after, alone)
	}
	if other, _ := bootstrap.On(sorted, seeded(2)).Risk(0.99); other == alone {
		t.Error("the seed has no effect")
	}
}
