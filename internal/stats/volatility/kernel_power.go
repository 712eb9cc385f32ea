package volatility

import (
	"math"

	"varlab/internal/stats/fastmath"
)

// powerKernel is APARCH: x = ω + (a − b sign(e))u + βx, with u = |e|^δ/κ and
// ln σ = (ln x)/δ. It keeps ln|e| in a day's v and ln σ in its logSigma.
type powerKernel struct {
	moment logMoment // at the δ of the last forward
}

func (r *powerKernel) forward(c *coefficients, k *trajectory) float64 {
	w, a, b, decay, delta := c[omega], c[alpha], c[gamma], c[beta], c[extra]
	r.moment = newLogMoment(delta)
	logMoment, root := r.moment.value, 1/delta
	points := k.points
	days, source, origin, unit := k.days[:len(points)], k.source[:len(points)], k.origin, k.unit
	x := w + (a*math.Exp(-logMoment)+decay)*math.Exp(delta/2*math.Log(k.s2))
	for t := range days {
		d := &days[t]
		d.e = (source[t] - origin) * unit
		d.v = fastmath.Log(math.Abs(d.e) + tinyResidual)
		d.x, d.u = x, fastmath.Exp(delta*d.v-logMoment)
		x = w + (a-b*math.Copysign(1, d.e))*d.u + decay*x
	}
	k.days[len(points)] = day{x: x, invSigma: math.Exp(-root * math.Log(x))}
	sum := 0.0
	for t := range points {
		d := &days[t]
		d.logSigma = root * fastmath.Log(d.x)
		d.invSigma = fastmath.Exp(-d.logSigma)
		points[t].Z = d.e * d.invSigma
		sum += d.logSigma
	}
	return sum
}

func (r *powerKernel) backward(c *coefficients, k *trajectory, gradient *coefficients) float64 {
	a, b, decay, delta := c[alpha], c[gamma], c[beta], c[extra]
	moment, root := r.moment, 1/delta
	points := k.points
	days := k.days[:len(points)]
	var byX, byMu, byOmega, byAlpha, byGamma, byBeta, byDelta float64
	for t := len(points) - 1; t >= 0; t-- {
		d, p := &days[t], &points[t]
		u := byX * d.u
		signed := u * math.Copysign(1, d.e)
		news, byLog := a*u-b*signed, -root*(1+p.Slope*p.Z)
		byAlpha += u
		byGamma -= signed
		byBeta += byX * d.x
		byDelta += news*d.v - byLog*d.logSigma
		d.byE = p.Slope*d.invSigma + news*delta/(d.e+math.Copysign(tinyResidual, d.e))
		byMu -= d.byE
		byX = decay*byX + byLog/d.x
		d.byX = byX
		byOmega += byX
	}
	logS := math.Log(k.s2) / 2
	x := byX * math.Exp(delta*logS)
	u := x * math.Exp(-moment.value)
	gradient[omega], gradient[alpha], gradient[gamma], gradient[beta] = byOmega, byAlpha+u, byGamma, byBeta+x
	gradient[mu] = byMu
	gradient[extra] = byDelta + (a*u+decay*x)*logS - (a*gradient[alpha]+b*byGamma)*moment.slope
	return (a*u + decay*x) * delta / (2 * k.s2)
}

// curvature writes the second derivatives of βx and of ln σ = (ln x)/δ in terms of
// the gradient s of ln σ: that of x is x(δs + ln σ on δ).
func (r *powerKernel) curvature(c *coefficients, k *trajectory, rows []sensitivity, h *kernelHessian) {
	a, b, decay, delta := c[alpha], c[gamma], c[beta], c[extra]
	moment, root := r.moment, 1/delta
	points := k.points
	days, rows := k.days[:len(points)+1], rows[:len(points)]
	first := r.firstDay(c, k, h)
	xMu, xOmega, xAlpha, xGamma, xBeta, xDelta := first[kMu], 1.0, first[kAlpha], 0.0, first[kBeta], first[kExtra]
	var betaLow, betaHigh, deltaLow, deltaHigh triple
	for t := range points {
		d, row, s := &days[t], &rows[t], &rows[t].s
		scale := root / d.x
		s[kMu], s[kOmega], s[kAlpha], s[kGamma], s[kBeta] = scale*xMu, scale*xOmega, scale*xAlpha, scale*xGamma, scale*xBeta
		s[kExtra] = scale*xDelta - root*d.logSigma

		carried, excess := days[t+1].byX*d.x, 1+points[t].Slope*points[t].Z
		row.weight = delta * excess
		betaLow, betaHigh = row.addTo(betaLow, betaHigh, carried*delta)
		deltaLow, deltaHigh = row.addTo(deltaLow, deltaHigh, excess*(d.logSigma+root))
		h[kExtra][kBeta] += carried * d.logSigma
		h[kExtra][kExtra] += excess * d.logSigma * d.logSigma * root

		signed := math.Copysign(d.u, d.e)
		news := a*d.u - b*signed
		xMu = decay*xMu - news*delta/(d.e+math.Copysign(tinyResidual, d.e))
		xOmega, xAlpha, xGamma = decay*xOmega+1, decay*xAlpha+d.u, decay*xGamma-signed
		xBeta, xDelta = decay*xBeta+d.x, decay*xDelta+news*(d.v-moment.slope)
	}
	h.addPair(kBeta, join(betaLow, betaHigh))
	h.addPair(kExtra, join(deltaLow, deltaHigh))
	r.addNews(c, k, h)
}

// firstDay returns the gradient of the first state, ω + (a/κ + β)s^δ, and adds
// its second derivatives to h.
func (r *powerKernel) firstDay(c *coefficients, k *trajectory, h *kernelHessian) (gradient [kTail]float64) {
	delta, weight := c[extra], k.days[0].byX
	logS, logByMu := math.Log(k.s2)/2, c[mu]/k.s2
	logByMuMu := 1/k.s2 - 2*logByMu*logByMu
	add := func(index int, coefficient float64, m logMoment) {
		term, log := math.Exp(delta*logS-m.value), logS-m.slope
		gradient[index] = term
		gradient[kMu] += coefficient * term * delta * logByMu
		gradient[kExtra] += coefficient * term * log
		term *= weight
		h.addPair(index, [kTail]float64{kMu: term * delta * logByMu, kExtra: term * log})
		term *= coefficient
		h[kMu][kMu] += term * delta * (delta*logByMu*logByMu + logByMuMu)
		h[kExtra][kMu] += term * logByMu * (1 + delta*log)
		h[kExtra][kExtra] += term * (log*log - m.curvature)
	}
	add(kAlpha, c[alpha], r.moment)
	add(kBeta, c[beta], logMoment{})
	return gradient
}

// addNews adds the second derivatives of (a − b sign(e))u.
func (r *powerKernel) addNews(c *coefficients, k *trajectory, h *kernelHessian) {
	a, b, delta, moment := c[alpha], c[gamma], c[extra], r.moment
	for t := range k.points {
		d := &k.days[t]
		u := k.days[t+1].byX * d.u
		v := -u * math.Copysign(1, d.e)
		news, log, logByMu := a*u+b*v, d.v-moment.slope, -1/(d.e+math.Copysign(tinyResidual, d.e))
		h[kMu][kMu] += news * logByMu * logByMu * delta * (delta - 1)
		h[kAlpha][kMu] += u * logByMu * delta
		h[kGamma][kMu] += v * logByMu * delta
		h[kExtra][kMu] += news * logByMu * (1 + delta*log)
		h[kExtra][kAlpha] += u * log
		h[kExtra][kGamma] += v * log
		h[kExtra][kExtra] += news * (log*log - moment.curvature)
	}
}

func (r *powerKernel) path(c *coefficients, k *trajectory, ceiling float64, shocks, residuals []float64) {
	w, a, b, decay, delta, x := c[omega], c[alpha], c[gamma], c[beta], c[extra], k.ago(0).x
	root, logMoment, top := 1/delta, r.moment.value, fastmath.Exp(delta*fastmath.Log(ceiling))
	residuals = residuals[:len(shocks)]
	for t, z := range shocks {
		residuals[t] = z * fastmath.Exp(root*fastmath.Log(x))
		news := fastmath.Exp(delta*fastmath.Log(math.Abs(z)+tinyResidual) - logMoment)
		x = atMost(w+((a-b*math.Copysign(1, z))*news+decay)*x, top)
	}
}
