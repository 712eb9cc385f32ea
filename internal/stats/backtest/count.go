package backtest

// OfCount is the backtest of which only the number of violations is known: its
// tests are the binomial and Kupiec's. The Zone is empty when the days are too few for a verdict.
func OfCount(days, violations int, level, size float64) (zone Zone, binomialOutcome, kupiecOutcome Test) {
	s := &sample{Series: Series{Level: level, Loss: make([]float64, days)}, Options: Options{Size: size}, law: binomial{days, 1 - level}, violations: make([]int, violations)}
	binomialOutcome, kupiecOutcome = s.judged(runBinomial(s).Test), s.judged(runKupiec(s).Test)
	if binomialOutcome.Verdict != Untested || kupiecOutcome.Verdict != Untested {
		zone = LightsFor(days, level).Zone(violations)
	}
	return zone, binomialOutcome, kupiecOutcome
}

// KupiecBand returns the counts that Kupiec's test does not reject.
func KupiecBand(days int, level, size float64) Band {
	law := binomial{days, 1 - level}
	rejection := func(k int) float64 {
		if p, _, _ := law.kupiecTails(tied(law.kupiec(k))); atMost(p, size) {
			return 1
		}
		return 0
	}
	below, above := extremes(rejection, 1, law.mean(), 0, days)
	return Band{below + 1, above - 1}
}

// Chance returns the probability that the count falls in the band, if each day is violated at a rate.
func (b Band) Chance(days int, rate float64) float64 {
	law := binomial{days, rate}
	return max(0, law.atMost(b.High)-law.atMost(b.Low-1))
}
