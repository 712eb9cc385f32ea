package backtest

import (
	"math"

	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"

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
		counts := distuv.Binomial{N: float64(law.n), P: law.p}
		for other := below + 1; other < above; other++ {
			if !atMost(min(p, 1), enough) {
				return Test{Verdict: Untested}
			}
			if weight := counts.Prob(float64(other)); weight > 0 {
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

// An arrangement is a way to place violations among days, given whether the first day (opens) and the last (closes)
// are among them. The transitions then depend on the number of runs of violations alone.
type arrangement struct{ days, violations, opens, closes int }

func (a arrangement) transitions(runs int) Transitions {
	quietRuns := runs + 1 - a.opens - a.closes
	return Transitions{{a.days - a.violations - quietRuns, runs - a.opens}, {runs - a.closes, a.violations - runs}}
}

// tail returns the share of all placements that have this arrangement, and so many runs or more (step +1) or fewer
// (step −1). With k violations in r runs, and m quiet days in q runs, there are C(k − 1, r − 1) C(m − 1, q − 1).
func (a arrangement) tail(runs, step int) (sum float64) {
	k, m := float64(a.violations), float64(a.days-a.violations)
	r, q := float64(runs), float64(runs+1-a.opens-a.closes)
	if r < 1 || r > k || q < 1 || q > m {
		return 0
	}
	choose := combin.LogGeneralizedBinomial
	for term := math.Exp(choose(k-1, r-1) + choose(m-1, q-1) - choose(k+m, k)); term > 1e-17*sum; {
		sum += term
		if step > 0 {
			term, r, q = term*(k-r)*(m-q)/(r*q), r+1, q+1
		} else {
			term, r, q = term*(r-1)*(q-1)/((k-r+1)*(m-q+1)), r-1, q-1
		}
	}
	return sum
}

// shareReaching returns the share of all placements of k violations among days
// whose likelihood ratio of independence is at least threshold.
func shareReaching(threshold float64, days, k int) (share float64) {
	if threshold <= 0 {
		return 1
	}
	for _, a := range []arrangement{{days, k, 0, 0}, {days, k, 0, 1}, {days, k, 1, 0}, {days, k, 1, 1}} {
		ends, repeats := a.opens+a.closes, float64(k-a.opens)*float64(k-a.closes)/float64(days-1)
		ratio := func(runs int) float64 { return a.transitions(runs).ratio() }
		below, above := extremes(ratio, threshold, float64(k)-repeats, max(1, ends), min(k, days-k-1+ends))
		share += a.tail(below, -1) + a.tail(above, +1)
	}
	return share
}
