package backtest

import "math"

var firstFailureTest = &Definition{
	Key: "firstFailure", Name: "First failure", Role: FurtherVaR, run: runFirstFailure,
	Objection: "the first violation came far too early or too late",
	Sources:   []string{kupiecSource},
	Guide: Guide{
		Summary: "Did the first violation come about when it should?",
		Formula: `\mathrm{LR} = -2\ln\frac{p(1-p)^{v-1}}{(1/v)(1-1/v)^{v-1}} \sim \chi^2_1`,
		Assumes: "Independent days; v is the day of the first violation.",
		Fails:   "It rests on a single wait and ignores all that follows, so it has very little power.",
	},
}

// runFirstFailure is Kupiec's likelihood ratio for the wait until the first
// violation. That wait is geometric, which gives the exact p-value.
func runFirstFailure(s *sample) trial {
	if len(s.violations) == 0 {
		return cannot("There was no violation, so there is no first one to time.")
	}
	p := s.law.p
	ratio := func(wait int) float64 { return binomial{wait, p}.kupiec(1) }
	statistic := ratio(s.violations[0] + 1)
	below, above := extremes(ratio, tied(statistic), 1/p, 1, math.MaxInt32-1)
	longerThan := func(wait int) float64 { return math.Pow(1-p, float64(wait)) }
	return trial{Test: chiSquared(statistic, 1).withFinite(1 - longerThan(below) + longerThan(above-1))}
}
