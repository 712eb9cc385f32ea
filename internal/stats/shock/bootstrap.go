package shock

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/combin"
)

// Bootstrap averages the empirical quantile (rule Lower) and shortfall over
// resamples of a sample, each as long as the sample.
type Bootstrap interface {
	// On resamples an ascending sample. The result is valid until the next call.
	On(sorted []float64, rng *rand.Rand) Distribution
}

// NewBootstrap returns a bootstrap of so many random resamples or, for 0, its
// exact limit as their number grows.
func NewBootstrap(resamples int) Bootstrap {
	if resamples == 0 {
		return new(bootstrapLimit)
	}
	r := &resampler{states: make([]resampleState, resamples)}
	r.rng = rand.New(&r.source)
	return r
}

// bootstrapLimit is a fixed weighted sum of order statistics. A draw from a
// resample is a draw from the sample, so CDF and Draw are Empirical's.
type bootstrapLimit struct {
	Empirical
	levels map[float64]levelWeights // for the present length of the sample
}

func (b *bootstrapLimit) On(sorted []float64, _ *rand.Rand) Distribution {
	if len(sorted) != len(b.Sorted) {
		b.levels = map[float64]levelWeights{}
	}
	b.Sorted = sorted
	return b
}

// levelWeights holds, for i = 1, 2, …, the weight that falls on the i largest
// values together. It stops where both weights have reached 1.
type levelWeights struct{ quantile, shortfall []float64 }

func (b *bootstrapLimit) Risk(level float64) (quantile, shortfall float64) {
	weights, known := b.levels[level]
	if !known {
		weights = newLevelWeights(len(b.Sorted), level)
		b.levels[level] = weights
	}
	top := len(b.Sorted) - 1
	// Summing over gaps keeps shortfall ≥ quantile and a constant sample exact.
	quantile = b.Sorted[top-len(weights.quantile)]
	shortfall = quantile
	for i, weight := range weights.quantile {
		gap := b.Sorted[top-i] - b.Sorted[top-i-1]
		quantile += weight * gap
		shortfall += weights.shortfall[i] * gap
	}
	return quantile, shortfall
}

// newLevelWeights uses that a resample holds N ~ Binomial(n, i/n) of the i
// largest values. With m = n(1 − level), its quantile is one of them with
// probability P(N > m), and they make up E[min(N, m)]/m of its shortfall.
func newLevelWeights(n int, level float64) (w levelWeights) {
	const negligible = 1e-17
	size, m := float64(n), TailCount(n, level)
	whole := math.Floor(m)
	logChoose := combin.LogGeneralizedBinomial(size, whole)
	for i := 1.0; i < size; i++ {
		if i < m-9*math.Sqrt(m) { // N never reaches m
			w.quantile, w.shortfall = append(w.quantile, 0), append(w.shortfall, i/m)
			continue
		}
		mass := math.Exp(logChoose + whole*math.Log(i/size) + (size-whole)*math.Log1p(-i/size))
		atMost, lacking := 0.0, 0.0 // P(N ≤ m) and E[(m − N)⁺]
		for j := whole; j >= 0 && mass > negligible*atMost; j-- {
			atMost += mass
			lacking += (m - j) * mass
			mass *= j * (size - i) / ((size - j + 1) * i)
		}
		if atMost < negligible {
			break
		}
		beyond := max(0, 1-atMost)
		w.quantile, w.shortfall = append(w.quantile, beyond), append(w.shortfall, max(beyond, 1-lacking/m))
	}
	return w
}
