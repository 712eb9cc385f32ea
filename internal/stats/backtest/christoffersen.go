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
	if pairs[1][1]*pairs[0][0] > pairs[0][1]*pairs[1][0] { // likelier after a violation than after a quiet day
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
	return trial{Test: test, fault: RateAndTiming, finish: func(enough float64) Test {
		p, below, above := law.kupiecTails(threshold)
		for other := below + 1; other < above; other++ {
			if !atMost(min(p, 1), enough) {
				return Test{Verdict: Untested}
			}
			if weight := math.Exp(law.logProb(other)); weight > 0 {
				p += weight * shareReaching(threshold-law.kupiec(other), law.n, other)
			}
		}
		return test.withFinite(p)
	}}
}

// Transitions counts the T − 1 pairs of consecutive days by what yesterday and
// today were: 0 for quiet, 1 for a violation.
type Transitions [2][2]int

func (s *sample) transitions() (n Transitions) {
	violated := make([]uint8, s.law.n)
	for _, t := range s.violations {
		violated[t] = 1
	}
	for t := 1; t < len(violated); t++ {
		n[violated[t-1]][violated[t]]++
	}
	return n
}

// ratio is Christoffersen's likelihood ratio of a Markov chain against
// independent days.
func (n Transitions) ratio() float64 {
	pairs := float64(n[0][0] + n[0][1] + n[1][0] + n[1][1])
	sum := 0.0
	for i := range 2 {
		for j := range 2 {
			sum += deviance(n[i][j], float64(n[i][0]+n[i][1])*float64(n[0][j]+n[1][j])/pairs)
		}
	}
	return max(0, sum)
}

// An arrangement is a way to place violations among days, given whether the
// first day (opens) and the last (closes) are among them. The transitions then
// depend on the number of runs of violations alone. As a discrete distribution
// over that number it gives the share of all placements that are of this kind.
type arrangement struct{ days, violations, opens, closes int }

func (a arrangement) quietRuns(runs int) int { return runs + 1 - a.opens - a.closes }

func (a arrangement) transitions(runs int) Transitions {
	return Transitions{
		{a.days - a.violations - a.quietRuns(runs), runs - a.opens},
		{runs - a.closes, a.violations - runs},
	}
}

func (a arrangement) support() (first, last int) {
	ends := a.opens + a.closes
	return max(1, ends), min(a.violations, a.days-a.violations-1+ends)
}

func (a arrangement) logProb(runs int) float64 {
	return logChoose(a.violations-1, runs-1) + logChoose(a.days-a.violations-1, a.quietRuns(runs)-1) -
		logChoose(a.days, a.violations)
}

func (a arrangement) growth(runs int) float64 {
	quiet := a.quietRuns(runs)
	return float64(a.violations-runs) * float64(a.days-a.violations-quiet) / (float64(runs) * float64(quiet))
}

// shareReaching returns the share of all placements of k violations among days
// whose likelihood ratio of independence is at least threshold.
func shareReaching(threshold float64, days, k int) float64 {
	if threshold <= 0 {
		return 1
	}
	if k == 0 || k == days {
		return 0
	}
	share := 0.0
	for ends := range 4 {
		a := arrangement{days, k, ends / 2, ends % 2}
		first, last := a.support()
		if first > last {
			continue
		}
		repeats := float64(k-a.opens) * float64(k-a.closes) / float64(days-1)
		ratio := func(runs int) float64 { return a.transitions(runs).ratio() }
		below, above := extremes(ratio, threshold, float64(k)-repeats, first, last)
		share += tail(a, below, -1) + tail(a, above, +1)
	}
	return share
}
