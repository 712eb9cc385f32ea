package backtest

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

const (
	dqLags = 4
	// The regressors are a constant, the VaR and the lagged violations.
	dqRegressors = 2 + dqLags
)

var dqTest = &Definition{
	Key: "dq", Name: "Dynamic quantile", Role: FurtherVaR, run: runDQ,
	Objection: "the violations could have been predicted",
	Sources:   []string{"Engle, R. F., & Manganelli, S. (2004). CAViaR: Conditional autoregressive value at risk by regression quantiles. Journal of Business & Economic Statistics, 22(4), 367–381."},
	Guide: Guide{
		Summary: "Are the violations unpredictable from the last four days and the VaR itself?",
		Formula: `\mathrm{DQ} = \frac{y^\top X (X^\top X)^{-1} X^\top y}{p(1-p)} \sim \chi^2_6, \qquad y_t = I_t - p`,
		Assumes: "A linear regression of y on X: a constant, four lags of y and the day's VaR.",
		Fails:   "With few violations one close pair makes the statistic huge. The simulated p-value allows for that.",
	},
}

// runDQ is the dynamic quantile test of Engle and Manganelli. The simulated
// p-value holds the VaR as it was and draws the violations anew.
func runDQ(s *sample) trial {
	if least := dqLags + dqRegressors + 1; s.law.n < least {
		return cannot(s.needs(least))
	}
	scores := make([]float64, s.law.n)
	if mean, sd := stat.PopMeanStdDev(s.VaR[dqLags:], nil); sd > 1e-10*math.Abs(mean) {
		for t, valueAtRisk := range s.VaR {
			scores[t] = (valueAtRisk - mean) / sd
		}
	}
	r := hitRegression{s.law, scores, floats.Dot(scores[dqLags:], scores[dqLags:])}
	statistic, rank := r.statistic(s.violations)
	test := chiSquared(statistic, rank)
	if rank < dqRegressors {
		test.Note = fmt.Sprintf("Some regressors add nothing, as when the VaR is constant or never violated, "+
			"so the degrees of freedom fall from %d to %d.", dqRegressors, rank)
	}
	return s.simulated(test, statistic, func(random *stream) float64 {
		simulated, _ := r.statistic(s.history(random))
		return simulated
	})
}

// A hitRegression regresses the violations, less their probability, on what was
// known the day before. The first dqLags days serve only as lags.
type hitRegression struct {
	law     binomial
	scores  []float64 // the standardised VaR, or 0 if it is constant
	squares float64   // Σ score²
}

// products returns the lower triangle of X′X, and X′y as a last row. The columns of X are the constant, the score
// and the violation indicators, the oldest first. It visits only the violations, since all other terms are zero.
func (r hitRegression) products(violations []int) (sums [dqRegressors + 1][dqRegressors + 1]float64) {
	const today = dqRegressors // the index of the indicator without a lag
	sums[0][0], sums[1][1] = float64(r.law.n-dqLags), r.squares
	for i, day := range violations {
		last := min(day+dqLags, r.law.n-1) // the last day on which this violation is among the lags
		for t := max(day, dqLags); t <= last; t++ {
			column := today - (t - day)
			sums[column][0]++
			sums[column][1] += r.scores[t]
			sums[column][column]++
		}
		for j := i + 1; j < len(violations) && violations[j] <= last; j++ {
			for t := max(violations[j], dqLags); t <= last; t++ {
				sums[today-(t-violations[j])][today-(t-day)]++
			}
		}
	}
	for i := range dqRegressors {
		sums[today][i] -= r.law.p * sums[i][0] // y is the indicator less p
	}
	return sums
}

// statistic returns y′X(X′X)⁻¹X′y / p(1 − p) and the rank of X. It uses elimination, which unlike a Cholesky
// factorisation can pass over a regressor that repeats the others.
func (r hitRegression) statistic(violations []int) (value float64, rank int) {
	sums := r.products(violations)
	for i := range dqRegressors {
		pivot, moment := sums[i][i], sums[dqRegressors][i]
		if pivot < 1e-6 {
			continue
		}
		value, rank = value+moment*moment/pivot, rank+1
		for j := i + 1; j < len(sums); j++ {
			factor := sums[j][i] / pivot
			for k := i + 1; k <= j; k++ {
				sums[j][k] -= factor * sums[k][i]
			}
		}
	}
	return value / (r.law.p * (1 - r.law.p)), rank
}
