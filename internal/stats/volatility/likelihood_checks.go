package volatility

import (
	"math"

	"varlab/internal/stats/shock"
)

const (
	// maxSurprise bounds the mean squared standardised residual, which should be 1.
	maxSurprise = 1000
	// A forecast may lie this many times above, or below, both the window's
	// deviation and its EWMA. The rise lets σ just reach the size of the last
	// residual, which adds √0.06 of itself to the EWMA.
	maxRise = 4.2
	maxFall = 10
)

// sound reports whether the last run neither exploded nor collapsed.
func (l *likelihood) sound() bool {
	if l.traits.flat {
		return l.s2 < maxSurprise
	}
	surprise := sumOfSquares(l.points)
	sigma := 1 / l.days[len(l.points)].invSigma
	if !(surprise < maxSurprise*float64(len(l.points)) && l.s2 < maxSurprise && sigma > 0) {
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

// peek is a quick run of a peeker, which keeps no days. It returns the volatility of the day
// after, and whether the run was plainly sound. Any other needs the full judgement.
func (l *likelihood) peek() (sigma float64, plainlySound bool) {
	l.spec.Mean.residuals(&l.c, &l.sample, &l.trajectory)
	sigma, surprise := l.recursion.(peeker).peek(&l.c, &l.trajectory)
	return sigma, surprise < maxSurprise/2 && l.s2 < maxSurprise && sigma > 1.1/maxFall && sigma < 0.9*maxRise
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
