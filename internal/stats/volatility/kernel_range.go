package volatility

import (
	"math"

	"varlab/internal/stats/fastmath"
)

// rangeKernel is σ = ω + a u + b v + βσ. The first day has the window's own deviation.
type rangeKernel struct{}

// usualNews holds the window's means of u/σ, v/σ and |z|.
type usualNews struct{ u, v, z float64 }

// stretch is the size of the news beside that of the residual. A simulated day has
// no high or low, so its news is its residual times this.
func (n usualNews) stretch() float64 {
	if n.z == 0 {
		return 1
	}
	return n.u / n.z
}

func (rangeKernel) forward(c *coefficients, k *trajectory) float64 {
	w, a, b, decay := c[omega], c[alpha], c[gamma], c[beta]
	points, observed := k.points, k.observed
	days, source, origin, unit, rangeUnit := k.days[:len(points)], k.source[:len(points)], k.origin, k.unit, 1/observed.scale
	sigma, sigmas := 1.0, fastmath.One()
	var sum usualNews
	for t := range points {
		d, moved := &days[t], observed.rangeOn(t)
		e, invSigma := (source[t]-origin)*unit, 1/sigma
		u, v := (moved.Fall+moved.Rise)*rangeUnit, (moved.Fall-moved.Rise)*rangeUnit
		d.e, d.x, d.invSigma, d.u, d.v, points[t].Z = e, sigma, invSigma, u, v, e*invSigma
		sum = usualNews{sum.u + u*invSigma, sum.v + v*invSigma, sum.z + math.Abs(e)*invSigma}
		sigmas = sigmas.Times(sigma)
		sigma = w + a*u + b*v + decay*sigma
	}
	n := float64(len(points))
	k.usual = usualNews{sum.u / n, sum.v / n, sum.z / n}
	k.days[len(points)] = day{x: sigma, invSigma: 1 / sigma}
	return sigmas.Log()
}

// peek implements peeker.
func (rangeKernel) peek(c *coefficients, k *trajectory) (sigma, meanSquare float64) {
	w, decay, observed, n := c[omega], c[beta], k.observed, len(k.points)
	onRise, onFall := (c[alpha]-c[gamma])/observed.scale, (c[alpha]+c[gamma])/observed.scale
	sigma = 1
	for t := negligibleDays(decay, n); t < n; t++ {
		moved := observed.rangeOn(t)
		sigma = w + onRise*moved.Rise + onFall*moved.Fall + decay*sigma
	}
	// σ is never below min(1, ω/(1 − β)), which bounds the mean of z² without a pass through the window.
	floor := min(1, w/(1-decay))
	return sigma, k.s2 / (floor * floor)
}

func (rangeKernel) backward(c *coefficients, k *trajectory, gradient *coefficients) float64 {
	decay, points := c[beta], k.points
	days := k.days[:len(points)]
	var bySigma, byMu, byOmega, byAlpha, byGamma, byBeta float64
	for t := len(points) - 1; t >= 0; t-- {
		d, p := &days[t], &points[t]
		byOmega += bySigma
		byAlpha += bySigma * d.u
		byGamma += bySigma * d.v
		byBeta += bySigma * d.x
		d.byE = p.Slope * d.invSigma
		byMu -= d.byE
		bySigma = decay*bySigma - (1+p.Slope*p.Z)*d.invSigma
		d.byX = bySigma
	}
	gradient[mu], gradient[omega], gradient[alpha], gradient[gamma], gradient[beta] = byMu, byOmega, byAlpha, byGamma, byBeta
	return 0
}

func (rangeKernel) curvature(c *coefficients, k *trajectory, rows []sensitivity, h *kernelHessian) {
	decay, points := c[beta], k.points
	days, rows := k.days[:len(points)+1], rows[:len(points)]
	// The derivatives of σ, and the Hessian's entries for β with each parameter.
	var sOmega, sAlpha, sGamma, sBeta, betaOmega, betaAlpha, betaGamma, betaBeta float64
	for t := range points {
		d, p, r, next := &days[t], &points[t], &rows[t], days[t+1].byX
		r.s[kMu], r.s[kOmega], r.s[kAlpha], r.s[kGamma], r.s[kBeta] =
			0, d.invSigma*sOmega, d.invSigma*sAlpha, d.invSigma*sGamma, d.invSigma*sBeta
		r.weight = 1 + p.Slope*p.Z
		betaOmega, sOmega = betaOmega+next*sOmega, 1+decay*sOmega
		betaAlpha, sAlpha = betaAlpha+next*sAlpha, d.u+decay*sAlpha
		betaGamma, sGamma = betaGamma+next*sGamma, d.v+decay*sGamma
		betaBeta, sBeta = betaBeta+next*sBeta, d.x+decay*sBeta
	}
	h.addPair(kBeta, [kTail]float64{0, betaOmega, betaAlpha, betaGamma, betaBeta})
}

func (rangeKernel) path(c *coefficients, k *trajectory, ceiling float64, shocks, residuals []float64) {
	stretch := k.usual.stretch()
	w, a, b, decay, sigma := c[omega], stretch*c[alpha], stretch*c[gamma], c[beta], k.ago(0).x
	residuals = residuals[:len(shocks)]
	for t, z := range shocks {
		residuals[t] = z * sigma
		sigma = atMost(w+(a*math.Abs(z)-b*z+decay)*sigma, ceiling)
	}
}
