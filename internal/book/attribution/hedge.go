package attribution

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
)

// A BestHedge is the change in one exposure that leaves the least variance, and the VaR after it.
type BestHedge struct {
	Trade figure.Number `json:"trade"`
	VaR   figure.Number `json:"var"`
}

// A Hedge is the trade in one source that leaves the least variance: −(Hw)ᵢ/Hᵢᵢ, for the covariances H and the weights w.
type Hedge struct {
	// Trade is in the unit of the exposure. Weight is the same for an asset, and for a position a multiple of it.
	Trade, Weight float64
	// Sigma is the volatility that is left, and Saved the share of the present one that goes.
	Sigma, Saved float64
}

// Hedges returns that of each source, by the sample covariance.
func (s Sources) Hedges() []Hedge {
	_, cov := sampleCovariances(s.weights, s.Series)
	return s.hedges(cov)
}

func (s Sources) hedges(cov covariances) []Hedge {
	hedges, variance := make([]Hedge, len(s.weights)), floats.Dot(s.weights, cov.withPortfolio)
	sigma := cov.root(s.weights)(variance)
	for i := range hedges {
		h := &hedges[i]
		if h.Sigma = sigma; sigma == 0 || cov.variances[i] == 0 {
			continue
		}
		h.Weight = 0 - cov.withPortfolio[i]/cov.variances[i]
		if h.Trade = h.Weight; s.Exposures[i] != s.weights[i] {
			h.Trade *= s.Exposures[i]
		}
		h.Sigma = math.Sqrt(max(0, variance+h.Weight*cov.withPortfolio[i]))
		h.Saved = 1 - h.Sigma/sigma
	}
	return hedges
}
