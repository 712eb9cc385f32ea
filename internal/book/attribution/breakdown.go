// Package attribution says where a portfolio's risk comes from: how VaR and ES
// divide among assets, positions and risk factors, and what today's holdings would lose under stress.
//
// All figures are in the unit of exposure × return.
package attribution

import "varlab/internal/base/figure"

// Risk pairs a VaR with an ES, or a part of one with the same part of the other.
type Risk struct {
	VaR figure.Number `json:"var"`
	ES  figure.Number `json:"es"`
}

func newRisk(quantile, shortfall float64) Risk {
	// Adding 0 turns −0 into 0.
	return Risk{figure.Number(quantile + 0), figure.Number(shortfall + 0)}
}

func (r Risk) plus(other Risk) Risk  { return Risk{r.VaR + other.VaR, r.ES + other.ES} }
func (r Risk) minus(other Risk) Risk { return Risk{r.VaR - other.VaR, r.ES - other.ES} }

// Times returns the risk of a position so many times as large.
func (r Risk) Times(factor float64) Risk {
	return newRisk(float64(r.VaR)*factor, float64(r.ES)*factor)
}

// A Contribution is one asset's part in the portfolio's risk.
type Contribution struct {
	// Marginal is the derivative of the total by the asset's exposure.
	Marginal Risk `json:"marginal"`
	// Component is exposure × marginal. The components add up to the total.
	Component Risk `json:"component"`
	// Incremental is the total less the total without the asset.
	Incremental Risk `json:"incremental"`
	// StandAlone is the risk of the asset's position by itself.
	StandAlone Risk `json:"standAlone"`
	// BestHedge is there in the parametric breakdown.
	BestHedge *BestHedge `json:"bestHedge,omitempty"`
}

// A Breakdown divides a portfolio's risk among its assets.
type Breakdown struct {
	Total Risk `json:"total"`
	// Undiversified is the sum of the stand-alone figures.
	Undiversified Risk `json:"undiversified"`
	// Benefit is Undiversified less Total. An empirical VaR can make it negative.
	Benefit Risk           `json:"benefit"`
	Assets  []Contribution `json:"assets"`
}

// add appends an asset, given the portfolio's risk without it and its own.
func (b *Breakdown) add(exposure float64, marginal, without, alone Risk) {
	b.Assets = append(b.Assets, Contribution{
		Marginal: marginal, Component: marginal.Times(exposure),
		Incremental: b.Total.minus(without), StandAlone: alone,
	})
	b.Undiversified = b.Undiversified.plus(alone)
	b.Benefit = b.Undiversified.minus(b.Total)
}

// Sum adds up the components of some of the assets.
func (b Breakdown) Sum(assets []int) (sum Risk) {
	for _, i := range assets {
		sum = sum.plus(b.Assets[i].Component)
	}
	return sum
}
