package forecast

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/model"
	"varlab/internal/stats/covariance"
	"varlab/internal/stats/volatility"
)

// Describe reports on the fit behind a day's forecast: the volatility model's parameters, on
// the window that they were estimated from, and then those of the shock.
func (r *Roll) Describe(t Track, day int) volatility.Summary {
	vol, refitDay := r.Group.Volatility, r.Group.Schedule.lastRefit(day)
	c := r.cellOn(t, day)
	if len(c.paramNames) > 0 {
		c.moveTo(refitDay)
	}
	var summary volatility.Summary
	if vol.MultiAsset() {
		summary = vol.Assets().Describe(r.Book.Names, c.fit.Params, c.assets())
	} else {
		summary = volatility.Describe(c.spec, c.fit.Params, c.returns(), c.ranges()...)
	}
	if c.HeldBetweenRefits {
		day = refitDay
	}
	flags := c.resume(day, r.Predictions)
	summary.Estimates = append(summary.Estimates, c.estimates(flags&model.ShockFailed != 0)...)
	for _, param := range c.definition.Params { // a law that has nothing to estimate has no names
		named := func(e volatility.Estimate) bool { return e.Name == param.Name }
		if c.Options.States(param.Name) && !slices.ContainsFunc(summary.Estimates, named) {
			summary.Estimates = append(summary.Estimates, volatility.Estimate{Name: param.Name})
		}
	}
	summary.State(c.Options.Params())
	if vol.MultiAsset() && vol.Steady() {
		summary.Persistence, summary.HalfLife, summary.LongRunVolatility = 0, 0, figure.Number(c.sigma)
	}
	if c.Likelihood != nil && c.vol.ConstantVolatility && c.spec.Mean.AR+c.spec.Mean.MA == 0 && c.sigma > 0 {
		// The shock has taken the place of the mean and the volatility.
		value, estimated := c.Likelihood(c.side, c.params)
		days := len(c.Residuals())
		summary.Criteria = volatility.CriteriaFor(estimated, value-float64(days)*math.Log(c.sigma), days)
	}
	if r.Group.Overlap > 0 {
		summary.LongRunVolatility /= figure.Number(math.Sqrt(r.Group.span()))
		summary.Unassessed("overlapping returns are not independent")
	}
	return summary
}

// DaysAhead is how far Ahead looks.
const DaysAhead = 250

// Ahead returns the volatility expected on a day and those that follow, in the window's unit. It is nil if that is
// infinite.
func (r *Roll) Ahead(t Track, day int) (sigmas []float64) {
	c := r.cellOn(t, day)
	own := c.run(false).Sigma
	if c.ofAssets != nil {
		return covariance.Ahead(c.ofAssets, r.Book.Mix(day), own, DaysAhead)
	}
	if sigmas = c.ofSeries.Ahead(DaysAhead); own > 0 { // a floor under the first day raises all alike
		floats.Scale(c.sigma/own/math.Sqrt(c.group.span()), sigmas)
	}
	return sigmas
}

// FactorRisk splits the risk of a day's forecast into common and specific. It is nil unless the model has factors.
func (r *Roll) FactorRisk(t Track, day int) *covariance.FactorRisk {
	if vol := r.Group.Volatility; vol.MultiAsset() {
		if factors, ok := vol.Assets().(covariance.Factor); ok {
			c := r.cellOn(t, day)
			return factors.Split(r.Book.Names, c.fit.Params, c.assets(), r.Book.Mix(day))
		}
	}
	return nil
}

// ReturnLevel returns the outcome that a track expects once in so many days, in the unit of the losses.
// It is nil unless the shock has return levels, and one volatility holds for all days.
func (r *Roll) ReturnLevel(t Track, day int) func(days float64) float64 {
	vol := r.Group.Volatility
	if !vol.Definition().ConstantVolatility || r.Group.Cells[t.Cell].Law(vol).ReturnLevel == nil {
		return nil
	}
	c := r.cellOn(t, day)
	return func(days float64) float64 {
		return r.Book.Scale(day) * (c.sign*c.mean + c.sigma*c.ReturnLevel(c.params, days))
	}
}

// estimates reports on the shock's parameters, whose fit may have failed.
func (c *rolledCell) estimates(failed bool) (estimates []volatility.Estimate) {
	var plain, robust []float64
	if c.StdErrors != nil && !failed {
		plain, robust = c.StdErrors(c.side, c.params)
	}
	for i, name := range c.Names {
		shift, factor := c.unitOf(name)
		e := volatility.WithoutErrors(name, shift+factor*c.params[i], "")
		switch {
		case failed:
			e.Reason = "the fit failed, and this stands in"
		case c.StdErrors == nil || plain != nil && i >= len(plain):
			e.Reason = "read off the sample"
		case plain != nil && plain[i] > 0:
			e.StdError, e.RobustStdError = figure.Number(factor*plain[i]), figure.Number(factor*robust[i])
		default:
			e.Reason = "on a bound, or the likelihood is flat"
		}
		estimates = append(estimates, e)
	}
	return estimates
}

func (c *rolledCell) unitOf(name string) (shift, factor float64) {
	param, _ := model.FindParam(c.definition.Params, name)
	return c.UnitOf(param.Unit)
}
