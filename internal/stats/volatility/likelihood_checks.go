package volatility

import (
	"math"

	"varlab/internal/stats/shock"
)

const (
	// maxMeanSquare bounds the mean squared standardised residual, which should be 1.
	maxMeanSquare = 1000
	// A forecast may be at most maxRise times the larger of the window's deviation and its EWMA, and at least 1/maxFall
	// of the smaller. The EWMA is at least √0.06 times the last residual, so maxRise just lets σ reach the size of that
	// residual.
	maxRise = 4.2
	maxFall = 10
)

// sound reports whether the last run neither exploded nor collapsed.
func (l *likelihood) sound() bool {
	if l.traits.flat {
		return l.s2 < maxMeanSquare || len(l.spec.Stated) > 0
	}
	squares := sumOfSquares(l.points)
	sigma := 1 / l.days[len(l.points)].invSigma
	if len(l.spec.Stated) > 0 { // the user asks what these parameters give, however unlike the window that is
		return sigma > 0 && squares+sigma < math.Inf(1)
	}
	if !(squares < maxMeanSquare*float64(len(l.points)) && l.s2 < maxMeanSquare && sigma > 0) {
		return false
	}
	if !l.traits.ownLevel || sigma > 1./maxFall && sigma < maxRise {
		return true
	}
	recent := l.s2
	for t := range l.points {
		recent = RiskMetricsDecay*recent + (1-RiskMetricsDecay)*l.days[t].e*l.days[t].e
	}
	recent = math.Sqrt(recent)
	return sigma > min(1, recent)/maxFall && sigma < max(1, recent)*maxRise
}

// peek is a quick run that keeps no days. It returns the volatility of the day after, and whether the run is well
// within the limits of sound. If it is not, only a full run can decide.
func (l *likelihood) peek() (sigma float64, surelySound bool) {
	l.spec.Mean.residuals(&l.c, &l.sample, &l.trajectory)
	sigma, meanSquare := l.recursion.(peeker).peek(&l.c, &l.trajectory)
	return sigma, meanSquare < maxMeanSquare/2 && l.s2 < maxMeanSquare && sigma > 1.1/maxFall && sigma < 0.9*maxRise
}

// degenerate reports whether the shock has fitted a spike in the last run's residuals.
func (l *likelihood) degenerate() bool {
	return l.family.Degenerate(l.c.shape(), l.points)
}

func sumOfSquares(points []shock.Point) (sum float64) {
	for ; len(points) >= 4; points = points[4:] { // a turn of a loop is dear in wasm
		a, b, c, d := points[0].Z, points[1].Z, points[2].Z, points[3].Z
		sum += a*a + b*b + c*c + d*d
	}
	for t := range points {
		sum += points[t].Z * points[t].Z
	}
	return sum
}
