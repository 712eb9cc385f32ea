package diagnose

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/integrate"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestOutlineHoldsTheTailBeyondTheVaR(t *testing.T) {
	for _, size := range []float64{1e-6, 1, 1e9} {
		d := distuv.Normal{Mu: -0.1 * size, Sigma: size}
		var ends [][2]float64
		for _, level := range []float64{0.8, 0.95, 0.99} {
			valueAtRisk := d.Quantile(level)
			c, ok := Outline(d, valueAtRisk, d.Mu+size*size*d.Prob(valueAtRisk)/(1-level))
			if !ok || !slices.IsSorted(c.X) || c.X[c.Tail-1] != valueAtRisk || c.X[c.Tail] != valueAtRisk {
				t.Fatalf("size %g, level %g: the curve is not cut at the VaR", size, level)
			}
			if tail := integrate.Trapezoidal(c.X[c.Tail:], c.Density[c.Tail:]); math.Abs(tail/(1-level)-1) > 0.03 {
				t.Errorf("size %g, level %g: the tail holds %g", size, level, tail)
			}
			ends = append(ends, [2]float64{c.X[0], c.X[len(c.X)-1]})
		}
		if math.Abs(ends[0][0]-ends[2][0])+math.Abs(ends[0][1]-ends[2][1]) > 1e-6*size {
			t.Errorf("size %g: the range moves with the level: %v", size, ends)
		}
	}
}

func TestOutlineOfSamples(t *testing.T) {
	for _, flat := range []Sample{{0, 0, 0}, {2, 2}} {
		if _, ok := Outline(flat, flat[0], flat[0]); ok {
			t.Errorf("%v has an outline", flat)
		}
	}
	c, ok := Outline(Sample{-2, -1, 0, 1, 2}, 50, math.NaN())
	if !ok || c.X[0] > -1.999 || c.X[len(c.X)-1] <= 50 {
		t.Errorf("a VaR far beyond the sample, without an ES, gives %v", c.X)
	}
}
