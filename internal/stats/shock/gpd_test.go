package shock

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

var overZero = Tail{Fixed: true}

func paretoSample(n int, xi float64, seed uint64) []float64 {
	d, rng := GPD{Scale: 2, Xi: xi, Share: 1}.Over(nil), seeded(seed)
	values := make([]float64, n)
	for i := range values {
		values[i] = d.Draw(rng)
	}
	return ascending(values)
}

func plainParetoLikelihood(excesses []float64, scale, xi float64) (sum float64) {
	for _, y := range excesses {
		sum -= math.Log(scale) + (1+1/xi)*math.Log1p(xi*y/scale)
	}
	return sum
}

// A spreadCheck compares stated standard errors with the spread of estimates.
type spreadCheck struct{ estimates, errors []float64 }

func (s *spreadCheck) add(estimate, stdError float64) {
	s.estimates, s.errors = append(s.estimates, estimate), append(s.errors, stdError)
}

func (s *spreadCheck) check(t *testing.T, name string) {
	t.Helper()
	wantClose(t, name+": stated over actual error", stat.Mean(s.errors, nil)/stat.StdDev(s.estimates, nil), 1, 0.13)
}

func TestFitGPDRecoversParametersWithinItsErrors(t *testing.T) {
	for _, xi := range []float64{-0.2, 0, 0.4, 1.5} {
		var scales, shapes, robustScales, robustShapes spreadCheck
		for seed := range uint64(300) {
			sorted := paretoSample(800, xi, seed)
			g, ok := FitGPD(sorted, overZero, GPD{})
			if !ok {
				t.Fatalf("ξ = %v, seed %d: no fit", xi, seed)
			}
			hessian, robust := g.StdErrors(sorted, Unstated)
			scales.add(g.Scale, hessian[1])
			shapes.add(g.Xi, hessian[0])
			robustScales.add(g.Scale, robust[1])
			robustShapes.add(g.Xi, robust[0])
		}
		wantClose(t, "scale", stat.Mean(scales.estimates, nil), 2, 0.015)
		wantClose(t, "ξ", stat.Mean(shapes.estimates, nil), xi, 0.015)
		for _, spread := range []spreadCheck{scales, shapes, robustScales, robustShapes} {
			spread.check(t, fmt.Sprint("ξ = ", xi))
		}
	}
}

func TestFitGPDFindsTheMaximumFromAnyStart(t *testing.T) {
	for seed := range uint64(150) {
		sorted := paretoSample(25, []float64{-0.9, -0.3, 0, 0.3, 1}[seed%5], seed)
		g, _ := FitGPD(sorted, overZero, GPD{})
		best := plainParetoLikelihood(sorted, g.Scale, g.Xi)
		for _, factor := range []float64{0.5, 0.999, 1, 1.001, 2} {
			for _, shift := range []float64{-0.3, -0.001, 0, 0.001, 0.3} {
				if plainParetoLikelihood(sorted, g.Scale*factor, max(minXi, g.Xi+shift)) > best || g.Xi < minXi {
					t.Fatalf("seed %d: %+v is not the maximum", seed, g)
				}
			}
		}
		for _, start := range []GPD{{Scale: 0.01, Xi: 3}, {Scale: 0.1, Xi: -0.5}, g} {
			warm, _ := FitGPD(sorted, overZero, start)
			wantClose(t, "ξ from another start", warm.Xi, g.Xi, 1e-6)
		}
	}
}

func TestExcessProfileDerivatives(t *testing.T) {
	sorted := paretoSample(100, -0.8, 1)
	largest := sorted[len(sorted)-1]
	p := excessProfile{peaks: sorted, unit: 1 / largest}
	objective := func(theta float64) float64 {
		point := p.at(theta)
		return -plainParetoLikelihood(sorted, point.scale*largest, point.xi) / 100
	}
	for _, theta := range []float64{-0.95, -0.4, -0.01, 0, 0.004, 0.01, 3, 500} {
		h := 1e-5 * (1 + theta)
		wantClose(t, "slope", p.at(theta).slope, (objective(theta+h)-objective(theta-h))/(2*h), 1e-7)
		wantClose(t, "curvature", p.at(theta).curvature, (p.at(theta+h).slope-p.at(theta-h).slope)/(2*h), 1e-6)
	}
}

func TestGPDErrorsAreContinuousAtZero(t *testing.T) {
	sorted := paretoSample(500, 0, 1)
	hessian, robust := GPD{Scale: 2}.StdErrors(sorted, Unstated)
	nearHessian, nearRobust := GPD{Scale: 2, Xi: 2e-5}.StdErrors(sorted, Unstated)
	wantClose(t, "Hessian", hessian[0], nearHessian[0], 2e-5)
	wantClose(t, "robust", robust[0], nearRobust[0], 2e-5)
}

func TestTailChoices(t *testing.T) {
	for tail, threshold := range map[Tail]float64{{Fraction: 0.29}: 71, {Count: 15}: 85, {Count: 500}: 1, {Fixed: true, Threshold: 80.5}: 80.5} {
		g, _ := FitGPD(oneTo(100), tail, GPD{})
		wantClose(t, "threshold", g.Threshold, threshold, 0)
		wantClose(t, "share", g.Share, math.Ceil(100-threshold)/100, 1e-15)
	}
}

func TestFitGPDFallsBack(t *testing.T) {
	zeros := make([]float64, 80)
	for name, c := range map[string]struct {
		sorted []float64
		want   GPD
	}{
		"no excess": {zeros, GPD{}},
		"too few":   {append(zeros[:77:77], 1, 2, 6), GPD{Scale: 3, Share: 3.0 / 80}},
		"all equal": {append(zeros, slices.Repeat([]float64{4}, 20)...), GPD{Scale: 4, Share: 0.2}},
		"near ties": {append(slices.Repeat([]float64{1e-18}, 15), 2, 2, 4, 4, 8), GPD{Scale: 1, Share: 1}},
	} {
		g, ok := FitGPD(c.sorted, overZero, GPD{})
		if ok || g.Xi != 0 {
			t.Errorf("%s: got %+v, %v", name, g, ok)
		}
		wantClose(t, name+" scale", g.Scale, c.want.Scale, 1e-12)
		wantClose(t, name+" share", g.Share, c.want.Share, 1e-12)
	}
}

func TestGPDWithoutAMean(t *testing.T) {
	// A nil body panics if it is called.
	quantile, shortfall := GPD{Threshold: 1, Scale: 2, Xi: 1, Share: 0.1}.Over(nil).Risk(0.99)
	wantClose(t, "quantile", quantile, 19, 1e-12)
	if !math.IsNaN(shortfall) {
		t.Errorf("shortfall = %v, want NaN", shortfall)
	}
}

func BenchmarkFitGPD(b *testing.B) {
	sorted := ascending(fatSample(1000, 1))
	start, _ := FitGPD(sorted, Tail{Count: 99}, GPD{})
	for b.Loop() {
		FitGPD(sorted, Tail{Count: 100}, start)
	}
}
