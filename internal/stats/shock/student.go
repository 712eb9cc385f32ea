package shock

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext"

	"varlab/internal/base/figure"
	"varlab/internal/stats/fastmath"
)

// The range in which ν is estimated.
const (
	MinNu = 2.05
	MaxNu = 500
)

var degreesOfFreedom = Parameter{Name: "nu", Lower: MinNu, Upper: MaxNu, Start: 8, Reciprocal: true}

// StudentFamily is the Family of Student.
var StudentFamily = &Family{
	Parameters:       []Parameter{degreesOfFreedom},
	New:              func(nu, _ float64) Parametric { return Student{nu} },
	NewDensity:       SkewTFamily.NewDensity,
	MeanAbs:          SkewTFamily.MeanAbs,
	TailIndex:        SkewTFamily.TailIndex,
	Degenerate:       SkewTFamily.Degenerate,
	TailFromKurtosis: nuFromKurtosis,
}

// nuFromKurtosis inverts the excess kurtosis 6/(ν − 4).
func nuFromKurtosis(excess float64) float64 {
	if excess > 0 {
		return min(4+6/excess, MaxNu)
	}
	return MaxNu
}

// Student is Student's t with Nu > 2 degrees of freedom, scaled to unit variance:
// f(x) = c (1 + x²/(ν − 2))^(−(ν + 1)/2).
type Student struct{ Nu float64 }

// Risk implements Distribution.
func (s Student) Risk(level float64) (quantile, shortfall float64) {
	t := s.withPeak()
	quantile = t.quantile(level)
	return quantile, t.momentAbove(quantile) / (1 - level)
}

// Quantile is the inverse of CDF, for p in (0, 1).
func (s Student) Quantile(p float64) float64 { return s.withPeak().quantile(p) }

// CDF implements Distribution.
func (s Student) CDF(x float64) float64 {
	if x > 0 {
		return 1 - s.CDF(-x)
	}
	m := s.Nu - 2
	if x*x < min(m, 1) { // near the middle m/(m + x²) would round to 1
		return (1 - mathext.RegIncBeta(0.5, s.Nu/2, x*x/(m+x*x))) / 2
	}
	if math.IsNaN(x) {
		return x
	}
	return mathext.RegIncBeta(s.Nu/2, 0.5, m/(m+x*x)) / 2
}

// Survival implements Distribution.
func (s Student) Survival(x float64) float64 { return s.CDF(-x) }

// PDF returns the density at x.
func (s Student) PDF(x float64) float64 { return s.withPeak().pdf(x) }

// Draw implements Distribution, by Bailey's polar method.
func (s Student) Draw(rng *rand.Rand) float64 {
	for {
		u, v := 2*rng.Float64()-1, 2*rng.Float64()-1
		if w := u*u + v*v; w < 1 && w > 0 {
			return u * math.Sqrt((s.Nu-2)*(fastmath.Exp(-2/s.Nu*fastmath.Log(w))-1)/w)
		}
	}
}

// peaked is a Student with its costly constant c, the density at zero.
type peaked struct {
	Student
	peak float64
}

func (s Student) withPeak() peaked {
	return peaked{s, math.Exp(logGamma((s.Nu+1)/2)-logGamma(s.Nu/2)) / math.Sqrt(math.Pi*(s.Nu-2))}
}

func (t peaked) pdf(x float64) float64 {
	return t.peak * math.Exp(-(t.Nu+1)/2*math.Log1p(x*x/(t.Nu-2)))
}

// momentAbove is E[X; X > x].
func (t peaked) momentAbove(x float64) float64 {
	return t.pdf(x) * (t.Nu - 2 + x*x) / (t.Nu - 1)
}

// quantile polishes Hill's approximation with Halley steps. One is nearly
// always enough, where gonum's general inverse of the beta function takes many.
func (t peaked) quantile(p float64) float64 {
	if p > 0.5 {
		return -t.quantile(1 - p)
	}
	x := -hillQuantile(2*p, t.Nu) * math.Sqrt((t.Nu-2)/t.Nu)
	for range 10 {
		step := (p - t.CDF(x)) / t.pdf(x)
		if !figure.Defined(step) {
			break
		}
		x += step / (1 - step*x*(t.Nu+1)/(2*(t.Nu-2+x*x)))
		if math.Abs(step) <= 1e-5*math.Abs(x) {
			break
		}
	}
	return x
}

// hillQuantile approximates the x with P(|T| > x) = p for an unscaled t
// (G. W. Hill's algorithm 396).
func hillQuantile(p, nu float64) float64 {
	a := 1 / (nu - 0.5)
	b := 48 / (a * a)
	c := ((20700*a/b-98)*a-16)*a + 96.36
	d := ((94.5/(b+c)-3)/b + 1) * math.Sqrt(a*math.Pi/2) * nu
	y := math.Exp(2 / nu * math.Log(d*p))
	if y <= 0.05+a && p < 0.5 { // the far tail
		y = ((1/(((nu+6)/(nu*y)-0.089*d-0.822)*(nu+2)*3)+0.5/(nu+4))*y-1)*(nu+1)/(nu+2) + 1/y
		return math.Sqrt(nu * y)
	}
	x := mathext.NormalQuantile(p / 2)
	if nu < 5 {
		c += 0.3 * (nu - 4.5) * (x + 0.6)
	}
	c += (((0.05*d*x-5)*x-7)*x-2)*x + b
	y = (((((0.4*x*x+6.3)*x*x+36)*x*x+94.5)/c-x*x-3)/b + 1) * x
	return math.Sqrt(nu * math.Expm1(a*y*y))
}
