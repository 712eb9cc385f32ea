package volatility

import "slices"

// GJR is the model of Glosten, Jagannathan and Runkle, h = ω + Σ (α + γ 1{e < 0}) e² + Σ β h.
func GJR(p, q int) Variance { return gjr{garch{p, q}} }

// gjr has size = α + γ/2 and sign = γ/2.
type gjr struct{ garch }

func (g gjr) String() string { return g.label("GJR") }

// parameters leaves α ≥ 0 and α + γ ≥ 0 to limits.
func (g gjr) parameters() []parameter {
	return slices.Concat([]parameter{{"omega", omega, MinOmega, MaxOmega}},
		lags("alpha", size, g.p, -1, 1), lags("gamma", sign, g.p, -1, 1), lags("beta", beta, g.q, 0, 1))
}

func (g gjr) limits() []limit {
	list := g.garch.limits()
	for i := range g.p {
		for _, side := range []float64{1, -1} {
			var l limit
			l.weights[size+i], l.weights[sign+i] = -1, side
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
	return exact(c[size+i] - c[sign+i]), exact(c[size+i] + c[sign+i])
}

func (g gjr) toTextbook(c *coefficients) {
	for i := range g.p {
		gain, loss := responses(c, i)
		c[size+i], c[sign+i] = gain, loss-gain
	}
}

func (g gjr) fromTextbook(c *coefficients) {
	for i := range g.p {
		c[sign+i] /= 2
		c[size+i] += c[sign+i]
	}
}
