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
	k, side := len(s.violations), -1
	if float64(k) >= tied(s.law.mean()) {
		side = +1
	}
	p := tail(s.law, k, side)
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
	return tail(b, below, -1) + tail(b, above, +1), below, above
}

func runKupiec(s *sample) trial {
	statistic := s.law.kupiec(len(s.violations))
	p, _, _ := s.law.kupiecTails(tied(statistic))
	return trial{Test: chiSquared(statistic, 1).withFinite(p), fault: s.faultOfCount()}
}
