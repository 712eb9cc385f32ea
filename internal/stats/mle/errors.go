package mle

import "math"

// StandardErrors returns two estimates of the standard errors of report(x), for
// a maximum x, by the delta method. The plain ones come from the inverse of −H.
// The robust ones come from the sandwich H⁻¹SH⁻¹ of Bollerslev and Wooldridge,
// where S, outer, sums the outer products of the observations' scores.
//
// Constraints that x reaches are held, so a figure that they fix has an error of
// zero. It fails if the likelihood is not concave in the directions left.
func StandardErrors(region Region, x, hessian, outer []float64, report func(x []float64) []float64) (plain, robust []float64, ok bool) {
	n, figures := len(x), len(report(x))
	s := newStepper(region)
	copy(s.hessian, hessian)
	s.moveTo(x, 100*slackTolerance)
	// A row of influence holds the derivatives of one figure by each parameter's score.
	influence := make([]float64, figures*n)
	for i := range n {
		clear(s.slope)
		s.slope[i] = 1
		if !s.newtonMove() {
			return nil, nil, false
		}
		if length := math.Sqrt(dot(s.move, s.move)); length > 0 {
			for k, slope := range slopesAlong(report, x, s.move, 1e-7/length) {
				influence[k*n+i] = slope
			}
		}
	}
	for k := range figures {
		plain = append(plain, math.Sqrt(math.Abs(quadratic(hessian, row(influence, k, n)))))
		robust = append(robust, math.Sqrt(math.Abs(quadratic(outer, row(influence, k, n)))))
	}
	return plain, robust, true
}
