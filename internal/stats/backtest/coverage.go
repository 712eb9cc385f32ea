package backtest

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

const kupiecSource = "Kupiec, P. H. (1995). Techniques for verifying the accuracy of risk measurement models. Journal of Derivatives, 3(2), 73–84."

var binomialTest = &Definition{
	Key: "binomial", Name: "Binomial", Role: CoreVaR, run: runBinomial,
	Textbook: "one side only",
	Guide: Guide{
		Summary: "Could chance give this many violations, or this few?",
		Formula: `2\Pr(X \ge x) = 2\sum_{k=x}^{T} \binom{T}{k} p^k (1-p)^{T-k}`,
		Assumes: "Independent days. The sum runs over the side where the count fell, and is doubled since either side would count.",
		Fails:   "It ignores when the violations came and how large they were.",
	},
}

// runBinomial gives the exact probability of a count as far out as the one seen,
// on the side where it fell. The data chose that side, so twice that decides.
func runBinomial(s *sample) trial {
	k := len(s.violations)
	p := s.law.atMost(k)
	if float64(k) >= tied(s.law.mean()) {
		p = s.law.atLeast(k)
	}
	return trial{Test: newTest(float64(k), p).withFinite(2 * p), fault: s.faultOfCount()}
}

func (s *sample) faultOfCount() Fault {
	if float64(len(s.violations)) > s.law.mean() {
		return TooMany
	}
	return TooFew
}

// Kupiec is the test of the number of violations that is quoted when only one is.
var Kupiec = &Definition{
	Key: "kupiec", Name: "Kupiec", Role: CoreVaR, run: runKupiec,
	Sources: []string{kupiecSource},
	Guide: Guide{
		Summary: "Is the share of violations the promised one?",
		Formula: `\mathrm{LR}_{\text{uc}} = 2\left[x \ln\frac{x}{Tp} + (T-x)\ln\frac{T-x}{T(1-p)}\right] \sim \chi^2_1`,
		Assumes: "Independent days.",
		Fails:   "With 250 days at 99% it passes most models that are violated twice as often as promised.",
	},
}

// kupiec is the likelihood ratio of the observed rate k/n against the promised.
func (b binomial) kupiec(k int) float64 {
	return max(0, deviance(k, b.mean())+deviance(b.n-k, float64(b.n)-b.mean()))
}

// kupiecTails returns the probability that the ratio reaches a threshold, and
// the nearest counts on either side at which it does.
func (b binomial) kupiecTails(threshold float64) (p float64, below, above int) {
	below, above = extremes(b.kupiec, threshold, b.mean(), 0, b.n)
	return b.atMost(below) + b.atLeast(above), below, above
}

func runKupiec(s *sample) trial {
	statistic := s.law.kupiec(len(s.violations))
	p, _, _ := s.law.kupiecTails(tied(statistic))
	return trial{Test: chiSquared(statistic, 1).withFinite(p), fault: s.faultOfCount()}
}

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

// A RunningRate gives, for each day, the share of violations so far and the
// band within which a true model keeps it.
type RunningRate struct{ Rate, Low, High []float64 }

// Running returns the running failure rate. The band is the Band of each sample
// size: it holds for one day at a time, not for the whole path.
func Running(s Series, size float64) RunningRate {
	n, p := len(s.Loss), 1-s.Level
	r := RunningRate{s.violationsSoFar(), runningQuantile(n, p, size/2), runningQuantile(n, p, 1-size/2)}
	for t := range r.Rate {
		r.Rate[t] /= float64(t + 1)
	}
	return r
}

// runningQuantile returns a quantile of the failure rate after 1, 2, … days. It
// carries the probabilities of the current count from each day to the next.
func runningQuantile(days int, p, probability float64) []float64 {
	rates := make([]float64, days)
	k, exactly, atMost := 0, 1.0, 1.0
	for n := 1; n <= days; n++ {
		atMost -= p * exactly
		exactly *= (1 - p) * float64(n) / float64(n-k)
		if atMost < probability-1e-13 {
			exactly *= float64(n-k) * p / (float64(k+1) * (1 - p))
			atMost += exactly
			k++
		}
		rates[n-1] = float64(k) / float64(n)
	}
	return rates
}
