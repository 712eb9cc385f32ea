package mle

import "math"

// slackTolerance is how near a point must be to a limit to count as on it.
const slackTolerance = 1e-11

// A Limit is the inequality Weights·x ≤ Max.
type Limit struct {
	Weights []float64
	Max     float64
}

// A Region is a box, further cut by limits on several parameters at once.
type Region struct {
	Lower, Upper []float64
	Limits       []Limit
}

// Hold fixes x, and the region, at those of the leading stated values that are not NaN. It reports whether all are.
func (r *Region) Hold(x []float64, stated ...float64) (all bool) {
	all = len(stated) == len(x)
	for i, value := range stated {
		if math.IsNaN(value) {
			all = false
		} else {
			x[i], r.Lower[i], r.Upper[i] = value, value, value
		}
	}
	return all
}

// Enter moves x into the region, by projecting it on each limit that it breaks, again and again. If the region is
// empty, x ends in the box and near the limits. It reports whether x broke any.
func (r *Region) Enter(x []float64) bool {
	for round := range 200 {
		moved := false
		for _, limit := range r.Limits {
			excess, length := dot(limit.Weights, x)-limit.Max, dot(limit.Weights, limit.Weights)
			if excess > 0 && length > 1e-12 {
				addScaled(x, -excess/length, limit.Weights)
				moved = true
			}
		}
		r.clamp(x)
		if !moved {
			return round > 0
		}
	}
	return true
}

// Constraints are numbered: the lower bounds, the upper bounds, the limits.
func (r *Region) constraints() int { return 2*len(r.Lower) + len(r.Limits) }

// slack is the room that constraint c leaves at x.
func (r *Region) slack(c int, x []float64) float64 {
	n := len(x)
	switch {
	case c < n:
		return x[c] - r.Lower[c]
	case c < 2*n:
		return r.Upper[c-n] - x[c-n]
	}
	return r.Limits[c-2*n].Max - dot(r.Limits[c-2*n].Weights, x)
}

// rate is how fast a move along direction uses up the slack of constraint c.
func (r *Region) rate(c int, direction []float64) float64 {
	n := len(direction)
	switch {
	case c < n:
		return -direction[c]
	case c < 2*n:
		return direction[c-n]
	}
	return dot(r.Limits[c-2*n].Weights, direction)
}

// clamp moves x into the box, and exactly onto a bound that it all but touches.
func (r *Region) clamp(x []float64) {
	for i, value := range x {
		if value < r.Lower[i]+slackTolerance {
			x[i] = r.Lower[i]
		} else if value > r.Upper[i]-slackTolerance {
			x[i] = r.Upper[i]
		}
	}
}

// The vector helpers below stand in for gonum's, whose checks and calls cost
// more than the arithmetic at these sizes.

func dot(a, b []float64) float64 {
	b = b[:len(a)]
	sum := 0.0
	for i, value := range a {
		sum += value * b[i]
	}
	return sum
}

func addScaled(dst []float64, factor float64, src []float64) {
	src = src[:len(dst)]
	for i, value := range src {
		dst[i] += factor * value
	}
}

func row(matrix []float64, i, n int) []float64 { return matrix[i*n : i*n+n] }

// quadratic is v′Mv.
func quadratic(matrix, v []float64) float64 {
	sum := 0.0
	for i, weight := range v {
		sum += weight * dot(row(matrix, i, len(v)), v)
	}
	return sum
}
