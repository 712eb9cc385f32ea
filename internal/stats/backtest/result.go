package backtest

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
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
		tests[d.Key] = s.judged(s.start(d).outcome(1))
	}
	return tests
}

// judge runs the tests of one level, and those with the given roles to their end. It draws the verdict, the ES verdict
// and the doubts.
func judge(series Series, o Options, completed ...Role) Result {
	s, trials := newSample(series, o), map[*Definition]trial{}
	r := s.describe()
	for _, d := range Table {
		if d.Role == Spanning {
			continue
		}
		t := s.start(d)
		if slices.Contains(completed, d.Role) {
			t.Test, t.finish = t.outcome(1), nil
		}
		if trials[d] = t; t.finish == nil {
			r.Tests[d.Key] = s.judged(t.Test)
		}
	}
	if r.concludeVaR(s, trials); r.Verdict == Untested {
		r.ESVerdict, r.ESFinding = Untested, "The ES is not tested either."
		return r
	}
	r.Zone = LightsFor(r.Days, s.Level).Zone(r.Violations)
	r.concludeES(s, trials)
	for _, d := range WithRole(FurtherVaR) {
		if trials[d].rejects(s.DoubtSize()) {
			r.Doubts = append(r.Doubts, d.Key)
		}
	}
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

// A Fault is a way for a forecast to fail. Its value is a key of the Report.
type Fault string

// The faults of a VaR.
const (
	TooMany   Fault = "too many"
	TooFew    Fault = "too few"
	Clustered Fault = "clustered"
	TooEven   Fault = "too even"
	// RateAndTiming is a fault that only conditional coverage finds.
	RateAndTiming Fault = "rate and timing"
)

// The faults of an ES.
const (
	TooLow        Fault = "too low"
	TooHigh       Fault = "too high"
	TailClustered Fault = "tail clustered"
)

// tooFewDays reports whether a backtest expects less than one violation. A VaR that can never be violated would then
// look right. Such a backtest can still reject a model, but cannot pass or rank one.
func tooFewDays(expected float64) bool { return expected < tied(1) }

// TooFewDays reports whether there is no verdict because the backtest is too short.
func (r *Result) TooFewDays() bool { return r.Verdict == Untested && tooFewDays(r.Expected) }

// TooShort reports whether the series has too few days to pass.
func (s Series) TooShort() bool { return tooFewDays(float64(len(s.Loss)) * (1 - s.Level)) }

// shortage says how long the backtest would have to be.
func (s Series) shortage() string {
	needed := int(math.Ceil(tied(1) / (1 - s.Level)))
	return fmt.Sprintf("A verdict at this level takes at least %s, and the backtest has %s.", s.days(needed), s.days(len(s.Loss)))
}

// judged draws the verdict of a test that has none yet.
func (s *sample) judged(t Test) Test {
	switch {
	case t.Verdict != "":
	case s.Overlapping:
		t.Verdict, t.Reason = Untested, overlapping
	case t.RejectsAt(s.Size):
		t.Verdict = Reject
	case s.TooShort():
		t.Verdict, t.Reason = Untested, s.shortage()
	default:
		t.Verdict = Pass
	}
	return t
}

func (r *Result) concludeVaR(s *sample, trials map[*Definition]trial) {
	expected := fmt.Sprintf("%.1f", r.Expected)
	if tooFewDays(r.Expected) { // a fraction of a violation is not rounded to none, or to one
		expected = fmt.Sprintf("%.2g", r.Expected)
	}
	count := notice.Counted(r.Violations, "violation") + " where " + expected + " were expected"
	r.Verdict = Untested
	switch objector := firstToReject(WithRole(CoreVaR), trials, s.Size); {
	case r.Days == 0:
		r.Finding = s.noDays()
	case s.Overlapping:
		r.Finding = count + ". " + overlapping
	case objector != nil:
		r.Verdict, r.Fault = Reject, trials[objector].fault
		r.Finding = count + faultWords[r.Fault].finding
		if timing := trials[independenceTest]; r.Fault != Clustered && timing.fault == Clustered && timing.rejects(s.Size) {
			r.Finding += " They also come in clusters."
		}
	case s.TooShort():
		r.Finding = count + ". " + s.shortage()
	default:
		r.Verdict, r.Finding = Pass, count+": within chance, and not on consecutive "+s.noun()+"s too often."
	}
}

// concludeES gives each test that could be computed an equal share of the size
// (Bonferroni), so that together they reject a true ES no more often than that.
func (r *Result) concludeES(s *sample, trials map[*Definition]trial) {
	r.ESVerdict = Untested
	if days, reason := usableES(s.Series); days == 0 {
		r.ESFinding = reason
		return
	}
	computed := slices.DeleteFunc(WithRole(Shortfall), func(d *Definition) bool { return trials[d].Verdict == Untested })
	r.ESTestSize = s.Size / float64(max(len(computed), 1))
	objector := firstToReject(computed, trials, r.ESTestSize)
	switch {
	case objector != nil:
		r.ESVerdict, r.ESFault = Reject, trials[objector].fault
		r.ESFinding = fmt.Sprintf("The ES is rejected: %s (%s test).", faultWords[r.ESFault].finding, objector.Name)
	case s.TooShort():
		r.ESFinding = "There are too few " + s.noun() + "s to pass the ES."
	case len(s.overES()) == 0:
		r.ESFinding = "The ES is not tested, since no violation could be set against it."
	default:
		r.ESVerdict, r.ESFinding = Pass, "The ES passes: the size of the violations fits it, within chance."
	}
}

func firstToReject(tests []*Definition, trials map[*Definition]trial, size float64) *Definition {
	for _, d := range tests {
		if trials[d].rejects(size) {
			return d
		}
	}
	return nil
}
