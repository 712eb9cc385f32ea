package shock

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/combin"
)

// Bootstrap averages the empirical quantile (rule Lower) and shortfall over
// resamples of a sample, each as long as the sample.
type Bootstrap struct {
	limit bootstrapLimit
	draws *resampler // nil for the limit
}

// NewBootstrap returns a bootstrap of so many random resamples or, for 0, its
// exact limit as their number grows.
func NewBootstrap(resamples int) *Bootstrap {
	if resamples == 0 {
		return &Bootstrap{}
	}
	return &Bootstrap{draws: newResampler(resamples)}
}

// On resamples an ascending sample. The result is valid until the next call.
// The limit does not use rng.
func (b *Bootstrap) On(sorted []float64, rng *rand.Rand) Distribution {
	if b.draws != nil {
		b.draws.restart(sorted, rng)
		return b.draws
	}
	if len(sorted) != len(b.limit.Sorted) {
		b.limit.levels = b.limit.levels[:0]
	}
	b.limit.Sorted = sorted
	return &b.limit
}

// bootstrapLimit is a fixed weighted sum of order statistics. A draw from a
// resample is a draw from the sample, so CDF and Draw are Empirical's.
type bootstrapLimit struct {
	Empirical
	levels []levelWeights // for the present length of the sample
}

// levelWeights holds, for i = 1, 2, …, the weight that falls on the i largest
// values together. It stops where both weights have reached 1.
type levelWeights struct {
	level               float64
	quantile, shortfall []float64
}

func (b *bootstrapLimit) Risk(level float64) (quantile, shortfall float64) {
	weights := b.weights(level)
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

func (b *bootstrapLimit) weights(level float64) *levelWeights {
	i := slices.IndexFunc(b.levels, func(w levelWeights) bool { return w.level == level })
	if i < 0 {
		i, b.levels = len(b.levels), append(b.levels, newLevelWeights(len(b.Sorted), level))
	}
	return &b.levels[i]
}

// newLevelWeights uses that a resample holds N ~ Binomial(n, i/n) of the i
// largest values. With m = n(1 − level), its quantile is one of them with
// probability P(N > m), and they make up E[min(N, m)]/m of its shortfall.
func newLevelWeights(n int, level float64) levelWeights {
	const negligible = 1e-17
	w := levelWeights{level: level}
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
