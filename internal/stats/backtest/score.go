package backtest

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

// QuantileLoss returns each day's (loss − VaR)(violation − p). The true VaR has
// the lowest expected value.
func QuantileLoss(s Series) []float64 {
	scores := make([]float64, len(s.Loss))
	for t, loss := range s.Loss {
		excess := loss - s.VaR[t]
		scores[t] = max(excess, 0) - (1-s.Level)*excess
	}
	return scores
}

// fisslerZiegelLoss returns each day's (loss − VaR)₊/(p ES) + VaR/ES + ln ES − 1,
// which the true pair of VaR and ES minimises, or the reason why it cannot.
func fisslerZiegelLoss(s Series) (scores []float64, reason string) {
	if s.ES == nil {
		return nil, noES
	}
	if days, _ := usableES(s); days < len(s.ES) {
		return nil, "The ES is undefined or not positive on " + s.days(len(s.ES)-days) + "."
	}
	scores = make([]float64, len(s.Loss))
	for t, es := range s.ES {
		scores[t] = (max(s.Loss[t]-s.VaR[t], 0)/(1-s.Level)+s.VaR[t])/es + math.Log(es) - 1
	}
	return scores, ""
}

// fewestCompared is the shortest sample on which mean scores are compared.
const fewestCompared = 30

var tooFewCompared = fmt.Sprintf("It needs at least %d forecasts.", fewestCompared)

// negligible is the difference, relative to the scores, that is mere rounding.
const negligible = 1e-10

// DieboldMariano tests whether two series of daily scores have the same mean.
// The statistic is positive when a is the worse. Its variance is Newey and
// West's with ⌊4 (n/100)^(2/9)⌋ lags.
func DieboldMariano(a, b []float64, o Options) Test {
	if len(a) < fewestCompared {
		return untested(tooFewCompared)
	}
	n := float64(len(a))
	mean := (floats.Sum(a) - floats.Sum(b)) / n
	// Bartlett's weights come from squaring the sums over a moving window.
	width := 1 + int(4*math.Pow(n/100, 2.0/9))
	var window, squares float64
	for t := range len(a) + width - 1 {
		if t < len(a) {
			window += a[t] - b[t] - mean
		}
		if old := t - width; old >= 0 {
			window -= a[old] - b[old] - mean
		}
		squares += window * window
	}
	standardError := math.Sqrt(squares/float64(width)) / n
	if rounding := negligible * floats.Norm(a, 1) / n; standardError <= rounding {
		if math.Abs(mean) <= rounding {
			return untested("The two models score the same on every day.")
		}
		return untested("The scores differ by the same amount on every day, so the difference has no variance.")
	}
	test := twoSidedNormal(mean / standardError)
	test.Verdict = Pass
	if test.RejectsAt(o.Size) {
		test.Verdict = Reject
	}
	return test
}
