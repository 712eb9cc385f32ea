package shock

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext"
)

// Normal is the standard normal distribution.
type Normal struct{}

// NormalFamily has Normal as its one member.
var NormalFamily = &Family{
	New:        func(_, _ float64) Parametric { return Normal{} },
	NewDensity: func() Density { return NormalDensity{} },
	MeanAbs:    func(Shape) float64 { return math.Sqrt2 / math.SqrtPi },
	Degenerate: func(Shape, []Point) bool { return false },
}

// Risk implements Distribution: the shortfall is φ(q)/(1 − level).
func (n Normal) Risk(level float64) (quantile, shortfall float64) {
	quantile = n.Quantile(level)
	return quantile, n.PDF(quantile) / (1 - level)
}

// Quantile is the inverse of CDF, for p in (0, 1).
func (Normal) Quantile(p float64) float64 { return mathext.NormalQuantile(p) }

// CDF implements Distribution.
func (Normal) CDF(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }

// Survival implements Distribution.
func (n Normal) Survival(x float64) float64 { return n.CDF(-x) }

// PDF returns the density at x.
func (Normal) PDF(x float64) float64 { return math.Exp(-x*x/2) / (math.Sqrt2 * math.SqrtPi) }

// Draw implements Distribution.
func (Normal) Draw(rng *rand.Rand) float64 { return rng.NormFloat64() }
