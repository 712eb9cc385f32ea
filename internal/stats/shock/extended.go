package shock

import "math/rand/v2"

// Extended is the rule of Extend, beside those of Empirical.
const Extended = "extended"

// ExtensionShape is the ξ of the tail beyond a sample. It is that of a t with 4 degrees of freedom, as is usual in daily returns.
const ExtensionShape = 0.25

// Extend returns the distribution of an ascending sample of n values, with a tail beyond the largest. A new value
// exceeds all n with probability 1/(n + 1), so a Pareto tail that begins at the largest gets that weight.
func Extend(sorted []float64) Distribution { return extend(&Simulation{outcomes: sorted}) }

// extend needs only the median and the largest value to be in their places.
func extend(sample *Simulation) Distribution {
	tail := Extension(sample.outcomes)
	if tail.Scale == 0 {
		sample.orderFrom(0)
		return Empirical{Sorted: sample.outcomes}
	}
	return extended{sample, tail}
}

// ByRule returns the distribution of an ascending sample under any of the rules.
func ByRule(sorted []float64, rule string) Distribution {
	if rule == Extended {
		return Extend(sorted)
	}
	return Empirical{Sorted: sorted, Rule: rule}
}

// ExtendUnsorted is Extend for values in any order. It reorders them in place, as far as the levels asked for need.
func ExtendUnsorted(values []float64) Distribution {
	n := len(values)
	partitionAt(values, n/2)
	partitionAt(values[n/2+1:], n-n/2-2) // which leaves the median and the largest in their places
	return extend(Simulated(values))
}

// Extension returns the tail that Extend adds. Its scale makes it a power law in the distance from the median.
func Extension(sorted []float64) GPD {
	n := len(sorted)
	largest := sorted[n-1]
	return GPD{Threshold: largest, Scale: ExtensionShape * (largest - sorted[n/2]), Xi: ExtensionShape, Share: 1 / float64(n+1)}
}

type extended struct {
	sample *Simulation
	tail   GPD
}

// beyond returns how many of the n + 1 lie beyond a level, and the sample from the quantile on.
func (e extended) beyond(level float64) (count float64, values []float64) {
	n := len(e.sample.outcomes)
	count = TailCount(n+1, level)
	from := max(n-int(count), 0)
	e.sample.orderFrom(from)
	return count, e.sample.outcomes[from:]
}

func (e extended) Quantile(p float64) float64 {
	if count, values := e.beyond(p); count > 1 {
		return values[0]
	}
	return e.tail.Exceeded(min(1-p, e.tail.Share))
}

func (e extended) Risk(level float64) (quantile, shortfall float64) {
	count, values := e.beyond(level)
	if quantile = e.Quantile(level); count <= 1 {
		return quantile, e.tail.MeanAbove(quantile)
	}
	excess := e.tail.MeanAbove(e.tail.Threshold) - quantile
	for _, x := range values {
		excess += x - quantile
	}
	return quantile, quantile + excess/count
}

func (e extended) CDF(x float64) float64 {
	if x >= e.tail.Threshold {
		return 1 - e.tail.survival(x)
	}
	return float64(e.sample.countAtMost(x)) * e.tail.Share
}

func (e extended) Survival(x float64) float64 {
	if x >= e.tail.Threshold {
		return e.tail.survival(x)
	}
	return 1 - e.CDF(x)
}

func (e extended) Draw(rng *rand.Rand) float64 {
	e.sample.orderFrom(0)
	if i := rng.IntN(len(e.sample.outcomes) + 1); i < len(e.sample.outcomes) {
		return e.sample.outcomes[i]
	}
	return e.tail.Exceeded(e.tail.Share * (1 - rng.Float64()))
}
