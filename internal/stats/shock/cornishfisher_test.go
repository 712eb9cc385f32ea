package shock

import (
	"math"
	"testing"
)

func TestCornishFisherIsTheTextbookFormulaWhereValid(t *testing.T) {
	const z = 2.3263478740408408
	for _, moments := range [][2]float64{{0, 0}, {0.5, 3}, {-1, 7}, {0.05, -0.2}, {0, 7.9}} {
		s, k := moments[0], moments[1]
		c := CornishFisher{Skew: s, ExcessKurtosis: k}
		quantile, _ := c.Risk(0.99)
		wantClose(t, "quantile", quantile, z+(z*z-1)*s/6+(z*z*z-3*z)*k/24-(2*z*z*z-5*z)*s*s/36, 1e-12)
		if !c.Valid() {
			t.Errorf("%v is not valid", moments)
		}
	}
}

func TestCornishFisherOutsideItsDomain(t *testing.T) {
	for _, moments := range [][2]float64{{0, 8.1}, {2, 3}, {0, -1.2}, {15, 240}, {-15, 240}, {31, 990}} {
		if (CornishFisher{Skew: moments[0], ExcessKurtosis: moments[1]}).Valid() {
			t.Errorf("%v is valid", moments)
		}
	}
	for skew := -30.0; skew <= 30; skew += 0.37 {
		for kurtosis := skew*skew - 2; kurtosis < 1000; kurtosis += 0.3 + math.Abs(kurtosis)/4 {
			c := CornishFisher{Skew: skew, ExcessKurtosis: kurtosis}
			low, _ := c.Risk(0.95)
			// No distribution of unit variance has a 99% quantile above √99 (Cantelli).
			if high, _ := c.Risk(0.99); !(0 < low && low < high && high < math.Sqrt(99)) {
				t.Fatalf("skew %v, kurtosis %v: quantiles %v and %v", skew, kurtosis, low, high)
			}
		}
	}
}

func TestFitCornishFisher(t *testing.T) {
	c := FitCornishFisher([]float64{5, 5, 5, 8}) // Bernoulli with p = ¼
	wantClose(t, "skew", c.Skew, 2/math.Sqrt(3), 1e-12)
	wantClose(t, "excess kurtosis", c.ExcessKurtosis, -2.0/3, 1e-12)

	c.Skew = -c.Skew
	got, _ := c.Risk(0.99)
	want, _ := CornishFisher{Skew: c.Skew, ExcessKurtosis: c.ExcessKurtosis}.Risk(0.99)
	wantClose(t, "quantile after an edit", got, want, 0)
}
