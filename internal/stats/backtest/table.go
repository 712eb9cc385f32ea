package backtest

import "varlab/internal/base/list"

// Table lists every test. Where several with one role reject, the first of them
// names the fault.
var Table = []*Definition{
	binomialTest,
	Kupiec,
	independenceTest,
	conditionalTest,
	firstFailureTest,
	durationTest,
	dqTest,
	acerbiUnconditionalTest,
	acerbiConditionalTest,
	mcNeilFreyTest,
	duUnconditionalTest,
	duConditionalTest,
	multilevelTest,
	berkowitzTest,
}

// A Definition is all that there is to know of one test.
type Definition struct {
	// Key names the test in the Report, and Name on the page.
	Key, Name string
	Role      Role
	// Guide has as its Summary the one question that the test asks, put so that yes is a pass.
	Guide Guide
	// Sources are the works that a report cites for it, in the form that section.Citation reads.
	Sources []string
	// Textbook says where the textbook p-value comes from, if not from χ².
	Textbook string
	// Objection is the clause that tells what a rejection by a FurtherVaR or Spanning test means.
	Objection string

	run func(*sample) trial
}

// A Role is the conclusion to which a test contributes.
type Role int

// The roles.
const (
	// CoreVaR tests give the verdict: any one of them can reject.
	CoreVaR Role = iota
	// FurtherVaR tests raise a doubt when they reject at Options.DoubtSize.
	FurtherVaR
	// Shortfall tests give the ES verdict, and share the test size.
	Shortfall
	// Spanning tests judge a model at all levels at once, and stand alone.
	Spanning
)

// WithRole returns the tests that have a role, in the order of the Table.
func WithRole(role Role) []*Definition {
	return where(Table, func(d *Definition) bool { return d.Role == role })
}

// A Guide explains a test or a score. Its Formula is TeX, in the Symbols.
type Guide struct{ Summary, Formula, Assumes, Fails string }

// Symbols explains the letters that the guides' formulas share.
const Symbols = "In the formulas T is the number of days, p the promised share of violations, x their number, " +
	"L the loss, I is 1 on a violation and 0 otherwise, and u is the forecast probability of a loss no larger than L."

// A sample is what a test is given. It has at least one day.
type sample struct {
	Series
	Options
	law        binomial
	violations []int
	// levels are the model's series at every level, for a Spanning test.
	levels []Series
	// history is made when a test first draws one.
	history *trueHistory
	// tails keeps the results of forecastTail.
	tails []paretoTail
	// Each pair of tests of the ES reads the same simulated histories.
	tailSums, tailScores *sharedDraws
}

func newSample(s Series, o Options) *sample {
	return &sample{Series: s, Options: o, law: binomial{len(s.Loss), 1 - s.Level}, violations: s.Violations()}
}

// overES returns loss/ES for each violation with a usable ES.
func (s *sample) overES() []float64 {
	days := where(s.violations, func(t int) bool { return usable(s.ES[t]) })
	return list.Mapped(days, func(t int) float64 { return s.Loss[t] / s.ES[t] })
}

// A trial is a test in progress: its statistic is known, and its p-value may still need a simulation.
type trial struct {
	Test
	// fault is what a rejection would mean, for a CoreVaR or Shortfall test.
	fault Fault
	// finish, if not nil, does the slow work of finding the deciding p-value. It may stop early, unfinished, once the
	// p-value is sure to be above enough.
	finish func(enough float64) (test Test, finished bool)
}

// cannot is the trial of a test that the sample does not allow.
func cannot(reason string) trial { return trial{Test: untested(reason)} }

func (t trial) meaning(fault Fault) trial {
	t.fault = fault
	return t
}

// start begins a test, or says that there is nothing to test.
func (s *sample) start(d *Definition) trial {
	if s.law.n == 0 {
		return cannot(s.noDays())
	}
	return d.run(s)
}

// complete returns the trial with nothing left to finish.
func (t trial) complete() trial {
	if t.finish != nil {
		t.Test, _ = t.finish(1)
		t.finish = nil
	}
	return t
}

// rejects reports whether the deciding p-value is at most size, and does no
// more work than it takes to know.
func (t trial) rejects(size float64) bool {
	test, finished := t.Test, true
	if t.finish != nil {
		test, finished = t.finish(size)
	}
	return finished && test.RejectsAt(size)
}
