package volatility

const (
	minDecay = 0.5
	// RiskMetricsDecay is the usual λ, which also stands in for a model that has broken down.
	RiskMetricsDecay = 0.94
)

// ewma is h = λh + (1 − λ)e²: GARCH(1,1) with ω = 0, β = λ and α = 1 − λ.
type ewma struct {
	garch
	decay float64 // 0 is fitted
}

func (ewma) orders() (p, q int) { return 1, 1 }

func (e ewma) parameters() []parameter {
	if e.decay != 0 {
		return nil
	}
	return []parameter{{"lambda", beta, minDecay, maxPersistence}}
}

func (ewma) limits() []limit { return nil }

func (ewma) starts() []start {
	return []start{{beta: RiskMetricsDecay}, {beta: 0.98}, {beta: maxPersistence}, {beta: 0.85}}
}

func (ewma) begin(s start, c *coefficients) { c[beta] = s.beta }

func (e ewma) complete(c *coefficients) {
	if e.decay != 0 {
		c[beta] = e.decay
	}
	c[size] = 1 - c[beta]
}

func (ewma) tie(_ *coefficients, t *tie) { t.slot, t.slope[beta] = size, -1 }

func (ewma) longRun(*coefficients) (persistence, sigma float64) { return 1, 0 }
