package backtest

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// JointTests are the tests of a model that span its levels.
type JointTests struct {
	Multilevel Test `json:"multilevel"`
	Berkowitz  Test `json:"berkowitz"`
}

// Joint tests one model's series, in any order, on one side and the same days.
func Joint(levels []Series, o Options) JointTests {
	if len(levels) == 0 || len(levels[0].Loss) == 0 {
		return JointTests{untested(noDays), untested(noDays)}
	}
	overlap := levels[0].Overlapping
	return JointTests{
		Multilevel: multilevelTest(levels, o).judged(o.Size, overlap),
		Berkowitz:  berkowitzTest(levels[0]).judged(o.Size, overlap),
	}
}

// multilevelTest is the likelihood ratio of Pérignon and Smith: the levels cut
// the losses into bands, and the counts in the bands are multinomial.
func multilevelTest(levels []Series, o Options) Test {
	levels = slices.SortedFunc(slices.Values(levels), func(a, b Series) int { return cmp.Compare(a.Level, b.Level) })
	levels = slices.CompactFunc(levels, func(a, b Series) bool { return a.Level == b.Level })
	shares := make([]float64, len(levels)+1)
	below := 0.0
	for i, s := range levels {
		shares[i], below = s.Level-below, s.Level
	}
	shares[len(levels)] = 1 - below

	days := len(levels[0].Loss)
	counts, crossings := countBands(levels)
	ratio := func() float64 {
		sum := 0.0
		for i, count := range counts {
			sum += deviance(count, float64(days)*shares[i])
		}
		return max(0, sum)
	}
	test := chiSquared(ratio(), len(levels))
	if crossings > 0 {
		test.Note = "On " + plural(crossings, "day") + " a higher level has a lower VaR; the VaRs were put in order."
	}

	t, random := newTally(test, ratio()), o.random()
	for range o.draws(usualDraws) {
		left, mass := days, 1.0
		for i, share := range shares[:len(levels)] {
			counts[i] = int(distuv.Binomial{N: float64(left), P: share / mass, Src: random}.Rand())
			left, mass = left-counts[i], mass-share
		}
		counts[len(levels)] = left
		t.add(ratio())
	}
	return t.result()
}

// countBands counts the days by the number of levels violated, and the days on
// which the VaRs are out of order.
func countBands(levels []Series) (counts []int, crossings int) {
	counts = make([]int, len(levels)+1)
	for t, loss := range levels[0].Loss {
		band, crossed := 0, false
		for i := range levels {
			if loss > levels[i].VaR[t] {
				band++
			}
			crossed = crossed || i > 0 && levels[i].VaR[t] < levels[i-1].VaR[t]
		}
		counts[band]++
		if crossed {
			crossings++
		}
	}
	return counts, crossings
}
