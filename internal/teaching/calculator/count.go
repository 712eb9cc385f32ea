package calculator

import (
	"cmp"

	"varlab/internal/base/notice"
	"varlab/internal/base/strict"
	"varlab/internal/stats/backtest"
)

// LevelCount is what a count of violations says of a VaR.
type LevelCount struct {
	Expected float64 `json:"expected"`
	// Zone is empty when the days are too few for a verdict.
	Zone  backtest.Zone `json:"zone"`
	Band  backtest.Band `json:"band"`
	Tests CountTests    `json:"tests"`
	// ByChiSquared is the verdict that a textbook gives Kupiec's test, from its asymptotic p-value.
	ByChiSquared backtest.Verdict `json:"byChiSquared"`
	// Misses are the chances of not catching a model that is violated too often.
	Misses []Miss `json:"misses"`
}

// CountTests are those that need only the count.
type CountTests struct {
	Kupiec   backtest.Test `json:"kupiec"`
	Binomial backtest.Test `json:"binomial"`
}

// A Miss is the chance that a model whose true rate of violations is Rate is not rejected by Kupiec's test, and that it is in the green zone.
type Miss struct {
	Rate   float64 `json:"rate"`
	Kupiec float64 `json:"kupiec"`
	Green  float64 `json:"green"`
}

const maxDays = 1_000_000

func (a *Answer) fromCount() error {
	p := &a.Problem
	if p.TestSize = cmp.Or(p.TestSize, new(0.05)); p.Days == nil || p.Violations == nil {
		return refuse("days", "A count needs both the number of days and the number of violations.")
	}
	days, violations, size := *p.Days, *p.Violations, *p.TestSize
	if err := cmp.Or(strict.Between("days", days, 1, maxDays), strict.Between("testSize", size, 0.001, 0.25)); err != nil {
		return err
	}
	if violations < 0 || violations > days {
		return refuse("violations", "There cannot be %d violations in %s.", violations, notice.Counted(days, "day"))
	}
	for _, level := range p.Levels {
		count := LevelCount{Expected: float64(days) * (1 - level), Band: backtest.BandFor(days, level, size), Misses: []Miss{}}
		count.Zone, count.Tests.Binomial, count.Tests.Kupiec = backtest.OfCount(days, violations, level, size)
		count.ByChiSquared = count.Tests.Kupiec.Verdict
		if count.ByChiSquared != backtest.Untested {
			count.ByChiSquared = map[bool]backtest.Verdict{true: backtest.Reject, false: backtest.Pass}[float64(count.Tests.Kupiec.P) <= size]
		}
		accepted, green := backtest.KupiecBand(days, level, size), backtest.Band{High: backtest.LightsFor(days, level).Yellow - 1}
		for _, times := range []float64{1.5, 2, 3, 4} { // the true rate, over the promised one
			if rate := times * (1 - level); rate < 1 {
				count.Misses = append(count.Misses, Miss{rate, accepted.Chance(days, rate), green.Chance(days, rate)})
			}
		}
		a.Levels = append(a.Levels, Level{Level: level, LevelCount: &count})
	}
	return nil
}
