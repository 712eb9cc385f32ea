package caviar

import (
	"math"
	"slices"
)

// A vector holds an intercept and two slopes.
type vector [3]float64

func (v *vector) dot(w *vector) float64 { return v[0]*w[0] + v[1]*w[1] + v[2]*w[2] }

func (v *vector) cross(w *vector) vector {
	return vector{v[1]*w[2] - v[2]*w[1], v[2]*w[0] - v[0]*w[2], v[0]*w[1] - v[1]*w[0]}
}

// A hinge is the term max(y − a·b, 0) of a loss in b.
type hinge struct {
	a vector
	y float64
}

// A basis names the three hinges that are at their kink at a vertex.
type basis [3]int

// A crossing is where a step along an edge passes the kink of a hinge, and how
// much steeper the loss gets there.
type crossing struct {
	hinge      int
	step, rise float64
}

// A simplex minimises cost·b + Σ max(y − a·b, 0) exactly, by walking down the
// edges between vertices as Barrodale and Roberts do. With cost = (1 − level) Σ a
// that is a quantile regression of y on a, and a steep hinge is a bound on b.
type simplex struct {
	cost vector
	// The last three hinges are linearly independent.
	hinges    []hinge
	crossings []crossing
}

const (
	// mostPivots only stops a cycle that rounding has made: a descent from afar takes about ten.
	mostPivots = 60
	// flatSlope is the slope along an edge that counts as none.
	flatSlope = 1e-11
)

// lastThree is a basis that is never singular.
func (s *simplex) lastThree() basis {
	n := len(s.hinges)
	return basis{n - 3, n - 2, n - 1}
}

// minimise descends from a vertex, and returns the lowest one with its basis.
func (s *simplex) minimise(at basis) (vector, basis) {
	for pivot := 0; ; pivot++ {
		b, edges, regular := s.vertex(at)
		if !regular {
			at = s.lastThree()
			b, edges, _ = s.vertex(at)
		}
		gradient := s.gradient(b, at)
		leaving, sign, steepest := -1, 0.0, -flatSlope
		for k := range edges {
			// Going forward frees hinge k on its flat side, going back on its sloping side.
			forward := gradient.dot(&edges[k])
			if forward < steepest {
				leaving, sign, steepest = k, 1, forward
			}
			if back := 1 - forward; back < steepest {
				leaving, sign, steepest = k, -1, back
			}
		}
		if leaving < 0 || pivot == mostPivots {
			return b, at
		}
		edge := edges[leaving]
		entering := s.lowestOnEdge(b, vector{sign * edge[0], sign * edge[1], sign * edge[2]}, -steepest, at)
		if entering < 0 {
			return b, at
		}
		at[leaving] = entering
	}
}

// vertex returns the b at which a basis meets, and the edges that leave it:
// edge k raises a·b by one for hinge k and holds the other two.
func (s *simplex) vertex(at basis) (b vector, edges [3]vector, regular bool) {
	const leastVolume = 1e-12 // of the three rows, each scaled to unit length
	p, q, r := &s.hinges[at[0]], &s.hinges[at[1]], &s.hinges[at[2]]
	edges = [3]vector{q.a.cross(&r.a), r.a.cross(&p.a), p.a.cross(&q.a)}
	determinant := p.a.dot(&edges[0])
	for j := range b {
		for k := range edges {
			edges[k][j] /= determinant
		}
		b[j] = p.y*edges[0][j] + q.y*edges[1][j] + r.y*edges[2][j]
	}
	return b, edges, math.Abs(determinant) > leastVolume*math.Sqrt(p.a.dot(&p.a)*q.a.dot(&q.a)*r.a.dot(&r.a))
}

// gradient is that of the loss without the hinges of the basis.
func (s *simplex) gradient(b vector, at basis) vector {
	b0, b1, b2 := b[0], b[1], b[2]
	gradient, hinges := s.cost, s.hinges
	for i := range hinges {
		if h := &hinges[i]; h.y > h.a[0]*b0+h.a[1]*b1+h.a[2]*b2 && i != at[0] && i != at[1] && i != at[2] {
			gradient[0] -= h.a[0]
			gradient[1] -= h.a[1]
			gradient[2] -= h.a[2]
		}
	}
	return gradient
}

// lowestOnEdge returns the hinge at whose kink the loss, which leaves b falling
// at the given rate, stops falling; or −1 if there is none. It keeps only the
// nearest crossings that together undo the fall, so most hinges cost one comparison.
func (s *simplex) lowestOnEdge(b, edge vector, fall float64, at basis) int {
	b0, b1, b2, e0, e1, e2 := b[0], b[1], b[2], edge[0], edge[1], edge[2]
	nearest, hinges := s.crossings[:0], s.hinges
	reach, rise := 1e100, 0.0
	// Backwards, since the bounds at the end limit the reach at once.
	for i := len(hinges) - 1; i >= 0; i-- {
		h := &hinges[i]
		gap := h.y - (h.a[0]*b0 + h.a[1]*b1 + h.a[2]*b2)
		rate := h.a[0]*e0 + h.a[1]*e1 + h.a[2]*e2
		if (gap > 0) == (gap > reach*rate) || i == at[0] || i == at[1] || i == at[2] {
			continue
		}
		found := crossing{i, gap / rate, math.Abs(rate)}
		place := len(nearest)
		for place > 0 && nearest[place-1].step > found.step {
			place--
		}
		nearest = slices.Insert(nearest, place, found)
		rise += found.rise
		for last := len(nearest) - 1; last > 0 && rise-nearest[last].rise >= fall; last-- {
			rise -= nearest[last].rise
			nearest = nearest[:last]
		}
		if rise >= fall {
			reach = nearest[len(nearest)-1].step
		}
	}
	if s.crossings = nearest; rise < fall {
		return -1
	}
	return nearest[len(nearest)-1].hinge
}
