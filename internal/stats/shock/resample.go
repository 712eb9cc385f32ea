package shock

import (
	"math"
	"math/rand/v2"

	"varlab/internal/base/list"
)

// A resampler draws real bootstrap resamples, but only as much of each as a
// level needs: the largest value of every resample, then the second largest,
// and so on. Every level therefore sees the same resamples.
//
// By Rényi's representation, −ln of the j-th largest of n uniform numbers is
// E₁/n + … + Eⱼ/(n − j + 1), with independent exponential E.
type resampler struct {
	Empirical
	source rand.PCG
	rng    *rand.Rand
	states []resampleState
	edges  []float64 // edges[i] = −ln(i/n): a greater depth lies below value i
	means  []float64 // each order statistic's mean over the resamples
	drawn  int       // how many means, from the top, are known
}

// A resampleState is where a resample's last drawn order statistic fell.
type resampleState struct {
	depth float64
	index int
}

func (r *resampler) On(sorted []float64, rng *rand.Rand) Distribution {
	n := len(sorted)
	if n != len(r.edges) {
		r.means = list.Sized(r.means, n)
		r.edges = r.edges[:0]
		for i := range n {
			r.edges = append(r.edges, -math.Log(float64(i)/float64(n)))
		}
	}
	r.Sorted, r.drawn = sorted, 0
	r.source.Seed(rng.Uint64(), rng.Uint64())
	for i := range r.states {
		r.states[i] = resampleState{index: n - 1}
	}
	return r
}

// Risk uses that quantile and shortfall are linear in the order statistics.
func (r *resampler) Risk(level float64) (quantile, shortfall float64) {
	for r.drawn <= int(TailCount(len(r.Sorted), level)) {
		r.drawNext()
	}
	return Empirical{Sorted: r.means}.Risk(level)
}

func (r *resampler) drawNext() {
	left := len(r.Sorted) - r.drawn
	step, sum := 1/float64(left), 0.0
	for i := range r.states {
		state := &r.states[i]
		state.depth += step * r.rng.ExpFloat64()
		for state.depth > r.edges[state.index] {
			state.index--
		}
		sum += r.Sorted[state.index]
	}
	r.means[left-1] = sum / float64(len(r.states))
	r.drawn++
}
