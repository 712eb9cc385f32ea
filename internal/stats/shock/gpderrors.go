package shock

import "math"

// GPDErrors are the standard errors of a fitted tail's scale and shape.
type GPDErrors struct {
	Scale, Xi float64
}

// StdErrors returns the standard errors of a successful fit to the ascending
// sample: from the observed information, and from the sandwich estimator. They
// are NaN where ξ is on its bound.
func (g GPD) StdErrors(sorted []float64) (hessian, robust GPDErrors) {
	// Information and outer product of the scores, in (σ as a multiple of Scale, ξ).
	var iSS, iSX, iXX, oSS, oSX, oXX float64
	for _, peak := range sorted[countAtMost(sorted, g.Threshold):] {
		z := (peak - g.Threshold) / g.Scale
		w := z / (1 + g.Xi*z)
		scoreS, scoreX, curvature := (1+g.Xi)*w-1, z*z/2-z, z*z*(2*z/3-1)
		if math.Abs(g.Xi) > 1e-5 {
			gap := (g.hazard(z) - w) / g.Xi
			scoreX, curvature = gap-w, (2*gap-w*w)/g.Xi-w*w
		}
		iSS += (1+g.Xi)*w*(2-g.Xi*w) - 1
		iSX += w * scoreS
		iXX += curvature
		oSS += scoreS * scoreS
		oSX += scoreS * scoreX
		oXX += scoreX * scoreX
	}
	determinant := iSS*iXX - iSX*iSX
	if g.Xi <= minXi || !(determinant > 0) {
		undefined := GPDErrors{math.NaN(), math.NaN()}
		return undefined, undefined
	}
	vSS, vSX, vXX := iXX/determinant, -iSX/determinant, iSS/determinant
	sandwich := func(s, x float64) float64 { return math.Sqrt(s*s*oSS + 2*s*x*oSX + x*x*oXX) }
	return GPDErrors{g.Scale * math.Sqrt(vSS), math.Sqrt(vXX)},
		GPDErrors{g.Scale * sandwich(vSS, vSX), sandwich(vSX, vXX)}
}
