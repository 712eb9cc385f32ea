package shock

import "math/rand/v2"

// Age weights a sample's values in proportion to decay^age (Boudoukh,
// Richardson and Whitelaw).
type Age struct {
	decay   float64
	powers  []float64 // decay^age
	totals  []float64 // totals[n] is the sum of the first n powers
	current ageWeighted
}

// NewAge returns the weighting for a decay in (0, 1].
func NewAge(decay float64) *Age {
	return &Age{decay: decay, powers: []float64{1}, totals: []float64{0, 1}}
}

// On weights a sample. The result is valid until the next call.
func (a *Age) On(sample Sample) Distribution {
	n := len(sample.Sorted)
	for last := len(a.powers) - 1; last < n-1; last++ {
		power := a.powers[last] * a.decay
		if power < 1e-200 {
			power = 0 // subnormal numbers are slow, and these days count for nothing
		}
		a.powers = append(a.powers, power)
		a.totals = append(a.totals, a.totals[last+1]+power)
	}
	a.current = ageWeighted{Sample: sample, powers: a.powers, total: a.totals[n], cumulative: a.current.cumulative[:0]}
	return &a.current
}

type ageWeighted struct {
	Sample
	powers     []float64
	total      float64
	cumulative []float64 // weight up to each value; filled by the first Draw
}

func (a *ageWeighted) weight(i int) float64 { return a.powers[a.Ages[i]] }

// Risk reads the quantile by the rule Lower.
func (a *ageWeighted) Risk(level float64) (quantile, shortfall float64) {
	tail, index := (1-level)*a.total, len(a.Ages)-1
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

func (a *ageWeighted) CDF(x float64) float64      { return a.share(a.Ages[:countAtMost(a.Sorted, x)]) }
func (a *ageWeighted) Survival(x float64) float64 { return a.share(a.Ages[countAtMost(a.Sorted, x):]) }

// share returns the probability of the values with these ages.
func (a *ageWeighted) share(ages []int32) float64 {
	weight := 0.0
	for _, age := range ages {
		weight += a.powers[age]
	}
	return min(1, weight/a.total)
}

func (a *ageWeighted) Draw(rng *rand.Rand) float64 {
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
