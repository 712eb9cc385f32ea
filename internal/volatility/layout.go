package volatility

import (
	"slices"

	"varlab/internal/mle"
	"varlab/internal/shock"
)

// A layout composes a Spec's mean, model and density into one list of parameters.
type layout struct {
	spec       Spec
	model      model
	parameters []parameter
}

func newLayout(spec Spec) *layout {
	l := &layout{spec: spec, model: spec.model()}
	l.parameters = slices.Concat(spec.Mean.parameters(!spec.Mean.Zero && !spec.averagesMean()), l.model.parameters())
	if spec.hasShape() && spec.Nu == 0 {
		l.parameters = append(l.parameters, parameter{"nu", invNu, 1. / shock.MaxNu, 1 / shock.MinNu})
	}
	if spec.Shock == "skewt" {
		l.parameters = append(l.parameters, parameter{"skew", skew, -shock.MaxSkew, shock.MaxSkew})
	}
	return l
}

func (l *layout) estimates(slot int) bool {
	return slices.ContainsFunc(l.parameters, func(p parameter) bool { return p.slot == slot })
}

func (l *layout) region() mle.Region {
	var region mle.Region
	for _, p := range l.parameters {
		region.Lower = append(region.Lower, p.lower)
		region.Upper = append(region.Upper, p.upper)
	}
	for _, each := range slices.Concat(l.spec.Mean.limits(), l.model.limits()) {
		weights := make([]float64, len(l.parameters))
		l.gather(&each.weights, weights)
		region.Limits = append(region.Limits, mle.Limit{Weights: weights, Max: each.max})
	}
	return region
}

// gather copies the estimated coefficients into x.
func (l *layout) gather(c *coefficients, x []float64) {
	for i := range l.parameters {
		x[i] = c[l.parameters[i].slot]
	}
}

// scatter is the inverse of gather, and leaves the other coefficients zero.
func (l *layout) scatter(x []float64, c *coefficients) {
	*c = coefficients{}
	for i := range l.parameters {
		c[l.parameters[i].slot] = x[i]
	}
}

// complete sets the coefficients that are not estimated.
func (l *layout) complete(c *coefficients) {
	if l.spec.hasShape() && l.spec.Nu != 0 {
		c[invNu] = 1 / l.spec.Nu
	}
	l.model.complete(c)
}

// publish returns the parameters that stand for c, which it spoils.
func (l *layout) publish(c *coefficients) []float64 {
	l.model.publish(c)
	c[invNu] = min(max(1/c[invNu], shock.MinNu), shock.MaxNu)
	params := make([]float64, len(l.parameters))
	l.gather(c, params)
	return params
}

// adopt is the inverse of publish.
func (l *layout) adopt(params []float64, c *coefficients) {
	l.scatter(params, c)
	if c[invNu] != 0 {
		c[invNu] = 1 / c[invNu]
	}
	l.model.adopt(c)
	l.complete(c)
}

// toData restates c, which describes the standardised sample, in the data's units.
func (l *layout) toData(c *coefficients, s *sample) {
	c[mu] = s.centre + c[mu]*s.scale
	l.model.rescale(c, s.scale)
}

// fromData is the inverse of toData.
func (l *layout) fromData(c *coefficients, s *sample) {
	c[mu] = (c[mu] - s.centre) / s.scale
	l.model.rescale(c, 1/s.scale)
}

// startCount is the number of different starts.
func (l *layout) startCount() int {
	p, q := l.model.orders()
	count := len(l.model.starts())
	if p > 1 || q > 1 || l.spec.Mean.AR > 0 && l.spec.Mean.MA > 0 {
		count *= 2
	}
	return count
}

// start writes the n-th start into c, keeping any μ and shape that are there.
// The second round moves weight to the last lags.
func (l *layout) start(n int, c *coefficients) {
	starts := l.model.starts()
	l.model.begin(starts[n%len(starts)], c)
	l.spec.Mean.begin(n, c)
	if c[invNu] == 0 {
		c[invNu] = 1. / 8
	}
	if p, q := l.model.orders(); n >= len(starts) {
		c.shift(size, size+p-1, 0.5)
		c.shift(sign, sign+p-1, 0.5)
		c.shift(beta, beta+max(q-1, 0), 0.9)
	}
}
