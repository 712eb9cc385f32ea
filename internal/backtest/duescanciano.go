package backtest

import (
	"fmt"
	"math"
	"slices"
)

const duLags = 5

// missingPIT says why the probability transforms cannot be tested, if so.
func missingPIT(s Series) string {
	switch {
	case s.PIT == nil:
		return "It needs the whole forecast distribution, and these forecasts give only points of it."
	case slices.ContainsFunc(s.PIT, math.IsNaN):
		return "The forecast distribution is undefined on some days."
	}
	return ""
}

// duEscancianoTests look at the cumulative violations H = (u − level)₊ / p, u
// being the probability transform. Under a true model H is 0 with probability
// 1 − p and otherwise uniform, independently from day to day.
func duEscancianoTests(null *simulation, s Series) (unconditional, conditional *tally) {
	if reason := missingPIT(s); reason != "" {
		return noTally(reason), noTally(reason)
	}
	h := cumulative{law: null.law}
	for t, u := range s.PIT {
		if u > s.Level {
			h.days, h.values = append(h.days, t), append(h.values, (u-s.Level)/h.law.p)
		}
	}
	z := h.meanScore()
	unconditional = newTally(twoSidedNormal(z), math.Abs(z))
	if q := h.boxPierce(); math.IsNaN(q) {
		conditional = noTally(fmt.Sprintf("It needs a violation and more than %d days.", duLags))
	} else {
		conditional = newTally(chiSquared(q, duLags), q)
	}
	null.watch(func(violations []int) {
		h.days, h.values = violations, h.values[:0]
		for range violations {
			h.values = append(h.values, null.random.Float64())
		}
		unconditional.add(math.Abs(h.meanScore()))
		conditional.add(h.boxPierce())
	}, unconditional, conditional)
	return unconditional, conditional
}

// cumulative holds the days on which H is not zero, and its values there.
type cumulative struct {
	law    binomial
	days   []int
	values []float64
}

// meanScore standardises the mean of H, whose moments are p/2 and p(1/3 − p/4).
func (h *cumulative) meanScore() float64 {
	sum := 0.0
	for _, value := range h.values {
		sum += value
	}
	return (sum - h.law.mean()/2) / math.Sqrt(h.law.mean()*(1.0/3-h.law.p/4))
}

// boxPierce is n times the sum of the squared autocorrelations of H about p/2.
// It is NaN without a violation, when H is constant.
func (h *cumulative) boxPierce() float64 {
	n, centre := h.law.n, h.law.p/2
	if len(h.days) == 0 || n <= duLags {
		return math.NaN()
	}
	// products[j] is Σ HₜHₜ₋ⱼ; unpaired[j] sums H over the first and last j days.
	var products, unpaired [duLags + 1]float64
	total := 0.0
	for i, day := range h.days {
		value := h.values[i]
		total += value
		for j := i; j < len(h.days) && h.days[j]-day <= duLags; j++ {
			products[h.days[j]-day] += value * h.values[j]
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
	return float64(n) * sum
}
