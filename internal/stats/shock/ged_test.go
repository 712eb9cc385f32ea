package shock

import (
	"math"
	"testing"
)

// The values integrate the density in Nelson's form, with mpmath at 25 digits.
func TestGEDAgreesWithQuadrature(t *testing.T) {
	for _, c := range []struct{ shape, quantile, shortfall, density, below, meanAbs, excessKurtosis float64 }{
		{0.5, 3.1069235654, 4.5639113152, 0.17175524977, 0.035510439819, 0.54772255751, 22.2},
		{1.149, 2.6730101572, 3.2817377843, 0.27700566876, 0.045864354408, 0.73026932398, 1.9963350156},
		{3.0, 2.1266564396, 2.3528432363, 0.31635456313, 0.040350364342, 0.82732303605, -0.58160084769},
		{20.0, 1.7358025821, 1.7852445084, 0.29030394191, 0.015956621398, 0.86447409957, -1.1755587061},
	} {
		g := GED{c.shape}
		quantile, shortfall := g.Risk(0.99)
		wantClose(t, "quantile", quantile, c.quantile, 1e-9)
		wantClose(t, "shortfall", shortfall, c.shortfall, 1e-9)
		wantClose(t, "density", g.PDF(0.7), c.density, 1e-9)
		wantClose(t, "CDF", g.CDF(-1.7), c.below, 1e-9)
		wantClose(t, "E|X|", GEDFamily.MeanAbs(Shape{1 / c.shape}), c.meanAbs, 1e-7)
		wantClose(t, "shape", GEDFamily.TailFromKurtosis(c.excessKurtosis), c.shape, 1e-5)
	}
}

func TestGEDIsNormalAtTwo(t *testing.T) {
	for _, level := range []float64{0.5001, 0.95, 0.99999} {
		quantile, shortfall := GED{2}.Risk(level)
		wantQuantile, wantShortfall := Normal{}.Risk(level)
		wantClose(t, "quantile", quantile, wantQuantile, 1e-9)
		wantClose(t, "shortfall", shortfall, wantShortfall, 1e-9)
	}
	wantClose(t, "far tail", GED{2}.CDF(-20)/Normal{}.CDF(-20), 1, 1e-9)
	if g := (GED{1.3}); g.CDF(math.Inf(1)) != 1 || g.CDF(0) != 0.5 || !math.IsNaN(g.CDF(math.NaN())) {
		t.Error("the CDF is wrong at an edge")
	}
}

func TestGEDDensityHasExactDerivatives(t *testing.T) {
	const step = 1e-7
	density := GEDFamily.NewDensity()
	score := func(inverse, z float64) (value, byShape, byZ float64) {
		points := []Point{{Z: z}}
		value, gradient := density.Score(Shape{inverse}, points)
		return value, gradient[0], points[0].Slope
	}
	for _, shape := range []float64{0.6, 1, 1.4, 5} {
		for _, z := range []float64{-2.5, -0.3, 0, cusp / 2, 1} {
			value, byShape, byZ := score(1/shape, z)
			if math.Abs(z) > cusp {
				wantClose(t, "value", value, math.Log(GED{shape}.PDF(z)), 1e-10)
			}
			points := []Point{{Z: z}}
			density.Score(Shape{1 / shape}, points)
			hessian := density.Curvature(points)
			up, upByShape, upByZ := score(1/shape+step, z)
			down, downByShape, downByZ := score(1/shape-step, z)
			right, _, rightByZ := score(1/shape, z+step)
			left, _, leftByZ := score(1/shape, z-step)
			wantClose(t, "by shape", byShape, (up-down)/(2*step), 1e-5)
			wantClose(t, "by z", byZ, (right-left)/(2*step), 1e-5)
			wantClose(t, "twice by shape", hessian[0][0], (upByShape-downByShape)/(2*step), 1e-5)
			wantClose(t, "twice by z", points[0].Curvature, (rightByZ-leftByZ)/(2*step), 1e-5)
			wantClose(t, "by both", points[0].SlopeByShape[0], (upByZ-downByZ)/(2*step), 1e-5)
		}
	}
}

func TestGEDFitRecoversItsShape(t *testing.T) {
	for _, shape := range []float64{0.7, 1.3, 4} {
		rng, z := seeded(8), make([]float64, 20000)
		for i := range z {
			z[i] = GED{shape}.Draw(rng)
		}
		z[0], z[1] = 0, 0
		params := []float64{0}
		if !GEDFamily.Fit(z, params) {
			t.Errorf("no fit at %v", shape)
		}
		wantClose(t, "shape", params[0]/shape, 1, 0.04)
	}
}
