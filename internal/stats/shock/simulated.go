package shock

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A Simulation is the empirical distribution of Monte Carlo outcomes. It sorts
// only as much of their upper tail as the levels asked for need.
type Simulation struct {
	outcomes []float64
	ordered  int // outcomes[ordered:] are the largest, ascending
}

// Simulated wraps unsorted outcomes, which it will reorder in place.
func Simulated(outcomes []float64) *Simulation {
	return &Simulation{outcomes: outcomes, ordered: len(outcomes)}
}

// Risk implements Distribution, under the rule Lower.
func (s *Simulation) Risk(level float64) (quantile, shortfall float64) {
	index, _ := Position(len(s.outcomes), level, Lower)
	s.orderFrom(index)
	return Empirical{Sorted: s.outcomes}.Risk(level)
}

// StdErrors returns the standard errors that the finite number of outcomes
// leaves in Risk. The quantile's is √(p(1 − p)/n) over the density, which is
// read off the order statistics at the ends of its 95% confidence interval.
// The shortfall's is the standard error of the mean of (X − q)⁺/(1 − p).
func (s *Simulation) StdErrors(level float64) (quantile, shortfall float64) {
	n := float64(len(s.outcomes))
	index, _ := Position(len(s.outcomes), level, Lower)
	spread := math.Sqrt(n * level * (1 - level))
	reach := int(math.Ceil(1.96 * spread))
	low, high := max(0, index-reach), min(len(s.outcomes)-1, index+reach)
	s.orderFrom(low)
	quantile = spread * (s.outcomes[high] - s.outcomes[low]) / float64(high-low)

	var sum, squares float64
	for _, x := range s.outcomes[index:] {
		excess := x - s.outcomes[index]
		sum += excess
		squares += excess * excess
	}
	if index == len(s.outcomes)-1 { // no outcome lies beyond the level
		return math.NaN(), math.NaN()
	}
	return quantile, math.Sqrt(squares-sum*sum/n) / (n * (1 - level))
}

// CDF implements Distribution.
func (s *Simulation) CDF(x float64) float64 {
	return float64(s.countAtMost(x)) / float64(len(s.outcomes))
}

// Survival implements Distribution.
func (s *Simulation) Survival(x float64) float64 { return 1 - s.CDF(x) }

func (s *Simulation) countAtMost(x float64) int {
	count := countAtMost(s.outcomes[s.ordered:], x)
	for _, outcome := range s.outcomes[:s.ordered] {
		if outcome <= x {
			count++
		}
	}
	return count
}

// Draw implements Distribution. It sorts all outcomes first, so that a draw
// does not depend on which levels were asked before.
func (s *Simulation) Draw(rng *rand.Rand) float64 {
	s.orderFrom(0)
	return Empirical{Sorted: s.outcomes}.Draw(rng)
}

func (s *Simulation) orderFrom(index int) {
	if index >= s.ordered {
		return
	}
	partitionAt(s.outcomes[:s.ordered], index)
	slices.Sort(s.outcomes[index:s.ordered])
	s.ordered = index
}

// partitionAt moves the k smallest values before index k (Hoare's selection).
func partitionAt(values []float64, k int) {
	for low, high := 0, len(values)-1; low < high; {
		// The largest of three values is a good pivot for a k near the top, and for sorted input.
		pivot := max(values[k], values[(low+k)/2], values[(k+high)/2])
		i, j := low, high
		for i <= j {
			for values[i] < pivot {
				i++
			}
			for values[j] > pivot {
				j--
			}
			if i <= j {
				values[i], values[j] = values[j], values[i]
				i++
				j--
			}
		}
		if j < k {
			low = i
		}
		if k < i {
			high = j
		}
	}
}
