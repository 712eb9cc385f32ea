package interval

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/stats/shock"
)

// The share of residuals at each end that a Pareto tail replaces, as in McNeil and Frey.
const tailShare = 0.1

// A Resampler draws a window's residuals again, with both tails smoothed. Plain
// resampling never exceeds the worst residual, which is just what is uncertain.
type Resampler struct {
	residuals []float64
	// depth is each day's rank from the nearer end, in the tail that ends[day] names.
	depth []int
	ends  []*end
}

// An end is the Pareto tail of sign × residual, in place of count of them.
type end struct {
	sign  float64
	count int
	shock.GPD
}

// NewResampler fits the tails, with a Pareto shape of at most heaviest, which is under 1.
func NewResampler(residuals []float64, heaviest float64) *Resampler {
	n := len(residuals)
	r := &Resampler{residuals: residuals, depth: make([]int, n), ends: make([]*end, n)}
	for _, sign := range []float64{1, -1} {
		sample := new(shock.Ranker).Rank(floats.ScaleTo(make([]float64, n), sign, residuals), 0)
		tail, _ := shock.FitGPD(sample.Sorted, shock.Tail{Fraction: tailShare}, shock.GPD{})
		e := &end{sign, int(math.Round(tail.Share * float64(n))), tail}
		if e.Xi > heaviest {
			e.Xi, e.Scale = heaviest, (1-heaviest)*(stat.Mean(sample.Sorted[n-e.count:], nil)-e.Threshold)
		}
		for depth := range e.count {
			day := n - 1 - int(sample.Ages[n-1-depth])
			r.depth[day], r.ends[day] = depth, e
		}
	}
	return r
}

// Fill draws a residual for each place. Resamplers of equal length draw the
// same days from the same stream, which keeps the dependence between assets.
func (r *Resampler) Fill(shocks []float64, rng *rand.Rand) {
	for i := range shocks {
		shocks[i] = r.draw(rng.IntN(len(r.residuals)), rng)
	}
}

// FillByRank is Fill for a Resampler of sorted residuals. It fills from the last day backwards. So, given the same
// stream, windows of different lengths get the same ranks on the days that they share.
func (r *Resampler) FillByRank(shocks []float64, rng *rand.Rand) {
	for i := range slices.Backward(shocks) {
		shocks[i] = r.draw(int(rng.Float64()*float64(len(r.residuals))), rng)
	}
}

func (r *Resampler) draw(day int, rng *rand.Rand) float64 {
	within := 1 - rng.Float64()
	if e := r.ends[day]; e != nil {
		return e.sign * e.Exceeded(e.Share*(float64(r.depth[day])+within)/float64(e.count))
	}
	return r.residuals[day]
}
