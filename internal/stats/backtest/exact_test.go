package backtest

import (
	"math"
	"slices"
	"testing"
)

// The exact p-values come from counting runs. Listing every history of a few
// days gives them a second way.
func TestExactPValuesMatchEnumeration(t *testing.T) {
	const level = 0.8
	for _, days := range []int{2, 3, 5, 10} {
		type history struct {
			Result
			probability float64
		}
		var all []history
		for bits := range 1 << days {
			var violations []int
			var pairs Transitions
			for day := range days {
				if bits>>day&1 == 1 {
					violations = append(violations, day)
				}
				if day > 0 {
					pairs[bits>>(day-1)&1][bits>>day&1]++
				}
			}
			s, k := violatedOn(days, level, violations...), float64(len(violations))
			r := Coverage(s, usual)
			tests := []Test{r.Tests["binomial"], r.Tests["kupiec"], r.Tests["independence"], r.Tests["conditional"]}
			if rejected := slices.ContainsFunc(tests, func(test Test) bool { return test.Verdict == Reject }); rejected != (r.Verdict == Reject) {
				t.Fatalf("violations %v: verdict %s from %+v", violations, r.Verdict, tests)
			}
			if r.Transitions != pairs {
				t.Fatalf("violations %v: transitions %v, want %v", violations, r.Transitions, pairs)
			}
			all = append(all, history{r, math.Pow(1-level, k) * math.Pow(level, float64(days)-k)})
		}
		for _, h := range all {
			var kupiec, conditional, independence, sameCount float64
			for i := range all {
				other := &all[i]
				if other.Tests["kupiec"].Statistic >= h.Tests["kupiec"].Statistic-1e-9 {
					kupiec += other.probability
				}
				if other.Tests["conditional"].Statistic >= h.Tests["conditional"].Statistic-1e-9 {
					conditional += other.probability
				}
				if other.Violations == h.Violations {
					sameCount++
					if other.Tests["independence"].Statistic >= h.Tests["independence"].Statistic-1e-9 {
						independence++
					}
				}
			}
			wantClose(t, "kupiec", h.Tests["kupiec"].DecidingP(), kupiec, 1e-9)
			wantClose(t, "conditional", h.Tests["conditional"].DecidingP(), conditional, 1e-9)
			wantClose(t, "independence", h.Tests["independence"].DecidingP(), independence/sameCount, 1e-9)
		}
	}
}

func TestFirstFailureMatchesItsGeometricSum(t *testing.T) {
	const p = 0.05
	ratio := func(wait float64) float64 {
		best := math.Pow(1-1/wait, wait-1) / wait
		return -2 * math.Log(p*math.Pow(1-p, wait-1)/best)
	}
	for _, wait := range []int{1, 2, 19, 20, 21, 150} {
		want := 0.0
		for other := 1.0; other < 2000; other++ {
			if ratio(other) >= ratio(float64(wait))-1e-9 {
				want += p * math.Pow(1-p, other-1)
			}
		}
		test := Quick(violatedOn(200, 1-p, wait-1), usual).Tests["firstFailure"]
		wantClose(t, "statistic + 1", test.Statistic+1, ratio(float64(wait))+1, 1e-9)
		wantClose(t, "exact p", test.DecidingP(), want, 1e-9)
	}
}

// The expected values are R's pbinom and qbinom.
func TestBinomial(t *testing.T) {
	for _, c := range []struct {
		days, k  int
		level, p float64
		band     Band
	}{
		{250, 0, 0.99, 0.08105851616, Band{0, 6}},
		{250, 7, 0.99, 0.01370144786, Band{0, 6}},
		{1000, 20, 0.99, 0.003288359788, Band{4, 17}},
		{1000, 10, 0.99, 0.5426994078, Band{4, 17}},
		{5000, 200, 0.99, 2.059462146e-58, Band{37, 64}},
		{5000, 100, 0.95, 2.806166996e-28, Band{220, 281}},
		{100000, 5100, 0.95, 0.07474041229, Band{4865, 5136}},
	} {
		r := Quick(violatedOn(c.days, c.level, spread(c.k, c.days)...), usual)
		wantClose(t, "p", r.Tests["binomial"].P, c.p, 1e-7)
		if r.Band != c.band {
			t.Errorf("%d days at %v: band %v, want %v", c.days, c.level, r.Band, c.band)
		}
	}
}

func TestBandIsWhatTheBinomialTestAccepts(t *testing.T) {
	for _, days := range []int{1, 30, 250, 1000} {
		for k := range min(days, 80) + 1 {
			r := Quick(violatedOn(days, 0.95, spread(k, days)...), usual)
			if inside := r.Band.Low <= k && k <= r.Band.High; inside != (r.Tests["binomial"].Verdict != Reject) {
				t.Errorf("%d in %d: band %v but verdict %s", k, days, r.Band, r.Tests["binomial"].Verdict)
			}
		}
	}
}

func TestRunningBandIsTheBandOfEachSampleSize(t *testing.T) {
	for _, level := range []float64{0.6, 0.95, 0.99} {
		s := trueModel(20000, level, 1)
		running := Running(s, usual.Size)
		for days := 1; days <= len(s.Loss); days += 1 + days/20 {
			r, n := newSample(s.Slice(0, days), usual).describe(), float64(days)
			wantClose(t, "rate", running.Rate[days-1], float64(r.Violations)/n, 1e-12)
			wantClose(t, "low", running.Low[days-1], float64(r.Band.Low)/n, 1e-12)
			wantClose(t, "high", running.High[days-1], float64(r.Band.High)/n, 1e-12)
		}
	}
}
