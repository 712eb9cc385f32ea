package diagnose

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"varlab/internal/stats/shock"
)

func ascending(x []float64) []float64 { return slices.Sorted(slices.Values(x)) }

func TestBinIncludesBothEnds(t *testing.T) {
	h := Bin([]float64{-0.1, 0, 0.25, 0.3, 1, 1.1}, 0, 1, 4)
	wantAll(t, "counts", []float64{1, 2, 0, 1}, h.Counts...)
	wantAll(t, "centres", []float64{0.125, 0.375, 0.625, 0.875}, h.Centres()...)
}

func TestHistogramFollowsItsDistribution(t *testing.T) {
	const n = 20000
	h := AutoBin(ascending(draw(n, seeded(1).NormFloat64)))
	if total := floats.Sum(h.Counts); total != n {
		t.Errorf("%v values are counted", total)
	}
	for i, expected := range h.Expected(n, distuv.UnitNormal.CDF) {
		if math.Abs(h.Counts[i]-expected) > 4*math.Sqrt(expected+1) {
			t.Errorf("bin %d holds %v, expected %.1f", i, h.Counts[i], expected)
		}
	}
}

func TestTailPlotsRecoverAParetoTail(t *testing.T) {
	const xi = 0.2
	random := seeded(1)
	sorted := ascending(draw(20000, func() float64 { return math.Expm1(xi*random.ExpFloat64()) / xi }))
	for name, c := range map[string]struct {
		TailPlot
		truth func(threshold float64) float64
	}{
		"mean excess": {MeanExcess(sorted), func(u float64) float64 { return (1 + xi*u) / (1 - xi) }},
		"shape":       {TailShape(sorted), func(float64) float64 { return xi }},
	} {
		if len(c.Threshold.Values) < 30 || !slices.IsSorted(c.Threshold.Values) {
			t.Fatalf("%s: thresholds %v", name, c.Threshold.Values)
		}
		for i, u := range c.Threshold.Values {
			width := c.High.Values[i] - c.Low.Values[i]
			if c.Excesses.Values[i] >= 100 && !(math.Abs(c.Estimate.Values[i]-c.truth(u)) < width) {
				t.Errorf("%s above %.2f is %.3f, want %.3f", name, u, c.Estimate.Values[i], c.truth(u))
			}
		}
	}
}

func TestTailPlotsCountOnlyStrictExcesses(t *testing.T) {
	sorted := ascending(slices.Repeat([]float64{0, 0, 0, 0, 0, 1, 3}, 10))
	plot := MeanExcess(sorted)
	wantAll(t, "thresholds", []float64{0, 1}, plot.Threshold.Values...)
	wantAll(t, "means", []float64{2, 2}, plot.Estimate.Values...)
	for _, flat := range [][]float64{nil, {1}, make([]float64, 100)} {
		if MeanExcess(flat).Threshold.Values != nil || TailShape(flat).Threshold.Values != nil {
			t.Errorf("a tail was found in %v", flat)
		}
	}
}

func TestQQShowsFatTailsAgainstTheNormalOnly(t *testing.T) {
	sorted := ascending(draw(20000, distuv.StudentsT{Mu: 3, Sigma: 2, Nu: 5, Src: seeded(1)}.Rand))
	nu := float64(FitAll(sorted).Nu)
	student := Fit(sorted, shock.Student{Nu: nu})
	if !(math.Abs(nu-5) <= 0.6) || math.Abs(student.CDF(3)-0.5) > 0.01 {
		t.Errorf("ν = %v, CDF at the centre %v", nu, student.CDF(3))
	}
	byStudent, observed := student.QQ(sorted)
	byNormal, _ := Fit(sorted, shock.Normal{}).QQ(sorted)
	if len(observed) > 600 || observed[0] != sorted[0] || observed[len(observed)-1] != sorted[len(sorted)-1] {
		t.Errorf("%d points from %v to %v", len(observed), observed[0], observed[len(observed)-1])
	}
	if i := 40; math.Abs(byStudent[i]-observed[i]) > 1 || byNormal[i]-observed[i] < 1.5 {
		t.Errorf("observed %v, t %v, normal %v", observed[i], byStudent[i], byNormal[i])
	}
}
