package fastmath

import "math"

const (
	normalReach = 8.5 // beyond it the distribution function is 0 or 1 to 16 digits
	normalSteps = 32  // nodes for each unit of x
	normalNodes = 2*normalReach*normalSteps + 1
)

// normalSeries holds the Taylor series of Φ about each node, in the distance from it measured in steps.
var normalSeries [normalNodes][7]float64

// The derivative of the order n + 1 is (−1)ⁿ Heₙ(x) φ(x), with Hermite's polynomials Heₙ₊₁ = x Heₙ − n Heₙ₋₁.
func init() {
	for i := range normalSeries {
		x, series := float64(i)/normalSteps-normalReach, &normalSeries[i]
		series[0] = math.Erfc(-x/math.Sqrt2) / 2
		factor, hermite, before := math.Exp(-x*x/2)/math.Sqrt(2*math.Pi)/normalSteps, 1.0, 0.0
		for n := range len(series) - 1 {
			series[n+1] = factor * hermite
			factor, hermite, before = -factor/float64((n+2)*normalSteps), x*hermite-float64(n)*before, hermite
		}
	}
}

// NormalCDFs replaces each x by the standard normal distribution function Φ(x), to within 10⁻¹⁵.
func NormalCDFs(values []float64) {
	for i, x := range values {
		switch {
		case x*x < normalReach*normalReach:
			nearest := x*normalSteps + (normalReach*normalSteps + rounder)
			c, d := &normalSeries[uint16(math.Float64bits(nearest))], x*normalSteps-(nearest-(normalReach*normalSteps+rounder))
			square := d * d
			values[i] = c[0] + (d*c[1] + square*(c[2]+d*c[3]+square*(c[4]+d*c[5]+square*c[6])))
		case x > 0:
			values[i] = 1
		case x < 0:
			values[i] = 0
		}
	}
}
