package diagnose

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func trueAt(flags []bool) (days []int) {
	for t, flag := range flags {
		if flag {
			days = append(days, t)
		}
	}
	return days
}

func TestOutliersMatchThePlainRule(t *testing.T) {
	returns := draw(1300, seeded(1).NormFloat64)
	returns[300] = 1e9
	before, count := outliersBefore(returns), 0
	for day := RegimeHistory; day < len(returns); day++ {
		if mean, sd := stat.MeanStdDev(returns[day-RegimeHistory:day], nil); math.Abs(returns[day]-mean) > 1.96*sd {
			count++
		}
		if before[day+1] != count {
			t.Fatalf("%d outliers up to day %d, want %d", before[day+1], day, count)
		}
	}
}

func TestThreeOutliersMakeABlockExtreme(t *testing.T) {
	returns := slices.Repeat([]float64{1, -1}, 200)
	for _, day := range []int{10, 11, 12, 273, 275, 280, 350, 351} {
		returns[day] *= 5
	}
	if got := trueAt(Regimes(returns)); !slices.Equal(got, []int{272, 273, 274, 275, 276, 277, 278, 279, 280, 281}) {
		t.Errorf("extreme days %v", got)
	}
	if got := trueAt(Turbulent(returns)); !slices.Equal(got, []int{281, 282, 283}) {
		t.Errorf("turbulent days %v", got)
	}
}

func TestTurbulentUsesNoHindsight(t *testing.T) {
	returns := draw(800, seeded(2).NormFloat64)
	for day := 400; day < 600; day++ {
		returns[day] *= 3
	}
	whole := Turbulent(returns)
	if !slices.Contains(whole, true) {
		t.Fatal("no turbulent day")
	}
	for n := range len(returns) {
		if !slices.Equal(Turbulent(returns[:n]), whole[:n+1]) {
			t.Fatalf("the labels of the first %d days depend on later ones", n)
		}
	}
}

func TestConstantSeriesIsNeverExtreme(t *testing.T) {
	if days := trueAt(Regimes(slices.Repeat([]float64{0.001}, 600))); days != nil {
		t.Errorf("extreme days %v", days)
	}
}
