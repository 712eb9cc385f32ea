package attribution

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/list"
	"varlab/internal/book/portfolio"
	"varlab/internal/stats/shock"
)

// A Forecast is what a model takes the sources of risk to do next. It divides that model's own VaR and ES.
//
// Each source bears its own mean. The rest of the figure is shared by Euler's rule, in proportion to what each source
// adds to the dispersion of the whole. So the components add up to the figure, whatever model gave it.
type Forecast struct {
	Sources
	// Drift is how many times the means count over the horizon, and Stretch by how much the dispersion grows.
	Drift, Stretch float64
	// Tails says that the model sees more of the sources than their covariances.
	Tails bool
	// Undiversified says that the model adds up the stand-alone figures.
	Undiversified bool
}

// Divide breaks down the model's figures at a level, on the side "loss" or "gain".
func (f Forecast) Divide(total Risk, level float64, side string) Breakdown {
	f.Sources = f.oriented(side)
	m := f.moments()
	floats.Scale(f.Drift, m.means)
	deviations, mean := m.deviations(), floats.Dot(m.weights, m.means)
	ofVaR, ofES := tailsAt(len(f.Series[0]), level)
	fit := func(figure, normal float64, t tail) scaled {
		d := deviations
		if f.Tails && d.whole > 0 && t.count > 1 {
			d = tailDispersion(f.weights, f.Series, d, t)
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
	b := m.breakDown(fit(float64(total.VaR), quantile, ofVaR), fit(float64(total.ES), shortfall, ofES))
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

// A tail is so many scenarios in the order of their losses, after some still worse ones are skipped.
type tail struct{ skipped, count int }

// tailsAt returns the scenarios around the VaR, and those beyond it. Each are as many as lie beyond it, and at least 20.
func tailsAt(scenarios int, level float64) (ofVaR, ofES tail) {
	const fewest = 20
	beyond := int(math.Round((1 - level) * float64(scenarios)))
	count := min(max(fewest, beyond), scenarios/2)
	return tail{max(0, beyond-count/2), count}, tail{0, count}
}

// excess returns how far the mean loss in the tail lies above that in all scenarios. It reorders the losses.
func (t tail) excess(losses []float64) float64 {
	mean, sample := stat.Mean(losses, nil), shock.Simulated(losses)
	sumOfWorst := func(count int) float64 {
		if count == 0 {
			return 0
		}
		_, average := sample.Risk(1 - float64(count)/float64(len(losses)))
		return float64(count) * average
	}
	return max(0, (sumOfWorst(t.skipped+t.count)-sumOfWorst(t.skipped))/float64(t.count)-mean)
}

// tailDispersion measures by the excess of a tail.
//
// A source's share of that is noisy, since the scenarios are few. So it starts from the share by the covariances, which
// all the scenarios give. It moves to the share in the tail as far as the two differ by more than their sampling
// error: by 1 − Σ error² / Σ difference², as in the estimator of James and Stein. An option moves it nearly all the way.
func tailDispersion(exposures []float64, series [][]float64, deviations dispersion, t tail) dispersion {
	losses := negated(portfolio.Combined(exposures, series))
	n := len(losses)
	worst := ranked(losses)[n-t.skipped-t.count : n-t.skipped]
	d, excesses, scratch := dispersion{whole: t.excess(slices.Clone(losses))}, list.Picked(losses, worst), make([]float64, n)
	if d.whole == 0 { // the figure lies below the mean loss, as a low level of a lopsided loss can
		return deviations
	}
	floats.AddConst(-stat.Mean(losses, nil), excesses)

	gaps, noise, signal := make([]float64, len(series)), 0.0, 0.0
	for i, returns := range series {
		// The residual is the source's loss in the tail, less what its beta on the whole explains.
		beta, residuals := deviations.slope[i]/deviations.whole, negated(list.Picked(returns, worst))
		floats.AddConst(stat.Mean(returns, nil), residuals)
		floats.AddScaled(residuals, -beta, excesses)
		gap, variance := stat.MeanVariance(residuals, nil)
		gaps[i], d.slope = gap, append(d.slope, beta*d.whole)
		noise += exposures[i] * exposures[i] * variance / float64(t.count)
		signal += exposures[i] * exposures[i] * gap * gap
		d.without = append(d.without, t.excess(floats.AddScaledTo(scratch, losses, exposures[i], returns)))
		d.alone = append(d.alone, t.excess(floats.ScaleTo(scratch, -exposures[i], returns)))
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
