package backtest

// Transitions counts the T − 1 pairs of consecutive days by what yesterday and
// today were: 0 for quiet, 1 for a violation.
type Transitions [2][2]int

func (s *sample) transitions() Transitions {
	days, violations, k := s.law.n, s.violations, len(s.violations)
	if k == 0 {
		return Transitions{{max(days-1, 0), 0}, {0, 0}}
	}
	shape := arrangement{days: days, violations: k}
	if violations[0] == 0 {
		shape.opens = 1
	}
	if violations[k-1] == days-1 {
		shape.closes = 1
	}
	runs := 1
	for i := 1; i < k; i++ {
		if violations[i] > violations[i-1]+1 {
			runs++
		}
	}
	return shape.transitions(runs)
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

// clustered reports whether a violation was likelier after a violation than
// after a quiet day.
func (n Transitions) clustered() bool { return n[1][1]*n[0][0] > n[0][1]*n[1][0] }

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
