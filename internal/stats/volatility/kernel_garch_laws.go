package volatility

import (
	"math"

	"varlab/internal/stats/fastmath"
)

// productRun is how many variances are multiplied before their exponent is set
// aside. The bounds keep each between 1e-9 and 1e9.
const productRun = 32

// normalLaw has ℓ = −(ln 2π + ln h + e²/h)/2.
type normalLaw struct{}

func (normalLaw) score(c *coefficients, k *trajectory) (value, byE, byTail float64) {
	w, a, decay, origin, unit := c[omega], c[alpha], c[beta], k.origin, k.unit
	h, variances, squares := w+(a+decay)*k.s2, fastmath.One(), 0.0
	for from := 0; from < len(k.source); from += productRun {
		run := k.source[from:min(from+productRun, len(k.source))]
		days, product := k.garchDays[from:][:len(run)], 1.0
		for t, r := range run {
			d, e, inverse := &days[t], (r-origin)*unit, 1/h
			slope := e * inverse
			d.e, d.h, d.byH = e, h, (slope*slope-inverse)*0.5
			byE, squares, product = byE-slope, squares+slope*e, product*h
			h = w + a*e*e + decay*h
		}
		variances = variances.Times(product)
	}
	return -(float64(len(k.source))*math.Log(2*math.Pi) + variances.Log() + squares) / 2, byE, 0
}

func (normalLaw) curvature(days []garchDay, curvatures []garchCurvature) (byEE, byETail, byTailTail float64) {
	curvatures = curvatures[:len(days)]
	for t := range days {
		d, b := &days[t], &curvatures[t]
		inverse := 1 / d.h
		slope := d.e * inverse
		b.byHH, b.byHE, b.byHTail = (0.5*inverse-slope*slope)*inverse, slope*inverse, 0
		byEE -= inverse
	}
	return byEE, 0, 0
}

// studentLaw has ℓ = level + ν/2 ln h − p ln D, with p = (ν + 1)/2, D = h + κe² and
// κ = 1/(ν − 2). The tail is 1/ν, and u stands for κe²/D.
type studentLaw struct {
	nu float64
	// Of the last score: the derivative of Σ ℓ by ν, and the second derivative of the level.
	byNu, levelCurvature float64
}

func (s *studentLaw) score(c *coefficients, k *trajectory) (value, byE, byTail float64) {
	nu := 1 / c[tail]
	kappa, p := 1/(nu-2), (nu+1)/2
	w, a, decay, origin, unit := c[omega], c[alpha], c[beta], k.origin, k.unit
	h, variances, spreads, sumU, sumE := w+(a+decay)*k.s2, fastmath.One(), fastmath.One(), 0.0, 0.0
	for from := 0; from < len(k.source); from += productRun {
		run := k.source[from:min(from+productRun, len(k.source))]
		days, productH, productD := k.garchDays[from:][:len(run)], 1.0, 1.0
		for t, r := range run {
			d, e := &days[t], (r-origin)*unit
			square := e * e
			spread := h + kappa*square
			both := 1 / (h * spread)
			d.e, d.h, d.byH = e, h, (p*kappa*square-0.5*spread)*both
			share := e * h * both
			sumE, sumU, productH, productD = sumE+share, sumU+share*e, productH*h, productD*spread
			h = w + a*square + decay*h
		}
		variances, spreads = variances.Times(productH), spreads.Times(productD)
	}
	above, aboveSlope, aboveCurvature := fastmath.LogGamma(p)
	below, belowSlope, belowCurvature := fastmath.LogGamma(nu / 2)
	n, logRatios := float64(len(k.source)), spreads.Over(variances).Log()
	s.nu, s.levelCurvature = nu, (aboveCurvature-belowCurvature)/4+kappa*kappa/2
	s.byNu = (n*(aboveSlope-belowSlope-kappa)-logRatios)/2 + p*kappa*kappa*sumU
	return n*(above-below+math.Log(kappa/math.Pi)/2) - variances.Log()/2 - p*logRatios, -2 * p * kappa * sumE, -nu * nu * s.byNu
}

func (s *studentLaw) curvature(days []garchDay, curvatures []garchCurvature) (byEE, byETail, byTailTail float64) {
	curvatures = curvatures[:len(days)]
	nu := s.nu
	kappa, p, nuByTail := 1/(nu-2), (nu+1)/2, -nu*nu
	var byENu, sumU, sumUU float64
	for t := range days {
		d, b := &days[t], &curvatures[t]
		square := kappa * d.e * d.e
		both := 1 / (d.h * (d.h + square))
		overH, overD := (d.h+square)*both, d.h*both
		u, share := square*overD, d.e*overD
		rest := p * kappa * (1 - u)
		b.byHH, b.byHE, b.byHTail = (0.5-p*u*(2-u))*overH*overH, 2*p*kappa*share*overD, nuByTail*(0.5-rest)*u*overH
		byEE, byENu, sumU, sumUU = byEE+(2*u-1)*overD, byENu+share*(2*rest-1), sumU+u, sumUU+u*(2-u)
	}
	byNuNu := float64(len(days))*s.levelCurvature + kappa*(sumU-p*kappa*sumUU)
	return 2 * p * kappa * byEE, nuByTail * kappa * byENu, nuByTail * (nuByTail*byNuNu - 2*nu*s.byNu)
}
