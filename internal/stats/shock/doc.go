// Package shock holds the distributions of the standardised shock in
// return = mean + volatility × shock, one file each.
//
// Every method looks at the upper tail: the caller hands in standardised
// losses for the loss side and standardised returns for the gain side.
package shock

import "math/rand/v2"

// A Distribution is the forecast distribution of a standardised outcome.
type Distribution interface {
	// Risk returns the quantile at a level in (0.5, 1) and the average of the
	// quantiles above it. The shortfall is NaN where that average is infinite.
	Risk(level float64) (quantile, shortfall float64)
	// CDF returns P(X ≤ x).
	CDF(x float64) float64
	// Survival returns P(X > x), with all its digits however small it is.
	Survival(x float64) float64
	// Draw returns one random outcome.
	Draw(rng *rand.Rand) float64
}
