package attribution

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"varlab/internal/base/list"
	"varlab/internal/book/portfolio"
)

// Sources are what a book's risk is divided among.
type Sources struct {
	Names []string
	// Exposures are those to the assets or risk factors, or the values of the positions.
	Exposures []float64
	// Series[source][scenario] are returns or, where the book is repriced, each source's own gains.
	Series [][]float64
	// Means and Matrix, if set, are a model's own moments of the Series, in place of the sample's.
	Means  []float64
	Matrix *mat.SymDense

	weights []float64 // times the Series, they add up to the book's gains
	book    *portfolio.Book
	returns bool
}

// AreReturns reports whether the Series are the returns of the book's assets.
func (s Sources) AreReturns() bool { return s.returns }

// A Divider returns the sources of a book's last holdings. Unless the book is repriced, the scenarios are its last days.
type Divider func(*portfolio.Book, portfolio.Scenarios) Sources

// The sources that are no risk factor.
const (
	// Time is what the positions gain as a day passes and nothing moves.
	Time = "Time"
	// CrossEffects are what the risk factors do together beyond what each does alone.
	CrossEffects = "Cross effects"
)

func byAsset(book *portfolio.Book, days int) Sources {
	exposures := book.Exposures(book.Days())
	past := book.AssetWindow(book.Days()-days, book.Days())
	return Sources{Names: book.Names, Exposures: exposures, Series: past, weights: exposures, book: book, returns: true}
}

func (s *Sources) add(name string, exposure float64, gains []float64) {
	s.Names, s.Exposures = append(s.Names, name), append(s.Exposures, exposure)
	s.Series, s.weights = append(s.Series, gains), append(s.weights, 1)
}

// ByPart is the Divider into assets or positions.
func ByPart(book *portfolio.Book, scenarios portfolio.Scenarios) Sources {
	if book.Positions() == nil {
		return byAsset(book, len(scenarios.Moves[0]))
	}
	s := Sources{book: book}
	for i, value := range book.PartValues(book.Days()) {
		s.add(book.Positions()[i].Name, value, book.RevaluePart(i, book.Days(), scenarios))
	}
	return s
}

// ByFactor is the Divider that reprices the book under each risk factor's moves alone, and so sees
// the risk of a factor on which the delta is zero. Time and CrossEffects make up the rest.
func ByFactor(book *portfolio.Book, scenarios portfolio.Scenarios) Sources {
	if !book.Nonlinear() {
		return byAsset(book, len(scenarios.Moves[0]))
	}
	s, today := Sources{book: book}, book.Days()
	rest := book.Revalue(today, scenarios)
	size, time := floats.Norm(rest, 1), book.Revalue(today, book.Still(scenarios.Days))[0]
	for i, exposure := range book.Exposures(today) {
		gains := book.Revalue(today, alone(book, scenarios, i))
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
func alone(book *portfolio.Book, s portfolio.Scenarios, asset int) portfolio.Scenarios {
	moves := slices.Repeat([][]float64{make([]float64, len(s.Moves[asset]))}, len(s.Moves))
	for i, track := range book.Tracks(s.Days) {
		if track.Asset == asset {
			moves[i] = s.Moves[i]
		}
	}
	return portfolio.Scenarios{Moves: moves, Days: s.Days}
}

// oriented returns the sources so that a low value is a bad outcome. On the gain side they are negated.
func (s Sources) oriented(side string) Sources {
	if side == "gain" {
		s.Series, s.Means = list.Mapped(s.Series, negated), negated(s.Means)
	}
	return s
}
