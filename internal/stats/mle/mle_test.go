package mle

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// surface is an Objective of two parameters that counts its Hessians.
type surface struct {
	at       func(x, y float64) (value float64, gradient [2]float64, hessian [4]float64)
	hessians int
}

func (s *surface) Evaluate(x, gradient []float64) float64 {
	value, slopes, _ := s.at(x[0], x[1])
	copy(gradient, slopes[:])
	return value
}

func (s *surface) Hessian(x, hessian []float64) {
	_, _, curvatures := s.at(x[0], x[1])
	copy(hessian, curvatures[:])
	s.hessians++
}

// dome is −(x − a)² − (y − b)².
func dome(a, b float64) *surface {
	return &surface{at: func(x, y float64) (float64, [2]float64, [4]float64) {
		return -(x-a)*(x-a) - (y-b)*(y-b), [2]float64{2 * (a - x), 2 * (b - y)}, [4]float64{-2, 0, 0, -2}
	}}
}

func rosenbrock(x, y float64) (float64, [2]float64, [4]float64) {
	d := y - x*x
	return -100*d*d - (1-x)*(1-x), [2]float64{400*x*d + 2*(1-x), -200 * d}, [4]float64{400*d - 800*x*x - 2, 400 * x, 400 * x, -200}
}

func saddle(x, y float64) (float64, [2]float64, [4]float64) {
	return x*x - (y-0.25)*(y-0.25), [2]float64{2 * x, 0.5 - 2*y}, [4]float64{2, 0, 0, -2}
}

func kinked(x, y float64) (float64, [2]float64, [4]float64) {
	return -0.1*math.Abs(x) - (x-0.01)*(x-0.01) - (y-1)*(y-1), [2]float64{-math.Copysign(0.1, x) - 2*(x-0.01), 2 * (1 - y)}, [4]float64{-2, 0, 0, -2}
}

// walled is ln x − x − y², which is undefined where a Newton step from x = 4 lands.
func walled(x, y float64) (float64, [2]float64, [4]float64) {
	return math.Log(x) - x - y*y, [2]float64{1/x - 1, -2 * y}, [4]float64{-1 / (x * x), 0, 0, -2}
}

var (
	open     = Region{Lower: []float64{-9, -9}, Upper: []float64{9, 9}}
	square   = Region{Lower: []float64{0, 0}, Upper: []float64{1, 1}}
	triangle = Region{square.Lower, square.Upper, []Limit{{[]float64{1, 1}, 1}}}
)

func TestMaximize(t *testing.T) {
	for name, c := range map[string]struct {
		f           *surface
		region      Region
		start, want []float64
	}{
		"curved valley":       {&surface{at: rosenbrock}, open, []float64{-1.2, 1}, []float64{1, 1}},
		"off a corner":        {dome(0.2, 0.3), triangle, []float64{1, 0}, []float64{0.2, 0.3}},
		"onto a bound":        {dome(-1, 0.3), triangle, []float64{0.4, 0.4}, []float64{0, 0.3}},
		"onto a limit":        {dome(1, 0.6), triangle, []float64{0, 0}, []float64{0.7, 0.3}},
		"three limits meet":   {dome(3, 0.5), triangle, []float64{0, 1}, []float64{1, 0}},
		"convex to its bound": {&surface{at: saddle}, square, []float64{0.1, 0.9}, []float64{1, 0.25}},
		"onto a kink":         {&surface{at: kinked}, open, []float64{0.5, 0}, []float64{0, 1}},
		"back from a wall":    {&surface{at: walled}, open, []float64{4, 1}, []float64{1, 0}},
	} {
		x := slices.Clone(c.start)
		result := NewMaximizer(c.region).Maximize(c.f, x, 1e-10)
		want, _, _ := c.f.at(c.want[0], c.want[1])
		if !result.Converged || !floats.EqualApprox(x, c.want, 1e-5) || math.Abs(result.Value-want) > 1e-8 {
			t.Errorf("%s: %+v at %v, want %v at %v", name, result, x, want, c.want)
		}
	}
}

func TestAFailedSearchSaysSo(t *testing.T) {
	m := NewMaximizer(open)
	if m.Maximize(&surface{at: walled}, []float64{-1, 0}, 1e-10).Converged {
		t.Error("converged from an undefined start")
	}
	m.Abandon = func(float64) bool { return true }
	if m.Maximize(&surface{at: rosenbrock}, []float64{-1.2, 1}, 1e-10).Converged {
		t.Error("converged though abandoned")
	}
}

func TestResumeReusesTheHessian(t *testing.T) {
	m, x, memory := NewMaximizer(open), []float64{0, 0}, new(Memory)
	m.Resume(dome(1, 1), x, 1e-10, math.NaN(), memory)
	moved := dome(1.01, 1)
	m.Resume(moved, x, 1e-10, math.NaN(), memory)
	if moved.hessians != 0 || !floats.EqualApprox(x, []float64{1.01, 1}, 1e-9) {
		t.Errorf("reached %v with %d new Hessians, want (1.01, 1) with none", x, moved.hessians)
	}
}

func TestStandardErrors(t *testing.T) {
	hessian, outer := []float64{-4, 0, 0, -1}, []float64{16, 0, 0, 4}
	withSum := func(x []float64) []float64 { return []float64{x[0], x[1], x[0] + x[1]} }
	for name, c := range map[string]struct{ x, want []float64 }{
		"inside":     {[]float64{0.2, 0.2}, []float64{0.5, 1, math.Sqrt(1.25)}},
		"on a bound": {[]float64{0, 0.2}, []float64{0, 1, 1}},
		"on a limit": {[]float64{0.5, 0.5}, []float64{math.Sqrt(0.2), math.Sqrt(0.2), 0}},
	} {
		plain, robust, ok := StandardErrors(triangle, c.x, hessian, outer, withSum)
		floats.Scale(0.5, robust) // the scores vary twice as much as the Hessian implies
		if !ok || !floats.EqualApprox(plain, c.want, 1e-8) || !floats.EqualApprox(robust, c.want, 1e-8) {
			t.Errorf("%s: %v and twice %v, want %v", name, plain, robust, c.want)
		}
	}
	if _, _, ok := StandardErrors(triangle, []float64{0.2, 0.2}, []float64{1, 0, 0, -1}, outer, withSum); ok {
		t.Error("a saddle has standard errors")
	}
}

func TestARoughSearchStopsOnceTheGoalIsOutOfReach(t *testing.T) {
	region := Region{Lower: []float64{-5, -5}, Upper: []float64{5, 5}}
	left := func(goal float64) float64 {
		x := []float64{0.5, 0.25}
		if !NewMaximizer(region).Resume(&surface{at: rosenbrock}, x, 1e-9, goal, nil).Converged {
			t.Fatalf("no end with the goal %v", goal)
		}
		return math.Hypot(x[0]-1, x[1]-1)
	}
	if reachable, beyond := left(-0.2), left(10); reachable > 1e-4 || beyond < 0.1 {
		t.Errorf("ended %v from the maximum with a goal below it, and %v with one far above", reachable, beyond)
	}
}
