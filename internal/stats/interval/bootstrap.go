package interval

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/stats/shock"
)

// A Figure is a VaR with its ES, which is NaN where it is infinite.
type Figure struct{ VaR, ES float64 }

// spread is how far the tail reaches beyond the VaR. The error of both figures grows with it.
func (f Figure) spread() float64 { return f.ES - f.VaR }

// Replicates returns how many replicates a bootstrap needs to have twenty beyond each limit, and at least 200.
func Replicates(coverage float64) int { return max(200, int(math.Round(40/(1-coverage)))) }

// The bootstrap-t divides each error by the spread. It is used only if the low quantile of the replicates' spreads is
// at least this share of their median. Otherwise the spread depends on one or two days, and is too unstable.
const steadySpread = 0.15

// Bootstrap returns limits about an estimate from its replicates, each made by
// the same method from a simulated window.
//
// The replicates' percentiles alone are too low for a tail: a window that lacks
// extremes understates both the figure and its error. So each end is the further
// of the percentile and the bootstrap-t limit, with the spread for a standard error.
func Bootstrap(estimate Figure, replicates []Figure, coverage float64) (valueAtRisk, shortfall Limits) {
	column := func(of func(Figure) float64) []float64 {
		values := make([]float64, len(replicates))
		for i, replicate := range replicates {
			if values[i] = of(replicate); math.IsNaN(values[i]) {
				values[i] = math.Inf(1)
			}
		}
		slices.Sort(values)
		return values
	}
	spreads := column(Figure.spread)
	studentise := estimate.spread() > 0 && central(spreads, coverage).Low > steadySpread*median(spreads)
	limits := func(of func(Figure) float64) Limits {
		values, own := column(of), of(estimate)
		found := about(own, median(values), central(values, coverage))
		if centre := trimmedMean(values); studentise && !math.IsInf(centre, 0) {
			errors := central(column(func(f Figure) float64 { return (of(f) - centre) / f.spread() }), coverage)
			// A skewed error can put the lower end below anything that was ever estimated.
			least := about(own, median(values), Limits{values[0], values[0]}).Low
			found = found.Including(Limits{max(least, own-errors.High*estimate.spread()), own - errors.Low*estimate.spread()})
		}
		return found
	}
	valueAtRisk = limits(func(f Figure) float64 { return f.VaR })
	shortfall = limits(func(f Figure) float64 { return f.ES })
	// ES is never below VaR.
	return valueAtRisk, Limits{max(shortfall.Low, valueAtRisk.Low), max(shortfall.High, valueAtRisk.High)}
}

// about moves limits from around a centre to around an estimate: in proportion
// where all are positive, and else by the difference.
func about(estimate, centre float64, l Limits) Limits {
	switch {
	case math.IsInf(centre, 1):
		return Limits{min(l.Low, estimate), centre}
	case estimate > 0 && l.Low > 0:
		return l.Map(0, estimate/centre)
	}
	return l.Map(estimate-centre, 1)
}

// central returns the ends of the middle share of ascending values.
func central(sorted []float64, share float64) Limits {
	outside := max(1, int(float64(len(sorted)+1)*(1-share)/2+1e-9))
	return Limits{sorted[outside-1], sorted[len(sorted)-outside]}
}

func median(sorted []float64) float64 { return sorted[len(sorted)/2] }

// trimmedMean leaves out a hundredth at each end, where a refit may have gone astray.
func trimmedMean(sorted []float64) float64 {
	return stat.Mean(sorted[len(sorted)/100:len(sorted)-len(sorted)/100], nil)
}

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
