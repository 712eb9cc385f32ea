package backtest

import (
	"fmt"
	"math"
	"slices"

	"varlab/internal/base/notice"
)

// A Fault is a way for a forecast to fail. Its value is a key of the Report;
// Result.Wording has the words for a reader.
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

// conclude draws the verdict, the ES verdict and the doubts.
func (r *Result) conclude(s *sample, trials map[*Definition]trial) {
	r.concludeVaR(s, trials)
	if r.Verdict == Untested {
		r.ESVerdict, r.ESFinding = Untested, "The ES is not tested either."
		return
	}
	r.Zone = LightsFor(r.Days, s.Level).Zone(r.Violations)
	r.concludeES(s, trials)
	for _, d := range WithRole(FurtherVaR) {
		if trials[d].rejects(s.DoubtSize()) {
			r.Doubts = append(r.Doubts, d.Key)
		}
	}
}

func (r *Result) concludeVaR(s *sample, trials map[*Definition]trial) {
	count := fmt.Sprintf("%s where %s were expected", notice.Counted(r.Violations, "violation"), expectedText(r.Expected))
	r.Verdict = Untested
	if r.Days == 0 {
		r.Finding = s.noDays()
		return
	}
	if s.Overlapping {
		r.Finding = count + ". " + overlapping
		return
	}
	objector := firstToReject(WithRole(CoreVaR), trials, s.Size)
	switch {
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

// expectedText does not round a fraction of a violation to none, or to one.
func expectedText(expected float64) string {
	if tooFewDays(expected) {
		return fmt.Sprintf("%.2g", expected)
	}
	return fmt.Sprintf("%.1f", expected)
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
	case !slices.ContainsFunc(s.violations, func(t int) bool { return usable(s.ES[t]) }):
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
