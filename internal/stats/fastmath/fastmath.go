// Package fastmath holds the elementary functions of the likelihood and pricing loops.
//
// In wasm a call costs more than the arithmetic, so Exp and Log are small
// enough to be inlined: a table and a short polynomial, with no special cases.
package fastmath

import "math"

const (
	tableBits = 8
	tableSize = 1 << tableBits
	// Adding rounder leaves the nearest integer in the low bits of a float.
	rounder = 3 << 51
)

var (
	// powers[i] is the bits of 2^(i/tableSize), less the i that Exp adds back.
	powers [tableSize]uint64
	// centres[i] describes the middle of the i-th slice of [1, 2).
	centres [tableSize]struct{ inverse, log float64 }
)

func init() {
	for i := range uint64(tableSize) {
		powers[i] = math.Float64bits(math.Exp2(float64(i)/tableSize)) - i<<(52-tableBits)
		centres[i].inverse = 1 / (1 + (float64(i)+0.5)/tableSize)
		centres[i].log = -math.Log(centres[i].inverse)
	}
}

// Exp returns eˣ for |x| < 700, with an error no larger than a last-digit
// change in x would cause. Outside that range the result is arbitrary.
func Exp(x float64) float64 {
	k := x*(tableSize/math.Ln2) + rounder
	x -= (k - rounder) * (math.Ln2 / tableSize)
	bits := math.Float64bits(k)
	return math.Float64frombits(powers[bits%tableSize]+bits<<(52-tableBits)) *
		(1 + x + x*x*(1./2+x*(1./6+x*(1./24))))
}

// Log returns ln x for a finite x above 1e-300, to within 6e-16 × max(1, |ln x|).
// For any other x the result is arbitrary.
func Log(x float64) float64 {
	bits := math.Float64bits(x)
	c := &centres[uint8(bits>>(52-tableBits))]
	x = math.Float64frombits(bits&(1<<52-1)|1023<<52)*c.inverse - 1
	return float64(int(bits>>52)-1023)*math.Ln2 + c.log + x*(1+x*(-1./2+x*(1./3+x*(x/5-1./4))))
}
