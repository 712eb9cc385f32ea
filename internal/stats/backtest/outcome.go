package backtest

import (
	"math"

	"varlab/internal/base/figure"
	"varlab/internal/stats/diagnose"
)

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
	// Draws is the number of simulations behind DecidingP; 0 if there were none.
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
