package volatility

import (
	"math"

	"varlab/internal/stats/fastmath"
	"varlab/internal/stats/shock"
)

const (
	// Below δ = 1 the likelihood has a cusp wherever the mean meets a return.
	minPower = 1
	maxPower = 4
	// tinyResidual is added to |e| so that it has a logarithm.
	tinyResidual = 1e-60
)

// APARCH is the model of Ding, Granger and Engle, σ^δ = ω + Σ α(|e| − γe)^δ + Σ β σ^δ.
func APARCH(p, q int) Variance { return aparch{gjr{garch{p, q}}} }

// aparch has the state σ^δ, and the news u = |e|^δ/κ and v = −u sign(e), where κ is E|z|^δ of a normal z. In this form
// it is linear in the slots alpha and gamma, has the limits of GJR, and equals GJR at δ = 2.
type aparch struct{ gjr }

func (a aparch) String() string { return a.label("APARCH") }

func (aparch) traits() traits { return traits{ownLevel: true, kinked: true} }

// logMoment is ln κ with its derivatives by δ.
type logMoment struct{ value, slope, curvature float64 }

// newLogMoment uses κ = 2^(δ/2) Γ((δ + 1)/2)/√π.
func newLogMoment(delta float64) logMoment {
	value, digamma, trigamma := fastmath.LogGamma((delta + 1) / 2)
	return logMoment{value + (delta*math.Ln2-math.Log(math.Pi))/2, (digamma + math.Ln2) / 2, trigamma / 4}
}

func (a aparch) parameters() []parameter {
	return append(a.gjr.parameters(), parameter{"delta", extra, minPower, maxPower})
}

func (a aparch) starts() []start {
	list := a.gjr.starts()
	for i := range list {
		list[i].delta = [...]float64{1.4, 2.5, 1}[i%3]
	}
	return list
}

func (a aparch) setStart(s start, c *coefficients) {
	a.gjr.setStart(s, c)
	c[extra] = s.delta
}

func (aparch) deriveRest(*coefficients, *shock.Family) {}

func (aparch) rescale(c *coefficients, factor float64) { c[omega] *= math.Pow(factor, c[extra]) }

func (a aparch) toTextbook(c *coefficients) {
	delta := c[extra]
	for i := range a.p {
		gain, loss := responses(c, i)
		gain, loss = math.Pow(gain, 1/delta), math.Pow(loss, 1/delta)
		c[alpha+i], c[gamma+i] = math.Pow((gain+loss)/2, delta)/math.Exp(newLogMoment(delta).value), 0
		if gain+loss > 0 {
			c[gamma+i] = (loss - gain) / (loss + gain)
		}
	}
}

func (a aparch) fromTextbook(c *coefficients) {
	delta := c[extra]
	// It keeps the sign, so that a central difference at γ = ±1 sees the slope.
	power := func(x float64) float64 { return math.Copysign(math.Pow(math.Abs(x), delta), x) }
	for i := range a.p {
		half := c[alpha+i] * math.Exp(newLogMoment(delta).value) / 2
		gain, loss := half*power(1-c[gamma+i]), half*power(1+c[gamma+i])
		c[alpha+i], c[gamma+i] = loss+gain, loss-gain
	}
}

// meanNews is that under the fitted density. It is infinite where the tails are too fat for the power.
func (aparch) meanNews(c *coefficients, l *likelihood) (u, v float64) {
	if len(l.family.Parameters) == 0 || c.sum(alpha) == 0 {
		return 1, 0
	}
	gain, loss := l.family.PowerMoments(c.shape(), c[extra])
	if math.IsInf(gain, 1) {
		return gain, 0
	}
	kappa := math.Exp(newLogMoment(c[extra]).value)
	return (loss + gain) / kappa, (loss - gain) / kappa
}

func (aparch) invSigma(c *coefficients, x float64) float64 { return math.Exp(-math.Log(x) / c[extra]) }

func (a aparch) newRecursion() recursion {
	return plain{new(powerDynamics), a.p, a.q}.orKernel(new(powerKernel))
}

type powerDynamics struct {
	aparch
	moment logMoment // at the δ last seen by presample
}

func (a *powerDynamics) presample(c *coefficients, s2 float64) day {
	a.moment = newLogMoment(c[extra])
	x := math.Pow(s2, c[extra]/2)
	return day{x: x, u: x / math.Exp(a.moment.value)}
}

func (a *powerDynamics) news(c *coefficients, d *day) {
	d.u = fastmath.Exp(c[extra]*fastmath.Log(math.Abs(d.e)+tinyResidual) - a.moment.value)
	d.v = -math.Copysign(d.u, d.e)
}

func (a *powerDynamics) pullBack(c *coefficients, d *day, byLogSigma, byU, byV float64) (byX, byE, byExtra float64) {
	delta, abs := c[extra], math.Abs(d.e)+tinyResidual
	byLogU := byU*d.u + byV*d.v
	byExtra = byLogU*(fastmath.Log(abs)-a.moment.slope) + byLogSigma*fastmath.Log(d.invSigma)/delta
	return byLogSigma / (delta * d.x), byLogU * delta / math.Copysign(abs, d.e), byExtra
}

func (a *powerDynamics) pullBackPresample(c *coefficients, s2, byX, byU float64) (byS2, byExtra float64) {
	before := a.presample(c, s2)
	byLog := byX*before.x + byU*before.u
	return byLog * c[extra] / (2 * s2), byLog*math.Log(s2)/2 - byU*before.u*a.moment.slope
}
