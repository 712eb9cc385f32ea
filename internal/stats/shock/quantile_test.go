package shock

import "testing"

func TestSurvivalIsWhatTheCDFLeaves(t *testing.T) {
	for _, d := range everyDistribution(fatSample(500, 1)) {
		for _, x := range []float64{-50, -3, -0.2, 0, 0.2, 1.5, 3, 50} {
			wantClose(t, d.name, d.Survival(x)+d.CDF(x), 1, 1e-12)
		}
	}
}

// The normal tail at 20 is R's pnorm(-20).
func TestSignedTailKeepsBothEnds(t *testing.T) {
	wantClose(t, "above", SignedTail(Normal{}, 20)/2.753624119e-89, 1, 1e-9)
	wantClose(t, "below", SignedTail(Normal{}, -20)/2.753624119e-89, -1, 1e-9)
	sample := Empirical{Sorted: []float64{-1, 0, 1, 2}}
	for i, c := range []struct{ got, want float64 }{
		{SignedTail(Normal{}, 60), leastTail}, {SignedTail(Normal{}, -60), -leastTail},
		{SignedTail(sample, 5), 0}, {SignedTail(sample, 1), 0.25}, {SignedTail(sample, -1), -0.25}, {SignedTail(sample, -5), 1},
	} {
		if c.got != c.want {
			t.Errorf("case %d: %v, want %v", i, c.got, c.want)
		}
	}
}
