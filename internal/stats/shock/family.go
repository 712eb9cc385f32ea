package shock

import (
	"math"

	"varlab/internal/base/list"
)

// A Shape is a Family's parameters in the coordinates in which they are
// estimated, such as (1/ν, skew). The likelihood is far closer to a parabola in
// 1/ν than in ν.
type Shape = [2]float64

// A Parameter is one of a Family's, in its published form.
type Parameter struct {
	Name         string
	Lower, Upper float64 // the range in which it is estimated
	Start        float64 // a typical value
	Reciprocal   bool    // a Shape holds 1 over it
	Odd          bool    // it changes sign in the mirror image, as a skew does
}

// Coordinate returns what a Shape holds for a value.
func (p Parameter) Coordinate(value float64) float64 {
	if p.Reciprocal {
		return 1 / value
	}
	return value
}

// Value is the inverse of Coordinate, kept in range against rounding.
func (p Parameter) Value(coordinate float64) float64 {
	return min(max(p.Coordinate(coordinate), p.Lower), p.Upper)
}

// Bounds returns the range of the coordinate.
func (p Parameter) Bounds() (lower, upper float64) {
	a, b := p.Coordinate(p.Lower), p.Coordinate(p.Upper)
	return min(a, b), max(a, b)
}

// A Parametric distribution is a member of a Family. It is a plain value, so two that are == are the same.
type Parametric interface {
	Distribution
	PDF(x float64) float64
}

// A Family is a parametric shock of zero mean and unit variance, with all that a
// likelihood needs of it.
type Family struct {
	// Parameters are at most two. The first is the tail parameter, which is
	// positive, and which a user may give instead of having it estimated.
	Parameters []Parameter
	// New returns the member with the published parameters; one that it lacks is 0.
	New        func(tail, skew float64) Parametric
	NewDensity func() Density
	// Kinked says that the density may have a cusp at zero.
	Kinked bool
	// MeanAbs returns E|X|.
	MeanAbs func(Shape) float64
	// TailIndex returns the order from which moments are infinite. It is nil if none is.
	TailIndex func(Shape) float64
	// Degenerate reports whether a fitted shape describes a spike in the residuals,
	// such as stale prices make, at the cost of their tails.
	Degenerate func(Shape, []Point) bool
	// TailFromKurtosis returns the tail parameter, within its range, of the
	// symmetric member with an excess kurtosis. It stands in for a failed fit.
	TailFromKurtosis func(excess float64) float64
}

// Names lists the parameters.
func (f *Family) Names() []string {
	return list.Mapped(f.Parameters, func(p Parameter) string { return p.Name })
}

// Distribution returns that of sign × return, where params describe the return.
func (f *Family) Distribution(params []float64, sign float64) Parametric {
	var values [2]float64
	for i, p := range f.Parameters {
		if values[i] = params[i]; p.Odd {
			values[i] *= sign
		}
	}
	return f.New(values[0], values[1])
}

// Member returns the distribution with a shape.
func (f *Family) Member(shape Shape) Parametric {
	for i, p := range f.Parameters {
		shape[i] = p.Coordinate(shape[i])
	}
	return f.New(shape[0], shape[1])
}

// PowerMoments returns E[|X|^power; X > 0] and E[|X|^power; X < 0], by the
// trapezoidal rule in ln|x|. They are +Inf where the tails are too fat.
func (f *Family) PowerMoments(shape Shape, power float64) (above, below float64) {
	if f.TailIndex != nil && power >= f.TailIndex(shape) {
		return math.Inf(1), math.Inf(1)
	}
	const step = 0.05
	member := f.Member(shape)
	for logX := -15.0; logX < 80; logX += step {
		weight, x := step*math.Exp((power+1)*logX), math.Exp(logX)
		above, below = above+weight*member.PDF(x), below+weight*member.PDF(-x)
	}
	return above, below
}

// ExcessKurtosis is that of the points about zero.
func ExcessKurtosis(points []Point) float64 {
	var second, fourth float64
	for _, p := range points {
		second += p.Z * p.Z
		fourth += p.Z * p.Z * p.Z * p.Z
	}
	return float64(len(points))*fourth/(second*second) - 3
}

// MissesTails reports whether over 6% of the points, and over 8 of them, lie outside low and high. Those are a
// distribution's 1% and 99% quantiles, so 2% are expected.
func MissesTails(points []Point, low, high float64) bool {
	outside := 0
	for i := range points {
		if z := points[i].Z; z < low || z > high {
			outside++
		}
	}
	return outside > max(8, len(points)*6/100)
}
