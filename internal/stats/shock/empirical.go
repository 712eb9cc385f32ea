package shock

import (
	"math"
	"math/rand/v2"
	"sort"
)

// The rules that read a quantile off a sample. An empty rule means Lower.
const (
	// Lower is the smallest x with F(x) ≥ level: the 11th largest of 1,000 at 99%.
	Lower = "lower"
	// Conservative is the smallest x with F(x) > level: the 10th largest.
	Conservative = "conservative"
	// Interpolated is Excel's PERCENTILE and R's type 7.
	Interpolated = "interpolated"
)

// slack is the relative error below which a tail's weight counts as reached:
// in floating point 100 × (1 − 0.99) is not 1.
const slack = 1e-10

// Empirical gives each value of a sample the same probability.
type Empirical struct {
	// Sorted ascends and is not empty.
	Sorted []float64
	// Rule picks the quantile. The shortfall is the same under every rule.
	Rule string
}

// TailCount returns n(1 − level), the number of n observations that lie beyond
// the level. It is whole where only rounding error would keep it from being so.
func TailCount(n int, level float64) float64 {
	count := float64(n) * (1 - level)
	if whole := math.Round(count); math.Abs(count-whole) <= slack*whole {
		return whole
	}
	return count
}

// Position locates the quantile of n ascending values under a rule: it lies
// the given fraction of the way from index to index + 1.
func Position(n int, level float64, rule string) (index int, fraction float64) {
	switch rule {
	case Interpolated:
		at := float64(n-1) - TailCount(n-1, level)
		return int(at), at - math.Floor(at)
	case Conservative:
		return n - int(math.Ceil(TailCount(n, level))), 0
	case Extended:
		return min(n-1, max(n-int(TailCount(n+1, level)), 0)), 0
	default:
		return n - 1 - int(TailCount(n, level)), 0
	}
}

// Risk implements Distribution. The shortfall is the mean of the n(1 − level)
// largest values, the last of them with its fractional weight.
func (e Empirical) Risk(level float64) (quantile, shortfall float64) {
	n := len(e.Sorted)
	index, fraction := Position(n, level, e.Rule)
	quantile = e.Sorted[index]
	if fraction > 0 {
		quantile += fraction * (e.Sorted[index+1] - quantile)
	}
	count := TailCount(n, level)
	boundary := n - 1 - int(count)
	excess := 0.0
	for _, x := range e.Sorted[boundary+1:] {
		excess += x - e.Sorted[boundary]
	}
	return quantile, max(quantile, e.Sorted[boundary]+excess/count)
}

// CDF implements Distribution.
func (e Empirical) CDF(x float64) float64 {
	return float64(countAtMost(e.Sorted, x)) / float64(len(e.Sorted))
}

// Survival implements Distribution. A sample has no tail finer than one of its values.
func (e Empirical) Survival(x float64) float64 { return 1 - e.CDF(x) }

// Draw implements Distribution.
func (e Empirical) Draw(rng *rand.Rand) float64 {
	return e.Sorted[rng.IntN(len(e.Sorted))]
}

func countAtMost(sorted []float64, x float64) int {
	return sort.Search(len(sorted), func(i int) bool { return sorted[i] > x })
}
