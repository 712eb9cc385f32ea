package backtest

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/figure"
)

// A Result is the backtest of one Series.
type Result struct {
	Days       int           `json:"days"`
	Violations int           `json:"violations"`
	Expected   float64       `json:"expected"`
	Ratio      figure.Number `json:"ratio"` // Violations / Expected
	Band       Band          `json:"band"`
	Zone       Zone          `json:"zone"`
	// Verdict rejects when the binomial, Kupiec or either Christoffersen test does.
	Verdict Verdict `json:"verdict"`
	// Fault is the chief cause of a rejection.
	Fault Fault `json:"fault,omitempty"`
	// Finding gives the verdict in a sentence, or the reason why there is none.
	Finding     string        `json:"finding"`
	Transitions Transitions   `json:"transitions"`
	MeanVaR     figure.Number `json:"meanVar"`
	SDVaR       figure.Number `json:"sdVar"` // n in the denominator
	MaxVaR      figure.Number `json:"maxVar"`
	Tests       Tests         `json:"tests"`
}

// Tests are the tests of one Series. Quick fills the first four.
type Tests struct {
	Binomial     Test `json:"binomial"`
	Kupiec       Test `json:"kupiec"`
	Independence Test `json:"independence"`
	Conditional  Test `json:"conditional"`

	FirstFailure Test `json:"firstFailure,omitzero"`
	Duration     Test `json:"duration,omitzero"`
	DQ           Test `json:"dq,omitzero"`

	McNeilFrey                 Test `json:"mcNeilFrey,omitzero"`
	AcerbiSzekelyConditional   Test `json:"acerbiSzekelyConditional,omitzero"`
	AcerbiSzekelyUnconditional Test `json:"acerbiSzekelyUnconditional,omitzero"`
	DuEscancianoUnconditional  Test `json:"duEscancianoUnconditional,omitzero"`
	DuEscancianoConditional    Test `json:"duEscancianoConditional,omitzero"`
}

// A Fault is a way for a VaR to fail. Its text is fit for a table cell.
type Fault string

// The faults.
const (
	TooMany   Fault = "too many"
	TooFew    Fault = "too few"
	Clustered Fault = "clustered"
	TooEven   Fault = "too even"
	// RateAndTiming is a fault that only conditional coverage finds.
	RateAndTiming Fault = "rate and timing"
)

// Quick counts the violations, runs the coverage tests and gives the verdict.
// It simulates nothing, and finishes the exact p-value of conditional coverage
// only if the verdict turns on it.
func Quick(s Series, o Options) Result {
	law := s.law()
	if law.n == 0 {
		none, undefined := untested(noDays), figure.Undefined()
		return Result{
			Ratio: undefined, MeanVaR: undefined, SDVaR: undefined, MaxVaR: undefined,
			Verdict: Untested, Finding: noDays,
			Tests: Tests{Binomial: none, Kupiec: none, Independence: none, Conditional: none},
		}
	}
	violations := s.Violations()
	k, pairs := len(violations), countTransitions(law.n, violations)
	mean, sd := stat.PopMeanStdDev(s.VaR, nil)
	r := Result{
		Days: law.n, Violations: k, Expected: law.mean(), Ratio: figure.Number(float64(k) / law.mean()),
		Band: BandFor(law.n, s.Level, o.Size), Zone: LightsFor(law.n, s.Level).Zone(k), Transitions: pairs,
		MeanVaR: figure.Number(mean), SDVaR: figure.Number(sd), MaxVaR: figure.Number(floats.Max(s.VaR)),
		Tests: Tests{
			Binomial:     binomialTest(law, k, o.Size, s.Overlapping),
			Kupiec:       kupiecTest(law, k).judged(o.Size, s.Overlapping),
			Independence: independenceTest(law.n, k, pairs).judged(o.Size, s.Overlapping),
		},
	}
	enough := o.Size
	if r.wrongRate() || r.Tests.Independence.Verdict == Reject {
		enough = -1
	}
	r.Tests.Conditional = conditionalTest(law, k, pairs, enough).judged(o.Size, s.Overlapping)
	r.conclude()
	return r
}

// Coverage is Quick with the exact p-value of conditional coverage in any case.
func Coverage(s Series, o Options) Result {
	r, law := Quick(s, o), s.law()
	if law.n > 0 {
		r.Tests.Conditional = conditionalTest(law, r.Violations, r.Transitions, math.Inf(1)).judged(o.Size, s.Overlapping)
	}
	return r
}

// Full is Coverage with every other test added. The verdict is that of Quick.
func Full(s Series, o Options) Result {
	r := Coverage(s, o)
	law, violations, t := s.law(), s.Violations(), &r.Tests
	t.FirstFailure = firstFailureTest(law.p, violations)

	null := newSimulation(law, o)
	duration, dq := durationTest(null, violations), dqTest(null, s.VaR, violations)
	acerbi1, acerbi2 := acerbiSzekelyTests(null, s, violations)
	du1, du2 := duEscancianoTests(null, s)
	null.run()
	t.Duration, t.DQ = duration.result(), dq.result()
	t.AcerbiSzekelyConditional, t.AcerbiSzekelyUnconditional = acerbi1.result(), acerbi2.result()
	t.DuEscancianoUnconditional, t.DuEscancianoConditional = du1.result(), du2.result()
	t.McNeilFrey = mcNeilFreyTest(null, s, violations)

	for _, test := range []*Test{
		&t.FirstFailure, &t.Duration, &t.DQ, &t.McNeilFrey,
		&t.AcerbiSzekelyConditional, &t.AcerbiSzekelyUnconditional,
		&t.DuEscancianoUnconditional, &t.DuEscancianoConditional,
	} {
		if law.n == 0 {
			*test = untested(noDays)
		}
		*test = test.judged(o.Size, s.Overlapping)
	}
	return r
}

func (r *Result) wrongRate() bool {
	return r.Tests.Binomial.Verdict == Reject || r.Tests.Kupiec.Verdict == Reject
}

// conclude sets the verdict, the fault and the finding from the tests.
func (r *Result) conclude() {
	count := fmt.Sprintf("%s where %.1f were expected", plural(r.Violations, "violation"), r.Expected)
	wrongRate, dependent := r.wrongRate(), r.Tests.Independence.Verdict == Reject
	r.Verdict = Reject
	switch {
	case r.Tests.Kupiec.Verdict == Untested:
		r.Verdict, r.Finding = Untested, count+". "+r.Tests.Kupiec.Reason
	case wrongRate && float64(r.Violations) > r.Expected:
		r.Fault, r.Finding = TooMany, count+": too many, so the VaR understates the risk."
	case wrongRate:
		r.Fault, r.Finding = TooFew, count+": too few, so the VaR overstates the risk."
	case dependent && r.Transitions.clustered():
		r.Fault, r.Finding = Clustered, count+", but they come in clusters."
	case dependent:
		r.Fault, r.Finding = TooEven, count+", but they follow one another less often than chance would have it."
	case r.Tests.Conditional.Verdict == Reject && r.Tests.Conditional.FiniteP != nil:
		r.Fault, r.Finding = RateAndTiming, count+": their number and their timing could each be chance, but hardly both."
	case r.Expected < 1:
		r.Verdict, r.Finding = Pass, count+": so few days can hardly show a fault."
	default:
		r.Verdict, r.Finding = Pass, count+": within chance, and not on consecutive days too often."
	}
	if wrongRate && dependent && r.Transitions.clustered() {
		r.Finding += " They also come in clusters."
	}
}
