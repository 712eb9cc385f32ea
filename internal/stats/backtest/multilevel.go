package backtest

import (
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat/distuv"

	"varlab/internal/base/list"
)

var multilevelTest = &Definition{
	Key: "multilevel", Name: "Pérignon-Smith", Role: Spanning, run: runMultilevel,
	Objection: "the violations of all the levels together are not as promised",
	Sources:   []string{"Pérignon, C., & Smith, D. R. (2008). A new approach to comparing VaR estimation methods. Journal of Derivatives, 16(2), 54–66."},
	Guide: Guide{
		Summary: "Do the right shares of losses fall between the VaRs of all the levels?",
		Formula: `\mathrm{LR} = 2\sum_{i=0}^{K} n_i \ln\frac{n_i}{T\theta_i} \sim \chi^2_K`,
		Assumes: "Independent days. The K levels make K + 1 bands, each with a promised share θ and a count n.",
		Fails:   "It ignores timing. With one level it is Kupiec's test.",
	},
}

// runMultilevel is the likelihood ratio of Pérignon and Smith: the levels cut
// the losses into bands, and the counts in the bands are multinomial.
func runMultilevel(s *sample) trial {
	levels := slices.Clone(s.levels)
	sort.SliceStable(levels, func(i, j int) bool { return levels[i].Level < levels[j].Level })
	levels = slices.CompactFunc(levels, func(a, b Series) bool { return a.Level == b.Level })
	shares := make([]float64, len(levels)+1)
	below := 0.0
	for i, series := range levels {
		shares[i], below = series.Level-below, series.Level
	}
	shares[len(levels)] = 1 - below

	counts, crossings := countBands(levels)
	ratio := func() float64 {
		sum := 0.0
		for i, count := range counts {
			sum += deviance(count, float64(s.law.n)*shares[i])
		}
		return max(0, sum)
	}
	test := chiSquared(ratio(), len(levels))
	if crossings > 0 {
		test.Note = "On " + s.days(crossings) + " a higher level has a lower VaR; the VaRs were put in order."
	}
	return s.simulated(test, ratio(), func(random *stream) float64 {
		left, mass := s.law.n, 1.0
		for i, share := range shares[:len(levels)] {
			counts[i] = int(distuv.Binomial{N: float64(left), P: share / mass, Src: random}.Rand())
			left, mass = left-counts[i], mass-share
		}
		counts[len(levels)] = left
		return ratio()
	})
}

// countBands counts the days by the number of levels violated, and those on which the VaRs are out of order.
func countBands(levels []Series) (counts []int, crossings int) {
	counts, violated := make([]int, len(levels)+1), list.Mapped(levels, Series.Violated)
	for t := range levels[0].Loss {
		band, crossed := 0, false
		for i := range levels {
			if violated[i][t] {
				band++
			}
			crossed = crossed || i > 0 && levels[i].VaR[t] < tied(levels[i-1].VaR[t])
		}
		if counts[band]++; crossed {
			crossings++
		}
	}
	return counts, crossings
}
