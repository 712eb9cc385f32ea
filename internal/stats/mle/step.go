package mle

import "math"

// A stepper maximises the damped quadratic model of the objective,
// g·d + ½ d′(H − damping × diag(scale))d, over the steps d that stay in the region.
type stepper struct {
	activeSet
	hessian, scale []float64
	damping        float64

	target, step         []float64 // x + d and d
	slope, move, product []float64
	reduced, solution    []float64
	freeIndexes          []int
}

func newStepper(region Region) stepper {
	n := len(region.Lower)
	vector := func() []float64 { return make([]float64, n) }
	return stepper{
		activeSet: activeSet{region, n, make([]float64, n*n), make([]int, n)}, hessian: make([]float64, n*n),
		scale: vector(), target: vector(), step: vector(), slope: vector(), move: vector(), product: vector(),
		reduced: make([]float64, n*n), solution: vector(), freeIndexes: make([]int, 0, n),
	}
}

// plan sets target and step, raising the damping until the model has a maximum,
// and returns the gain that the undamped model predicts: NaN if there is none.
func (s *stepper) plan(x, gradient []float64) float64 {
	for !s.solve(x, gradient) {
		if s.damping = max(4*s.damping, 1e-5); s.damping > 1e12 {
			return math.NaN()
		}
	}
	s.Region.clamp(s.target)
	for i := range x {
		s.step[i] = s.target[i] - x[i]
	}
	return dot(gradient, s.step) + s.curvature()/2
}

// curvature is d′Hd.
func (s *stepper) curvature() float64 { return quadratic(s.hessian, s.step) }

// shorten raises the damping so that the next step is a fraction of the last.
func (s *stepper) shorten() {
	length := 0.0
	for i, d := range s.step {
		length += s.scale[i] * d * d
	}
	s.damping = 3*s.damping + 1.5*math.Abs(s.curvature())/length
}

// solve is the primal active-set method. It fails if the model is not concave
// under an active set that it visits.
func (s *stepper) solve(x, gradient []float64) bool {
	copy(s.target, x)
	copy(s.slope, gradient)
	s.moveTo(x, slackTolerance)
	for range 4 * s.n {
		if !s.newtonMove() {
			return false
		}
		share, stop := s.reach(s.target, s.move)
		addScaled(s.target, share, s.move)
		s.multiply(s.move)
		addScaled(s.slope, share, s.product)
		if stop != free {
			s.hold(stop)
		} else if !s.release(s.slope) {
			break
		}
	}
	return true
}

// newtonMove sets move to the way to the model's maximum under the active set.
func (s *stepper) newtonMove() bool {
	s.freeIndexes = s.freeIndexes[:0]
	for j, holder := range s.heldBy {
		if holder == free {
			s.freeIndexes = append(s.freeIndexes, j)
		}
	}
	m := len(s.freeIndexes)
	for a, j := range s.freeIndexes {
		s.multiply(s.direction(j))
		for b, k := range s.freeIndexes[:a+1] {
			s.reduced[a*m+b] = -dot(s.direction(k), s.product)
		}
		s.solution[a] = dot(s.direction(j), s.slope)
	}
	if !solvePositive(s.reduced, s.solution[:m]) {
		return false
	}
	clear(s.move)
	for a, j := range s.freeIndexes {
		addScaled(s.move, s.solution[a], s.direction(j))
	}
	return true
}

// multiply sets product to the damped Hessian times v.
func (s *stepper) multiply(v []float64) {
	clear(s.product)
	for i, value := range v {
		if value != 0 {
			addScaled(s.product, value, row(s.hessian, i, s.n))
			s.product[i] -= (s.damping + 1e-11) * s.scale[i] * value
		}
	}
}

// solvePositive overwrites b with A⁻¹b, and the lower triangle of A with its
// Cholesky factor. It fails unless A is positive definite.
func solvePositive(a, b []float64) bool {
	n := len(b)
	for i := range n {
		current := row(a, i, n)
		for j := range i {
			current[j] = (current[j] - dot(current[:j], a[j*n:])) / a[j*n+j]
		}
		pivot := current[i] - dot(current[:i], current)
		if !(pivot > 0) {
			return false
		}
		current[i] = math.Sqrt(pivot)
		b[i] = (b[i] - dot(current[:i], b)) / current[i]
	}
	for i := n - 1; i >= 0; i-- {
		b[i] /= a[i*n+i]
		addScaled(b[:i], -b[i], a[i*n:])
	}
	return true
}
