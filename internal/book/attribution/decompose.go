// Package attribution says where a portfolio's risk comes from: how VaR and ES
// divide among assets, positions and risk factors, and what today's holdings would lose under stress.
//
// All figures are in the unit of exposure × return.
package attribution

import (
	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/book/portfolio"
	"varlab/internal/stats/shock"
)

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

// A Decomposition divides tomorrow's risk among the assets, or among the positions.
type Decomposition struct {
	// Assets and Exposures are in the order of each Breakdown's Assets.
	Assets    []string  `json:"assets"`
	Exposures []float64 `json:"exposures"`
	Days      int       `json:"days"`
	Levels    []Level   `json:"levels"`
	// Factors divides the same risk of a book of positions among the risk factors.
	Factors *Decomposition `json:"factors,omitempty"`
}

// A Level holds the breakdowns at one confidence level, on one side.
type Level struct {
	Level float64 `json:"level"`
	Side  string  `json:"side"`
	// Recommended divides the forecast of the recommended model, if it has one.
	Recommended *Breakdown `json:"recommended,omitempty"`
	// Parametric has normal shocks; Historical is that of constant/empirical. Both are for one day.
	Parametric Breakdown `json:"parametric"`
	Historical Breakdown `json:"historical"`
	// Day is the past day that sets the historical VaR.
	Day string `json:"day"`
}

// Decompose breaks down the risk of the book's last holdings from the days from
// first onwards, with the sample covariance. Each side is "loss" or "gain"; the
// result lists the first side's levels first. The rule is that of the historical quantile.
func Decompose(book *portfolio.Book, first int, levels []float64, sides []string, rule string) *Decomposition {
	window := book.History(first, book.Days())
	d := ByPart(book, window).Decompose(levels, sides, rule)
	if book.Positions() != nil {
		d.Factors = ByFactor(book, window).Decompose(levels, sides, rule)
	}
	return d
}

// Decompose takes −w′μ + k√(w′Σw) as the parametric figure, where k is the normal's quantile or its shortfall.
func (s Sources) Decompose(levels []float64, sides []string, rule string) *Decomposition {
	d, hedges := &Decomposition{Assets: s.Names, Exposures: s.Exposures, Days: len(s.Series[0])}, s.Hedges()
	for _, side := range sides {
		s := s.oriented(side)
		m := s.moments()
		deviations, mean := m.deviations(), floats.Dot(m.weights, m.means)
		for _, level := range levels {
			quantile, shortfall := shock.Normal{}.Risk(level)
			historical, day := Historical(s.weights, s.Series, level, rule)
			normal := m.breakDown(scaled{deviations, quantile}, scaled{deviations, shortfall})
			for i, hedge := range hedges {
				hedge.VaR = figure.Number(quantile*hedge.sigma - mean - hedge.Weight*m.means[i] + 0)
				normal.Assets[i].BestHedge = &hedge
			}
			d.Levels = append(d.Levels, Level{
				Level: level, Side: side, Parametric: s.perExposure(normal), Historical: s.perExposure(historical),
				Day: s.book.DayName(s.book.Days() - d.Days + day),
			})
		}
	}
	return d
}

// perExposure restates each marginal as component / exposure where the weight is not the exposure, as for a position.
// It is undefined if the exposure is zero.
func (s Sources) perExposure(b Breakdown) Breakdown {
	for i, exposure := range s.Exposures {
		if exposure != s.weights[i] {
			b.Assets[i].Marginal = b.Assets[i].Component.Times(1 / exposure)
		}
	}
	return b
}

// negated returns 0 − x for each x. A plain −x would turn a flat day into −0.
func negated(values []float64) []float64 {
	return list.Mapped(values, func(x float64) float64 { return 0 - x })
}
