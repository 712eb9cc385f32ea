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

// The guides to the scores, and to the tests of their differences.
var (
	QuantileLossGuide = Guide{
		Summary: "It charges a little for VaR held in reserve and a lot for a loss beyond it. The true VaR has the lowest average.",
		Formula: `S_t = \max(L_t - \mathrm{VaR}_t,\, 0) - p\,(L_t - \mathrm{VaR}_t)`,
		Assumes: "That both kinds of error cost in proportion to their size.",
		Fails:   "It ignores ES, and volatile years weigh most.",
	}
	FisslerZiegelGuide = Guide{
		Summary: "ES cannot be scored alone. This scores it together with VaR, and the true pair has the lowest average.",
		Formula: `S_t = \frac{\max(L_t - \mathrm{VaR}_t,\, 0)}{p\,\mathrm{ES}_t} + \frac{\mathrm{VaR}_t}{\mathrm{ES}_t} + \ln \mathrm{ES}_t - 1`,
		Assumes: "A positive ES on every day. Only differences between models mean anything, not the level or its sign.",
		Fails:   "One large loss after a calm spell can decide the ranking.",
	}
	DieboldMarianoGuide = Guide{
		Summary: "Do two models differ in their average loss by more than chance?",
		Formula: `d_t = S_t^{A} - S_t^{B}, \qquad \mathrm{DM} = \frac{\sqrt{T}\,\bar d}{\hat\omega} \sim N(0,1)`,
		Assumes: "The differences d are stationary; ω² is their long-run variance, by Newey and West.",
		Fails:   "The best model was picked after the fact, so among many it finds too many differences. The confidence set allows for that.",
	}
	ConfidenceSetGuide = Guide{
		Summary: "Which models cannot be told from the best? The worst is dropped again and again, until the rest differ by no more than chance.",
		Formula: `T_R = \max_{i,j} \frac{|\bar d_{ij}|}{\operatorname{se}(\bar d_{ij})}`,
		Assumes: "Stationary differences in loss, resampled in blocks of days.",
		Fails:   "With little data it keeps nearly every model. The set holds the best of these models, which may still be a poor one.",
	}
)
