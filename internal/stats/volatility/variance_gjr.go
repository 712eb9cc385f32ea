package volatility

import "slices"

// GJR is the model of Glosten, Jagannathan and Runkle, h = ω + Σ (α + γ 1{e < 0}) e² + Σ β h.
func GJR(p, q int) Variance { return gjr{garch{p, q}} }

// gjr holds α + γ/2 in the slot alpha and γ/2 in the slot gamma, since 1{e < 0} e² = (e² − e|e|)/2.
type gjr struct{ garch }

func (g gjr) String() string { return g.label("GJR") }

// parameters has wide bounds. The conditions α ≥ 0 and α + γ ≥ 0 are in limits.
func (g gjr) parameters() []parameter {
	return slices.Concat([]parameter{{"omega", omega, MinOmega, MaxOmega}},
		lags("alpha", alpha, g.p, -1, 1), lags("gamma", gamma, g.p, -1, 1), lags("beta", beta, g.q, 0, 1))
}

func (g gjr) limits() []limit {
	list := g.garch.limits()
	for i := range g.p {
		for _, side := range []float64{1, -1} {
			var l limit
			l.weights[alpha+i], l.weights[gamma+i] = -1, side
			list = append(list, l)
		}
	}
	return list
}

// responses returns the weights of a gain and of a loss i + 1 days ago. One on
// its limit is exactly zero.
func responses(c *coefficients, i int) (gain, loss float64) {
	exact := func(weight float64) float64 {
		if weight < 1e-12 {
			return 0
		}
		return weight
	}
	return exact(c[alpha+i] - c[gamma+i]), exact(c[alpha+i] + c[gamma+i])
}

func (g gjr) toTextbook(c *coefficients) {
	for i := range g.p {
		gain, loss := responses(c, i)
		c[alpha+i], c[gamma+i] = gain, loss-gain
	}
}

func (g gjr) fromTextbook(c *coefficients) {
	for i := range g.p {
		c[gamma+i] /= 2
		c[alpha+i] += c[gamma+i]
	}
}
