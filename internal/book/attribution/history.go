package attribution

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/book/portfolio"
)

// Growth returns what 100 has become at the end of each day, as the holdings' returns compound. It stays at zero
// once all is lost. It is nil if there is no value to take the losses as a share of.
func Growth(book *portfolio.Book) []float64 {
	if book.Money && math.IsNaN(book.Worth()) {
		return nil
	}
	values, value := make([]float64, book.Days()), 100.0
	for day := range values {
		switch loss := book.Loss(day, 1) / book.NetValue(day); {
		case math.IsNaN(loss):
			return nil
		case book.Kind == portfolio.Log && !book.Money:
			value *= math.Exp(-loss)
		default:
			value *= max(0, 1-loss)
		}
		values[day] = value
	}
	return values
}

// Profit returns the gains up to the end of each day, for a book in money.
func Profit(book *portfolio.Book) []float64 {
	gains := make([]float64, book.Days())
	for day := range gains {
		gains[day] = -book.Loss(day, 1)
	}
	return floats.CumSum(gains, gains)
}

// Weights follows the exposures to the ends of the days: their sum, and the
// share of their gross size in each listed asset and, last, in all the others.
func Weights(book *portfolio.Book, assets []int) (net []float64, weights [][]float64) {
	weights = make([][]float64, len(assets)+1)
	for day := range book.Days() {
		exposures := book.Exposures(day + 1)
		net = append(net, floats.Sum(exposures))
		gross := floats.Norm(exposures, 1)
		for i, asset := range assets {
			weights[i] = append(weights[i], exposures[asset]/gross)
			exposures[asset] = 0
		}
		weights[len(assets)] = append(weights[len(assets)], floats.Sum(exposures)/gross)
	}
	return net, weights
}
