package volatility

import (
	"fmt"

	"varlab/internal/stats/shock"
)

const (
	minDecay = 0.5
	// RiskMetricsDecay is the usual λ, which also stands in for a model that has broken down.
	RiskMetricsDecay = 0.94
)

// EWMA is h = λh + (1 − λ)e². A lambda of 0 is fitted.
func EWMA(lambda float64) Variance { return ewma{garch{1, 1}, lambda} }

// ewma is GARCH(1,1) with ω = 0, β = λ and α = 1 − λ.
type ewma struct {
	garch
	decay float64 // 0 is fitted
}

func (e ewma) String() string {
	if e.decay == 0 {
		return "EWMA"
	}
	return fmt.Sprintf("EWMA(%v)", e.decay)
}

func (ewma) traits() traits { return traits{} }

func (e ewma) unfitted([]float64) []Estimate {
	if e.decay == 0 {
		return nil
	}
	return []Estimate{WithoutErrors("lambda", e.decay, reasonGiven)}
}

func (ewma) terms(l *likelihood) []Term {
	return append([]Term{{"λ", l.c[beta]}}, l.lagTerms(1, 1, false)...)
}

func (e ewma) parameters() []parameter {
	if e.decay != 0 {
		return nil
	}
	return []parameter{{"lambda", beta, minDecay, MaxPersistence}}
}

func (ewma) limits() []limit { return nil }

func (ewma) starts() []start {
	return []start{{beta: RiskMetricsDecay}, {beta: 0.98}, {beta: MaxPersistence}, {beta: 0.85}}
}

func (ewma) setStart(s start, c *coefficients) { c[beta] = s.beta }

func (e ewma) deriveRest(c *coefficients, _ *shock.Family) {
	if e.decay != 0 {
		c[beta] = e.decay
	}
	c[alpha] = 1 - c[beta]
}

func (ewma) differentiateTie(_ *coefficients, _ *shock.Family, t *tie) {
	t.slot, t.slope[beta] = alpha, -1
}
