package forecast

import (
	"math"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/model"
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
	for _, given := range c.Given {
		if !slices.ContainsFunc(summary.Estimates, func(e volatility.Estimate) bool { return e.Name == given.Name }) {
			summary.Estimates = append(summary.Estimates, estimate(given.Name, given.Value, math.NaN(), math.NaN(), givenNotEstimated))
		}
	}
	return summary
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
			estimates[i] = estimate(name, value, factor*plain[i], factor*robust[i], "")
		} else {
			estimates[i] = estimate(name, value, math.NaN(), math.NaN(), c.whyNoError(name, plain != nil && i >= len(plain)))
		}
	}
	return estimates
}

const givenNotEstimated = "given, not estimated"

func (c *rolledCell) whyNoError(name string, outsideLikelihood bool) string {
	switch {
	case slices.ContainsFunc(c.Given, func(given model.Value) bool { return given.Name == name }):
		return givenNotEstimated
	case c.flags&model.ShockFailed != 0:
		return "the fit failed, and this stands in"
	case c.StdErrors == nil || outsideLikelihood:
		return "read off the sample"
	}
	return "on a bound, or the likelihood is flat"
}

// unitOf takes a shock's parameter back from standard deviations to returns, where one volatility holds for the whole window.
func (c *rolledCell) unitOf(name string) (shift, factor float64) {
	switch param, _ := model.FindParam(c.definition.Params, name); {
	case !c.vol.ConstantVolatility:
	case param.Unit == model.ShockLocation:
		return c.sign * c.mean, c.sigma
	case param.Unit == model.ShockSpread:
		return 0, c.sigma
	}
	return 0, 1
}

func estimate(name string, value, plain, robust float64, reason string) volatility.Estimate {
	return volatility.Estimate{Name: name, Value: figure.Number(value), StdError: figure.Number(plain), RobustStdError: figure.Number(robust), Reason: reason}
}
