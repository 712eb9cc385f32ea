package model

import (
	"math"

	"varlab/internal/stats/volatility"
)

// A Floor is the least volatility that one of a blend's own members may forecast. A fit to a quiet
// window makes little of a shock that it has never seen, and an asymmetric one little of a rebound.
type Floor struct {
	// Squares is Σ λⁱ (r − μ)² over the last Days, newest first, and Weights is Σ λⁱ, with RiskMetrics' λ.
	Squares, Weights float64
	Days             int
}

// FloorOf returns the floor after a window. Days before the last hundred would weigh 0.2% together.
func FloorOf(window []float64, mean float64) Floor {
	const decay = volatility.RiskMetricsDecay
	f := Floor{Days: min(len(window), 100)}
	for _, r := range window[len(window)-f.Days:] {
		f.Squares, f.Weights = decay*f.Squares+(r-mean)*(r-mean), decay*f.Weights+1
	}
	return f
}

// Sigma is two thirds of the recent volatility, the share below which a forecast counts as too low.
func (f Floor) Sigma() float64 { return 2.0 / 3 * math.Sqrt(f.Squares/f.Weights) }
