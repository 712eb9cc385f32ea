package backtest

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const noES = "The model gives no ES."

// usable reports whether a loss can be measured against this ES.
func usable(es float64) bool { return es > 0 && es <= math.MaxFloat64 }

// usableES counts the days whose ES is usable. The remark is a reason when
// there are none, and a note when some are left out.
func usableES(s Series) (days int, remark string) {
	for _, es := range s.ES {
		if usable(es) {
			days++
		}
	}
	switch {
	case s.ES == nil:
		return 0, noES
	case days == 0:
		return 0, "The ES is undefined or not positive on every day."
	case days < len(s.ES):
		return days, "Left out: " + plural(len(s.ES)-days, "day") + " on which the ES is undefined or not positive."
	}
	return days, ""
}

// mcNeilFreyTest asks whether the residuals (loss − ES)/ES of the violation days
// have a mean above zero: Student's t, and beside it the bootstrap of the
// centred residuals. The ES stands in for the volatility as their scale, so the
// test needs nothing but the forecasts.
func mcNeilFreyTest(null *simulation, s Series, violations []int) Test {
	const fewest = 5 // Fewer residuals have too few distinct resamples.
	days, remark := usableES(s)
	if days == 0 {
		return untested(remark)
	}
	var residuals []float64
	for _, t := range violations {
		if usable(s.ES[t]) {
			residuals = append(residuals, s.Loss[t]/s.ES[t]-1)
		}
	}
	if len(residuals) < fewest {
		return untested(fmt.Sprintf("It needs at least %d violations and has %d.", fewest, len(residuals)))
	}
	mean, sd := stat.MeanStdDev(residuals, nil)
	if !(sd > 1e-12*(1+math.Abs(mean))) {
		return untested("Every violation is the same multiple of its ES, so the residuals have no spread.")
	}
	k := float64(len(residuals))
	statistic := mean / sd * math.Sqrt(k)
	test := newTest(statistic, distuv.StudentsT{Sigma: 1, Nu: k - 1}.Survival(statistic))
	test.DF, test.Note = len(residuals)-1, remark

	t := newTally(test, statistic)
	floats.AddConst(-mean, residuals)
	picks := make([]int32, len(residuals))
	for draw := 0; draw < null.draws && !t.settled(null.size); draw++ {
		drawIndices(picks, len(residuals), null.random)
		var sum, squares float64
		for _, pick := range picks {
			x := residuals[pick]
			sum, squares = sum+x, squares+x*x
		}
		t.add(sum / math.Sqrt(max(0, k*squares-sum*sum)/(k-1)))
	}
	return t.result()
}
