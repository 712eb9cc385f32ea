package covariance

import "math"

// A jet is a number with its first and second derivatives in DCC's a and b.
// Plain elimination on jets yields the likelihood's exact gradient and Hessian.
type jet struct {
	v, a, b, aa, ab, bb float64
}

// compose sets j to f(x), given f and its first two derivatives at x.
func (j *jet) compose(x *jet, f, slope, curvature float64) {
	a, b := x.a, x.b
	j.v, j.a, j.b = f, slope*a, slope*b
	j.aa, j.ab, j.bb = slope*x.aa+curvature*a*a, slope*x.ab+curvature*a*b, slope*x.bb+curvature*b*b
}

// setScaledRoot sets j to c√x.
func (j *jet) setScaledRoot(c float64, x *jet) {
	root, inverse := c*math.Sqrt(x.v), 1/x.v
	j.compose(x, root, root*inverse/2, -root*inverse*inverse/4)
}

// addLogDerivatives adds the derivatives of sign × ln x. The logarithm itself
// is left to the caller, who takes one of a long product.
func (j *jet) addLogDerivatives(sign float64, x *jet) {
	slope := sign / x.v
	a, b := slope*x.a, slope*x.b
	j.a += a
	j.b += b
	j.aa += slope*x.aa - sign*a*a
	j.ab += slope*x.ab - sign*a*b
	j.bb += slope*x.bb - sign*b*b
}

// eliminate does one step of symmetric Gaussian elimination. The matrix is an
// upper triangle packed by rows: first is its first row and rest the others.
func eliminate(first, rest []jet) {
	var r jet
	inverse := 1 / first[0].v
	r.compose(&first[0], inverse, -inverse*inverse, 2*inverse*inverse*inverse)
	for len(first) > 1 {
		first = first[1:]
		x := &first[0]
		v, a, b := r.v*x.v, r.v*x.a+r.a*x.v, r.v*x.b+r.b*x.v
		aa := r.v*x.aa + 2*r.a*x.a + r.aa*x.v
		ab := r.v*x.ab + r.a*x.b + r.b*x.a + r.ab*x.v
		bb := r.v*x.bb + 2*r.b*x.b + r.bb*x.v
		row := rest[:len(first)]
		for i := range first {
			y, to := &first[i], &row[i]
			yv, ya, yb := y.v, y.a, y.b
			to.v -= v * yv
			to.a -= v*ya + a*yv
			to.b -= v*yb + b*yv
			to.aa -= v*y.aa + 2*a*ya + aa*yv
			to.ab -= v*y.ab + a*yb + b*ya + ab*yv
			to.bb -= v*y.bb + 2*b*yb + bb*yv
		}
		rest = rest[len(first):]
	}
}

func (j *jet) subtract(x *jet) {
	j.v, j.a, j.b = j.v-x.v, j.a-x.a, j.b-x.b
	j.aa, j.ab, j.bb = j.aa-x.aa, j.ab-x.ab, j.bb-x.bb
}
