package shock

import (
	"math"
	"math/rand/v2"
)

// SkewT is Hansen's skewed t, with zero mean and unit variance. It is
// (W − a)/b, where W is a Student stretched by 1 − Skew below zero and by
// 1 + Skew above. Skew lies in (−1, 1); SkewT{Nu, −Skew} is the mirror image.
type SkewT struct{ Nu, Skew float64 }

// MaxSkew bounds an estimated skew.
const MaxSkew = 0.95

// SkewTFamily is the Family of SkewT.
var SkewTFamily = &Family{
	Parameters:       []Parameter{degreesOfFreedom, {Name: "skew", Lower: -MaxSkew, Upper: MaxSkew, Odd: true}},
	New:              func(nu, skew float64) Parametric { return SkewT{nu, skew} },
	NewDensity:       func() Density { return new(SkewTDensity) },
	MeanAbs:          func(shape Shape) float64 { return skewTAt(shape).MeanAbs() },
	TailIndex:        func(shape Shape) float64 { return skewTAt(shape).Nu },
	Degenerate:       func(shape Shape, points []Point) bool { return skewTAt(shape).degenerate(points) },
	TailFromKurtosis: nuFromKurtosis,
}

func skewTAt(shape Shape) SkewT { return SkewT{1 / shape[0], shape[1]} }

// PeakedNu is the highest ν at which a t can be degenerate.
const PeakedNu = 4

// degenerate reports whether s is very peaked and yet misses the tails.
func (s SkewT) degenerate(points []Point) bool {
	return s.Nu <= PeakedNu && MissesTails(points, s.Quantile(0.01), s.Quantile(0.99))
}

// parts returns the underlying t, and the mean a and deviation b of W.
func (s SkewT) parts() (t peaked, a, b float64) {
	t = Student{s.Nu}.withPeak()
	a = 4 * s.Skew * t.peak * (s.Nu - 2) / (s.Nu - 1)
	return t, a, math.Sqrt(1 + 3*s.Skew*s.Skew - a*a)
}

// stretch is the factor on the side of zero where w lies.
func (s SkewT) stretch(w float64) float64 { return 1 + s.Skew*math.Copysign(1, w) }

// unstretched returns the value of the underlying t at which W has its p-quantile.
func (s SkewT) unstretched(t peaked, p float64) float64 {
	if p < (1-s.Skew)/2 {
		return t.quantile(p / (1 - s.Skew))
	}
	return -t.quantile((1 - p) / (1 + s.Skew))
}

// Risk implements Distribution.
func (s SkewT) Risk(level float64) (quantile, shortfall float64) {
	t, a, b := s.parts()
	x := s.unstretched(t, level)
	stretch := s.stretch(x)
	above := stretch * stretch * t.momentAbove(x) // E[W; W > w]
	if math.Signbit(x) {
		above += a
	}
	return (stretch*x - a) / b, (above/(1-level) - a) / b
}

// Quantile is the inverse of CDF, for p in (0, 1).
func (s SkewT) Quantile(p float64) float64 {
	t, a, b := s.parts()
	x := s.unstretched(t, p)
	return (s.stretch(x)*x - a) / b
}

// CDF implements Distribution.
func (s SkewT) CDF(x float64) float64 {
	t, a, b := s.parts()
	w := b*x + a
	tail := s.stretch(w) * t.CDF(-math.Abs(w)/s.stretch(w))
	if math.Signbit(w) {
		return tail
	}
	return 1 - tail
}

// Survival implements Distribution. −X has the opposite skew.
func (s SkewT) Survival(x float64) float64 {
	s.Skew = -s.Skew
	return s.CDF(-x)
}

// PDF returns the density at x.
func (s SkewT) PDF(x float64) float64 {
	t, a, b := s.parts()
	w := b*x + a
	return b * t.pdf(w/s.stretch(w))
}

// MeanAbs returns E|X|, which is twice E[(W − a)⁺]/b.
func (s SkewT) MeanAbs() float64 {
	s.Skew = math.Abs(s.Skew)
	t, a, b := s.parts()
	stretch := 1 + s.Skew
	return 2 * stretch * (stretch*t.momentAbove(a/stretch) - a*t.CDF(-a/stretch)) / b
}

// Draw implements Distribution. For many draws Sampler is faster.
func (s SkewT) Draw(rng *rand.Rand) float64 { return s.Sampler()(rng) }

// Sampler returns Draw with the distribution's constants worked out once.
func (s SkewT) Sampler() func(*rand.Rand) float64 {
	t, a, b := s.parts()
	return func(rng *rand.Rand) float64 {
		size := math.Abs(t.Draw(rng))
		if rng.Float64() < (1-s.Skew)/2 {
			size = -size
		}
		return (s.stretch(size)*size - a) / b
	}
}
