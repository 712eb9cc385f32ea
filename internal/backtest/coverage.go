package backtest

import "math"

// A Band is the range of counts that the exact binomial test accepts, with half
// the test size left in each tail.
type Band struct {
	Low  int `json:"low"`
	High int `json:"high"`
}

// BandFor returns the Band for so many days at a level.
func BandFor(days int, level, size float64) Band {
	law := binomial{days, 1 - level}
	return Band{law.quantile(size / 2), law.quantile(1 - size/2)}
}

// binomialTest gives the exact probability of a count as far out as k, on the
// side where it fell. The data chose that side, so it is judged at half the size.
func binomialTest(law binomial, k int, size float64, overlap bool) Test {
	side := -1
	if float64(k) >= tied(law.mean()) {
		side = +1
	}
	test := newTest(float64(k), tail(law, k, side)).judged(size/2, overlap)
	if test.Verdict == Pass && float64(test.P) <= size {
		test.Note = "The p-value covers one side only, so it rejects at half the test size."
	}
	return test
}

// kupiec is the likelihood ratio of the observed rate k/n against the promised.
func (b binomial) kupiec(k int) float64 {
	return max(0, deviance(k, b.mean())+deviance(b.n-k, float64(b.n)-b.mean()))
}

// kupiecTails returns the probability that the ratio reaches a threshold, and
// the nearest counts on either side at which it does.
func (b binomial) kupiecTails(threshold float64) (p float64, below, above int) {
	below, above = extremes(b.kupiec, threshold, b.mean(), 0, b.n)
	return tail(b, below, -1) + tail(b, above, +1), below, above
}

func kupiecTest(law binomial, k int) Test {
	statistic := law.kupiec(k)
	p, _, _ := law.kupiecTails(tied(statistic))
	return chiSquared(statistic, 1).withFinite(p)
}

// firstFailureTest is Kupiec's likelihood ratio for the wait until the first
// violation. That wait is geometric, which gives the exact p-value.
func firstFailureTest(p float64, violations []int) Test {
	if len(violations) == 0 {
		return untested("There was no violation, so there is no first one to time.")
	}
	ratio := func(wait int) float64 { return binomial{wait, p}.kupiec(1) }
	statistic := ratio(violations[0] + 1)
	below, above := extremes(ratio, tied(statistic), 1/p, 1, math.MaxInt32-1)
	longerThan := func(wait int) float64 { return math.Pow(1-p, float64(wait)) }
	return chiSquared(statistic, 1).withFinite(1 - longerThan(below) + longerThan(above-1))
}
