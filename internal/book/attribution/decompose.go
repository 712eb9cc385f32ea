package attribution

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/book/portfolio"
	"varlab/internal/stats/shock"
)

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

// Decompose uses the sample covariance of the Series for the parametric breakdown.
func (s Sources) Decompose(levels []float64, sides []string, rule string) *Decomposition {
	means, cov := sampleCovariances(s.weights, s.Series)
	return s.decompose(means, cov, levels, sides, rule)
}

// DecomposeWith takes other means and covariance of the Series.
func (s Sources) DecomposeWith(means []float64, matrix *mat.SymDense, levels []float64, sides []string, rule string) *Decomposition {
	return s.decompose(means, covariancesFrom(s.weights, matrix), levels, sides, rule)
}

func (s Sources) decompose(means []float64, cov covariances, levels []float64, sides []string, rule string) *Decomposition {
	d := &Decomposition{Assets: s.Names, Exposures: s.Exposures, Days: len(s.Series[0])}
	hedges := s.hedges(cov)
	for _, side := range sides {
		returns, means := s.oriented(side), means
		if side == gainSide {
			means = negated(means)
		}
		mean := floats.Dot(s.weights, means)
		for _, level := range levels {
			quantile, shortfall := shock.Normal{}.Risk(level)
			historical, day := Historical(s.weights, returns, level, rule)
			normal := parametric(s.weights, means, cov, quantile, shortfall)
			for i, hedge := range hedges {
				left := quantile*hedge.Sigma - mean - hedge.Weight*means[i]
				normal.Assets[i].BestHedge = &BestHedge{figure.Number(hedge.Trade), figure.Number(left + 0)}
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
