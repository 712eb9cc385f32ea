package backtest

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
)

const duLags = 5

const duSource = "Du, Z., & Escanciano, J. C. (2017). Backtesting expected shortfall: Accounting for tail risk. Management Science, 63(4), 940–958."

var duUnconditionalTest = &Definition{
	Key: "duEscancianoUnconditional", Name: "Du-Escanciano unconditional", Role: Shortfall, run: runDuUnconditional,
	Textbook: "normal",
	Sources:  []string{duSource},
	Guide: Guide{
		Summary: "Did losses reach as far into the forecast tail as they should, on average?",
		Formula: `H_t = \frac{\max(u_t - 1 + p,\, 0)}{p}, \qquad U = \frac{\sqrt{T}\,(\bar H - p/2)}{\sqrt{p\,(1/3 - p/4)}} \sim N(0,1)`,
		Assumes: "Independent days and a continuous forecast distribution.",
		Fails:   "H is at most 1, so a catastrophe counts little more than a bad day.",
	},
}

func runDuUnconditional(s *sample) trial {
	if reason := s.missingTail(); reason != "" {
		return cannot(reason)
	}
	z, fault := s.cumulativeScores()[0], TooLow
	if z < 0 {
		fault = TooHigh
	}
	draw := s.tailScores.reading(func(scores [2]float64) float64 { return math.Abs(scores[0]) })
	return s.simulated(twoSidedNormal(z), math.Abs(z), draw).meaning(fault)
}

var duConditionalTest = &Definition{
	Key: "duEscancianoConditional", Name: "Du-Escanciano conditional", Role: Shortfall, run: runDuConditional,
	Sources: []string{duSource},
	Guide: Guide{
		Summary: "Are losses in the tail unrelated to those of the last five days?",
		Formula: `C = T\sum_{j=1}^{5}\hat\rho_j^2 \sim \chi^2_5`,
		Assumes: "ρ is the autocorrelation of the unconditional test's H about its promised mean p/2.",
		Fails:   "With few violations the asymptotic p-value is far too small. Go by the simulated one.",
	},
}

func runDuConditional(s *sample) trial {
	if reason := s.missingTail(); reason != "" {
		return cannot(reason)
	}
	q := s.cumulativeScores()[1]
	if math.IsNaN(q) {
		return cannot("It needs a violation and more than " + s.days(duLags) + ".")
	}
	draw := s.tailScores.reading(func(scores [2]float64) float64 { return scores[1] })
	return s.simulated(chiSquared(q, duLags), q, draw).meaning(TailClustered)
}

func (s *sample) missingTail() string {
	return s.missingPIT(s.PIT != nil && slices.ContainsFunc(s.violations, func(t int) bool { return math.IsNaN(s.PIT[t]) }))
}

// cumulativeScores returns the scores of the cumulative violations: H = 1 − P(a larger loss)/p on a violation, and 0 on
// other days.
func (s *sample) cumulativeScores() [2]float64 {
	h := func(t int) float64 { return 1 - chanceAbove(s.PIT[t])/s.law.p }
	days := list.Where(s.violations, func(t int) bool { return h(t) > 0 })
	return duScores(s.law, days, list.Mapped(days, h))
}

// drawnScores are those of a true model, whose H is uniform on a violation, independently from day to day.
func (s *sample) drawnScores(random *stream) [2]float64 {
	days := s.history(random)
	return duScores(s.law, days, list.Mapped(days, func(int) float64 { return random.uniform() }))
}

// duScores returns both statistics, from the days on which H is not zero and its values there. The first standardises
// the mean of H, whose moments are p/2 and p(1/3 − p/4). The second is n times the sum of the squared autocorrelations
// of H about p/2. It is NaN without a violation, when H is constant.
func duScores(law binomial, days []int, values []float64) [2]float64 {
	n, centre, total := law.n, law.p/2, floats.Sum(values)
	z := (total - law.mean()/2) / math.Sqrt(law.mean()*(1.0/3-law.p/4))
	if len(days) == 0 || n <= duLags {
		return [2]float64{z, math.NaN()}
	}
	// products[j] is Σ HₜHₜ₋ⱼ; unpaired[j] sums H over the first and last j days.
	var products, unpaired [duLags + 1]float64
	for i, day := range days {
		value := values[i]
		for j := i; j < len(days) && days[j]-day <= duLags; j++ {
			products[days[j]-day] += value * values[j]
		}
		for lag := day + 1; lag <= duLags; lag++ {
			unpaired[lag] += value
		}
		for lag := n - day; lag <= duLags; lag++ {
			unpaired[lag] += value
		}
	}
	covariance := func(lag int) float64 {
		return (products[lag]-centre*(2*total-unpaired[lag]))/float64(n-lag) + centre*centre
	}
	sum := 0.0
	for lag := 1; lag <= duLags; lag++ {
		correlation := covariance(lag) / covariance(0)
		sum += correlation * correlation
	}
	return [2]float64{z, float64(n) * sum}
}
