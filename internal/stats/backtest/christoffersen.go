package backtest

import (
	"math"

	"varlab/internal/base/notice"
)

const christoffersenSource = "Christoffersen, P. F. (1998). Evaluating interval forecasts. International Economic Review, 39(4), 841–862."

var independenceTest = &Definition{
	Key: "independence", Name: "Independence", Role: CoreVaR, run: runIndependence,
	Sources: []string{christoffersenSource},
	Guide: Guide{
		Summary: "Is a violation as likely after a violation as after a quiet day?",
		Formula: `\mathrm{LR}_{\text{ind}} = 2\sum_{i,j} n_{ij}\ln\frac{n_{ij}\,(T-1)}{(n_{i0}+n_{i1})(n_{0j}+n_{1j})} \sim \chi^2_1`,
		Assumes: "In this test of Christoffersen's only yesterday matters; n counts the pairs of consecutive days by whether each was a violation.",
		Fails:   "It misses clusters whose violations lie two or more days apart.",
	},
}

// runIndependence has an exact p-value given the number of violations, so a
// wrong rate does not count against independence.
func runIndependence(s *sample) trial {
	days, k, pairs := s.law.n, len(s.violations), s.transitions()
	if days < 2 {
		return cannot(s.needs(2))
	}
	statistic := pairs.ratio()
	test := chiSquared(statistic, 1).withFinite(shareReaching(tied(statistic), days, k))
	if k < 2 || k == days {
		test.Note = "With " + notice.Counted(k, "violation") + " in " + s.days(days) + " no clustering can show."
	}
	if pairs.clustered() {
		return trial{Test: test, fault: Clustered}
	}
	return trial{Test: test, fault: TooEven}
}

var conditionalTest = &Definition{
	Key: "conditional", Name: "Conditional coverage", Role: CoreVaR, run: runConditional,
	Sources: []string{christoffersenSource},
	Guide: Guide{
		Summary: "Are the violations both as frequent as promised and independent?",
		Formula: `\mathrm{LR}_{\text{cc}} = \mathrm{LR}_{\text{uc}} + \mathrm{LR}_{\text{ind}} \sim \chi^2_2`,
		Assumes: "As in Christoffersen's test of independence, only yesterday matters.",
		Fails:   "A good result on one part can hide a poor one on the other, so read both parts too.",
	},
}

// runConditional sums its exact p-value over all counts of violations, which is
// slow beside the other exact tests.
func runConditional(s *sample) trial {
	law := s.law
	if law.n < 2 {
		return cannot(s.needs(2))
	}
	statistic := law.kupiec(len(s.violations)) + s.transitions().ratio()
	test, threshold := chiSquared(statistic, 2), tied(statistic)
	return trial{Test: test, fault: RateAndTiming, finish: func(enough float64) (Test, bool) {
		p, below, above := law.kupiecTails(threshold)
		for other := below + 1; other < above; other++ {
			if !atMost(min(p, 1), enough) {
				return test, false
			}
			if weight := math.Exp(law.logProb(other)); weight > 0 {
				p += weight * shareReaching(threshold-law.kupiec(other), law.n, other)
			}
		}
		return test.withFinite(p), true
	}}
}
