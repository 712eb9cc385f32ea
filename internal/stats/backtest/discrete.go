package backtest

import (
	"math"
	"sort"
)

// A discrete distribution has one peak on a range of integers.
type discrete interface {
	support() (first, last int)
	logProb(k int) float64
	// growth is P(k+1) / P(k).
	growth(k int) float64
}

// tail sums the probabilities from k outwards, step being +1 or −1 and leading
// away from the peak. Summing, unlike 1 − CDF, keeps the digits of a far tail.
func tail(d discrete, k, step int) float64 {
	first, last := d.support()
	if k < first || k > last {
		return 0
	}
	sum := 0.0
	for term := math.Exp(d.logProb(k)); term > 1e-17*sum; k += step {
		sum += term
		switch {
		case step > 0 && k < last:
			term *= d.growth(k)
		case step < 0 && k > first:
			term /= d.growth(k - 1)
		default:
			return sum
		}
	}
	return sum
}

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

func (b binomial) support() (first, last int) { return 0, b.n }

func (b binomial) logProb(k int) float64 {
	return logChoose(b.n, k) + float64(k)*math.Log(b.p) + float64(b.n-k)*math.Log1p(-b.p)
}

func (b binomial) growth(k int) float64 {
	return float64(b.n-k) * b.p / (float64(k+1) * (1 - b.p))
}

func (b binomial) atMost(k int) float64 {
	if float64(k) < b.mean() {
		return tail(b, k, -1)
	}
	return 1 - tail(b, k+1, +1)
}

// quantile returns the first count at which the distribution function reaches
// probability, or misses it only by rounding.
func (b binomial) quantile(probability float64) int {
	return sort.Search(b.n, func(k int) bool { return b.atMost(k) >= probability-1e-13 })
}

func logChoose(n, k int) float64 {
	return logFactorial(n) - logFactorial(k) - logFactorial(n-k)
}

func logFactorial(n int) float64 {
	value, _ := math.Lgamma(float64(n + 1))
	return value
}

// deviance is one cell's share of a likelihood ratio, 2 O ln(O/E), with
// 0 ln 0 = 0.
func deviance(observed int, expected float64) float64 {
	if observed == 0 {
		return 0
	}
	return 2 * float64(observed) * math.Log(float64(observed)/expected)
}
