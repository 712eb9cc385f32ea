package shock

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"varlab/internal/stats/fastmath"
)

// The range in which the shape of a GED is estimated: from a kurtosis of 25 to
// nearly uniform. Towards zero, one return equal to the mean makes the likelihood grow without end.
const (
	MinGEDShape = 0.5
	MaxGEDShape = 20
)

// GEDFamily is the Family of GED.
var GEDFamily = &Family{
	Parameters:       []Parameter{{Name: "shape", Lower: MinGEDShape, Upper: MaxGEDShape, Start: 1.5, Reciprocal: true}},
	New:              func(shape, _ float64) Parametric { return GED{shape} },
	NewDensity:       func() Density { return new(gedDensity) },
	Kinked:           true,
	MeanAbs:          func(shape Shape) float64 { return GED{1 / shape[0]}.moment(1) },
	Degenerate:       gedFitsSpike,
	TailFromKurtosis: gedShapeFromKurtosis,
}

// GED is the generalised error distribution with unit variance: f(x) ∝ exp(−|x/s|^Shape).
// It is normal at Shape 2, Laplace at 1, and has fatter tails the lower Shape is.
type GED struct{ Shape float64 }

func logGamma(x float64) float64 {
	value, _ := math.Lgamma(x)
	return value
}

// scale is s = √(Γ(1/Shape)/Γ(3/Shape)). |X/s|^Shape is gamma with shape 1/Shape.
func (g GED) scale() float64 { return math.Exp((logGamma(1/g.Shape) - logGamma(3/g.Shape)) / 2) }

// moment is E|X|^order.
func (g GED) moment(order float64) float64 {
	return math.Pow(g.scale(), order) * math.Exp(logGamma((order+1)/g.Shape)-logGamma(1/g.Shape))
}

// Risk implements Distribution.
func (g GED) Risk(level float64) (quantile, shortfall float64) {
	y := mathext.GammaIncRegCompInv(1/g.Shape, 2*(1-level))
	return g.scale() * math.Pow(y, 1/g.Shape), g.moment(1) * mathext.GammaIncRegComp(2/g.Shape, y) / (2 * (1 - level))
}

// Quantile is the inverse of CDF, for p in (0, 1).
func (g GED) Quantile(p float64) float64 {
	y := mathext.GammaIncRegCompInv(1/g.Shape, 2*min(p, 1-p))
	return math.Copysign(g.scale()*math.Pow(y, 1/g.Shape), p-0.5)
}

// CDF implements Distribution.
func (g GED) CDF(x float64) float64 {
	if x > 0 {
		return 1 - g.CDF(-x)
	}
	switch y := math.Pow(-x/g.scale(), g.Shape); {
	case math.IsNaN(y):
		return y
	case math.IsInf(y, 1):
		return 0
	default:
		return mathext.GammaIncRegComp(1/g.Shape, y) / 2
	}
}

// Survival implements Distribution.
func (g GED) Survival(x float64) float64 { return g.CDF(-x) }

// PDF returns the density at x.
func (g GED) PDF(x float64) float64 {
	s := g.scale()
	return math.Exp(-math.Pow(math.Abs(x)/s, g.Shape)-logGamma(1+1/g.Shape)) / (2 * s)
}

// Draw implements Distribution: a uniform on ±s G^(1/Shape), with G gamma of shape 1 + 1/Shape.
func (g GED) Draw(rng *rand.Rand) float64 {
	gamma := distuv.Gamma{Alpha: 1 + 1/g.Shape, Beta: 1, Src: rng}.Rand()
	return (2*rng.Float64() - 1) * g.scale() * math.Pow(gamma, 1/g.Shape)
}

// gedShapeFromKurtosis bisects the kurtosis, which falls as the shape rises.
func gedShapeFromKurtosis(excess float64) float64 {
	shape, _ := Bisect(MinGEDShape, MaxGEDShape, 40, func(shape float64) bool { return GED{shape}.moment(4) > 3+excess })
	return shape
}

// gedFitsSpike reports whether a peaked GED has fitted the exact zeros of stale
// prices at the cost of the tails.
func gedFitsSpike(shape Shape, points []Point) bool {
	g := GED{1 / shape[0]}
	if g.Shape > 1 {
		return false
	}
	high, _ := g.Risk(0.99)
	return MissesTails(points, -high, high)
}

// cusp is the |z| below which the likelihood rounds off the density's peak, whose
// curvature is infinite for a shape under 2, and its slope too under 1. That
// costs about 0.002 of log-likelihood in 1,000 days.
const cusp = 0.005

// rounded returns |z| and its first two derivatives, with a parabola in place of the cusp.
func rounded(z float64) (size, slope, curvature float64) {
	if size = math.Abs(z); size < cusp {
		return (z*z/cusp + cusp) / 2, z / cusp, 1 / cusp
	}
	return size, math.Copysign(1, z), 0
}

// gedDensity is the Density of GED. It writes ln f = level − eᵘ, with
// u = power × ln|z| + offset, where power is the shape and offset is −power × ln s.
type gedDensity struct {
	level, power, offset jet
	sum, byLog           float64 // Σ eᵘ, Σ eᵘ ln|z|
}

// largestExponent keeps eᵘ, and sums of it, finite.
const largestExponent = 600

// Score implements Density.
func (d *gedDensity) Score(shape Shape, points []Point) (float64, Shape) {
	inverse := jet{value: shape[0], slope: Shape{1, 0}}
	logScale := inverse.logGamma().plus(inverse.affine(3, 0).logGamma().affine(-1, 0)).affine(0.5, 0)
	d.power = inverse.inverse()
	d.offset = d.power.times(logScale).affine(-1, 0)
	d.level = logScale.plus(inverse.affine(1, 1).logGamma()).affine(-1, -math.Ln2)
	power, offset := d.power.value, d.offset.value
	var sum, byLog float64
	for i := range points {
		p := &points[i]
		size, slope, _ := rounded(p.Z)
		log := fastmath.Log(size)
		u := power*log + offset
		if !(size < math.MaxFloat64 && u < largestExponent) {
			return math.NaN(), Shape{}
		}
		term := fastmath.Exp(u)
		sum, byLog = sum+term, byLog+term*log
		p.Slope = -term * power * slope / size
	}
	d.sum, d.byLog = sum, byLog
	n := float64(len(points))
	return n*d.level.value - sum, Shape{n*d.level.slope[0] - d.power.slope[0]*byLog - d.offset.slope[0]*sum}
}

// Curvature implements Density.
func (d *gedDensity) Curvature(points []Point) (hessian [2]Shape) {
	power, offset := &d.power, &d.offset
	squares := 0.0
	for i := range points {
		p := &points[i]
		size, slope, curvature := rounded(p.Z)
		log := fastmath.Log(size)
		term, rate := fastmath.Exp(power.value*log+offset.value), slope/size
		byShape := power.slope[0]*log + offset.slope[0]
		squares += term * byShape * byShape
		p.Curvature = -term * power.value * ((power.value-1)*rate*rate + curvature/size)
		p.SlopeByShape = Shape{-term * rate * (power.slope[0] + power.value*byShape)}
	}
	hessian[0][0] = float64(len(points))*d.level.curvature[0] - squares - power.curvature[0]*d.byLog - offset.curvature[0]*d.sum
	return hessian
}
