package backtest

import (
	"fmt"
	"math"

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
	r := newHitRegression(s.law, s.VaR)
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
	law binomial
	// score is the standardised VaR, 0 outside the regression and if constant.
	score   []float64
	squares float64 // Σ score²
}

func newHitRegression(law binomial, valueAtRisk []float64) hitRegression {
	r := hitRegression{law: law, score: make([]float64, law.n+dqLags)}
	mean, sd := stat.PopMeanStdDev(valueAtRisk[dqLags:], nil)
	if sd > 1e-10*math.Abs(mean) {
		for t := dqLags; t < law.n; t++ {
			r.score[t] = (valueAtRisk[t] - mean) / sd
		}
		r.squares = float64(law.n - dqLags)
	}
	return r
}

// lagProducts holds sums over the regression's days. Index i stands for the
// violation indicator i days back, so 0 is the dependent variable.
type lagProducts struct {
	both     [dqLags + 1][dqLags + 1]float64 // of two indicators, i ≥ j
	withRisk [dqLags + 1]float64             // of an indicator and the score
}

// products visits only the violations, since all other terms are zero.
func (r hitRegression) products(violations []int) (p lagProducts) {
	inside := 0.0
	for i, day := range violations {
		ahead := (*[dqLags + 1]float64)(r.score[day:])
		for lag := range ahead {
			p.withRisk[lag] += ahead[lag]
		}
		partners := violations[i:]
		if day >= dqLags && day+dqLags < r.law.n {
			inside++ // It pairs with itself at every lag.
			partners = partners[1:]
		}
		for _, later := range partners {
			gap := later - day
			if gap > dqLags {
				break
			}
			for t := max(later, dqLags); t <= min(day+dqLags, r.law.n-1); t++ {
				p.both[t-day][t-later]++
			}
		}
	}
	for lag := range p.both {
		p.both[lag][lag] += inside
	}
	return p
}

// statistic returns y′X(X′X)⁻¹X′y / p(1 − p) and the rank of X.
func (r hitRegression) statistic(violations []int) (value float64, rank int) {
	p, rate, rows := r.products(violations), r.law.p, float64(r.law.n-dqLags)
	var gram [dqRegressors][dqRegressors]float64 // the lower triangle of X′X
	var moment [dqRegressors]float64             // X′y
	gram[0][0], moment[0] = rows, p.both[0][0]-rate*rows
	gram[1][1], moment[1] = r.squares, p.withRisk[0]
	for lag := 1; lag <= dqLags; lag++ {
		row := &gram[1+lag]
		row[0], row[1] = p.both[lag][lag], p.withRisk[lag]
		copy(row[2:], p.both[lag][1:lag+1])
		moment[1+lag] = p.both[lag][0] - rate*p.both[lag][lag]
	}
	// Elimination, which unlike a Cholesky factorisation can pass over a
	// regressor that repeats the others.
	for i := range gram {
		pivot := gram[i][i]
		if pivot < 1e-6 {
			continue
		}
		value += moment[i] * moment[i] / pivot
		rank++
		for j := i + 1; j < dqRegressors; j++ {
			factor := gram[j][i] / pivot
			moment[j] -= factor * moment[i]
			for k := i + 1; k <= j; k++ {
				gram[j][k] -= factor * gram[k][i]
			}
		}
	}
	return value / (rate * (1 - rate)), rank
}
