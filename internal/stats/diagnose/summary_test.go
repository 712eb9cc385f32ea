package diagnose

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"varlab/internal/base/list"

	"gonum.org/v1/gonum/floats/scalar"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 5)) }

func draw(n int, next func() float64) []float64 {
	return list.Mapped(make([]float64, n), func(float64) float64 { return next() })
}

func wantAll[F ~float64](t *testing.T, name string, want []float64, got ...F) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(g F, w float64) bool { return scalar.EqualWithinRel(float64(g), w, 1e-6) }) {
		t.Errorf("%s = %v, want %v", name, got, want)
	}
}

func TestSummaryMatchesR(t *testing.T) {
	var r map[string][]float64
	text, err := os.ReadFile("testdata/reference.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(text, &r); err != nil {
		t.Fatal(err)
	}
	s, acf := Summarise(r["x"]), ACF(list.Mapped(r["x"], math.Abs), 6)
	wantAll(t, "moments", r["moments"], s.Mean, s.SD, s.Skewness, s.Kurtosis)
	wantAll(t, "Jarque-Bera", r["jarqueBera"], s.JarqueBera.Statistic)
	for name, test := range map[string]Test{"ljungBox": s.LjungBox, "ljungBoxSquared": s.LjungBoxSquared, "archLM": s.ArchLM} {
		wantAll(t, name, r[name], test.Statistic, test.P)
	}
	wantAll(t, "ACF", r["acf"], acf...)
	wantAll(t, "PACF", r["pacf"], PACF(acf)...)
}

func (s Summary) tests() []Test { return []Test{s.JarqueBera, s.LjungBox, s.LjungBoxSquared, s.ArchLM} }

func TestTestsHoldTheirSizeAndHavePower(t *testing.T) {
	const runs, days = 1000, 1000
	var size, power [4]float64
	for run := range uint64(runs) {
		noise := draw(days, seeded(run).NormFloat64)
		last := 0.0
		dependent := list.Mapped(noise, func(z float64) float64 {
			last = 0.3*last + z*math.Sqrt(1+0.4*last*last)
			return last
		})
		for rates, x := range map[*[4]float64][]float64{&size: noise, &power: dependent} {
			for i, test := range Summarise(x).tests() {
				if test.P <= 0.05 {
					rates[i] += 1.0 / runs
				}
			}
		}
	}
	for i := range size {
		if math.Abs(size[i]-0.05) > 0.021 || power[i] < 0.9 {
			t.Errorf("test %d has size %.3f and power %.3f", i, size[i], power[i])
		}
	}
}

func TestDegenerateSeriesGiveFiguresOrReasons(t *testing.T) {
	spike := func(at int) []float64 { return slices.Insert(make([]float64, 40), at, 1) }
	for name, x := range map[string][]float64{
		"empty": nil, "one": {1}, "two": {1, 2}, "zeros": make([]float64, 50),
		"constant": slices.Repeat([]float64{0.1}, 50), "alternating": slices.Repeat([]float64{1, -1}, 25),
		"periodic": slices.Repeat([]float64{1, -2, 0}, 25), "first": spike(0), "middle": spike(20), "last": spike(40),
	} {
		s := Summarise(x)
		for i, test := range s.tests() {
			if (test.Statistic.Defined() && test.P.Defined()) == (test.Reason != "") {
				t.Errorf("%s, test %d: %+v", name, i, test)
			}
		}
		if s.Kurtosis.Defined() == (s.Reason != "") {
			t.Errorf("%s: %+v", name, s.Moments)
		}
		if slices.ContainsFunc(PACF(ACF(x, 20)), func(p float64) bool { return !(math.Abs(p) <= 1) }) {
			t.Errorf("%s: PACF %v", name, PACF(ACF(x, 20)))
		}
	}
	if sd := Describe(slices.Repeat([]float64{0.1}, 50)).SD; sd != 0 {
		t.Errorf("a constant has sd %v", sd)
	}
}

func TestSummaryIgnoresTheUnit(t *testing.T) {
	x := draw(300, seeded(1).ExpFloat64)
	statistics := func(unit float64) (all []float64) {
		for _, test := range Summarise(list.Mapped(x, func(v float64) float64 { return unit * v })).tests() {
			all = append(all, float64(test.Statistic))
		}
		return all
	}
	wantAll(t, "tiny", statistics(1), statistics(1e-9)...)
	wantAll(t, "huge", statistics(1), statistics(1e12)...)
}
