package shock

import (
	"math"

	"varlab/internal/stats/fastmath"
)

// A Point is a standardised residual and the derivatives of the log density there.
type Point struct {
	Z                float64
	Slope, Curvature float64 // first and second derivative by Z
	SlopeByShape     Shape
}

// A Density is the log-likelihood of standardised residuals, with exact derivatives.
type Density interface {
	// Score returns Σ ln f(Z) and its gradient by the shape, and sets each Slope.
	Score(shape Shape, points []Point) (float64, Shape)
	// Curvature follows Score on the same points. It returns the Hessian by the
	// shape, and sets each Curvature and SlopeByShape.
	Curvature(points []Point) [2]Shape
}

// NormalDensity is the Density of Normal. It has no shape.
type NormalDensity struct{}

// Score implements Density.
func (NormalDensity) Score(_ Shape, points []Point) (float64, Shape) {
	squares := 0.0
	for i := range points {
		p := &points[i]
		squares += p.Z * p.Z
		p.Slope = -p.Z
	}
	return -(squares + float64(len(points))*math.Log(2*math.Pi)) / 2, Shape{}
}

// Curvature implements Density.
func (NormalDensity) Curvature(points []Point) [2]Shape {
	for i := range points {
		points[i].Curvature = -1
	}
	return [2]Shape{}
}

// SkewTDensity is the Density of SkewT, and with zero skew that of Student.
// It writes ln f = level − power × G(y), with G(y) = ln(1 + y²),
// y = even × d + odd × |d| and d = z − mode, which needs no branch on the side.
type SkewTDensity struct {
	level, power, even, odd, mode jet

	byD, byAbsD, byMode float64 // Σ G′d, Σ G′|d|, Σ G′ dy/dz
	logs                float64 // Σ G
}

func (s *SkewTDensity) setShape(shape Shape) {
	nu := jet{value: shape[0], slope: Shape{1, 0}}.inverse()
	skew := jet{value: shape[1], slope: Shape{0, 1}}
	s.power = nu.affine(0.5, 0.5)
	root := nu.affine(1, -2).sqrt()
	// ratio is Γ((ν + 1)/2) / (√π Γ(ν/2)), the t's peak times √(ν − 2).
	logRatio := s.power.logGamma().plus(nu.affine(0.5, 0).logGamma().affine(-1, -math.Log(math.Pi)/2))
	a := skew.times(logRatio.exp()).times(root).times(nu.affine(0.25, -0.25).inverse())
	b := skew.times(skew).affine(3, 1).plus(a.times(a).affine(-1, 0)).sqrt()
	width := b.times(root.inverse())
	s.level = logRatio.plus(width.log())
	s.even = width.times(skew.times(skew).affine(-1, 1).inverse())
	s.odd = s.even.times(skew).affine(-1, 0)
	s.mode = a.times(b.inverse()).affine(-1, 0)
}

// Score implements Density.
func (s *SkewTDensity) Score(shape Shape, points []Point) (value float64, gradient Shape) {
	s.setShape(shape)
	even, odd, mode, power := s.even.value, s.odd.value, s.mode.value, s.power.value
	var byD, byAbsD, byMode float64
	product := fastmath.One()
	for i := range points {
		p := &points[i]
		d := p.Z - mode
		k := even + odd*math.Copysign(1, d)
		y := k * d
		spread := 1 + y*y
		slope := 2 * y / spread
		byD += slope * d
		byAbsD += slope * math.Abs(d)
		byMode += slope * k
		p.Slope = -power * slope * k
		product = product.Times(spread)
	}
	if math.IsNaN(byD) {
		return byD, gradient
	}
	s.logs, s.byD, s.byAbsD, s.byMode = product.Log(), byD, byAbsD, byMode
	n := float64(len(points))
	for i := range gradient {
		gradient[i] = n*s.level.slope[i] - s.power.slope[i]*s.logs - power*s.logsBy(i)
	}
	return n*s.level.value - power*s.logs, gradient
}

// logsBy is the derivative of Σ G by the i-th shape parameter.
func (s *SkewTDensity) logsBy(i int) float64 {
	return s.even.slope[i]*s.byD + s.odd.slope[i]*s.byAbsD - s.mode.slope[i]*s.byMode
}

// Curvature implements Density.
func (s *SkewTDensity) Curvature(points []Point) (hessian [2]Shape) {
	even, odd, mode, power := &s.even, &s.odd, &s.mode, &s.power
	var slopes, signedSlopes, curvature00, curvature01, curvature11 float64
	for i := range points {
		p := &points[i]
		d := p.Z - mode.value
		sign := math.Copysign(1, d)
		k := even.value + odd.value*sign
		y := k * d
		q := 1 / (1 + y*y)
		slope, curvature := 2*y*q, 2*q*(2*q-1)
		k0, k1 := even.slope[0]+odd.slope[0]*sign, even.slope[1]+odd.slope[1]*sign
		y0, y1 := k0*d-k*mode.slope[0], k1*d-k*mode.slope[1]
		slopes += slope
		signedSlopes += slope * sign
		curvature00 += curvature * y0 * y0
		curvature01 += curvature * y0 * y1
		curvature11 += curvature * y1 * y1
		curvature *= -power.value * k
		p.Curvature = curvature * k
		p.SlopeByShape[0] = curvature*y0 - slope*(power.value*k0+power.slope[0]*k)
		p.SlopeByShape[1] = curvature*y1 - slope*power.value*k1
	}
	curvatures := [2]Shape{{curvature00, curvature01}, {curvature01, curvature11}}
	for i := range 2 {
		for j := range 2 {
			logs := curvatures[i][j] + even.curvature[i+j]*s.byD + odd.curvature[i+j]*s.byAbsD - mode.curvature[i+j]*s.byMode -
				(even.slope[i]*slopes+odd.slope[i]*signedSlopes)*mode.slope[j] -
				(even.slope[j]*slopes+odd.slope[j]*signedSlopes)*mode.slope[i]
			hessian[i][j] = float64(len(points))*s.level.curvature[i+j] - power.curvature[i+j]*s.logs -
				power.slope[i]*s.logsBy(j) - power.slope[j]*s.logsBy(i) - power.value*logs
		}
	}
	return hessian
}
