package backtest

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
)

const (
	holdingDays   = 10
	averagingDays = 60
)

// Multipliers returns the factors for a count of violations of the 99% VaR in the last BaselDays: on the average VaR
// under the rules of 1996, and on the average ES under those of 2019 (MAR32.9).
func Multipliers(violations int) (of1996, of2019 float64) {
	step := min(max(violations-4, 0), 6) // 0 in the green zone, 1 to 5 in the yellow and 6 in the red
	return []float64{3, 3.40, 3.50, 3.65, 3.75, 3.85, 4}[step], []float64{1.5, 1.70, 1.76, 1.83, 1.88, 1.92, 2}[step]
}

// A CapitalPath is the capital charge of 1996 day by day. Each slice is NaN where
// it is not defined.
type CapitalPath struct {
	// Multiplier rests on the violations before the day.
	Multiplier []float64
	// Charge is max(VaR, Multiplier × its average over 60 days), the VaR being
	// the one known on the eve of the day, times √10.
	Charge []float64
	// TenDayLoss is the sum of the losses of the day and the nine after it.
	TenDayLoss []float64
}

// DailyCapital returns the capital charge for one-day forecasts at 99%.
func DailyCapital(at99 Series) CapitalPath {
	n, counts := len(at99.Loss), trailingViolations(at99)
	path := CapitalPath{list.NaNs(n), list.NaNs(n), list.NaNs(n)}
	for t := averagingDays - 1; t < n; t++ {
		average := floats.Sum(at99.VaR[t+1-averagingDays:t+1]) / averagingDays
		path.Multiplier[t], _ = Multipliers(int(counts[t-1]))
		path.Charge[t] = math.Sqrt(holdingDays) * max(at99.VaR[t], path.Multiplier[t]*average)
	}
	for t := 0; t+holdingDays <= n; t++ {
		path.TenDayLoss[t] = floats.Sum(at99.Loss[t : t+holdingDays])
	}
	return path
}

// recentViolations counts those of the last 250 days, or of as many as there are.
func recentViolations(s Series) int {
	return len(s.Slice(max(0, len(s.Loss)-BaselDays), len(s.Loss)).Violations())
}

// Capital sums up what the Basel rules would have asked of a model.
type Capital struct {
	// Rules is the year of the rules behind every figure outside Rules2019.
	Rules int `json:"rules"`
	// Violations, Zone and Multiplier are those of the last 250 days. Fewer days
	// earn no green Zone.
	Violations int           `json:"violations"`
	Zone       Zone          `json:"zone"`
	Multiplier figure.Number `json:"multiplier"`
	// Last, Mean and Max describe the daily charge.
	Last figure.Number `json:"last"`
	Mean figure.Number `json:"mean"`
	Max  figure.Number `json:"max"`
	// Breaches counts the days whose charge the following 10-day loss exceeded,
	// out of the Periods days that have both.
	Breaches int `json:"breaches"`
	Periods  int `json:"periods"`
	// WorstUse is the largest ratio of a 10-day loss to a positive charge.
	WorstUse figure.Number `json:"worstUse"`
	// Reason says why figures are undefined, or rest on too few days.
	Reason    string    `json:"reason,omitempty"`
	Rules2019 Rules2019 `json:"rules2019"`
}

// BaselZone returns the supervisor's zone of a series at BaselLevel: that of its last BaselDays. Fewer days earn no green one.
func BaselZone(at99 Series) Zone {
	zone := LightsFor(BaselDays, BaselLevel).Zone(recentViolations(at99))
	if len(at99.Loss) < BaselDays && zone == Green {
		return ""
	}
	return zone
}

// Basel applies the rules to one model's one-day forecasts. One of the series must
// be at BaselLevel, and the rules of 2019 also read one at BaselESLevel.
func Basel(levels ...Series) Capital {
	byLevel := map[float64]Series{}
	for _, s := range levels {
		byLevel[s.Level] = s
	}
	at99, undefined := byLevel[BaselLevel], figure.Undefined()
	n := len(at99.Loss)
	c := Capital{
		Rules: 1996, Violations: recentViolations(at99), Zone: BaselZone(at99),
		Multiplier: undefined, Last: undefined, Mean: undefined, Max: undefined, WorstUse: undefined,
	}
	if n < BaselDays {
		c.Reason = fmt.Sprintf("The rules count violations over %d days and the backtest has %d, "+
			"so a full year may be judged more harshly.", BaselDays, n)
	}
	c.Rules2019 = Rules2019{Multiplier: undefined, Violations975: undefined, Desk: Untested, Reason: c.Reason}
	c.Rules2019.testDesk(c.Violations, byLevel[BaselESLevel])
	if n < averagingDays {
		c.Reason = fmt.Sprintf("The charge averages %d days of VaR, and the backtest has %d.", averagingDays, n)
		return c
	}
	of1996, of2019 := Multipliers(c.Violations)
	c.Multiplier, c.Rules2019.Multiplier = figure.Number(of1996), figure.Number(of2019)
	path := DailyCapital(at99)
	charges := path.Charge[averagingDays-1:]
	c.Last, c.Max = figure.Number(path.Charge[n-1]), figure.Number(floats.Max(charges))
	c.Mean = figure.Number(stat.Mean(charges, nil))
	for t := averagingDays - 1; t+holdingDays <= n; t++ {
		c.Periods++
		if path.TenDayLoss[t] > path.Charge[t] {
			c.Breaches++
		}
		use := figure.Number(path.TenDayLoss[t] / path.Charge[t])
		if path.Charge[t] > 0 && (use > c.WorstUse || !c.WorstUse.Defined()) {
			c.WorstUse = use
		}
	}
	if !c.WorstUse.Defined() {
		c.Reason = sentences(c.Reason, "No positive charge has ten days of losses after it.")
	}
	return c
}

// ZonesSource is the work that defines the zones.
const ZonesSource = "Basel Committee on Banking Supervision (1996). Supervisory Framework for the Use of “Backtesting” in Conjunction with " +
	"the Internal Models Approach to Market Risk Capital Requirements. Bank for International Settlements."

// The market risk rules of January 2019, in chapter MAR32 of the Basel Framework.
const (
	// BaselESLevel is the level of their ES, and the second level of a desk's backtest.
	BaselESLevel = 0.975
	// A desk may have this many violations in a year, at 99% and at 97.5% (MAR32.19).
	DeskLimit99, DeskLimit975 = 12, 30
)

// Rules2019 is what those rules make of the last 250 days. It holds no charge:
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

// testDesk takes the violations at 99%, and the zero Series if there is none at 97.5%.
func (r *Rules2019) testDesk(violations int, at975 Series) {
	if at975.Level == 0 {
		r.Reason = sentences(r.Reason, "A desk is also tested at 97.5%, and there are no forecasts at that level.")
	} else {
		r.Violations975 = figure.Number(recentViolations(at975))
	}
	switch {
	case violations > DeskLimit99 || r.Violations975 > DeskLimit975:
		r.Desk = Reject
	case r.Reason == "": // both levels have a full year
		r.Desk = Pass
	}
}
