package volatility

import (
	"fmt"
	"math"
	"slices"

	"varlab/internal/stats/shock"
)

// The bounds that the family shares.
const (
	MaxPersistence = 0.9999
	MinOmega       = 1e-9 // for returns of unit scale
	MaxOmega       = 100
)

// GARCH is Bollerslev's h = ω + Σ α e² + Σ β h, with p ≥ 1 lagged shocks and q ≥ 0
// lagged variances.
func GARCH(p, q int) Variance { return garch{p, q} }

// garch has the state h, and the news u = e² and v = −e|e|. The other models are
// written as changes to it.
type garch struct{ p, q int }

func (g garch) String() string {
	if g.q == 0 {
		return fmt.Sprintf("ARCH(%d)", g.p)
	}
	return g.label("GARCH")
}

func (g garch) label(name string) string { return fmt.Sprintf("%s(%d,%d)", name, g.p, g.q) }

func (garch) traits() traits { return traits{ownLevel: true} }

func (garch) unfitted([]float64) []Estimate { return nil }

func (g garch) terms(l *likelihood) []Term { return l.lagTerms(g.p, g.q, false) }

func (g garch) orders() (p, q int) { return g.p, g.q }

func (g garch) parameters() []parameter {
	return slices.Concat([]parameter{{"omega", omega, MinOmega, MaxOmega}},
		lags("alpha", alpha, g.p, 0, 1), lags("beta", beta, g.q, 0, 1))
}

func (garch) limits() []limit { return []limit{sumLimit(1, MaxPersistence, alpha, beta)} }

// starts covers the kinds of maximum that short windows have: the usual one, a
// short memory, a slow drift, nearly pure ARCH, and a trend down or up.
func (garch) starts() []start {
	return []start{
		{alpha: 0.08, beta: 0.89, level: 1, asymmetry: 0.5},
		{alpha: 0.12, beta: 0.55, level: 1, asymmetry: 0.5},
		{alpha: 0.015, beta: 0.98, level: 1, asymmetry: 0.9},
		{alpha: 0.15, beta: 0.02, level: 1, asymmetry: -0.3},
		{alpha: 0, beta: 0.999, level: 0.1},
		{alpha: 0.02, beta: 0.9, level: 1, asymmetry: -0.9},
		{alpha: 0, beta: 0.9995, level: 3},
	}
}

func (g garch) setStart(s start, c *coefficients) {
	clear(c[omega:extra])
	c[alpha], c[gamma] = s.alpha, s.alpha*s.asymmetry
	if g.q > 0 {
		c[beta] = s.beta
	}
	c[omega] = s.level * (1 - c[alpha] - c[beta])
}

// deriveRest sets δ = 2, so that APARCH can start from this fit.
func (garch) deriveRest(c *coefficients, _ *shock.Family) { c[extra] = 2 }

func (garch) rescale(c *coefficients, factor float64) { c[omega] *= factor * factor }

// near scales the radius by 1 − β, because a small difference matters more when β is close to 1.
func (garch) near(a, b *coefficients, radius float64) bool {
	return within(a[omega:extra], b[omega:extra], radius*(1+finestScale-a.sum(beta)))
}

func (garch) toTextbook(*coefficients) {}

func (garch) fromTextbook(*coefficients) {}

func (garch) meanNews(*coefficients, *likelihood) (u, v float64) { return 1, 0 }

func (g garch) newRecursion() recursion { return plain{g, g.p, g.q}.orKernel(squareKernel{}) }

func (garch) presample(_ *coefficients, s2 float64) day { return day{x: s2, u: s2} }

func (garch) invSigma(_ *coefficients, x float64) float64 { return 1 / math.Sqrt(x) }

func (garch) news(_ *coefficients, d *day) { d.u, d.v = d.e*d.e, -d.e*math.Abs(d.e) }

func (garch) pullBack(_ *coefficients, d *day, byLogSigma, byU, byV float64) (byX, byE, byExtra float64) {
	return byLogSigma / (2 * d.x), 2 * (byU*d.e - byV*math.Abs(d.e)), 0
}

func (garch) pullBackPresample(_ *coefficients, _, byX, byU float64) (byS2, byExtra float64) {
	return byX + byU, 0
}
