package model

import (
	"math"
	"testing"

	"varlab/internal/stats/shock"
)

func TestAnAveragesCDFInvertsItsQuantiles(t *testing.T) {
	a := Average{Most: math.Inf(1), Members: []Outcome{
		{Size: 2, Location: 0.1, Scale: 1, Shock: shock.Student{Nu: 4}},
		{Size: 2, Scale: 3, Shock: shock.GED{Shape: 1.2}},
		{Size: 2, Location: -0.3, Scale: 0.5, Shock: shock.Normal{}, Compounding: -5},
	}}
	for _, level := range []float64{0.51, 0.9, 0.99, 0.99999} {
		valueAtRisk, _ := a.Risk(level)
		if got := 1 - a.CDF(valueAtRisk); math.Abs(got/(1-level)-1) > 1e-4 {
			t.Errorf("%v lies beyond the quantile at %v", got, level)
		}
	}
	if a.Most = 3; a.CDF(3) != 1 || a.CDF(2.9) > 0.9 || !(a.CDF(-1e3) < 1e-9) || !math.IsNaN(a.SignedTail(math.NaN())) {
		t.Errorf("the CDF is %v at the most, %v just below it and %v far out", a.CDF(3), a.CDF(2.9), a.CDF(-1e3))
	}
}

func TestAnAverageOfNormalsIsNormal(t *testing.T) {
	a := Average{Most: math.Inf(1), Members: []Outcome{{Size: 1, Location: 1, Scale: 1, Shock: shock.Normal{}}, {Size: 1, Location: -1, Scale: 3, Shock: shock.Normal{}}}}
	for _, x := range []float64{-7, -1, 0.3, 5} {
		if got, want := a.SignedTail(x), shock.SignedTail(shock.Normal{}, x/2); math.Abs(got/want-1) > 1e-6 {
			t.Errorf("the tail at %v is %v, want %v", x, got, want)
		}
	}
}
