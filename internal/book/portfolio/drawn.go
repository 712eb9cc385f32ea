package portfolio

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/book/instrument"
)

// Drawn sets gains, in the unit of a day's Window, to what its holdings gain over
// so many days under returns that draw gives as [track][path].
func (b *Book) Drawn(day, days int, draw func(paths int) [][]float64, gains []float64) {
	// A batch is long enough for tight loops, and short enough for the cache. Pricing has more to prepare for each.
	revalue, batchSize := b.gainsOf(day, days, len(gains)), 256
	if b.Matures() {
		batchSize = 1024
	}
	for batch := range slices.Chunk(gains, batchSize) {
		revalue(draw(len(batch)), batch)
	}
}

// gainsOf returns a function that does the work of Drawn for one batch of so many scenarios in all. The function overwrites the returns.
func (b *Book) gainsOf(day, days, scenarios int) func(returns [][]float64, gains []float64) {
	var add func(moves [][]float64, gains []float64)
	scale := 1 / b.norm(day)
	switch {
	case !b.Nonlinear():
		mix := b.Mix(day)
		add, scale = func(moves [][]float64, gains []float64) { addLinear(gains, mix, moves) }, 1
	case b.Valuation() == Full:
		add = b.ledger.newRepricer(day, days, scenarios).add
	default:
		add = func(moves [][]float64, gains []float64) {
			b.ledger.revalue(b.valuation, day, Scenarios{Moves: moves, Days: days}, gains)
		}
	}
	tracks := b.Tracks(days)
	return func(returns [][]float64, gains []float64) {
		b.toMoves(tracks, returns)
		for i, values := range returns {
			// A heavy tail reaches below −100%, and a price does not. A series that has been there is no price.
			asset := tracks[i].Asset
			if b.Kind == Simple && !b.Nonlinear() && floats.Min(values) < -1 && floats.Min(b.Returns[asset][:day]) >= -1 {
				stopAtZero(values)
			}
		}
		clear(gains)
		add(returns, gains)
		floats.Scale(scale, gains)
	}
}

// ScenariosOf turns drawn returns over so many days into scenarios, in place.
func (b *Book) ScenariosOf(returns [][]float64, days int) Scenarios {
	b.toMoves(b.Tracks(days), returns)
	return Scenarios{Moves: returns, Days: days}
}

func (b *Book) toMoves(tracks []Track, returns [][]float64) {
	for i, values := range returns {
		switch {
		case b.isYield(tracks[i].Asset):
		case b.logMoney():
			toSimple(values)
		case b.Revalues():
			stopAtZero(values)
		}
	}
}

func (b *Book) isYield(asset int) bool {
	return b.ledger != nil && b.ledger.columns[asset].Role == instrument.Yield
}

func stopAtZero(returns []float64) {
	for i, r := range returns {
		if r < -1 {
			returns[i] = -1
		}
	}
}

// toSimple turns each r into exp(r) − 1. Within seriesReach of zero the series
// is right to 13 digits, at a fraction of the cost in wasm.
func toSimple(returns []float64) {
	const seriesReach = 0.1
	for i, r := range returns {
		if r*r > seriesReach*seriesReach {
			returns[i] = math.Expm1(r)
		} else {
			returns[i] = r * (1 + r*(1.0/2+r*(1.0/6+r*(1.0/24+r*(1.0/120+r*(1.0/720+r*(1.0/5040+r*(1.0/40320))))))))
		}
	}
}
