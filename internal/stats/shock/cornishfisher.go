package shock

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// CornishFisher adjusts the normal quantile z for skewness S and excess kurtosis K:
//
//	z + (z² − 1)S/6 + (z³ − 3z)K/24 − (2z³ − 5z)S²/36
//
// That cubic is a quantile function only where it rises. If it falls anywhere
// between the 0.01% and 99.99% levels, S and K are shrunk by a common factor
// until it does not. If it turns further out, it is held flat from there on.
type CornishFisher struct {
	Skew, ExcessKurtosis float64
	// Plain takes the quantile from the formula as it stands, even where that falls.
	Plain bool

	fitted cubic // set by NewCornishFisher, after any shrinking
}

// NewCornishFisher is the same as a struct literal, but works out the cubic once, which makes many draws fast. Its
// fields are read-only.
func NewCornishFisher(skew, excessKurtosis float64, plain bool) CornishFisher {
	c := CornishFisher{Skew: skew, ExcessKurtosis: excessKurtosis, Plain: plain}
	c.fitted = c.curve()
	return c
}

// FitCornishFisher takes the moments of z about its mean, with divisor n.
// A constant sample gives the normal distribution.
func FitCornishFisher(z []float64) CornishFisher {
	mean := stat.Mean(z, nil)
	var m2, m3, m4 float64
	for _, x := range z {
		d := x - mean
		square := d * d
		m2 += square
		m3 += square * d
		m4 += square * square
	}
	n := float64(len(z))
	variance := m2 / n
	if variance <= 1e-24*mean*mean || m4 == 0 {
		return CornishFisher{}
	}
	return CornishFisher{Skew: m3 / n / (variance * math.Sqrt(variance)), ExcessKurtosis: m4/n/(variance*variance) - 3}
}

// halvings of a bisection leave an error of about 1e-12.
const halvings = 44

// Valid reports whether the expansion is used as it stands, without shrinking.
func (c CornishFisher) Valid() bool { return c.shrunk(1).rises() }

// Shrinkage returns the factor by which both moments are multiplied; 1 if Valid or Plain.
func (c CornishFisher) Shrinkage() float64 {
	if c.Plain || c.Valid() {
		return 1
	}
	factor, _ := Bisect(0, 1, halvings, func(factor float64) bool { return c.shrunk(factor).rises() })
	return factor
}

func (c CornishFisher) shrunk(factor float64) cubic {
	return expand(factor*c.Skew, factor*c.ExcessKurtosis)
}

// Risk implements Distribution.
func (c CornishFisher) Risk(level float64) (quantile, shortfall float64) {
	curve := c.curve()
	z := distuv.UnitNormal.Quantile(level)
	if c.Plain {
		curve.low, curve.high = -farthest, farthest
	}
	quantile = curve.at(z)
	if z >= curve.high {
		return quantile, quantile
	}
	flat := curve.at(curve.high) * distuv.UnitNormal.Survival(curve.high)
	return quantile, max(quantile, (curve.above(z)-curve.above(curve.high)+flat)/(1-level))
}

// CDF implements Distribution.
func (c CornishFisher) CDF(x float64) float64 { return distuv.UnitNormal.CDF(c.score(x)) }

// Survival implements Distribution.
func (c CornishFisher) Survival(x float64) float64 { return Normal{}.Survival(c.score(x)) }

// score returns the normal value that the curve takes to x, infinite beyond its ends.
func (c CornishFisher) score(x float64) float64 {
	curve := c.curve()
	switch {
	case x < curve.at(curve.low):
		return math.Inf(-1)
	case x >= curve.at(curve.high):
		return math.Inf(1)
	}
	z, _ := Bisect(curve.low, curve.high, halvings, func(z float64) bool { return curve.at(z) <= x })
	return z
}

// Draw implements Distribution.
func (c CornishFisher) Draw(rng *rand.Rand) float64 {
	curve := c.curve()
	return curve.at(rng.NormFloat64())
}

func (c CornishFisher) curve() cubic {
	if c.fitted.high > 0 {
		return c.fitted
	}
	return c.shrunk(c.Shrinkage())
}

// farthest is the z beyond which the normal has no mass to speak of.
const farthest = 12

// A cubic is a₁z + a₂(z² − 1) + a₃z³, held flat outside [low, high].
type cubic struct {
	a1, a2, a3 float64
	low, high  float64
}

func expand(skew, kurtosis float64) cubic {
	c := cubic{
		a1:  1 - kurtosis/8 + 5*skew*skew/36,
		a2:  skew / 6,
		a3:  kurtosis/24 - skew*skew/18,
		low: -farthest, high: farthest,
	}
	// The slope a₁ + 2a₂z + 3a₃z² vanishes at z = a₁/(−a₂ ± √(a₂² − 3a₁a₃)).
	if discriminant := c.a2*c.a2 - 3*c.a1*c.a3; discriminant > 0 && c.a1 > 0 {
		root := math.Sqrt(discriminant)
		if root > c.a2 {
			c.high = min(c.high, c.a1/(root-c.a2))
		}
		if root > -c.a2 {
			c.low = max(c.low, -c.a1/(root+c.a2))
		}
	}
	return c
}

func (c cubic) rises() bool {
	const reach = 3.719 // the normal quantile at 99.99%
	return c.a1 > 0 && c.low <= -reach && c.high >= reach
}

func (c *cubic) at(z float64) float64 {
	z = min(max(z, c.low), c.high)
	return ((c.a3*z+c.a2)*z+c.a1)*z - c.a2
}

// above integrates the cubic times the normal density from z upwards.
func (c *cubic) above(z float64) float64 {
	return (c.a1 + c.a2*z + c.a3*(z*z+2)) * distuv.UnitNormal.Prob(z)
}
