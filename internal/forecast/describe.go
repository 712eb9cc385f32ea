package forecast

import (
	"math"
	"slices"

	"varlab/internal/covariance"
	"varlab/internal/figure"
	"varlab/internal/mle"
	"varlab/internal/shock"
	"varlab/internal/volatility"
)

// Describe reports on the fit behind a day's forecast: the row's parameters, on
// the window that they were estimated from, and then those of the shock.
func (r *Roll) Describe(t Track, day int) volatility.Summary {
	row, refitDay := r.Group.Row, r.Group.Schedule.lastRefit(day)
	l, params := r.laneOn(t, day)
	if len(l.rowNames) > 0 {
		l, _ = r.laneOn(t, refitDay)
	}
	var summary volatility.Summary
	if row.MultiAsset() {
		summary = covariance.Describe(row.Covariance, r.Book.Names, l.fit.Params, r.Book.AssetWindow(l.start(), l.day))
	} else {
		summary = volatility.Describe(row.Volatility, l.fit.Params, l.window())
	}
	if l.heldBetweenRefits {
		day = refitDay
	}
	l, _ = r.laneOn(t, day)
	summary.Estimates = append(summary.Estimates, l.estimates(params)...)
	if given := func(e volatility.Estimate) bool { return e.Name == "nu" }; l.Nu > 0 && !slices.ContainsFunc(summary.Estimates, given) {
		summary.Estimates = append(summary.Estimates, estimate("nu", l.Nu, math.NaN(), math.NaN(), givenNotEstimated))
	}
	return summary
}

// laneOn returns a fresh lane that stands on a day, and its parameters there.
func (r *Roll) laneOn(t Track, day int) (*lane, []float64) {
	l, width := r.open(t)
	shape := r.Shapes[(day-r.Group.Schedule.First)*width:][:width]
	l.resume(day, shape)
	l.flags = Flags(shape[shapeFlags]) | Flags(shape[l.offset])
	return l, l.params(shape)
}

func (l *lane) estimates(params []float64) []volatility.Estimate {
	var plain, robust []float64
	if l.stdErrors != nil && l.flags&ShockFailed == 0 {
		plain, robust = l.stdErrors(l.side, params)
	}
	estimates := make([]volatility.Estimate, len(params))
	for i, name := range l.shockNames {
		shift, factor := l.unitOf(name)
		value := shift + factor*params[i]
		if i < len(plain) && plain[i] > 0 {
			estimates[i] = estimate(name, value, factor*plain[i], factor*robust[i], "")
		} else {
			estimates[i] = estimate(name, value, math.NaN(), math.NaN(), l.whyNoError(name, plain != nil && i >= len(plain)))
		}
	}
	return estimates
}

const givenNotEstimated = "given, not estimated"

func (l *lane) whyNoError(name string, outsideLikelihood bool) string {
	switch {
	case name == "nu" && !l.FitNu:
		return givenNotEstimated
	case l.flags&ShockFailed != 0:
		return "the fit failed, and this stands in"
	case l.stdErrors == nil || outsideLikelihood:
		return "read off the sample"
	}
	return "on a bound, or the likelihood is flat"
}

// unitOf takes a Pareto tail on the constant row back from standardised units to those of the data.
func (l *lane) unitOf(name string) (shift, factor float64) {
	switch {
	case !l.group.Row.unconditional():
	case name == "threshold":
		return l.sign * l.mean, l.sigma
	case name == "tailScale":
		return 0, l.sigma
	}
	return 0, 1
}

func estimate(name string, value, plain, robust float64, reason string) volatility.Estimate {
	return volatility.Estimate{Name: name, Value: figure.Number(value), StdError: figure.Number(plain), RobustStdError: figure.Number(robust), Reason: reason}
}

// densityErrors returns the standard errors of ν, and of the skew if there is
// one, as fitted to standardised returns that are taken as known. The
// derivatives are central differences: this runs once, not once a day.
func densityErrors(returns, params []float64, fitNu bool) (plain, robust []float64) {
	const relativeStep = 1e-4
	n, steps := len(params), []float64{relativeStep * params[0], relativeStep}
	logDensity := func(z float64, i, j int, di, dj float64) float64 {
		x := [2]float64{}
		copy(x[:], params)
		x[i] += di * steps[i]
		x[j] += dj * steps[j]
		return math.Log(shock.SkewT{Nu: x[0], Skew: x[1]}.PDF(z))
	}
	hessian, outer := make([]float64, n*n), make([]float64, n*n)
	for _, z := range returns {
		score := func(i int) float64 { return (logDensity(z, i, i, 1, 0) - logDensity(z, i, i, -1, 0)) / (2 * steps[i]) }
		for i := range n {
			for j := range n {
				outer[i*n+j] += score(i) * score(j)
				hessian[i*n+j] += (logDensity(z, i, j, 1, 1) - logDensity(z, i, j, 1, -1) - logDensity(z, i, j, -1, 1) + logDensity(z, i, j, -1, -1)) / (4 * steps[i] * steps[j])
			}
		}
	}
	region := mle.Region{Lower: []float64{shock.MinNu, -1}[:n], Upper: []float64{shock.MaxNu, 1}[:n]}
	if !fitNu {
		region.Lower[0], region.Upper[0] = params[0], params[0]
	}
	plain, robust, _ = mle.StandardErrors(region, params, hessian, outer, slices.Clone)
	return plain, robust
}
