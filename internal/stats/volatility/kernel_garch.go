package volatility

import (
	"varlab/internal/base/list"
	"varlab/internal/stats/shock"
)

// garchKernel is the whole likelihood of a GARCH(1,1) about a constant or zero mean, with normal or t
// shocks: the most used models of all. It works in the variance h, and so takes no square root.
type garchKernel struct {
	*likelihood
	law     garchLaw
	byFirst float64 // the derivative by the first day's h
	// The derivatives by each later day's h, summed as they are and times the e of the day before.
	byLater, byLaterTimesE float64
}

// A garchDay is a residual and its variance. It is small, so that a window stays in the nearest cache.
type garchDay struct {
	e, h float64
	// After score, the derivative of the day's own log density ℓ by h. After
	// backward, that of the whole log-likelihood by the next day's h.
	byH float64
}

// A garchCurvature is the second derivatives of a day's ℓ that involve h.
type garchCurvature struct{ byHH, byHE, byHTail float64 }

// A garchLaw is the part of a garchKernel that depends on the density.
type garchLaw interface {
	// score runs the recursion and sets e, h and byH. It returns Σ ℓ, and its derivatives by e and by the tail.
	score(c *coefficients, k *trajectory) (value, byE, byTail float64)
	// curvature follows score. It sets each day's second derivatives, and returns the sums of the others.
	curvature(days []garchDay, curvatures []garchCurvature) (byEE, byETail, byTailTail float64)
}

// newGarchKernel returns nil for any other model.
func newGarchKernel(l *likelihood) *garchKernel {
	if l.model != GARCH(1, 1) || l.spec.Mean.isARMA() {
		return nil
	}
	switch l.family {
	case shock.NormalFamily:
		return &garchKernel{likelihood: l, law: normalLaw{}}
	case shock.StudentFamily:
		return &garchKernel{likelihood: l, law: &studentLaw{}}
	}
	return nil
}

// Evaluate implements [mle.Objective].
func (k *garchKernel) Evaluate(x, gradient []float64) float64 {
	k.moveTo(x)
	k.spec.Mean.residuals(&k.c, &k.sample, &k.trajectory)
	k.garchDays = list.Sized(k.garchDays, len(k.returns))
	value, byE, byTail := k.law.score(&k.c, &k.trajectory)
	byAlpha, byBeta := k.backward()
	// The first day's h is ω + (α + β)s2, with s2 = 1 + μ².
	c, slopes := &k.c, &k.slopes
	slopes[mu] = 2*(k.byFirst*(c[alpha]+c[beta])*c[mu]-c[alpha]*k.byLaterTimesE) - byE
	slopes[omega], slopes[alpha], slopes[beta] = k.byLater+k.byFirst, byAlpha+k.byFirst*k.s2, byBeta+k.byFirst*k.s2
	slopes[tail] = byTail
	k.pack(slopes, gradient)
	return value
}

// backward returns the derivatives by α and β through all days but the first.
func (k *garchKernel) backward() (byAlpha, byBeta float64) {
	days, decay := k.garchDays, k.c[beta]
	var later, sum, sumE float64
	if len(days)%2 == 1 {
		d := &days[len(days)-1]
		d.byH, later = 0, d.byH
	}
	// Each turn of the loop does two days. A turn must wait for the result of the one before, so this halves the time.
	twice := decay * decay
	for t := len(days) &^ 1; t >= 2; t -= 2 {
		pair := (*[2]garchDay)(days[t-2 : t])
		c, d := &pair[0], &pair[1]
		between := decay*later + d.byH
		ce, de := between*c.e, later*d.e
		sum, sumE = sum+(between+later), sumE+(ce+de)
		byAlpha, byBeta = byAlpha+(ce*c.e+de*d.e), byBeta+(between*c.h+later*d.h)
		c.byH, d.byH, later = between, later, twice*later+(decay*d.byH+c.byH)
	}
	k.byFirst, k.byLater, k.byLaterTimesE = later, sum, sumE
	return byAlpha, byBeta
}

// Hessian implements [mle.Objective].
func (k *garchKernel) Hessian(_, hessian []float64) {
	h := &k.curvatures
	k.garchCurvatures = list.Sized(k.garchCurvatures, len(k.garchDays))
	byEE, byETail, byTailTail := k.law.curvature(k.garchDays, k.garchCurvatures)
	k.varianceRows(h)
	if k.estimates(mu) || k.estimates(tail) {
		k.meanAndTail(h)
	}
	h[kMu][kMu] += byEE
	h[kTail][kMu] -= byETail
	h[kTail][kTail] = byTailTail
	k.packHessian(hessian)
}

// varianceRows sets the second derivatives by ω, α and β.
func (k *garchKernel) varianceRows(h *kernelHessian) {
	days, decay := k.garchDays, k.c[beta]
	curvatures := k.garchCurvatures[:len(days)]
	hOmega, hAlpha, hBeta := 1.0, k.s2, k.s2
	var ww, aw, aa, bw, ba, bb float64
	for t := range days {
		d, b := &days[t], &curvatures[t]
		byAlpha, byBeta := b.byHH*hAlpha, b.byHH*hBeta+d.byH
		ww, aw, bw = ww+b.byHH*hOmega*hOmega, aw+byAlpha*hOmega, bw+byBeta*hOmega
		aa, ba, bb = aa+byAlpha*hAlpha, ba+byBeta*hAlpha, bb+(byBeta+d.byH)*hBeta
		hOmega, hAlpha, hBeta = decay*hOmega+1, decay*hAlpha+d.e*d.e, decay*hBeta+d.h
	}
	h[kOmega][kOmega], h[kAlpha][kOmega], h[kAlpha][kAlpha] = ww, aw, aa
	h[kBeta][kOmega], h[kBeta][kAlpha], h[kBeta][kBeta] = bw, ba, bb
}

// meanAndTail sets the second derivatives by μ or the tail, as far as they pass through h.
func (k *garchKernel) meanAndTail(h *kernelHessian) {
	days, mean, a, decay := k.garchDays, k.c[mu], k.c[alpha], k.c[beta]
	curvatures := k.garchCurvatures[:len(days)]
	hMu, hOmega, hAlpha, hBeta := 2*mean*(a+decay), 1.0, k.s2, k.s2
	var mm, wm, am, bm, tm, tw, ta, tb float64
	for t := range days {
		d, b := &days[t], &curvatures[t]
		byMu := b.byHH*hMu - b.byHE
		mm, wm, am, bm = mm+(byMu-b.byHE)*hMu, wm+byMu*hOmega, am+byMu*hAlpha, bm+byMu*hBeta+d.byH*hMu
		tm, tw, ta, tb = tm+b.byHTail*hMu, tw+b.byHTail*hOmega, ta+b.byHTail*hAlpha, tb+b.byHTail*hBeta
		hMu, hOmega, hAlpha, hBeta = decay*hMu-2*a*d.e, decay*hOmega+1, decay*hAlpha+d.e*d.e, decay*hBeta+d.h
	}
	h[kMu][kMu], h[kOmega][kMu] = mm+2*(a*k.byLater+(a+decay)*k.byFirst), wm
	h[kAlpha][kMu], h[kBeta][kMu] = am+2*(mean*k.byFirst-k.byLaterTimesE), bm+2*mean*k.byFirst
	h[kTail][kMu], h[kTail][kOmega], h[kTail][kAlpha], h[kTail][kBeta] = tm, tw, ta, tb
}
