package fastmath

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestExpAndLogMatchTheLibrary(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 100000 {
		x := (2*rng.Float64() - 1) * math.Pow(690, rng.Float64())
		want, tolerance := math.Exp(x), 6e-16*max(1, math.Abs(x))
		if got := Exp(x); !(math.Abs(got/want-1) <= tolerance) {
			t.Fatalf("Exp(%v) = %v, want %v", x, got, want)
		}
		if got := Log(want); !(math.Abs(got-math.Log(want)) <= tolerance) {
			t.Fatalf("Log(%v) = %v, want %v", want, got, math.Log(want))
		}
	}
}

func TestProductOutlastsTheRangeOfAFloat(t *testing.T) {
	for _, x := range []float64{1e-200, 0.3, 7, 1e200} {
		product := One()
		for range 1000 {
			product = product.Times(x)
		}
		if got, want := product.Log(), 1000*math.Log(x); !(math.Abs(got/want-1) < 1e-14) {
			t.Errorf("ln %v^1000 = %v, want %v", x, got, want)
		}
		if got := product.Times(1.5).Over(product).Log(); !(math.Abs(got-math.Log(1.5)) < 1e-15) {
			t.Errorf("a ratio of 1.5 beside %v^1000 has the logarithm %v", x, got)
		}
	}
}

func TestLogGamma(t *testing.T) {
	const euler = 0.57721566490153286
	if _, digamma, trigamma := LogGamma(1); math.Abs(digamma+euler)+math.Abs(trigamma-math.Pi*math.Pi/6) > 1e-14 {
		t.Errorf("ψ(1), ψ′(1) = %v, %v, want −γ and π²/6", digamma, trigamma)
	}
	for _, x := range []float64{0.5, 1.025, 4, 11.9, 12, 250} {
		got, _, _ := LogGamma(x)
		if want, _ := math.Lgamma(x); !(math.Abs(got-want) < 1e-14*max(1, want)) {
			t.Errorf("ln Γ(%v) = %v, want %v", x, got, want)
		}
	}
}

func TestNormalCDFsMatchTheLibrary(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 100000 {
		x := 20*rng.Float64() - 10
		got := []float64{x}
		if NormalCDFs(got); !(math.Abs(got[0]-math.Erfc(-x/math.Sqrt2)/2) <= 1e-15) {
			t.Fatalf("Φ(%v) = %v", x, got[0])
		}
	}
}
