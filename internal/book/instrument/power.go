package instrument

import (
	"math"

	"varlab/internal/stats/fastmath"
)

// A power computes (1 + u)⁻ⁿ − 1, the relative change in a discount factor. A
// backtest of bonds needs hundreds of millions of them, nearly all for a small
// u, where seven terms of the binomial series are exact to powerError and many
// times quicker than math.Pow.
type power struct {
	n            float64
	coefficients [7]float64
	reach        float64 // the largest u² for the series
}

const powerError = 1e-13

func newPower(n float64) power {
	p, coefficient := power{n: n}, -n
	for i := range p.coefficients {
		p.coefficients[i] = coefficient
		coefficient *= -(n + float64(i+1)) / float64(i+2)
	}
	p.reach = math.Sqrt(math.Sqrt(powerError / math.Abs(coefficient))) // from the first term left out, of degree 8
	return p
}

// of returns growth⁻ⁿ, within bounds that no real yield reaches.
func (p *power) of(growth float64) float64 {
	const leastGrowth, leastExponent, largestExponent = 1e-200, -600, 70
	exponent := -p.n * fastmath.Log(atLeast(growth, leastGrowth))
	if exponent > largestExponent {
		exponent = largestExponent
	}
	return fastmath.Exp(atLeast(exponent, leastExponent))
}

// add adds scale × ((1 + u)⁻ⁿ − 1) to each sum, where u = a × left + b × right.
func (p *power) add(sums []float64, scale, a float64, left []float64, b float64, right []float64) {
	const ordinary = 0.05
	c, reach, n := &p.coefficients, p.reach, p.n
	c1, c2, c3, c4, c5, c6, c7 := scale*c[0], scale*c[1], scale*c[2], scale*c[3], scale*c[4], scale*c[5], scale*c[6]
	left, right = left[:len(sums)], right[:len(sums)]
	for s := range sums {
		u := a*left[s] + b*right[s]
		switch square := u * u; {
		case square <= reach:
			sums[s] += u*(c1+u*c2) + u*square*(c3+u*c4+square*(c5+u*c6+square*c7))
		case square <= ordinary*ordinary: // it spares the call
			sums[s] += scale * (fastmath.Exp(-n*fastmath.Log(1+u)) - 1)
		default:
			sums[s] += scale * (p.of(1+u) - 1)
		}
	}
}
