package shock

import "math/rand/v2"

// Age weights a sample's values in proportion to decay^age (Boudoukh,
// Richardson and Whitelaw).
type Age struct {
	Sample
	decay      float64
	powers     []float64 // decay^age
	totals     []float64 // totals[n] is the sum of the first n powers
	cumulative []float64 // weight up to each value; filled by the first Draw
}

// NewAge returns the weighting for a decay in (0, 1].
func NewAge(decay float64) *Age {
	return &Age{decay: decay, powers: []float64{1}, totals: []float64{0, 1}}
}

// On weights a sample. The result is valid until the next call.
func (a *Age) On(sample Sample) Distribution {
	for last := len(a.powers) - 1; last < len(sample.Ages)-1; last++ {
		power := a.powers[last] * a.decay
		if power < 1e-200 {
			power = 0 // subnormal numbers are slow, and these days count for nothing
		}
		a.powers = append(a.powers, power)
		a.totals = append(a.totals, a.totals[last+1]+power)
	}
	a.Sample, a.cumulative = sample, a.cumulative[:0]
	return a
}

func (a *Age) weight(i int) float64 { return a.powers[a.Ages[i]] }

// Risk implements Distribution. It reads the quantile by the rule Lower.
func (a *Age) Risk(level float64) (quantile, shortfall float64) {
	tail, index := (1-level)*a.totals[len(a.Ages)], len(a.Ages)-1
	for above := a.weight(index); index > 0 && above <= tail*(1+slack); above += a.weight(index) {
		index--
	}
	quantile = a.Sorted[index]
	excess := 0.0
	for i := index + 1; i < len(a.Sorted); i++ {
		excess += a.weight(i) * (a.Sorted[i] - quantile)
	}
	return quantile, quantile + excess/tail
}

// CDF implements Distribution.
func (a *Age) CDF(x float64) float64 { return a.share(a.Ages[:countAtMost(a.Sorted, x)]) }

// Survival implements Distribution.
func (a *Age) Survival(x float64) float64 { return a.share(a.Ages[countAtMost(a.Sorted, x):]) }

// share returns the probability of the values with these ages.
func (a *Age) share(ages []int32) float64 {
	weight := 0.0
	for _, age := range ages {
		weight += a.powers[age]
	}
	return min(1, weight/a.totals[len(a.Ages)])
}

// Draw implements Distribution.
func (a *Age) Draw(rng *rand.Rand) float64 {
	if len(a.cumulative) == 0 {
		weight := 0.0
		for _, age := range a.Ages {
			weight += a.powers[age]
			a.cumulative = append(a.cumulative, weight)
		}
	}
	last := len(a.cumulative) - 1
	return a.Sorted[countAtMost(a.cumulative[:last], rng.Float64()*a.cumulative[last])]
}
