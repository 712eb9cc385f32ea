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
	wantClose(t, "time in yellow", LightsFor(250, 0.99).Share(Yellow, counts), 101.0/251, 1e-12)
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

func TestFewerThan250DaysEarnNoGreenZone(t *testing.T) {
	for violations, want := range map[int]Zone{0: "", 4: "", 5: Yellow, 10: Red} {
		if c := Basel(violatedOn(200, 0.99, spread(violations, 200)...)); c.Zone != want || c.Violations != violations {
			t.Errorf("%d violations: %+v", violations, c)
		}
	}
}

// The figures are those of MAR32.9 and MAR32.19.
func TestRulesOf2019(t *testing.T) {
	for count, want := range []float64{1.5, 1.5, 1.5, 1.5, 1.5, 1.7, 1.76, 1.83, 1.88, 1.92, 2, 2} {
		wantClose(t, "multiplier", Basel(violatedOn(250, 0.99, spread(count, 250)...)).Rules2019.Multiplier, want, 0)
	}
	const absent = -1
	for _, c := range []struct {
		days, at99, at975 int
		want              Verdict
	}{
		{250, 12, 30, Pass}, {250, 13, 13, Reject}, {250, 2, 31, Reject}, {500, 20, 50, Pass},
		{250, 2, absent, Untested}, {250, 13, absent, Reject}, {200, 2, 5, Untested}, {200, 13, 13, Reject},
	} {
		levels := []Series{violatedOn(c.days, 0.99, spread(c.at99, c.days)...)}
		if c.at975 != absent {
			levels = append(levels, violatedOn(c.days, 0.975, spread(c.at975, c.days)...))
		}
		got := Basel(levels...).Rules2019
		if got.Desk != c.want || got.Violations975.Defined() != (c.at975 != absent) || got.Desk == Untested && got.Reason == "" {
			t.Errorf("%+v: %+v", c, got)
		}
	}
}
