package backtest

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/figure"
)

const (
	holdingDays   = 10
	averagingDays = 60
)

// Multiplier returns the factor on the average VaR for a count of violations of
// the 99% VaR in the last BaselDays.
func Multiplier(violations int) float64 {
	steps := [...]float64{3, 3.40, 3.50, 3.65, 3.75, 3.85, 4}
	return steps[min(max(violations-4, 0), len(steps)-1)]
}

// A CapitalPath is the Basel capital charge day by day. Each slice is NaN where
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
	path := CapitalPath{undefinedDays(n), undefinedDays(n), undefinedDays(n)}
	for t := averagingDays - 1; t < n; t++ {
		average := floats.Sum(at99.VaR[t+1-averagingDays:t+1]) / averagingDays
		path.Multiplier[t] = Multiplier(int(counts[t-1]))
		path.Charge[t] = math.Sqrt(holdingDays) * max(at99.VaR[t], path.Multiplier[t]*average)
	}
	for t := 0; t+holdingDays <= n; t++ {
		path.TenDayLoss[t] = floats.Sum(at99.Loss[t : t+holdingDays])
	}
	return path
}

func undefinedDays(n int) []float64 {
	values := make([]float64, n)
	floats.AddConst(math.NaN(), values)
	return values
}

// Capital sums up what the Basel rules would have asked of a model.
type Capital struct {
	// Violations, Zone and Multiplier are those of the last BaselDays.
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
	Reason string `json:"reason,omitempty"`
}

// Basel sums up DailyCapital.
func Basel(at99 Series) Capital {
	n, undefined := len(at99.Loss), figure.Undefined()
	c := Capital{Multiplier: undefined, Last: undefined, Mean: undefined, Max: undefined, WorstUse: undefined}
	if n < averagingDays {
		c.Reason = fmt.Sprintf("The charge averages %d days of VaR, and the backtest has %d.", averagingDays, n)
		return c
	}
	c.Violations = len(at99.Slice(max(0, n-BaselDays), n).Violations())
	c.Zone, c.Multiplier = LightsFor(BaselDays, BaselLevel).Zone(c.Violations), figure.Number(Multiplier(c.Violations))
	if n < BaselDays {
		c.Reason = fmt.Sprintf("The rules count violations over %d days and the backtest has %d, "+
			"so the zone and the multiplier may be too kind.", BaselDays, n)
	}
	path := DailyCapital(at99)
	charges := path.Charge[averagingDays-1:]
	c.Last, c.Max = figure.Number(path.Charge[n-1]), figure.Number(floats.Max(charges))
	c.Mean = figure.Number(floats.Sum(charges) / float64(len(charges)))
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
