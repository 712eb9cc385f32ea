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

// measures are what the evidence points to over the horizon. The figures are distances from the centre.
type measures struct {
	centre                  float64
	lowVaR, highVaR, highES float64
	// serial is the deviation over the horizon, as a multiple of what the square root of time gives.
	serial float64
	// A repriced book's figures need not follow the moves in proportion: a short straddle's grow with their square. These
	// are its own, not from the centre, under moves that are themselves too calm or far above. A warning needs both tests.
	calmVaR, wildVaR, wildES float64
}

// heavyTail stands for the tail of ordinary returns, where the window cannot show it.
var heavyTail = shock.Student{Nu: 4}

func measure(f Forecast, e Evidence) measures {
	if e.Reprice != nil {
		return measureRepriced(f, e)
	}
	mean, deviation := stat.MeanStdDev(e.Outcomes, nil)
	recent := recentDeviation(e.Outcomes, mean, deviation)
	horizon := float64(f.Horizon)
	ratio := diagnose.VarianceRatio(e.Outcomes, f.Horizon)
	root := math.Sqrt(horizon * ratio)

	ownVaR, ownES := shock.Empirical{Sorted: slices.Sorted(slices.Values(e.Outcomes))}.Risk(f.Level)
	// At a low level any skew would decide a ratio, so the tail's measures serve.
	heavyVaR, heavyES := heavyTail.Risk(max(f.Level, lowestTailLevel))
	// A model may take the mean for zero, and count it as volatility.
	spread := math.Hypot(max(recent, deviation), mean)
	m := measures{
		centre:  math.Sqrt(horizon) * mean,
		serial:  math.Sqrt(ratio),
		highVaR: root * max(ownVaR-mean, spread*heavyVaR),
		highES:  root * max(ownES-mean, spread*heavyES),
		calmVaR: math.Inf(1), wildVaR: math.Inf(-1), wildES: math.Inf(-1),
	}
	if f.Horizon > volatilityMemory {
		recent = min(recent, deviation)
	}
	m.lowVaR = root * recent * shock.Normal{}.Quantile(f.Level)
	if f.Drifts {
		m.centre = horizon * mean
		// The same model would also leave the drift out.
		m.highVaR, m.highES = m.highVaR+max(0, -m.centre)/farAbove, m.highES+max(0, -m.centre)/farAbove
		m.lowVaR -= max(0, m.centre) / tooCalm
	}
	if f.Compounds && e.Exposure > 0 {
		m.highVaR, m.highES = e.Exposure*math.Expm1(m.highVaR/e.Exposure), e.Exposure*math.Expm1(m.highES/e.Exposure)
		m.lowVaR = -e.Exposure * math.Expm1(-m.lowVaR/e.Exposure)
	}
	return m
}

// measureRepriced takes the measures of each driver, as a holding of its own for one day. It then stretches the
// driver's days until their own tails, averaged over the two, reach as far, and reads the book's figures off those days.
func measureRepriced(f Forecast, e Evidence) measures {
	m, level := measures{serial: 1}, max(f.Level, lowestTailLevel)
	heavyVaR, heavyES := heavyTail.Risk(level)
	low, high := make([]float64, len(e.Drivers)), make([]float64, len(e.Drivers))
	for i, driver := range e.Drivers {
		moves := driver.Moves
		mean, deviation := stat.MeanStdDev(moves, nil)
		recent, serial := recentDeviation(moves, mean, deviation), math.Sqrt(driver.Ratio)
		if low[i], high[i] = serial, serial; len(e.Drivers) == 1 {
			m.serial = serial
		}
		riseVaR, riseES := shock.Simulated(slices.Clone(moves)).Risk(level)
		fallVaR, fallES := shock.Simulated(floats.ScaleTo(make([]float64, len(moves)), -1, moves)).Risk(level)
		// A series that seldom moves has no tail of its own, and is taken at half its deviation.
		ownVaR, ownES := max(riseVaR+fallVaR, deviation)/2, max(riseES+fallES, deviation)/2
		if ownVaR == 0 {
			continue
		}
		high[i] *= max(1, max(recent, deviation)*max(heavyVaR/ownVaR, heavyES/ownES))
		if f.Horizon > volatilityMemory {
			recent = min(recent, deviation)
		}
		low[i] *= recent * shock.Normal{}.Quantile(level) / ownVaR
	}
	under := func(factor float64, stretches []float64) (valueAtRisk, shortfall, mean float64) {
		outcomes := e.Reprice(floats.ScaleTo(make([]float64, len(stretches)), factor, stretches))
		valueAtRisk, shortfall = shock.Simulated(outcomes).Risk(f.Level)
		return valueAtRisk, shortfall, stat.Mean(outcomes, nil)
	}
	lowVaR, _, centre := under(1, low)
	highVaR, highES, _ := under(1, high)
	m.calmVaR, _, _ = under(f.leastShare(), low)
	m.wildVaR, m.wildES, _ = under(farAbove, high)
	// Larger moves can also make a book safer, as they do a long straddle.
	m.centre, m.lowVaR, m.highVaR, m.highES = centre, lowVaR-centre, max(highVaR, m.calmVaR)-centre, max(highES, m.calmVaR)-centre
	return m
}

// recentDeviation is that of RiskMetrics, about the window's mean.
func recentDeviation(outcomes []float64, mean, deviation float64) float64 {
	const decay = volatility.RiskMetricsDecay
	variance := deviation * deviation
	for _, x := range outcomes {
		variance = decay*variance + (1-decay)*(x-mean)*(x-mean)
	}
	return math.Sqrt(variance)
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
