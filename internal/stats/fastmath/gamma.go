package fastmath

import "math"

// LogGamma returns ln Γ(x) and its first two derivatives for 0 < x < 1e20, by
// Stirling's series after Γ(x + 1) = xΓ(x) has raised x to 12.
func LogGamma(x float64) (value, digamma, trigamma float64) {
	product := 1.0
	for ; x < 12; x++ {
		product *= x
		digamma -= 1 / x
		trigamma += 1 / (x * x)
	}
	const halfLogTwoPi = 0.91893853320467274178
	log, r := math.Log(x), 1/x
	s := r * r
	value = (x-0.5)*log - x + halfLogTwoPi - math.Log(product) +
		r*(1./12-s*(1./360-s*(1./1260-s*(1./1680-s*(1./1188-s*691/360360)))))
	digamma += log - r/2 - s*(1./12-s*(1./120-s*(1./252-s*(1./240-s*(1./132-s*691/32760)))))
	trigamma += r + s/2 + r*s*(1./6-s*(1./30-s*(1./42-s*(1./30-s*(5./66-s*691/2730)))))
	return value, digamma, trigamma
}
