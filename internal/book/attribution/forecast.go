package attribution

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/list"
	"varlab/internal/stats/shock"
)

// A Forecast is what a model takes the sources of risk to do next. It divides that model's own VaR and ES.
//
// Each source bears its own mean. The rest of the figure is shared by Euler's rule, in proportion to what each source
// adds to the dispersion of the whole. So the components add up to the figure, whatever model gave it.
type Forecast struct {
	Sources
	// Means and Matrix, if set, are the model's own moments of the Series, in place of the sample's.
	Means  []float64
	Matrix *mat.SymDense
	// Drift is how many times the means count over the horizon, and Stretch by how much the dispersion grows.
	Drift, Stretch float64
	// Tails says that the model sees more of the sources than their covariances.
	Tails bool
	// Undiversified says that the model adds up the stand-alone figures.
	Undiversified bool
}

// Divide breaks down the model's figures at a level, on the side "loss" or "gain".
func (f Forecast) Divide(total Risk, level float64, side string) Breakdown {
	series := f.oriented(side)
	means, cov := sampleCovariances(f.weights, series)
	if f.Matrix != nil {
		if means, cov = slices.Clone(f.Means), covariancesFrom(f.weights, f.Matrix); side == gainSide {
			means = negated(means)
		}
	}
	floats.Scale(f.Drift, means)
	deviations, mean := cov.deviations(f.weights), floats.Dot(f.weights, means)
	// The tail of a VaR has twice as many scenarios as lie beyond it, so that the VaR is in its middle.
	fit := func(figure, normal, tail float64) scaled {
		d := deviations
		if f.Tails && d.whole > 0 {
			d = tailDispersion(f.weights, series, d, tail*(1-level))
		}
		if f.Undiversified {
			d = d.added(f.weights)
		}
		if d.whole == 0 { // a perfect hedge says nothing of the shock, which the stand-alone figures need
			return scaled{d, f.Stretch * normal}
		}
		return scaled{d, (figure + mean) / d.whole}
	}
	quantile, shortfall := shock.Normal{}.Risk(level)
	b := breakDown(f.weights, means, fit(float64(total.VaR), quantile, 2), fit(float64(total.ES), shortfall, 1))
	b.Total, b.Benefit = total, b.Undiversified.minus(total)
	return f.perExposure(b)
}

// added returns the dispersion that is the sum of the sources' own.
func (d dispersion) added(exposures []float64) dispersion {
	sum := dispersion{whole: floats.Sum(d.alone), alone: d.alone, slope: make([]float64, len(exposures))}
	for i, alone := range d.alone {
		if sum.without = append(sum.without, sum.whole-alone); alone > 0 {
			sum.slope[i] = alone / exposures[i]
		}
	}
	return sum
}

// leastTail is the fewest scenarios that a component rests on.
const leastTail = 20

// tailDispersion measures by how far the mean loss in some share of the worst scenarios lies above that in all.
//
// A source's share of that is noisy, since the scenarios are few. So it starts from the share by the covariances, which
// all the scenarios give. It moves to the share in the tail as far as the two differ by more than their sampling
// error: by 1 − Σ error² / Σ difference², as in the estimator of James and Stein. An option moves it nearly all the way.
func tailDispersion(exposures []float64, series [][]float64, deviations dispersion, share float64) dispersion {
	losses := negated(gainsOf(exposures, series))
	n := len(losses)
	count := min(max(leastTail, int(math.Round(share*float64(n)))), n/2)
	if count < 2 {
		return deviations
	}
	scratch := make([]float64, n)
	excess := func(losses []float64) float64 {
		mean := stat.Mean(losses, nil)
		_, tail := shock.Simulated(losses).Risk(1 - float64(count)/float64(n))
		return max(0, tail-mean)
	}
	worst := list.Mapped(new(shock.Ranker).Rank(losses, 0).Ages[n-count:], func(age int32) int { return n - 1 - int(age) })
	d, tail, meanLoss := dispersion{whole: excess(slices.Clone(losses))}, list.Picked(losses, worst), stat.Mean(losses, nil)
	floats.AddConst(-meanLoss, tail)

	gaps, noise, signal := make([]float64, len(series)), 0.0, 0.0
	for i, returns := range series {
		// The residual is the source's loss in the tail, less what its beta on the whole explains.
		beta, residuals := deviations.slope[i]/deviations.whole, negated(list.Picked(returns, worst))
		floats.AddConst(stat.Mean(returns, nil), residuals)
		floats.AddScaled(residuals, -beta, tail)
		gap, variance := stat.MeanVariance(residuals, nil)
		gaps[i], d.slope = gap, append(d.slope, beta*d.whole)
		noise += exposures[i] * exposures[i] * variance / float64(count)
		signal += exposures[i] * exposures[i] * gap * gap
		d.without = append(d.without, excess(floats.AddScaledTo(scratch, losses, exposures[i], returns)))
		d.alone = append(d.alone, excess(floats.ScaleTo(scratch, -exposures[i], returns)))
	}
	if signal > noise {
		floats.AddScaled(d.slope, 1-noise/signal, gaps)
	}
	return d
}

// Current returns the sources with each scenario scaled from the volatility of its day to today's, as Hull and White do.
// The scenarios must be consecutive days. Each source has its own volatility, an EWMA of its squared moves.
func (s Sources) Current() Sources {
	const decay, mostDeviations = 0.97, 10
	s.Series = list.Mapped(s.Series, func(moves []float64) []float64 {
		mean, variance := stat.PopMeanVariance(moves, nil)
		standardised := make([]float64, len(moves))
		if slices.Min(moves) == slices.Max(moves) {
			return standardised
		}
		for t, move := range moves {
			// After a suspension the volatility is near zero, and the first move would seem boundless.
			standardised[t] = max(-mostDeviations, min(mostDeviations, (move-mean)/math.Sqrt(variance)))
			variance = max(decay*variance+(1-decay)*(move-mean)*(move-mean), math.SmallestNonzeroFloat64)
		}
		floats.Scale(math.Sqrt(variance), standardised)
		return standardised
	})
	return s
}
