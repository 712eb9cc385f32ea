package shock

import (
	"math"

	"varlab/internal/stats/fastmath"
)

// A jet is a function of the Shape with its first and second derivatives,
// carried through arithmetic by the chain rule.
type jet struct {
	value     float64
	slope     Shape
	curvature [3]float64 // the derivative by parameters i and j is at i + j
}

// through applies a function whose value and derivatives at a.value are given.
func (a jet) through(value, slope, curvature float64) jet {
	return jet{value, Shape{slope * a.slope[0], slope * a.slope[1]}, [3]float64{
		slope*a.curvature[0] + curvature*a.slope[0]*a.slope[0],
		slope*a.curvature[1] + curvature*a.slope[0]*a.slope[1],
		slope*a.curvature[2] + curvature*a.slope[1]*a.slope[1],
	}}
}

func (a jet) plus(b jet) jet {
	return jet{a.value + b.value, Shape{a.slope[0] + b.slope[0], a.slope[1] + b.slope[1]},
		[3]float64{a.curvature[0] + b.curvature[0], a.curvature[1] + b.curvature[1], a.curvature[2] + b.curvature[2]}}
}

func (a jet) times(b jet) jet {
	return jet{a.value * b.value,
		Shape{a.value*b.slope[0] + b.value*a.slope[0], a.value*b.slope[1] + b.value*a.slope[1]},
		[3]float64{
			a.value*b.curvature[0] + b.value*a.curvature[0] + 2*a.slope[0]*b.slope[0],
			a.value*b.curvature[1] + b.value*a.curvature[1] + a.slope[0]*b.slope[1] + a.slope[1]*b.slope[0],
			a.value*b.curvature[2] + b.value*a.curvature[2] + 2*a.slope[1]*b.slope[1],
		}}
}

func (a jet) affine(factor, offset float64) jet {
	return a.through(factor*a.value+offset, factor, 0)
}

func (a jet) inverse() jet {
	r := 1 / a.value
	return a.through(r, -r*r, 2*r*r*r)
}

func (a jet) sqrt() jet {
	root := math.Sqrt(a.value)
	return a.through(root, 0.5/root, -0.25/(root*a.value))
}

func (a jet) exp() jet {
	e := math.Exp(a.value)
	return a.through(e, e, e)
}

func (a jet) log() jet { return a.through(math.Log(a.value), 1/a.value, -1/(a.value*a.value)) }

func (a jet) logGamma() jet { return a.through(fastmath.LogGamma(a.value)) }
