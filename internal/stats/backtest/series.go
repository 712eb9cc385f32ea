package backtest

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
)

// A Series holds one model's forecasts at one level and the losses that
// followed. Slices that are not nil have one value a day.
type Series struct {
	Level     float64
	Loss, VaR []float64
	// ES is nil when the model gives none, and NaN on days where it is undefined.
	ES []float64
	// PIT is the forecast probability of a loss larger than the day's; nil if unknown. A probability near 1 would lose
	// its digits, so it may be given as a negative number instead: −P(a loss no larger). Quick reads it only on
	// violations.
	PIT []float64
	// DeepVaR is the VaR at DeepLevel(Level); nil if unknown.
	DeepVaR []float64
	// Overlapping says that the losses are those of overlapping periods. The
	// statistics are then computed, but no verdict is drawn from them.
	Overlapping bool
	// Period is the word for what one loss covers, such as "month"; empty for "day".
	Period string
}

// Options are the choices common to all tests.
type Options struct {
	// Size is the probability of rejecting a true model, from 0.001 to below 0.5.
	Size float64
	// Seed fixes the simulated p-values.
	Seed uint64
}

// DoubtSize is the p-value at which a further test raises a doubt. It is a fifth
// of the size, so that several such tests together seldom doubt a true model.
func (o Options) DoubtSize() float64 { return o.Size / 5 }

// Slice returns the days from one index up to, but not including, another.
func (s Series) Slice(from, to int) Series {
	return s.derive(func(values []float64) []float64 { return values[from:to] })
}

// Select returns some of the days, joined end to end.
func (s Series) Select(days []int) Series {
	return s.derive(func(values []float64) []float64 { return list.Picked(values, days) })
}

func (s Series) derive(cut func([]float64) []float64) Series {
	for _, values := range []*[]float64{&s.Loss, &s.VaR, &s.ES, &s.PIT, &s.DeepVaR} {
		if *values != nil {
			*values = cut(*values)
		}
	}
	return s
}

// A loss and a VaR that are the same number of cents differ in their last digits,
// as each is a difference of other prices. They are tied when they differ by less
// than tieOfVaR of the VaR or, for a VaR of zero, tieOfLoss of a typical loss.
const (
	tieOfVaR  = 1e-8
	tieOfLoss = 1e-10
)

// Violations returns the days on which the loss was above the VaR by more than
// rounding. Whatever counts or draws violations takes them from here.
func (s Series) Violations() []int {
	var days []int
	floor := tieOfLoss * floats.Norm(s.Loss, 1) / float64(len(s.Loss))
	for t, loss := range s.Loss {
		if excess := loss - s.VaR[t]; excess > floor && excess > tieOfVaR*math.Abs(s.VaR[t]) {
			days = append(days, t)
		}
	}
	return days
}

// Violated marks the days of Violations.
func (s Series) Violated() []bool {
	marks := make([]bool, len(s.Loss))
	for _, t := range s.Violations() {
		marks[t] = true
	}
	return marks
}

// violationsSoFar counts those up to and including each day.
func (s Series) violationsSoFar() []float64 {
	counts := make([]float64, len(s.Loss))
	for _, t := range s.Violations() {
		counts[t] = 1
	}
	return floats.CumSum(counts, counts)
}

func (s Series) noun() string { return cmp.Or(s.Period, "day") }

// days writes "1 day" or "24 months".
func (s Series) days(n int) string { return notice.Counted(n, s.noun()) }

func (s Series) noDays() string { return "There are no " + s.noun() + "s to test." }

func (s Series) needs(days int) string { return "It needs at least " + s.days(days) + "." }

const noES = "The model gives no ES."

// usable reports whether a loss can be measured against this ES.
func usable(es float64) bool { return es > 0 && es <= math.MaxFloat64 }

// usableES counts the days whose ES is usable. The remark is a reason when
// there are none, and a note when some are left out.
func usableES(s Series) (days int, remark string) {
	switch days = floats.Count(usable, s.ES); {
	case s.ES == nil:
		return 0, noES
	case days == 0:
		return 0, "The ES is undefined or not positive on every " + s.noun() + "."
	case days < len(s.ES):
		return days, "Left out: " + s.days(len(s.ES)-days) + " on which the ES is undefined or not positive."
	}
	return days, ""
}

// chanceAbove turns a PIT into the forecast probability of a larger loss.
func chanceAbove(pit float64) float64 {
	if pit < 0 {
		return 1 + pit
	}
	return pit
}

// Transforms returns the forecast probability of a loss no larger than each
// day's, and nil unless all are known.
func (s Series) Transforms() []float64 {
	if s.PIT == nil || floats.HasNaN(s.PIT) {
		return nil
	}
	return list.Mapped(s.PIT, func(pit float64) float64 { return 1 - chanceAbove(pit) })
}

// missingPIT says why the transforms cannot be tested, if there are none or they have gaps.
func (s Series) missingPIT(gaps bool) string {
	switch {
	case s.PIT == nil:
		return "It needs the whole forecast distribution, and these forecasts give only points of it."
	case gaps:
		return "The forecast distribution is undefined for some " + s.noun() + "s."
	}
	return ""
}
