package volatility

import (
	"math"

	"varlab/internal/stats/fastmath"
)

// logKernel is EGARCH: x = ω + a(|z| − κ) + bz + βx, with z = e exp(−x/2).
type logKernel struct{}

func (logKernel) forward(c *coefficients, k *trajectory) float64 {
	a, b, decay := c[alpha], c[gamma], c[beta]
	w := c[omega] - a*c[extra]
	points := k.points
	days, source, origin, unit := k.days[:len(points)], k.source[:len(points)], k.origin, k.unit
	x, sum := c[omega]+decay*math.Log(k.s2), 0.0
	for t := range points {
		if !(math.Abs(x) < 1000) { // the filter has run away, and beyond Exp's range
			k.days[len(points)] = day{invSigma: math.NaN()}
			return math.NaN()
		}
		d := &days[t]
		e, invSigma := (source[t]-origin)*unit, fastmath.Exp(-0.5*x)
		d.e, d.x, d.invSigma, points[t].Z = e, x, invSigma, e*invSigma
		sum += x
		x = w + decay*x + (a*math.Abs(e)+b*e)*invSigma
	}
	k.days[len(points)] = day{x: x, invSigma: math.Exp(-x / 2)}
	return sum / 2
}

// backward adds to each point's Slope what z does to later days, after which
// the density's second derivatives cover those of z in the recursion too.
func (logKernel) backward(c *coefficients, k *trajectory, gradient *coefficients) float64 {
	a, b, decay := c[alpha], c[gamma], c[beta]
	points := k.points
	days := k.days[:len(points)]
	var byX, byMu, later, byAlpha, byGamma, byBeta float64
	for t := len(points) - 1; t >= 0; t-- {
		d, p := &days[t], &points[t]
		z, slope := p.Z, p.Slope
		response := a*math.Copysign(1, z) + b
		later += byX
		byAlpha += byX * math.Abs(z)
		byGamma += byX * z
		byBeta += byX * d.x
		p.Slope = slope + byX*response
		d.byE = p.Slope * d.invSigma
		byMu -= d.byE
		byX = (decay-0.5*response*z)*byX - 0.5*(1+slope*z)
		d.byX = byX
	}
	gradient[omega], gradient[alpha], gradient[gamma] = later+byX, byAlpha-c[extra]*later, byGamma
	gradient[mu], gradient[beta], gradient[extra] = byMu, byBeta+byX*math.Log(k.s2), -a*later
	return byX * decay / k.s2
}

func (logKernel) curvature(c *coefficients, k *trajectory, rows []sensitivity, h *kernelHessian) {
	a, b, decay, kappa := c[alpha]/2, c[gamma]/2, c[beta], c[extra]
	points := k.points
	days, rows := k.days[:len(points)+1], rows[:len(points)]
	first, logByMu := days[0].byX, 2*c[mu]/k.s2
	// The derivatives of ln σ = x/2 on the first day.
	sMu, sOmega, sAlpha, sGamma, sBeta, sExtra := decay*logByMu/2, 0.5, 0.0, 0.0, math.Log(k.s2)/2, 0.0
	var alphaLow, alphaHigh, gammaLow, gammaHigh, betaLow, betaHigh triple
	var alphaMu, gammaMu, later float64
	for t := range points {
		d, r, z, next := &days[t], &rows[t], points[t].Z, days[t+1].byX
		r.s[kMu], r.s[kOmega], r.s[kAlpha], r.s[kGamma], r.s[kBeta], r.s[kExtra] = sMu, sOmega, sAlpha, sGamma, sBeta, sExtra
		r.weight = 0
		alphaLow, alphaHigh = r.addTo(alphaLow, alphaHigh, -next*math.Abs(z))
		gammaLow, gammaHigh = r.addTo(gammaLow, gammaHigh, -next*z)
		betaLow, betaHigh = r.addTo(betaLow, betaHigh, 2*next)
		alphaMu, gammaMu, later = alphaMu-next*math.Copysign(d.invSigma, z), gammaMu-next*d.invSigma, later+next
		response := a*math.Copysign(1, z) + b
		carry := decay - response*z
		sMu, sOmega = carry*sMu-response*d.invSigma, carry*sOmega+0.5
		sAlpha, sGamma = carry*sAlpha+0.5*(math.Abs(z)-kappa), carry*sGamma+0.5*z
		sBeta, sExtra = carry*sBeta+0.5*d.x, carry*sExtra-a
	}
	h.addPair(kAlpha, join(alphaLow, alphaHigh))
	h.addPair(kGamma, join(gammaLow, gammaHigh))
	h.addPair(kBeta, join(betaLow, betaHigh))
	muMu := first * decay * (2/k.s2 - logByMu*logByMu)
	h.addPair(kMu, [kTail]float64{kMu: muMu / 2, kAlpha: alphaMu, kGamma: gammaMu, kBeta: first * logByMu})
	h[kExtra][kAlpha] -= later
}

func (logKernel) path(c *coefficients, k *trajectory, ceiling float64, shocks, residuals []float64) {
	a, b, decay, x := c[alpha], c[gamma], c[beta], k.ago(0).x
	w, top := c[omega]-a*c[extra], 2*fastmath.Log(ceiling)
	residuals = residuals[:len(shocks)]
	for t, z := range shocks {
		residuals[t] = z * fastmath.Exp(-atMost(-0.5*x, 500))
		x = atMost(w+a*math.Abs(z)+b*z+decay*x, top)
	}
}
