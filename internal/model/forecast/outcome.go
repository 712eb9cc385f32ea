package forecast

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/list"
	"varlab/internal/book/portfolio"
	"varlab/internal/model"
	"varlab/internal/stats/covariance"
	"varlab/internal/stats/diagnose"
	"varlab/internal/stats/shock"
	"varlab/internal/stats/volatility"
)

// outcome is valid until the cell is next used.
func (c *rolledCell) outcome(horizon Horizon) model.Outcome {
	d := c.At(c.side, c.params)
	if !horizon.Simulate && !c.definition.Simulates {
		return c.scaled(c.located(d), horizon)
	}
	rng := c.random(drawShocks)
	c.paths = list.Sized(c.paths, c.Options.Count(model.Paths))
	switch {
	case horizon.Simulate:
		c.book.Simulate(c.start(), c.day, horizon.Days, c.newPath(d, horizon.Days), rng, c.paths)
		return c.simulated(c.paths)
	case c.vol.Draws || c.book.Revalues():
		scenarios := c.scenarios(d)
		c.book.Drawn(c.day, 1, func(paths int) [][]float64 { return scenarios.Draw(rng, paths) }, c.paths)
		return c.scaled(c.simulated(c.paths), horizon)
	}
	// The loss is linear in the returns. With correlated returns μ + Az, the portfolio's is w′μ + w′Az, and w′Az is
	// exactly σ times one normal or t draw. So a path costs one draw however many assets there are.
	c.filler(d, rng)(c.paths)
	return c.scaled(c.located(shock.Simulated(c.paths)), horizon)
}

// located returns the outcome of a shock at the day's mean and volatility.
func (s *side) located(d shock.Distribution) model.Outcome {
	return model.Outcome{Size: s.book.Scale(s.day), Location: s.sign * s.mean, Scale: s.sigma, Shock: d}
}

// unscaled returns the outcome of a distribution that is in the unit of the window.
func (s *side) unscaled(d shock.Distribution) model.Outcome {
	return model.Outcome{Size: s.book.Scale(s.day), Scale: 1, Shock: d}
}

// simulated returns the outcome of some gains, which it overwrites.
func (s *side) simulated(gains []float64) model.Outcome {
	return s.unscaled(shock.Simulated(turn(gains, s.sign, gains)))
}

// filler returns the quickest way to set many shocks to the sign times a draw from d.
func (s *side) filler(d shock.Distribution, rng *rand.Rand) func(shocks []float64) {
	type sampled interface {
		Sampler() func(*rand.Rand) float64
	}
	draw := d.Draw
	if quick, ok := d.(sampled); ok {
		draw = quick.Sampler()
	}
	return func(shocks []float64) {
		for i := range shocks {
			shocks[i] = s.sign * draw(rng)
		}
	}
}

// scaled takes one day's outcome to the horizon: √h (m + σz), or with drift hm + √h σz, or by a blend's rule.
func (s *side) scaled(o model.Outcome, horizon Horizon) model.Outcome {
	if horizon.Reverts {
		return s.ahead(horizon.Days).Extend(o, s.sign)
	}
	root := math.Sqrt(float64(horizon.Days) / s.group.span())
	if o.Size *= root; horizon.Drift {
		o.Location += (root - 1) * s.sign * s.mean
	}
	return o
}

// ahead returns what takes the day's forecast to a horizon by a blend's rule.
func (w *rollingWindow) ahead(days int) model.Ahead {
	w.run(false)
	returns := w.returns()
	a := model.Ahead{
		Outlook: volatility.Outlook{Sigma: w.sigma, LongRun: w.sigma, Persistence: 1}, // of a model of several assets
		Days:    days, Ratio: diagnose.VarianceRatio(returns, days), Mean: w.mean, Exposure: w.book.Compounding(w.day),
	}
	if w.ofSeries != nil {
		a.Outlook = w.ofSeries.Outlook()
	}
	if !w.group.Volatility.zeroMean() {
		a.LaterMean = diagnose.ClearMean(returns, a.Ratio)
	}
	if a.Exposure != 0 && w.book.Kind == portfolio.Simple {
		a.Drag = a.Ratio * stat.Variance(returns, nil) / (2 * a.Exposure)
	}
	return a
}

// scenarios are the model's own if it has any. Otherwise they come from its covariance matrix, under the normal or the t distribution that d is.
func (c *rolledCell) scenarios(d shock.Distribution) covariance.Scenarios {
	if c.vol.Draws {
		c.run(false)
		return c.ofAssets.(covariance.Scenarios)
	}
	student, _ := d.(shock.Student)
	means, matrix := c.assetMoments()
	return covariance.NewSampler(means, matrix, student.Nu)
}

// newPath returns a function that runs the fitted model forward, feeding each day's shock into the next day's
// volatility.
func (c *rolledCell) newPath(d shock.Distribution, days int) func(returns []float64) (assets [][]float64) {
	own, rng := c.run(false).Sigma, c.pathStream(c.book)
	if c.definition.Simulates && c.book.Nonlinear() && c.unconditional {
		scenarios := c.scenarios(d) // the days are independent, so the risk factors can be drawn as for one day
		return func([]float64) [][]float64 { return scenarios.Draw(rng, days) }
	}
	fill, shocks := c.filler(d, rng), make([]float64, days)
	return func(returns []float64) [][]float64 {
		fill(shocks)
		if c.group.Volatility.Floored && c.sigma > own && own > 0 { // a floor has raised the first day's volatility
			shocks[0] *= c.sigma / own
		}
		return c.path(shocks, returns, rng)
	}
}
