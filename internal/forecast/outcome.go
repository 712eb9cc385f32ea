package forecast

import (
	"math"
	"slices"

	"varlab/internal/covariance"
	"varlab/internal/shock"
)

// An Outcome is the forecast distribution of a loss or a gain:
// Size × (Location + Scale × Shock).
type Outcome struct {
	Size            float64 // from the window's unit to the loss's, times √h where that scales the horizon
	Location, Scale float64
	Shock           shock.Distribution
}

// Risk returns VaR and ES at a level. ES is NaN where it is infinite.
func (o Outcome) Risk(level float64) (valueAtRisk, shortfall float64) {
	quantile, tailMean := o.Shock.Risk(level)
	valueAtRisk, shortfall = o.Location+o.Scale*quantile, o.Location+o.Scale*tailMean
	return o.Size*valueAtRisk + 0, o.Size*max(shortfall, valueAtRisk) + 0 // adding 0 turns -0 into 0
}

// CDF returns the probability of an outcome of at most x, and NaN for NaN.
func (o Outcome) CDF(x float64) float64 {
	switch excess := x/o.Size - o.Location; {
	case math.IsNaN(x):
		return x
	case o.Scale > 0:
		return o.Shock.CDF(excess / o.Scale)
	case excess < 0:
		return 0
	}
	return 1
}

// StdErrors returns the sampling errors of a simulated VaR and ES, and whether they are simulated.
func (o Outcome) StdErrors(level float64) (valueAtRisk, shortfall float64, simulated bool) {
	simulation, simulated := o.Shock.(*shock.Simulation)
	if !simulated {
		return 0, 0, false
	}
	valueAtRisk, shortfall = simulation.StdErrors(level)
	return o.Size * o.Scale * valueAtRisk, o.Size * o.Scale * shortfall, true
}

// outcome is valid until the lane is next used.
func (l *lane) outcome(params []float64, horizon Horizon) Outcome {
	o := Outcome{Size: l.book.Scale(l.day), Scale: 1}
	switch {
	case horizon.Simulate:
		o.Shock = l.simulatePaths(l.at(l.side, params), horizon.Days)
		return o
	case l.Shock == "montecarlo" && l.book.Revalues():
		o.Shock = l.revalue(l.at(l.side, params))
	default:
		o.Location, o.Scale, o.Shock = l.sign*l.mean, l.sigma, l.at(l.side, params)
		if l.Shock == "montecarlo" {
			o.Shock = l.simulateDay(o.Shock)
		}
	}
	o.Size *= math.Sqrt(float64(horizon.Days))
	return o
}

// rollingOutcome is outcome, but reads historical simulation straight off the
// window. That is quicker, and exact: standardising and undoing it would round,
// and a loss that ties with the VaR must not count as a violation.
func (l *lane) rollingOutcome(params []float64, horizon Horizon) Outcome {
	if l.ofSample == nil || !l.group.Row.unconditional() || horizon.Simulate {
		return l.outcome(params, horizon)
	}
	return Outcome{Size: l.book.Scale(l.day) * math.Sqrt(float64(horizon.Days)), Scale: 1, Shock: l.ofSample(l.side, l.rawSample())}
}

func (l *lane) emptyPaths() []float64 {
	l.paths = slices.Grow(l.paths[:0], l.Paths)[:l.Paths]
	return l.paths
}

// simulateDay serves books whose loss is linear in the returns. With correlated
// returns μ + Az, the portfolio's is w′μ + w′Az, and w′Az is exactly σ times one
// normal or t draw. So a path costs one draw however many assets there are.
func (l *lane) simulateDay(d shock.Distribution) shock.Distribution {
	rng, outcomes := l.random(drawShocks), l.emptyPaths()
	for i := range outcomes {
		outcomes[i] = l.sign * d.Draw(rng)
	}
	return shock.Simulated(outcomes)
}

// revalue draws every asset's log return and values the book at the new prices.
func (l *lane) revalue(d shock.Distribution) shock.Distribution {
	student, _ := d.(shock.Student)
	means, matrix := l.assetMoments()
	outcomes := l.emptyPaths()
	covariance.NewSampler(means, matrix, student.Nu).Revalue(l.random(drawShocks), l.book.Mix(l.day), outcomes)
	for i := range outcomes {
		outcomes[i] *= l.sign
	}
	return shock.Simulated(outcomes)
}

// simulatePaths runs the fitted model forward, feeding each day's shock into the next day's volatility.
func (l *lane) simulatePaths(d shock.Distribution, days int) shock.Distribution {
	l.run(false)
	rng, outcomes, compound := l.random(drawPaths), l.emptyPaths(), l.book.Compounder(l.day)
	shocks, returns, draw := make([]float64, days), make([]float64, days), d.Draw
	if skewed, ok := d.(shock.SkewT); ok {
		draw = skewed.Sampler()
	}
	for i := range outcomes {
		for j := range shocks {
			shocks[j] = l.sign * draw(rng)
		}
		l.filter.path(shocks, returns, rng)
		outcomes[i] = l.sign * compound(returns)
	}
	return shock.Simulated(outcomes)
}
