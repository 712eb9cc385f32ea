package calculator

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"varlab/internal/stats/shock"
)

// Moments returns the mean and the deviation of the linear part of the gain, and each holding's covariance with it.
func (b *Book) Moments() (mean, deviation float64, covariances []float64) {
	n := len(b.Holdings)
	amounts := make([]float64, n)
	for i, h := range b.Holdings {
		amounts[i], mean = h.Exposure*h.Deviation, mean+h.Exposure*h.Mean
	}
	covariances = make([]float64, n)
	mat.NewVecDense(n, covariances).MulVec(b.Correlation, mat.NewVecDense(n, amounts))
	floats.Mul(covariances, amounts)
	// A perfect hedge leaves rounding, which the root would magnify.
	if variance := floats.Sum(covariances); variance > 1e-15*floats.Dot(amounts, amounts) {
		deviation = math.Sqrt(variance)
	}
	return mean, deviation, covariances
}

// solveLinear uses VaR = −μ + σq, and for a component Euler's rule: −μᵢ + q cov(i, whole)/σ.
func (a *Answer) solveLinear() {
	b := a.Book
	mean, deviation, covariances := b.Moments()
	if deviation > 0 {
		b.LossCDF = func(x float64) float64 { return b.Shock.CDF((x + mean) / deviation) }
	}
	for _, level := range a.Problem.Levels {
		q, s := b.Shock.Risk(level)
		risk := func(mean, deviation float64) Risk { return Risk{deviation*q - mean + 0, deviation*s - mean + 0} }
		whole := LevelRisk{Risk: risk(mean, deviation)}
		for i, h := range b.Holdings {
			share := 0.0
			if deviation > 0 {
				share = covariances[i] / deviation
			}
			whole.Positions = append(whole.Positions, PositionRisk{
				a.Problem.Positions[i].Name, risk(h.Exposure*h.Mean, math.Abs(h.Exposure)*h.Deviation), new(risk(h.Exposure*h.Mean, share)),
			})
		}
		a.addRisk(level, whole)
	}
}

// solveLognormal serves one holding with a lognormal price.
func (a *Answer) solveLognormal() {
	h := a.Book.Holdings[0]
	if h.Exposure*h.Deviation != 0 {
		a.Book.LossCDF = func(x float64) float64 {
			z := (math.Log1p(max(-1, -x/h.Exposure)) - h.Mean) / h.Deviation
			return shock.Normal{}.CDF(h.BadSide() * z)
		}
	}
	for _, level := range a.Problem.Levels {
		risk := h.exactRisk(shock.Normal{}, level)
		a.addRisk(level, LevelRisk{Risk: risk, Positions: []PositionRisk{{a.Problem.Positions[0].Name, risk, &risk}}})
	}
}

// BadSide is the sign of the moves that the holding loses by.
func (h Holding) BadSide() float64 { return -math.Copysign(1, h.Exposure) }

// exactRisk is that of a holding without curvature. For a long lognormal price,
// VaR = V (1 − exp(μ − σq)) and ES = V (1 − exp(μ + σ²/2) Φ(−q − σ)/(1 − c)).
func (h Holding) exactRisk(d shock.Distribution, level float64) Risk {
	q, s := d.Risk(level)
	risk := Risk{h.Loss(h.BadSide() * q), h.Loss(h.BadSide() * s)}
	if h.Lognormal && h.Deviation > 0 {
		risk.ES = h.Exposure * (1 - math.Exp(h.Mean+h.Deviation*h.Deviation/2)*shock.Normal{}.CDF(h.BadSide()*h.Deviation-q)/(1-level))
	}
	return risk
}
