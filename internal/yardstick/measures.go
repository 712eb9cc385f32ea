package yardstick

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"varlab/internal/diagnose"
	"varlab/internal/shock"
	"varlab/internal/volatility"
)

// measures are what the evidence points to over the horizon. The figures are distances from the centre.
type measures struct {
	centre                  float64
	lowVaR, highVaR, highES float64
	// serial is the deviation over the horizon, as a multiple of what the square root of time gives.
	serial float64
}

// heavyTail stands for the tail of ordinary returns, where the window cannot show it.
var heavyTail = shock.Student{Nu: 4}

func measure(f Forecast, e Evidence) measures {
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
