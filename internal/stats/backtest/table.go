package backtest

import (
	"math"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/stats/diagnose"
)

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
	return list.Where(Table, func(d *Definition) bool { return d.Role == role })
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
	// waitTable avoids a logarithm: it has the wait for the first bits of a word, or 0 if the other bits matter too.
	waitTable   *[1 << tableBits]int32
	lastHistory []int
	// tails keeps the results of forecastTail.
	tails []paretoTail
	// Each pair of tests of the ES reads the same simulated histories.
	tailSums, tailScores sharedDraws
}

func newSample(series Series, o Options) *sample {
	s := &sample{Series: series, Options: o, law: binomial{len(series.Loss), 1 - series.Level}}
	s.violations = series.Violations()
	s.tailSums = sharedDraws{draw: s.drawnRatios, random: o.random()}
	s.tailScores = sharedDraws{draw: s.drawnScores, random: o.random()}
	return s
}

// overES returns loss/ES for each violation with a usable ES.
func (s *sample) overES() []float64 {
	days := list.Where(s.violations, func(t int) bool { return usable(s.ES[t]) })
	return list.Mapped(days, func(t int) float64 { return s.Loss[t] / s.ES[t] })
}

// A trial is a test in progress: its statistic is known, and its p-value may still need a simulation.
type trial struct {
	Test
	// fault is what a rejection would mean, for a CoreVaR or Shortfall test.
	fault Fault
	// finish, if not nil, does the slow work of finding the deciding p-value. It may give up, and leave the test
	// Untested, once the p-value is sure to be above enough.
	finish func(enough float64) Test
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

// outcome finishes the test, if its p-value is at most enough.
func (t trial) outcome(enough float64) Test {
	if t.finish == nil {
		return t.Test
	}
	return t.finish(enough)
}

// rejects reports whether the deciding p-value is at most size, and does no
// more work than it takes to know.
func (t trial) rejects(size float64) bool { return t.outcome(size).RejectsAt(size) }

// A Verdict is what a test, or a backtest as a whole, concludes.
type Verdict string

// The verdicts. Pass means only that the data do not contradict the forecasts.
const (
	Pass     Verdict = "pass"
	Reject   Verdict = "reject"
	Untested Verdict = "untested"
)

// A Test is the outcome of one hypothesis test.
type Test struct {
	Statistic figure.Number `json:"statistic"`
	// P is the test's textbook p-value, which for most is asymptotic.
	P figure.Number `json:"p"`
	// DF is the degrees of freedom behind P, if it has any.
	DF int `json:"df,omitempty"`
	// FiniteP stands beside a P that is asymptotic or covers one of two sides. It
	// holds for this number of days, and can be set against the test size.
	FiniteP *figure.Number `json:"finiteP,omitempty"`
	// Draws is the number of simulations behind the deciding p-value; 0 if there were none.
	Draws   int     `json:"draws,omitempty"`
	Verdict Verdict `json:"verdict"`
	// Reason says why the verdict is Untested.
	Reason string `json:"reason,omitempty"`
	// Note tells of an assumption made or of days left out.
	Note string `json:"note,omitempty"`
}

// DecidingP returns the p-value on which the verdict rests.
func (t Test) DecidingP() figure.Number {
	if t.FiniteP != nil {
		return *t.FiniteP
	}
	return t.P
}

// RejectsAt reports whether the test has a deciding p-value of at most size.
func (t Test) RejectsAt(size float64) bool {
	return t.Verdict != Untested && atMost(float64(t.DecidingP()), size)
}

// atMost reports whether p ≤ size. Both are often simple fractions, so it allows for rounding when they are equal.
func atMost(p, size float64) bool { return p <= size*(1+1e-12) }

const overlapping = "The periods overlap, so violations cluster by construction and the p-value does not hold."

func untested(reason string) Test {
	return Test{Statistic: figure.Undefined(), P: figure.Undefined(), Verdict: Untested, Reason: reason}
}

func newTest(statistic, p float64) Test {
	return Test{Statistic: figure.Number(statistic), P: figure.Number(min(p, 1))}
}

func chiSquared(statistic float64, df int) Test {
	test := newTest(statistic, float64(diagnose.ChiSquared(statistic, df).P))
	test.DF = df
	return test
}

// twoSidedNormal tests a statistic that is standard normal under the null.
func twoSidedNormal(z float64) Test {
	return newTest(z, math.Erfc(math.Abs(z)/math.Sqrt2))
}

func (t Test) withFinite(p float64) Test {
	t.FiniteP = new(figure.Number(min(p, 1)))
	return t
}

// tied lowers a statistic slightly, so that a value that equals it up to rounding counts as at least as extreme.
func tied(statistic float64) float64 {
	return statistic - 1e-8*(1+math.Abs(statistic))
}
