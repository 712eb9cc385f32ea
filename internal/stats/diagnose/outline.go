package diagnose

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/stats/shock"
)

// A Distribution is all that Outline needs of one.
type Distribution interface{ CDF(x float64) float64 }

// A Sample is sorted values, as a Distribution.
type Sample []float64

// CDF returns the share of the values that are at most x.
func (s Sample) CDF(x float64) float64 { return shock.Empirical{Sorted: s}.CDF(x) }

// A Curve is a density to draw. Its points from Tail on lie beyond the VaR,
// which is in X twice: as the end of the body and as the start of the tail.
type Curve struct {
	X, Density []float64
	Tail       int
}

// Outline traces a distribution far enough to show a VaR and an ES, and reports
// whether it has any spread. The range is the same at all but the highest levels,
// so that the curve stands still while the level moves. Each height is the probability
// nearby under a triangular kernel, which also gives a sample a readable shape.
func Outline(d Distribution, valueAtRisk, shortfall float64) (Curve, bool) {
	const (
		points    = 120
		smoothing = 3     // the most steps to each side
		outermost = 0.001 // the probability left out at the near end, and about that at the far end
		labelRoom = 0.2   // of the range, kept clear beyond the ES for its label
	)
	from, to := quantile(d, outermost, valueAtRisk), quantile(d, 1-outermost, valueAtRisk)
	// A very fat tail would leave the body a spike.
	low, high := quantile(d, 0.05, valueAtRisk), quantile(d, 0.95, valueAtRisk)
	if body := high - low; body > 0 {
		from, to = max(from, low-0.6*body), min(to, high+1.5*body)
	}
	from, to = min(from, valueAtRisk), max(to, valueAtRisk)
	if shortfall > to {
		to = shortfall
	}
	if width := to - from; !(width > 1e-9*max(math.Abs(from), math.Abs(to))) || math.IsInf(width, 0) {
		return Curve{}, false
	}
	from = min(from, valueAtRisk-labelRoom*(to-from))
	to += labelRoom * (to - from)
	step := (to - from) / points
	c := Curve{X: floats.Span(make([]float64, points+1), from, to)}
	// Neighbouring points share their probabilities, each of which may take a search.
	probabilities := func(first float64, count int) []float64 {
		below := make([]float64, count+2*smoothing)
		for i := range below {
			below[i] = d.CDF(first + float64(i-smoothing)*step)
		}
		return below
	}
	height := func(below []float64) float64 {
		return (floats.Sum(below[smoothing+1:][:smoothing]) - floats.Sum(below[:smoothing])) / (smoothing * (smoothing + 1) * step)
	}
	below := probabilities(from, len(c.X))
	for i := range c.X {
		c.Density = append(c.Density, height(below[i:]))
	}
	c.Tail = sort.SearchFloat64s(c.X, valueAtRisk) + 1
	atVaR := height(probabilities(valueAtRisk, 1))
	c.X, c.Density = slices.Insert(c.X, c.Tail-1, valueAtRisk, valueAtRisk), slices.Insert(c.Density, c.Tail-1, atVaR, atVaR)
	return c, true
}

// quantile inverts the CDF by bisection, in a bracket that widens from a point of the right size.
func quantile(d Distribution, p, near float64) float64 {
	const doublings, halvings = 80, 40
	reach := max(math.Abs(near), 1e-12)
	for i := 0; i < doublings && (d.CDF(near-reach) >= p || d.CDF(near+reach) < p); i++ {
		reach *= 2
	}
	_, x := shock.Bisect(near-reach, near+reach, halvings, func(x float64) bool { return d.CDF(x) < p })
	return x
}
