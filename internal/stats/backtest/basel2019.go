package backtest

import "varlab/internal/base/figure"

// The market risk rules of January 2019, in chapter MAR32 of the Basel Framework.
const (
	// BaselESLevel is the level of their ES, and the second level of a desk's backtest.
	BaselESLevel = 0.975
	// A desk may have this many violations in a year, at 99% and at 97.5% (MAR32.19).
	DeskLimit99, DeskLimit975 = 12, 30
)

// Multiplier2019 returns the factor on the average ES for a count of violations
// of the 99% VaR in the last BaselDays (MAR32.9). The zones are those of 1996.
func Multiplier2019(violations int) float64 {
	return [...]float64{1.5, 1.70, 1.76, 1.83, 1.88, 1.92, 2}[penaltyStep(violations)]
}

// Rules2019 is what those rules make of the last BaselDays. It holds no charge:
// that rests on a stressed ES with liquidity horizons, which these forecasts are not.
type Rules2019 struct {
	Multiplier figure.Number `json:"multiplier"`
	// Violations975 is undefined without forecasts at 97.5%.
	Violations975 figure.Number `json:"violations975"`
	// Desk rejects when a trading desk would lose the use of its model.
	Desk Verdict `json:"desk"`
	// Reason says why Desk is Untested, or a figure undefined.
	Reason string `json:"reason,omitempty"`
}

func applyRules2019(at99 Series, at975 *Series) Rules2019 {
	days, violations := len(at99.Loss), recentViolations(at99)
	r := Rules2019{Multiplier: figure.Undefined(), Violations975: figure.Undefined(), Desk: Untested, Reason: shortOfAYear(days)}
	if days >= averagingDays {
		r.Multiplier = figure.Number(Multiplier2019(violations))
	}
	if at975 != nil {
		r.Violations975 = figure.Number(recentViolations(*at975))
	} else {
		r.Reason = sentences(r.Reason, "A desk is also tested at 97.5%, and there are no forecasts at that level.")
	}
	switch {
	case violations > DeskLimit99 || r.Violations975 > DeskLimit975:
		r.Desk = Reject
	case days >= BaselDays && at975 != nil:
		r.Desk = Pass
	}
	return r
}
