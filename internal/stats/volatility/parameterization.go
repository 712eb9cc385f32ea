package volatility

import (
	"cmp"
	"slices"

	"varlab/internal/stats/mle"
	"varlab/internal/stats/shock"
)

// A parameterization composes a Spec's mean, model and density into one list of parameters.
type parameterization struct {
	spec       Spec
	model      Variance
	traits     traits
	family     *shock.Family
	parameters []parameter
	starts     []start
}

func newParameterization(spec Spec) *parameterization {
	l := &parameterization{spec: spec, model: spec.Variance, traits: spec.Variance.traits(), family: spec.family(), starts: spec.Variance.starts()}
	l.parameters = slices.Concat(spec.Mean.parameters(!spec.Mean.Zero && !spec.averagesMean()), l.model.parameters())
	for i, p := range l.family.Parameters {
		if lower, upper := p.Bounds(); i > 0 || !spec.givesTail() {
			l.parameters = append(l.parameters, parameter{p.Name, tail + i, lower, upper})
		}
	}
	return l
}

func (l *parameterization) estimates(slot int) bool {
	return slices.ContainsFunc(l.parameters, func(p parameter) bool { return p.slot == slot })
}

func (l *parameterization) region() mle.Region {
	var region mle.Region
	for _, p := range l.parameters {
		region.Lower = append(region.Lower, p.lower)
		region.Upper = append(region.Upper, p.upper)
	}
	for _, each := range slices.Concat(l.spec.Mean.limits(), l.model.limits()) {
		weights := make([]float64, len(l.parameters))
		l.pack(&each.weights, weights)
		region.Limits = append(region.Limits, mle.Limit{Weights: weights, Max: each.max})
	}
	return region
}

// pack copies the estimated coefficients into x.
func (l *parameterization) pack(c *coefficients, x []float64) {
	for i := range l.parameters {
		x[i] = c[l.parameters[i].slot]
	}
}

// unpack is the inverse of pack, and leaves the other coefficients zero.
func (l *parameterization) unpack(x []float64, c *coefficients) {
	*c = coefficients{}
	for i := range l.parameters {
		c[l.parameters[i].slot] = x[i]
	}
}

// deriveRest sets the coefficients that are not estimated.
func (l *parameterization) deriveRest(c *coefficients) {
	if l.spec.givesTail() {
		c[tail] = l.family.Parameters[0].Coordinate(l.spec.Tail)
	}
	l.model.deriveRest(c, l.family)
}

// toTextbook returns the published parameters that correspond to c. It overwrites c.
func (l *parameterization) toTextbook(c *coefficients) []float64 {
	l.model.toTextbook(c)
	for i, p := range l.family.Parameters {
		c[tail+i] = p.Value(c[tail+i])
	}
	params := make([]float64, len(l.parameters))
	l.pack(c, params)
	return params
}

// fromTextbook is the inverse of toTextbook.
func (l *parameterization) fromTextbook(params []float64, c *coefficients) {
	l.unpack(params, c)
	for i, p := range l.family.Parameters {
		c[tail+i] = p.Coordinate(c[tail+i])
	}
	l.model.fromTextbook(c)
	l.deriveRest(c)
}

// toData restates c, which describes the standardised sample, in the data's units.
func (l *parameterization) toData(c *coefficients, s *sample) {
	c[mu] = s.centre + c[mu]*s.scale
	l.model.rescale(c, s.scale)
}

// fromData is the inverse of toData.
func (l *parameterization) fromData(c *coefficients, s *sample) {
	c[mu] = (c[mu] - s.centre) / s.scale
	l.model.rescale(c, 1/s.scale)
}

// startCount is the number of different starts.
func (l *parameterization) startCount() int {
	p, q := l.model.orders()
	count := len(l.starts)
	if p > 1 || q > 1 || l.spec.Mean.AR > 0 && l.spec.Mean.MA > 0 {
		count *= 2
	}
	return count
}

// start writes the n-th start into c, keeping any μ and shape that are there.
// The second round moves weight to the last lags.
func (l *parameterization) start(n int, c *coefficients) {
	l.model.setStart(l.starts[n%len(l.starts)], c)
	l.spec.Mean.setStart(n, c)
	for i, p := range l.family.Parameters {
		c[tail+i] = cmp.Or(c[tail+i], p.Coordinate(p.Start))
	}
	if p, q := l.model.orders(); n >= len(l.starts) {
		c.shift(alpha, alpha+p-1, 0.5)
		c.shift(gamma, gamma+p-1, 0.5)
		c.shift(beta, beta+max(q-1, 0), 0.9)
	}
}
