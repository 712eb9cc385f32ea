package shock

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func TestStudentMatchesGonum(t *testing.T) {
	for _, nu := range []float64{MinNu, 2.5, 4, 7.3, 30, MaxNu} {
		ours, theirs := Student{nu}, distuv.StudentsT{Sigma: math.Sqrt((nu - 2) / nu), Nu: nu}
		for _, p := range []float64{1e-12, 1e-5, 0.01, 0.2, 0.45, 0.5, 0.7, 0.975, 0.9999} {
			x, name := ours.Quantile(p), fmt.Sprintf("ν = %v, p = %v: ", nu, p)
			wantClose(t, name+"CDF at the quantile over p", theirs.CDF(x)/p, 1, 1e-10)
			wantClose(t, name+"ratio of densities", ours.PDF(x)/theirs.Prob(x), 1, 1e-11)
		}
	}
}

func TestSkewTIsStandardised(t *testing.T) {
	for _, s := range []SkewT{{6, 0}, {6, 0.5}, {9, -0.3}} {
		const step = 0.002
		var mass, mean, variance, meanAbs float64
		for u := -8 + step/2; u < 8; u += step {
			x := math.Sinh(u)
			weight := s.PDF(x) * math.Cosh(u) * step
			mass, mean, variance, meanAbs = mass+weight, mean+weight*x, variance+weight*x*x, meanAbs+weight*math.Abs(x)
		}
		wantClose(t, "mass", mass, 1, 1e-7)
		wantClose(t, "1 + mean", 1+mean, 1, 1e-7)
		wantClose(t, "variance", variance, 1, 1e-7)
		wantClose(t, "E|X|", s.MeanAbs(), meanAbs, 1e-6)
		for _, p := range []float64{0.001, 0.3, 0.6, 0.99} {
			wantClose(t, "CDF at the quantile", s.CDF(s.Quantile(p)), p, 1e-12)
			wantClose(t, "mirror image", SkewT{s.Nu, -s.Skew}.Quantile(1-p), -s.Quantile(p), 1e-10)
		}
	}
}

func drawsOf(s SkewT, n int) []float64 {
	rng, draw, z := seeded(5), s.Sampler(), make([]float64, n)
	for i := range z {
		z[i] = draw(rng)
	}
	return z
}

func TestFitsRecoverTheShape(t *testing.T) {
	student, ok := fitStudent(drawsOf(SkewT{Nu: 5}, 20000), Student{})
	if !ok || math.Abs(student.Nu-5) > 0.3 {
		t.Errorf("t: %v, %v, want ν near 5", student, ok)
	}
	z := drawsOf(SkewT{6, -0.3}, 20000)
	cold, ok := fitSkewT(z, SkewT{}, false)
	if !ok || math.Abs(cold.Nu-6) > 0.5 || math.Abs(cold.Skew+0.3) > 0.03 {
		t.Errorf("skewed t: %v, %v, want near {6 -0.3}", cold, ok)
	}
	warm, _ := fitSkewT(z, SkewT{MaxNu, 0.9}, false)
	wantClose(t, "ν from a far start", warm.Nu, cold.Nu, 1e-4)
	if held, ok := fitSkewT(z, SkewT{Nu: 7}, true); !ok || held.Nu != 7 || math.Abs(held.Skew+0.3) > 0.03 {
		t.Errorf("ν held: %v, %v, want ν = 7 and a skew near -0.3", held, ok)
	}
}

func TestThinTailsEndOnTheBound(t *testing.T) {
	if s, ok := fitStudent([]float64{-1, 1, -1, 1, -1, 1}, Student{}); !ok || s.Nu != MaxNu {
		t.Errorf("got %v, %v, want ν = %v", s, ok, MaxNu)
	}
}

func TestStalePricesDoNotShrinkTheQuantile(t *testing.T) {
	rng, z := seeded(6), make([]float64, 500)
	for i := range 200 {
		z[i] = rng.NormFloat64() / math.Sqrt(0.4)
	}
	if s, ok := fitStudent(z, Student{}); ok || s.Quantile(0.99) < 2.4 {
		t.Errorf("got %v, %v, want a reported failure and a usable ν", s, ok)
	}
}

func TestSkewTDensityDerivatives(t *testing.T) {
	const step = 1e-5
	shape, z := Shape{0.15, -0.2}, drawsOf(SkewT{6, 0}, 20)
	density := new(SkewTDensity)
	score := func(shape Shape, shift float64) (float64, Shape, []Point) {
		points := make([]Point, len(z))
		for i := range z {
			points[i].Z = z[i] + shift
		}
		value, gradient := density.Score(shape, points)
		return value, gradient, points
	}
	near := func(name string, got, above, below float64) {
		t.Helper()
		if want := (above - below) / (2 * step); !(math.Abs(got-want) < 1e-6*(1+math.Abs(want))) {
			t.Errorf("%s = %v, want %v", name, got, want)
		}
	}
	_, gradient, points := score(shape, 0)
	hessian := density.Curvature(points)
	for i := range shape {
		up, down := shape, shape
		up[i], down[i] = shape[i]+step, shape[i]-step
		above, aboveSlopes, abovePoints := score(up, 0)
		below, belowSlopes, belowPoints := score(down, 0)
		near("gradient", gradient[i], above, below)
		near("Hessian by 1/ν", hessian[i][0], aboveSlopes[0], belowSlopes[0])
		near("Hessian by skew", hessian[i][1], aboveSlopes[1], belowSlopes[1])
		near("SlopeByShape", points[0].SlopeByShape[i], abovePoints[0].Slope, belowPoints[0].Slope)
	}
	_, _, right := score(shape, step)
	_, _, left := score(shape, -step)
	s := SkewT{1 / shape[0], shape[1]}
	for i, p := range points {
		near("Slope", p.Slope, math.Log(s.PDF(right[i].Z)), math.Log(s.PDF(left[i].Z)))
		near("Curvature", p.Curvature, right[i].Slope, left[i].Slope)
	}
}

func BenchmarkStudentRisk(b *testing.B) {
	for i := 0; b.Loop(); i++ {
		Student{3 + float64(i%100)/10}.Risk(0.99)
	}
}

func fitStudent(z []float64, start Student) (Student, bool) {
	params := []float64{start.Nu}
	ok := StudentFamily.Fit(z, params)
	return Student{params[0]}, ok
}

func fitSkewT(z []float64, start SkewT, holdNu bool) (SkewT, bool) {
	params := []float64{start.Nu, start.Skew}
	var stated []float64
	if holdNu {
		stated = []float64{start.Nu}
	}
	ok := SkewTFamily.Fit(z, params, stated...)
	return SkewT{params[0], params[1]}, ok
}
