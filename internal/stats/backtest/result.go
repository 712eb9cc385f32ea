package backtest

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/figure"
)

// A Result is the backtest of one Series.
type Result struct {
	Days       int           `json:"days"`
	Violations int           `json:"violations"`
	Expected   float64       `json:"expected"`
	Ratio      figure.Number `json:"ratio"` // Violations / Expected
	Band       Band          `json:"band"`
	// Zone is the traffic light on all the days. It is empty when the Verdict is Untested.
	Zone Zone `json:"zone"`
	// Verdict rejects when a test of the number or the independence of the violations does.
	Verdict Verdict `json:"verdict"`
	// Fault is the chief cause of a rejection.
	Fault Fault `json:"fault,omitempty"`
	// Finding gives the verdict in a sentence, or the reason why there is none.
	Finding string `json:"finding"`
	// ESVerdict, ESFault and ESFinding are the same for the tests of ES, taken together.
	ESVerdict Verdict `json:"esVerdict"`
	ESFault   Fault   `json:"esFault,omitempty"`
	ESFinding string  `json:"esFinding"`
	// ESTestSize is the p-value at which one test of the ES decides that verdict.
	ESTestSize float64 `json:"esTestSize,omitempty"`
	// Doubts are the keys of the further tests of VaR that reject at a fifth of the test size.
	Doubts      []string      `json:"doubts"`
	Transitions Transitions   `json:"transitions"`
	MeanVaR     figure.Number `json:"meanVar"`
	SDVaR       figure.Number `json:"sdVar"` // n in the denominator
	MaxVaR      figure.Number `json:"maxVar"`
	// MeanES, SDES and MaxES are the same for the ES, if it is defined on every day.
	MeanES figure.Number `json:"meanEs"`
	SDES   figure.Number `json:"sdEs"`
	MaxES  figure.Number `json:"maxEs"`
	// QuantileLoss is the mean of the score that ranks the models.
	QuantileLoss figure.Number `json:"quantileLoss"`
	Tests        Tests         `json:"tests"`
}

// Tests are the outcomes at one level, by Definition.Key.
type Tests map[string]Test

// JointTests are the outcomes of the Spanning tests.
type JointTests map[string]Test

// Quick gives exactly the conclusions of Full, but stops each slow test as soon as it cannot change them. Its Tests
// hold only the fast tests, such as Kupiec's.
func Quick(s Series, o Options) Result { return judge(s, o) }

// Coverage is Quick with all the CoreVaR tests.
func Coverage(s Series, o Options) Result { return judge(s, o, CoreVaR) }

// Full gives every test of one level.
func Full(s Series, o Options) Result { return judge(s, o, CoreVaR, FurtherVaR, Shortfall) }

// RejectsVaR reports whether the Verdict would be Reject, and runs no other test.
func RejectsVaR(series Series, o Options) bool {
	s := newSample(series, o)
	return !s.Overlapping && slices.ContainsFunc(WithRole(CoreVaR), func(d *Definition) bool { return s.start(d).rejects(o.Size) })
}

// Joint runs the Spanning tests on one model's series, in any order, on one side and the same days.
func Joint(levels []Series, o Options) JointTests {
	s, tests := newSample(levels[0], o), JointTests{}
	s.levels = levels
	for _, d := range WithRole(Spanning) {
		tests[d.Key] = s.judged(s.start(d).complete().Test)
	}
	return tests
}

// judge runs the tests of one level, and those with the given roles to their end.
func judge(series Series, o Options, completed ...Role) Result {
	s, trials := newSample(series, o), map[*Definition]trial{}
	r := s.describe()
	for _, d := range Table {
		if d.Role == Spanning {
			continue
		}
		t := s.start(d)
		if slices.Contains(completed, d.Role) {
			t = t.complete()
		}
		if trials[d] = t; t.finish == nil {
			r.Tests[d.Key] = s.judged(t.Test)
		}
	}
	r.conclude(s, trials)
	return r
}

// describe returns the figures that precede any test.
func (s *sample) describe() Result {
	n, k, undefined := s.law.n, len(s.violations), figure.Undefined()
	r := Result{Ratio: undefined, QuantileLoss: undefined, Doubts: []string{}, Tests: Tests{}}
	r.MeanVaR, r.SDVaR, r.MaxVaR = summarise(s.VaR)
	r.MeanES, r.SDES, r.MaxES = summarise(s.ES)
	if n == 0 {
		return r
	}
	r.Days, r.Violations, r.Expected, r.Ratio = n, k, s.law.mean(), figure.Number(float64(k)/s.law.mean())
	r.Band, r.Transitions = BandFor(n, s.Level, s.Size), s.transitions()
	r.QuantileLoss = figure.Number(stat.Mean(QuantileLoss(s.Series), nil))
	return r
}

func summarise(forecasts []float64) (mean, deviation, highest figure.Number) {
	if len(forecasts) == 0 || floats.HasNaN(forecasts) {
		return figure.Undefined(), figure.Undefined(), figure.Undefined()
	}
	average, spread := stat.PopMeanStdDev(forecasts, nil)
	return figure.Number(average), figure.Number(spread), figure.Number(floats.Max(forecasts))
}
