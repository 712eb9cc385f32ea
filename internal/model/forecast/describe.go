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
	c, params := r.cellOn(t, day)
	if len(c.paramNames) > 0 {
		c, _ = r.cellOn(t, refitDay)
	}
	var summary volatility.Summary
	if vol.MultiAsset() {
		summary = vol.Assets().Describe(r.Book.Names, c.fit.Params, r.Book.AssetWindow(c.start(), c.day))
	} else {
		summary = volatility.Describe(c.spec, c.fit.Params, c.returns(), c.ranges()...)
	}
	if c.HeldBetweenRefits {
		day = refitDay
	}
	c, _ = r.cellOn(t, day)
	summary.Estimates = append(summary.Estimates, c.estimates(params)...)
	for _, param := range c.definition.Params { // a law that has nothing to estimate has no names
		named := func(e volatility.Estimate) bool { return e.Name == param.Name }
		if c.Options.States(param.Name) && !slices.ContainsFunc(summary.Estimates, named) {
			summary.Estimates = append(summary.Estimates, volatility.Estimate{Name: param.Name})
		}
	}
	summary.State(c.Options.Params())
	if vol.MultiAsset() && c.spec.Variance == volatility.Constant() {
		summary.Persistence, summary.HalfLife, summary.LongRunVolatility = 0, 0, figure.Number(c.sigma)
	}
	if c.Likelihood != nil && c.vol.ConstantVolatility && c.spec.Mean.AR+c.spec.Mean.MA == 0 && c.sigma > 0 {
		// The shock has taken the place of the mean and the volatility.
		value, estimated := c.Likelihood(c.side, params)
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
	c, _ := r.cellOn(t, day)
	own := c.run(false).Sigma
	if c.filter.assets != nil {
		return covariance.Ahead(c.filter.assets, r.Book.Mix(day), own, DaysAhead)
	}
	if sigmas = c.filter.series.Ahead(DaysAhead); own > 0 { // a floor under the first day raises all alike
		floats.Scale(c.sigma/own/math.Sqrt(c.group.span()), sigmas)
	}
	return sigmas
}

// FactorRisk splits the risk of a day's forecast into common and specific. It is nil unless the model has factors.
func (r *Roll) FactorRisk(t Track, day int) *covariance.FactorRisk {
	if vol := r.Group.Volatility; vol.MultiAsset() {
		if factors, ok := vol.Assets().(covariance.Factor); ok {
			c, _ := r.cellOn(t, day)
			return factors.Split(r.Book.Names, c.fit.Params, r.Book.AssetWindow(c.start(), day), r.Book.Mix(day))
		}
	}
	return nil
}

// ReturnLevel returns the outcome that a track expects once in so many days, in the unit of the losses.
// It is nil unless the shock has return levels, and one volatility holds for all days.
func (r *Roll) ReturnLevel(t Track, day int) func(days float64) float64 {
	c, params := r.cellOn(t, day)
	if c.ReturnLevel == nil || !c.vol.ConstantVolatility || r.Group.Overlap > 0 {
		return nil
	}
	return func(days float64) float64 {
		return r.Book.Scale(day) * (c.sign*c.mean + c.sigma*c.ReturnLevel(params, days))
	}
}

// cellOn returns a fresh cell that stands on a day, and its parameters there.
func (r *Roll) cellOn(t Track, day int) (*rolledCell, []float64) {
	c := r.open(t)
	prediction := c.resume(day, r.Predictions)
	c.flags = model.Flags(prediction[predictionFlags]) | model.Flags(prediction[c.offset])
	return c, c.params(prediction)
}

func (c *rolledCell) estimates(params []float64) []volatility.Estimate {
	var plain, robust []float64
	if c.StdErrors != nil && c.flags&model.ShockFailed == 0 {
		plain, robust = c.StdErrors(c.side, params)
	}
	estimates := make([]volatility.Estimate, len(params))
	for i, name := range c.Names {
		shift, factor := c.unitOf(name)
		value := shift + factor*params[i]
		if i < len(plain) && plain[i] > 0 {
			estimates[i] = estimate(name, value, factor*plain[i], factor*robust[i])
		} else {
			estimates[i] = volatility.WithoutErrors(name, value, c.whyNoError(plain != nil && i >= len(plain)))
		}
	}
	return estimates
}

func (c *rolledCell) whyNoError(outsideLikelihood bool) string {
	switch {
	case c.flags&model.ShockFailed != 0:
		return "the fit failed, and this stands in"
	case c.StdErrors == nil || outsideLikelihood:
		return "read off the sample"
	}
	return "on a bound, or the likelihood is flat"
}

func (c *rolledCell) unitOf(name string) (shift, factor float64) {
	param, _ := model.FindParam(c.definition.Params, name)
	return c.UnitOf(param.Unit)
}

// unitOf takes a shock's parameter back from standard deviations to returns, where one volatility holds for the whole
// window.
func unitOf(unit model.Unit, vol *model.Volatility, sign, mean, sigma float64) (shift, factor float64) {
	switch {
	case !vol.ConstantVolatility || sigma == 0:
	case unit == model.ShockLocation:
		return sign * mean, sigma
	case unit == model.ShockCentre:
		return mean, sigma
	case unit == model.ShockSpread:
		return 0, sigma
	}
	return 0, 1
}

func estimate(name string, value, plain, robust float64) volatility.Estimate {
	return volatility.Estimate{Name: name, Value: figure.Number(value), StdError: figure.Number(plain), RobustStdError: figure.Number(robust)}
}
