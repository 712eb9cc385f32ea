package shock

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/list"
	"varlab/internal/stats/fastmath"
	"varlab/internal/stats/mle"
)

// LocatedStudent is Location + Scale × T, where T is the t of the tables, with variance ν/(ν − 2).
type LocatedStudent struct{ Location, Scale, Nu float64 }

// deviation is the standard deviation.
func (s LocatedStudent) deviation() float64 { return s.Scale * math.Sqrt(s.Nu/(s.Nu-2)) }

func (s LocatedStudent) standardise(x float64) float64 { return (x - s.Location) / s.deviation() }

// Risk implements Distribution.
func (s LocatedStudent) Risk(level float64) (quantile, shortfall float64) {
	quantile, shortfall = Student{s.Nu}.Risk(level)
	return s.Location + s.deviation()*quantile, s.Location + s.deviation()*shortfall
}

// CDF implements Distribution.
func (s LocatedStudent) CDF(x float64) float64 { return Student{s.Nu}.CDF(s.standardise(x)) }

// Survival implements Distribution.
func (s LocatedStudent) Survival(x float64) float64 { return Student{s.Nu}.Survival(s.standardise(x)) }

// PDF returns the density at x.
func (s LocatedStudent) PDF(x float64) float64 {
	return Student{s.Nu}.PDF(s.standardise(x)) / s.deviation()
}

// Draw implements Distribution.
func (s LocatedStudent) Draw(rng *rand.Rand) float64 {
	return s.Location + s.deviation()*Student{s.Nu}.Draw(rng)
}

// locatedLikelihood takes the coordinates that LocatedStudent.coordinates gives.
var locatedLikelihood mle.Likelihood = func(x, data []float64) float64 {
	location, nu, product := x[0], 1/x[2], fastmath.One()
	weight := math.Exp(-2*x[1]) / nu
	for _, value := range data {
		product = product.Times(1 + weight*(value-location)*(value-location))
	}
	level := logGamma((nu+1)/2) - logGamma(nu/2) - math.Log(math.Pi*nu)/2 - x[1]
	return float64(len(data))*level - (nu+1)/2*product.Log()
}

// LogLikelihood returns that of independent values z.
func (s LocatedStudent) LogLikelihood(z []float64) float64 {
	return locatedLikelihood(s.coordinates(), z)
}

// coordinates are those in which the likelihood is nearest to a parabola.
func (s LocatedStudent) coordinates() []float64 {
	return []float64{s.Location, math.Log(s.Scale), 1 / s.Nu}
}

func locatedParams(x []float64) []float64 {
	return []float64{x[0], math.Exp(x[1]), degreesOfFreedom.Value(x[2])}
}

// region holds x at the fields of s that are not NaN.
func (s LocatedStudent) region(x []float64) (region mle.Region, allHeld bool) {
	region = mle.Region{Lower: []float64{-1e6, -14, 1.0 / MaxNu}, Upper: []float64{1e6, 14, 1 / MinNu}}
	return region, region.Hold(x, s.coordinates()...)
}

// Fit estimates the fields of s that are NaN by maximum likelihood, from values z of order one. If that fails, or
// describes a spike such as stale prices make, it reports false and returns the t with the moments of z.
func (s LocatedStudent) Fit(z []float64) (LocatedStudent, bool) {
	mean, deviation := stat.MeanStdDev(z, nil)
	points := list.Mapped(z, func(value float64) Point { return Point{Z: value - mean} })
	nu := nuFromKurtosis(ExcessKurtosis(points))
	x := LocatedStudent{mean, max(deviation, 1e-6) * math.Sqrt((nu-2)/nu), nu}.coordinates()
	region, allHeld := s.region(x)
	if allHeld {
		return s, true
	}
	at := func() LocatedStudent {
		p := locatedParams(x)
		return LocatedStudent{p[0], p[1], p[2]}
	}
	byMoments := at()
	if !(deviation > 0) || !locatedLikelihood.Maximize(region, x, z) {
		return byMoments, false
	}
	fitted := at()
	reach, centre := fitted.deviation()*Student{fitted.Nu}.Quantile(0.99), fitted.Location-mean
	if math.IsNaN(s.Scale) && math.IsNaN(s.Nu) && MissesTails(points, centre-reach, centre+reach) {
		return byMoments, false
	}
	return fitted, true
}

// StdErrors returns those of the location, the scale and ν that s.Fit(z) gave, as Family.StdErrors does.
func (s LocatedStudent) StdErrors(fitted LocatedStudent, z []float64) (plain, robust []float64) {
	x := fitted.coordinates()
	region, _ := s.region(x)
	return locatedLikelihood.StandardErrors(region, x, z, locatedParams)
}
