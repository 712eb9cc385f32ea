package backtest

import (
	"math"
	"testing"
)

func TestCapitalFollowsTheLast250Days(t *testing.T) {
	s := violatedOn(500, 0.99, 100, 110, 120, 130, 140)
	path, counts, root10 := DailyCapital(s), RollingViolations(s), math.Sqrt(10)
	if !math.IsNaN(path.Charge[58]) || !math.IsNaN(counts[248]) || !math.IsNaN(path.TenDayLoss[491]) {
		t.Error("a figure is given without the days it needs")
	}
	// The fifth violation raises the next day's charge, until the first is 250 days old.
	for day, multiplier := range map[int]float64{59: 3, 140: 3, 141: 3.4, 350: 3.4, 351: 3} {
		wantClose(t, "charge", path.Charge[day], multiplier*root10, 1e-12)
	}
	if counts[349] != 5 || counts[350] != 4 {
		t.Errorf("rolling counts %v", counts[349:351])
	}
	wantClose(t, "time in yellow", LightsFor(250, 0.99).Shares(counts)[Yellow], 101.0/251, 1e-12)
	c := Basel(s.Slice(0, 300))
	if c.Violations != 5 || c.Zone != Yellow || c.Multiplier != 3.4 || c.Breaches != 0 || c.Periods != 232 || c.Reason != "" {
		t.Errorf("%+v", c)
	}
	wantClose(t, "worst use", c.WorstUse, 2/(3*root10), 1e-12)
}

func TestCapitalIsAtLeastTheDaysVaR(t *testing.T) {
	s := violatedOn(100, 0.99)
	s.VaR[99] = 20
	wantClose(t, "charge", Basel(s).Last, 20*math.Sqrt(10), 1e-12)
}

func TestOneHugeLossBreachesTenPeriods(t *testing.T) {
	s := violatedOn(300, 0.99)
	s.Loss[200] = 10
	if c := Basel(s); c.Breaches != 10 || c.WorstUse < 1 {
		t.Errorf("%+v", c)
	}
}

func TestShortBacktestSaysWhy(t *testing.T) {
	for _, days := range []int{0, 59, 60, 249} {
		if c := Basel(violatedOn(days, 0.99)); c.Reason == "" || c.Last.Defined() != (days >= 60) {
			t.Errorf("%d days: %+v", days, c)
		}
	}
}
