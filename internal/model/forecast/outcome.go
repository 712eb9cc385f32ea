package forecast

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/list"
	"varlab/internal/book/portfolio"
	"varlab/internal/model"
	"varlab/internal/stats/covariance"
	"varlab/internal/stats/diagnose"
	"varlab/internal/stats/shock"
)

// outcome is valid until the cell is next used.
func (c *rolledCell) outcome(params []float64, horizon Horizon) model.Outcome {
	o := model.Outcome{Size: c.book.Scale(c.day), Scale: 1}
	switch {
	case horizon.Simulate:
		o.Shock = c.simulatePaths(c.At(c.side, params), horizon.Days)
		return o
	case c.vol.Draws || c.definition.Simulates && c.book.Revalues():
		o.Shock = c.revalue(c.At(c.side, params))
	default:
		o.Location, o.Scale, o.Shock = c.sign*c.mean, c.sigma, c.At(c.side, params)
		if c.definition.Simulates {
			o.Shock = c.simulateDay(o.Shock)
		}
	}
	return c.scaled(o, horizon)
}

// scaled takes one day's outcome to the horizon: √h (m + σz), or with drift hm + √h σz, or by a blend's rule.
func (c *rolledCell) scaled(o model.Outcome, horizon Horizon) model.Outcome {
	if horizon.Reverts {
		return c.ahead(horizon.Days).Extend(o, c.sign)
	}
	root := math.Sqrt(float64(horizon.Days) / c.group.span())
	if o.Size *= root; horizon.Drift {
		o.Location += (root - 1) * c.sign * c.mean
	}
	return o
}

// ahead returns what takes the day's forecast to a horizon by a blend's rule.
func (w *rollingWindow) ahead(days int) model.Ahead {
	w.run(false)
	returns := w.returns()
	a := model.Ahead{Outlook: w.filter.outlook(w.sigma), Days: days, Ratio: diagnose.VarianceRatio(returns, days), Mean: w.mean, Exposure: w.book.Compounding(w.day)}
	if !w.spec.Mean.Zero && !w.spec.Mean.Removed {
		a.LaterMean = diagnose.ClearMean(returns, a.Ratio)
	}
	if a.Exposure != 0 && w.book.Kind == portfolio.Simple {
		a.Drag = a.Ratio * stat.Variance(returns, nil) / (2 * a.Exposure)
	}
	return a
}

// rollingOutcome is outcome, but reads historical simulation straight off the
// window. That is quicker, and exact: standardising and undoing it would round,
// and a loss that ties with the VaR must not count as a violation.
func (c *rolledCell) rollingOutcome(params []float64, horizon Horizon) model.Outcome {
	if c.OfSample == nil || !c.unconditional || horizon.Simulate {
		return c.outcome(params, horizon)
	}
	return c.scaled(model.Outcome{Size: c.book.Scale(c.day), Scale: 1, Shock: c.OfSample(c.side, c.rawSample())}, horizon)
}

func (c *rolledCell) emptyPaths() []float64 {
	paths := c.Options.Count(model.Paths)
	c.paths = list.Sized(c.paths, paths)
	return c.paths
}

// simulateDay serves books whose loss is linear in the returns. With correlated
// returns μ + Az, the portfolio's is w′μ + w′Az, and w′Az is exactly σ times one
// normal or t draw. So a path costs one draw however many assets there are.
func (c *rolledCell) simulateDay(d shock.Distribution) shock.Distribution {
	rng, outcomes := c.random(drawShocks), c.emptyPaths()
	for i := range outcomes {
		outcomes[i] = c.sign * d.Draw(rng)
	}
	return shock.Simulated(outcomes)
}

// scenarios are the model's own if it has any. Otherwise they come from its covariance matrix, under the normal or the t distribution that d is.
func (c *rolledCell) scenarios(d shock.Distribution) covariance.Scenarios {
	if c.vol.Draws {
		c.run(false)
		return c.filter.assets.(covariance.Scenarios)
	}
	student, _ := d.(shock.Student)
	means, matrix := c.assetMoments()
	return covariance.NewSampler(means, matrix, student.Nu)
}

// revalue draws every asset's return and values the book at the new prices.
func (c *rolledCell) revalue(d shock.Distribution) shock.Distribution {
	scenarios, rng, gains := c.scenarios(d), c.random(drawShocks), c.emptyPaths()
	c.book.Drawn(c.day, 1, func(paths int) [][]float64 { return scenarios.Draw(rng, paths) }, gains)
	return c.simulated(gains)
}

func (c *rolledCell) simulated(gains []float64) shock.Distribution {
	floats.Scale(c.sign, gains)
	return shock.Simulated(gains)
}

// fillerOf returns the quickest way to set many shocks to sign times a draw from d.
func fillerOf(d shock.Distribution, sign float64, rng *rand.Rand) func(shocks []float64) {
	if quick, ok := d.(interface {
		Sampler() func(*rand.Rand) float64
	}); ok {
		draw := quick.Sampler()
		return func(shocks []float64) {
			for i := range shocks {
				shocks[i] = sign * draw(rng)
			}
		}
	}
	return func(shocks []float64) {
		for i := range shocks {
			shocks[i] = sign * d.Draw(rng)
		}
	}
}

// simulatePaths runs the fitted model forward, feeding each day's shock into the next day's volatility.
func (c *rolledCell) simulatePaths(d shock.Distribution, days int) shock.Distribution {
	own := c.sigma
	if forecast := c.run(false); c.group.Volatility.Floored {
		own = forecast.Sigma
	}
	rng, gains, shocks := c.pathStream(c.book), c.emptyPaths(), make([]float64, days)
	fill := fillerOf(d, c.sign, rng)
	path := func(returns []float64) [][]float64 {
		fill(shocks)
		if c.sigma > own && own > 0 { // a floor has raised the first day's volatility
			shocks[0] *= c.sigma / own
		}
		return c.filter.path(shocks, returns, rng)
	}
	if c.definition.Simulates && c.book.Nonlinear() && c.unconditional {
		scenarios := c.scenarios(d) // the days are independent, so the risk factors can be drawn as for one day
		path = func([]float64) [][]float64 { return scenarios.Draw(rng, days) }
	}
	c.book.Simulate(c.start(), c.day, days, path, c.random(drawShocks), gains)
	return c.simulated(gains)
}
