package attribution

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"varlab/internal/portfolio"
	"varlab/internal/shock"
)

// A Decomposition divides tomorrow's one-day risk among the assets.
type Decomposition struct {
	// Assets and Exposures are in the order of each Breakdown's Assets.
	Assets    []string  `json:"assets"`
	Exposures []float64 `json:"exposures"`
	Days      int       `json:"days"`
	Levels    []Level   `json:"levels"`
}

// A Level holds the breakdowns at one confidence level, on one side.
type Level struct {
	Level float64 `json:"level"`
	Side  string  `json:"side"`
	// Parametric has normal shocks; Historical is that of constant/empirical.
	Parametric Breakdown `json:"parametric"`
	Historical Breakdown `json:"historical"`
	// Day is the past day that sets the historical VaR.
	Day string `json:"day"`
}

// Decompose breaks down the risk of the book's last exposures from the returns
// of day first onwards, with their sample covariance. Each side is "loss" or
// "gain"; the result lists the first side's levels first.
func Decompose(book *portfolio.Book, first int, levels []float64, sides []string) *Decomposition {
	means, s := sampleSpread(book.Exposures(book.Days()), book.AssetWindow(first, book.Days()))
	return decompose(means, s, book, first, levels, sides)
}

// DecomposeWith is Decompose with other means and covariance for the parametric breakdown.
func DecomposeWith(means []float64, matrix *mat.SymDense, book *portfolio.Book, first int, levels []float64, sides []string) *Decomposition {
	return decompose(means, spreadOf(book.Exposures(book.Days()), matrix), book, first, levels, sides)
}

func decompose(means []float64, s spread, book *portfolio.Book, first int, levels []float64, sides []string) *Decomposition {
	exposures, window := book.Exposures(book.Days()), book.AssetWindow(first, book.Days())
	d := &Decomposition{Assets: book.Names, Exposures: exposures, Days: book.Days() - first}
	for _, side := range sides {
		returns, means := window, means
		if side == "gain" { // a gain is a loss on the negated returns
			returns, means = nil, negated(means)
			for _, series := range window {
				returns = append(returns, negated(series))
			}
		}
		for _, level := range levels {
			quantile, shortfall := shock.Normal{}.Risk(level)
			historical, day := Historical(exposures, returns, level)
			normal := parametric(exposures, means, s, quantile, shortfall)
			d.Levels = append(d.Levels, Level{level, side, normal, historical, book.DayName(first + day)})
		}
	}
	return d
}

func negated(values []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(values)), -1, values)
}
