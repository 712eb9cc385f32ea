package yardstick

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/stats/diagnose"
	"varlab/internal/stats/shock"
	"varlab/internal/stats/volatility"
)

// measures are the range of VaR and ES over the horizon that the evidence supports. The low and high figures are
// distances from the centre.
type measures struct {
	centre                  float64
	lowVaR, highVaR, highES float64
	// serial is the deviation over the horizon, as a multiple of what the square root of time gives.
	serial float64
	// The risk of a repriced book need not be proportional to the moves: that of a short straddle grows with their
	// square. So the book is also repriced under moves that are too calm, and under moves that are far too large. These
	// are the results, measured from zero. A warning is given only if a figure is beyond these too.
	calmVaR, extremeVaR, extremeES float64
}

// heavyTail stands for the tail of ordinary returns, where the window cannot show it.
var heavyTail = shock.Student{Nu: 4}

func measure(f Forecast, e Evidence) measures {
	if e.Reprice != nil {
		return measureRepriced(f, e)
	}
	mean, _, lowDeviation, highDeviation := f.deviations(e.Outcomes)
	horizon := float64(f.Horizon)
	ratio := diagnose.VarianceRatio(e.Outcomes, f.Horizon)
	root := math.Sqrt(horizon * ratio)

	ownVaR, ownES := shock.Empirical{Sorted: slices.Sorted(slices.Values(e.Outcomes))}.Risk(f.Level)
	// At a low level the VaR is near zero and skew would dominate any ratio, so the level is at least lowestTailLevel.
	heavyVaR, heavyES := heavyTail.Risk(max(f.Level, lowestTailLevel))
	// A model may take the mean for zero, and count it as volatility.
	spread := math.Hypot(highDeviation, mean)
	m := measures{
		centre:  math.Sqrt(horizon) * mean,
		serial:  math.Sqrt(ratio),
		lowVaR:  root * lowDeviation * shock.Normal{}.Quantile(f.Level),
		highVaR: root * max(ownVaR-mean, spread*heavyVaR),
		highES:  root * max(ownES-mean, spread*heavyES),
		calmVaR: math.Inf(1), extremeVaR: math.Inf(-1), extremeES: math.Inf(-1),
	}
	if f.Drifts {
		m.centre = horizon * mean
		// Widen the range by the drift, so that a model that leaves the drift out gets no warning.
		m.highVaR, m.highES = m.highVaR+max(0, -m.centre)/farAbove, m.highES+max(0, -m.centre)/farAbove
		m.lowVaR -= max(0, m.centre) / tooCalm
	}
	if f.Compounds && e.Exposure > 0 {
		m.highVaR, m.highES = e.Exposure*math.Expm1(m.highVaR/e.Exposure), e.Exposure*math.Expm1(m.highES/e.Exposure)
		m.lowVaR = -e.Exposure * math.Expm1(-m.lowVaR/e.Exposure)
	}
	return m
}

// measureRepriced finds a low and a high one-day VaR for each driver, as measure does. It scales the past moves of the
// driver until their own VaR, averaged over both tails, equals that figure. It then reprices the book under the scaled
// moves, and takes its VaR and ES.
func measureRepriced(f Forecast, e Evidence) measures {
	m, level := measures{serial: 1}, max(f.Level, lowestTailLevel)
	heavyVaR, heavyES := heavyTail.Risk(level)
	low, high := make([]float64, len(e.Drivers)), make([]float64, len(e.Drivers))
	for i, driver := range e.Drivers {
		moves, serial := driver.Moves, math.Sqrt(driver.Ratio)
		_, deviation, lowDeviation, highDeviation := f.deviations(moves)
		if low[i], high[i] = serial, serial; len(e.Drivers) == 1 {
			m.serial = serial
		}
		riseVaR, riseES := shock.Simulated(slices.Clone(moves)).Risk(level)
		fallVaR, fallES := shock.Simulated(floats.ScaleTo(make([]float64, len(moves)), -1, moves)).Risk(level)
		// A series that seldom moves has no tail of its own, and is taken at half its deviation.
		ownVaR, ownES := max(riseVaR+fallVaR, deviation)/2, max(riseES+fallES, deviation)/2
		if ownVaR != 0 {
			high[i] *= max(1, highDeviation*max(heavyVaR/ownVaR, heavyES/ownES))
			low[i] *= lowDeviation * shock.Normal{}.Quantile(level) / ownVaR
		}
	}
	under := func(factor float64, stretches []float64) (valueAtRisk, shortfall, mean float64) {
		outcomes := e.Reprice(floats.ScaleTo(make([]float64, len(stretches)), factor, stretches))
		valueAtRisk, shortfall = shock.Simulated(outcomes).Risk(f.Level)
		return valueAtRisk, shortfall, stat.Mean(outcomes, nil)
	}
	lowVaR, _, centre := under(1, low)
	highVaR, highES, _ := under(1, high)
	m.calmVaR, _, _ = under(f.leastShare(), low)
	m.extremeVaR, m.extremeES, _ = under(farAbove, high)
	// Larger moves can also make a book safer, as they do a long straddle.
	m.centre, m.lowVaR, m.highVaR, m.highES = centre, lowVaR-centre, max(highVaR, m.calmVaR)-centre, max(highES, m.calmVaR)-centre
	return m
}

// deviations returns the mean and the deviation of a window, and the lowest and the highest deviation that it supports
// over the horizon. Those weigh the window's own against the recent one, which is that of RiskMetrics about the mean.
func (f Forecast) deviations(outcomes []float64) (mean, deviation, low, high float64) {
	const decay = volatility.RiskMetricsDecay
	mean, deviation = stat.MeanStdDev(outcomes, nil)
	variance := deviation * deviation
	for _, x := range outcomes {
		variance = decay*variance + (1-decay)*(x-mean)*(x-mean)
	}
	recent := math.Sqrt(variance)
	if f.Horizon > volatilityMemory {
		return mean, deviation, min(recent, deviation), max(recent, deviation)
	}
	return mean, deviation, recent, max(recent, deviation)
}

// OutOfScale compares a column of VaR or ES from elsewhere with the losses that it forecast. It returns
// the ratio of its mean to the normal VaR of those losses, and whether it is far above or below any
// measure of them.
func OutOfScale(forecasts, losses []float64, level float64) (ratio float64, far bool) {
	const (
		fewestLosses = 10
		outOfScale   = 2.5 // below the √10 of a ten-day VaR
		farBelow     = 3
	)
	if len(losses) < fewestLosses || slices.Min(losses) == slices.Max(losses) {
		return 0, false
	}
	mean, tailLevel := stat.Mean(forecasts, nil), max(level, lowestTailLevel)
	ownVaR, _ := shock.Empirical{Sorted: slices.Sorted(slices.Values(losses))}.Risk(level)
	deviation := stat.StdDev(losses, nil)
	normalVaR, normalES := shock.Normal{}.Risk(tailLevel)
	high := mean > outOfScale*max(ownVaR, deviation*normalES)
	low := farBelow*mean < min(ownVaR, deviation*shock.Normal{}.Quantile(level))
	return mean / (deviation * normalVaR), high || low
}
