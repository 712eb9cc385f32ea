package calculator

import (
	"math"

	"varlab/internal/stats/shock"
)

// Liquidity is the cost of selling out when the spreads are as wide as the level allows, and the VaR with that cost.
type Liquidity struct {
	Cost float64 `json:"cost"`
	VaR  float64 `json:"var"`
}

// HasSpread reports whether it costs anything to close the position.
func (p Position) HasSpread() bool { return p.Spread != 0 || p.SpreadVolatility != 0 }

// liquidity adds up |value| (spread + q × spreadVolatility)/2, with q the normal quantile. It is nil without spreads.
func (p Problem) liquidity(level, valueAtRisk float64) *Liquidity {
	q, cost, stated := shock.Normal{}.Quantile(level), 0.0, false
	for _, held := range p.Positions {
		if held.HasSpread() {
			cost, stated = cost+math.Abs(*held.Value)*(held.Spread+q*held.SpreadVolatility)/2, true
		}
	}
	if !stated {
		return nil
	}
	return &Liquidity{cost, valueAtRisk + cost}
}
