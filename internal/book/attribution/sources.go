package attribution

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/book/portfolio"
)

// Sources are what a book's risk is divided among.
type Sources struct {
	Names []string
	// Exposures are those to the assets or risk factors, or the values of the positions.
	Exposures []float64
	// Series[source][day] are returns or, where the book is repriced, each source's own gains.
	Series [][]float64

	weights []float64 // times the Series, they add up to the book's gains
	book    *portfolio.Book
	first   int
}

// The sources that are no risk factor.
const (
	// Time is what the positions gain as a day passes and nothing moves.
	Time = "Time"
	// CrossEffects are what the risk factors do together beyond what each does alone.
	CrossEffects = "Cross effects"
)

func byAsset(book *portfolio.Book, first int) Sources {
	exposures := book.Exposures(book.Days())
	return Sources{book.Names, exposures, book.AssetWindow(first, book.Days()), exposures, book, first}
}

func (s *Sources) add(name string, exposure float64, gains []float64) {
	s.Names, s.Exposures = append(s.Names, name), append(s.Exposures, exposure)
	s.Series, s.weights = append(s.Series, gains), append(s.weights, 1)
}

// ByPart returns the assets or the positions of the book's last day, over the days from first onwards.
func ByPart(book *portfolio.Book, first int) Sources {
	if book.Positions() == nil {
		return byAsset(book, first)
	}
	s, history := Sources{book: book, first: first}, book.History(first, book.Days())
	for i, position := range book.Values(book.Days()) {
		s.add(position.Name, float64(position.Value), book.RevaluePart(i, book.Days(), history))
	}
	return s
}

// ByFactor reprices the book under each risk factor's moves alone, and so sees
// the risk of a factor on which the delta is zero. Time and CrossEffects make up the rest.
func ByFactor(book *portfolio.Book, first int) Sources {
	if !book.Nonlinear() {
		return byAsset(book, first)
	}
	s, today, history := Sources{book: book, first: first}, book.Days(), book.History(first, book.Days())
	rest := book.Revalue(today, history)
	size, time := floats.Norm(rest, 1), book.Revalue(today, book.Still(1))[0]
	for i, exposure := range book.Exposures(today) {
		gains := book.Revalue(today, alone(history, i))
		floats.AddConst(-time, gains)
		s.add(book.Names[i], exposure, gains)
		floats.Sub(rest, gains)
	}
	if book.Ages() {
		s.add(Time, 0, slices.Repeat([]float64{time}, len(rest)))
		floats.AddConst(-time, rest)
	}
	const rounding = 1e-9
	if floats.Norm(rest, 1) > rounding*size {
		s.add(CrossEffects, 0, rest)
	}
	return s
}

// alone returns the scenarios in which one asset moves and the others stand still.
func alone(s portfolio.Scenarios, asset int) portfolio.Scenarios {
	moves := slices.Repeat([][]float64{make([]float64, len(s.Moves[asset]))}, len(s.Moves))
	moves[asset] = s.Moves[asset]
	return portfolio.Scenarios{Moves: moves, Days: s.Days}
}
