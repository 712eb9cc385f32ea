package backtest

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/stat/distuv"
)

// extremes finds where a statistic that falls until centre and then rises is at
// least threshold: from first to below, and from above to last.
func extremes(statistic func(int) float64, threshold, centre float64, first, last int) (below, above int) {
	split := min(max(int(math.Floor(centre))+1, first), last+1)
	below = first - 1 + sort.Search(split-first, func(i int) bool { return statistic(first+i) < threshold })
	above = split + sort.Search(last+1-split, func(i int) bool { return statistic(split+i) >= threshold })
	return below, above
}

// binomial is the distribution of the number of violations in n days.
type binomial struct {
	n int
	p float64
}

func (b binomial) mean() float64 { return float64(b.n) * b.p }

func (b binomial) atMost(k int) float64 {
	return distuv.Binomial{N: float64(b.n), P: b.p}.CDF(float64(k))
}

// atLeast counts the quiet days, since 1 − atMost would lose the digits of a far tail.
func (b binomial) atLeast(k int) float64 { return binomial{b.n, 1 - b.p}.atMost(b.n - k) }

// quantile returns the first count at which the distribution function reaches
// probability, or misses it only by rounding.
func (b binomial) quantile(probability float64) int {
	return sort.Search(b.n, func(k int) bool { return b.atMost(k) >= probability-1e-13 })
}

// deviance is one cell's share of a likelihood ratio, 2 O ln(O/E), with
// 0 ln 0 = 0.
func deviance(observed int, expected float64) float64 {
	if observed == 0 {
		return 0
	}
	return 2 * float64(observed) * math.Log(float64(observed)/expected)
}
