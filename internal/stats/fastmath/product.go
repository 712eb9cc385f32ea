package fastmath

import "math"

// A Product sums the logarithms of positive numbers at the price of one
// multiplication each. It keeps its exponent apart, so it cannot overflow.
type Product struct {
	mantissa float64
	exponent int
}

// One is the empty Product.
func One() Product { return Product{mantissa: 1} }

// Times returns p × x. An x that is not positive and finite goes unnoticed.
func (p Product) Times(x float64) Product {
	bits := math.Float64bits(p.mantissa * x)
	return Product{math.Float64frombits(bits&(1<<52-1) | 1023<<52), p.exponent + int(bits>>52) - 1023}
}

// Over returns p / q.
func (p Product) Over(q Product) Product {
	return Product{p.mantissa / q.mantissa, p.exponent - q.exponent}
}

// Log returns ln p.
func (p Product) Log() float64 { return math.Log(p.mantissa) + float64(p.exponent)*math.Ln2 }
