package attribution

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/book/portfolio"
)

// A Profile is the gain of the book's last holdings over a day against one move, under each valuation.
type Profile struct {
	Moves []float64 // evenly spaced about zero
	Gains map[portfolio.Valuation][]float64
	// Shares are those of the window's days whose move is nearest to each of Moves.
	Shares []float64
}

// ProfileOf moves some risk factors together, and no others. Their average move
// on the days from first onwards gives the Shares, and all of those days are in reach.
func ProfileOf(book *portfolio.Book, factors []int, first int, leastReach float64) Profile {
	const stepsEachWay, sigmas = 30, 4
	history := book.History(first, book.Days())
	past := make([]float64, book.Days()-first)
	for _, factor := range factors {
		floats.AddScaled(past, 1/float64(len(factors)), history.Moves[factor])
	}
	step := roundedUp(max(leastReach, floats.Norm(past, math.Inf(1)), sigmas*stat.PopStdDev(past, nil)) / stepsEachWay)

	p := Profile{Gains: map[portfolio.Valuation][]float64{}, Shares: make([]float64, 2*stepsEachWay+1)}
	for i := range p.Shares {
		p.Moves = append(p.Moves, float64(i-stepsEachWay)*step)
	}
	for _, move := range past {
		p.Shares[stepsEachWay+int(math.Round(move/step))] += 1 / float64(len(past))
	}
	if fallen := slices.IndexFunc(p.Moves, func(move float64) bool { return move >= -1 }); fallen > 0 {
		p.Moves, p.Shares = p.Moves[fallen:], p.Shares[fallen:] // a price stops at zero
	}
	moves := slices.Repeat([][]float64{make([]float64, len(p.Moves))}, len(book.Names))
	for _, factor := range factors {
		moves[factor] = p.Moves
	}
	for _, valuation := range portfolio.Valuations {
		p.Gains[valuation] = book.Valued(valuation).Revalue(book.Days(), portfolio.Scenarios{Moves: moves, Days: 1})
	}
	return p
}

// roundedUp returns the next number of one significant digit.
func roundedUp(x float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(x)))
	return math.Ceil(x/unit) * unit
}
