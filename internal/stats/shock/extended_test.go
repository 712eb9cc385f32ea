package shock

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAnExtendedSampleByHand(t *testing.T) {
	// The tail begins at 9 with the scale (9 − 5)/4 = 1, so its mean is 9 + 4/3.
	d := Extend([]float64{1, 2, 3, 4, 5, 6, 7, 8, 9})
	for _, c := range []struct{ level, quantile, shortfall float64 }{
		{0.75, 8, (0.5*8 + 9 + 9 + 4.0/3) / 2.5},
		{0.9, 9, 9 + 4.0/3},
		{1 - 0.1/16, 13, 13 + 2*4.0/3},
	} {
		if q, s := d.Risk(c.level); math.Abs(q-c.quantile)+math.Abs(s-c.shortfall) > 1e-9 {
			t.Errorf("at %v: %v and %v, want %+v", c.level, q, s, c)
		}
	}
	rng, beyond := rand.New(rand.NewPCG(1, 1)), 0.0
	for range 100_000 {
		if d.Draw(rng) > 13 {
			beyond++
		}
	}
	if d.CDF(8.5) != 0.8 || math.Abs(d.Survival(13)-0.1/16) > 1e-12 || math.Abs(beyond/625-1) > 0.15 {
		t.Errorf("CDF %v, survival %v, and %v draws beyond where 625 are expected", d.CDF(8.5), d.Survival(13), beyond)
	}
}

func TestAnUnsortedSampleIsExtendedAsASortedOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for n := 2; n < 300; n += 1 + n/3 {
		values := make([]float64, n)
		for i := range values {
			values[i] = math.Round(5 * rng.NormFloat64())
		}
		want := Extend(slices.Sorted(slices.Values(values)))
		got := ExtendUnsorted(values)
		for _, level := range []float64{0.99, 0.6, 0.9} {
			q, s := got.Risk(level)
			if wantQ, wantS := want.Risk(level); q != wantQ || s != wantS || got.CDF(1) != want.CDF(1) {
				t.Errorf("%d values at %v: %v and %v, want %v and %v", n, level, q, s, wantQ, wantS)
			}
		}
	}
}
