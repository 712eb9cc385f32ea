package volatility

import (
	"math"

	"varlab/internal/stats/fastmath"
)

// squareKernel is h = ω + (a e − b|e|)e + βh, which serves GJR, GARCH and EWMA.
type squareKernel struct{}

func (squareKernel) forward(c *coefficients, k *trajectory) float64 {
	w, a, b, decay := c[omega], c[alpha], c[gamma], c[beta]
	points := k.points
	days, source, origin, unit := k.days[:len(points)], k.source[:len(points)], k.origin, k.unit
	h := w + (a+decay)*k.s2
	variances := fastmath.One()
	for t := range points {
		d := &days[t]
		e, invSigma := (source[t]-origin)*unit, 1/math.Sqrt(h)
		d.e, d.x, d.invSigma, points[t].Z = e, h, invSigma, e*invSigma
		variances = variances.Times(h)
		h = w + (a*e-b*math.Abs(e))*e + decay*h
	}
	k.days[len(points)] = day{x: h, invSigma: 1 / math.Sqrt(h)}
	return variances.Log() / 2
}

// peek implements peeker.
func (squareKernel) peek(c *coefficients, k *trajectory) (sigma, meanSquare float64) {
	w, a, b, decay, origin, unit := c[omega], c[alpha], c[gamma], c[beta], k.origin, k.unit
	h, rest := w+(a+decay)*k.s2, k.source[:len(k.points)]
	// h is never below the smaller of its first value and ω/(1 − β), which bounds z² on the days that are skipped.
	passed, bound := negligibleDays(decay, len(rest)), k.s2/min(h, w/(1-decay))
	if bound < maxMeanSquare/4 && passed > len(rest)/2 {
		rest, meanSquare = rest[passed:], bound*float64(len(rest))
	}
	for _, r := range rest {
		e := (r - origin) * unit
		meanSquare += e * e / h
		h = w + (a*e-b*math.Abs(e))*e + decay*h
	}
	return math.Sqrt(h), meanSquare / float64(len(k.points))
}

func (squareKernel) backward(c *coefficients, k *trajectory, gradient *coefficients) float64 {
	a, b, decay := c[alpha], c[gamma], c[beta]
	points := k.points
	days := k.days[:len(points)]
	var byH, byMu, byOmega, byAlpha, byGamma, byBeta float64
	for t := len(points) - 1; t >= 0; t-- {
		d, p := &days[t], &points[t]
		e, abs := byH*d.e, byH*math.Abs(d.e)
		byAlpha += e * d.e
		byGamma -= abs * d.e
		byBeta += byH * d.x
		d.byE = p.Slope*d.invSigma + 2*(a*e-b*abs)
		byMu -= d.byE
		byH = decay*byH - (1+p.Slope*p.Z)*d.invSigma*d.invSigma*0.5
		d.byX = byH
		byOmega += byH
	}
	gradient[mu], gradient[omega], gradient[gamma] = byMu, byOmega, byGamma
	gradient[alpha], gradient[beta] = byAlpha+byH*k.s2, byBeta+byH*k.s2
	return byH * (a + decay)
}

func (squareKernel) curvature(c *coefficients, k *trajectory, rows []sensitivity, h *kernelHessian) {
	a, b, decay := c[alpha], c[gamma], c[beta]
	points := k.points
	days, rows := k.days[:len(points)+1], rows[:len(points)]
	// The derivatives of h on the first day, where s2 moves with μ.
	first, s2ByMu := days[0].byX, 2*c[mu]
	hMu, hOmega, hAlpha, hGamma, hBeta := (a+decay)*s2ByMu, 1.0, k.s2, 0.0, k.s2
	muMu, muAlpha, muGamma := 2*(a+decay)*first, first*s2ByMu, 0.0
	betaMu, betaOmega, betaAlpha, betaGamma, betaBeta := first*s2ByMu, 0.0, 0.0, 0.0, 0.0
	for t := range points {
		d, p, r := &days[t], &points[t], &rows[t]
		half := d.invSigma * d.invSigma * 0.5
		r.s[kMu], r.s[kOmega], r.s[kAlpha], r.s[kGamma], r.s[kBeta] = half*hMu, half*hOmega, half*hAlpha, half*hGamma, half*hBeta
		r.weight = 2 * (1 + p.Slope*p.Z)

		next, e, abs := days[t+1].byX, d.e, math.Abs(d.e)
		muMu += 2 * next * (a - b*math.Copysign(1, e))
		muAlpha -= 2 * next * e
		muGamma += 2 * next * abs
		betaMu, hMu = betaMu+next*hMu, 2*(b*abs-a*e)+decay*hMu
		betaOmega, hOmega = betaOmega+next*hOmega, 1+decay*hOmega
		betaAlpha, hAlpha = betaAlpha+next*hAlpha, e*e+decay*hAlpha
		betaGamma, hGamma = betaGamma+next*hGamma, decay*hGamma-e*abs
		betaBeta, hBeta = betaBeta+next*hBeta, d.x+decay*hBeta
	}
	h.addPair(kMu, [kTail]float64{kMu: muMu / 2, kAlpha: muAlpha, kGamma: muGamma})
	h.addPair(kBeta, [kTail]float64{betaMu, betaOmega, betaAlpha, betaGamma, betaBeta})
}

func (squareKernel) path(c *coefficients, k *trajectory, ceiling float64, shocks, residuals []float64) {
	w, a, b, decay, h := c[omega], c[alpha], c[gamma], c[beta], k.ago(0).x
	residuals = residuals[:len(shocks)]
	for t, z := range shocks {
		residuals[t] = z * math.Sqrt(h)
		h = atMost(w+((a*z-b*math.Abs(z))*z+decay)*h, ceiling*ceiling)
	}
}
