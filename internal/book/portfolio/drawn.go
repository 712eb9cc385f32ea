package portfolio

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/book/instrument"
)

// Drawn sets gains, in the unit of a day's Window, to what its holdings gain over
// so many days under returns that draw gives as [track][path].
func (b *Book) Drawn(day, days int, draw func(paths int) [][]float64, gains []float64) {
	// A batch is long enough for tight loops, and short enough for the cache. Pricing has more to prepare for each.
	batchSize := 256
	if b.Matures() {
		batchSize = 1024
	}
	for batch := range slices.Chunk(gains, batchSize) {
		b.revalueDrawn(day, days, len(gains), draw(len(batch)), batch)
	}
}

// revalueDrawn does the work of Drawn for one batch of so many scenarios in all, and returns the gains. It overwrites
// the returns.
func (b *Book) revalueDrawn(day, days, scenarios int, returns [][]float64, gains []float64) []float64 {
	batch := b.ScenariosOf(returns, days)
	clear(gains)
	switch {
	case !b.Nonlinear():
		for i, values := range returns {
			// A heavy tail reaches below −100%, and a price does not. A series that has been there is no price.
			if b.Kind == Simple && floats.Min(values) < -1 && floats.Min(b.Returns[i][:day]) >= -1 {
				stopAtZero(values)
			}
		}
		return addLinear(gains, b.Mix(day), returns)
	case b.Valuation() == Full:
		b.ledger.repriceDrawn(day, scenarios, batch, gains)
	default:
		copy(gains, b.ledger.revalue(b.valuation, day, batch))
	}
	floats.Scale(1/b.norm(day), gains)
	return gains
}

// Overlapping returns a function that is Window for gains over so many days: it gives
// what the holdings of a day would have gained over each such stretch that ends on the days from..day-1.
func (b *Book) Overlapping(days int) func(from, day int, buffer *[]float64) []float64 {
	tracks := b.Tracks(days)
	totals, batch := make([][]float64, len(tracks)), make([][]float64, len(tracks))
	first, end := 0, 0 // the totals are those of the stretches that end on the days first..end-1
	return func(from, day int, buffer *[]float64) []float64 {
		if from < first || from > end {
			first, end = from, from
			clear(totals)
		}
		for ; end < day; end++ {
			for i, track := range tracks {
				stretch := b.Returns[track.Asset][end+1-days:][:track.Days]
				totals[i] = append(totals[i], compounded(stretch, b.Kind != Simple || b.isYield(track.Asset)))
			}
		}
		*buffer = list.Sized(*buffer, day-from)
		b.Drawn(day, days, func(count int) [][]float64 {
			for i := range batch {
				batch[i] = append(batch[i][:0], totals[i][from-first:][:count]...)
			}
			from += count
			return batch
		}, *buffer)
		return *buffer
	}
}

// ScenariosOf turns drawn returns over so many days into scenarios, in place.
func (b *Book) ScenariosOf(returns [][]float64, days int) Scenarios {
	for i, track := range b.Tracks(days) {
		switch {
		case b.isYield(track.Asset):
		case b.logMoney():
			toSimple(returns[i])
		case b.Revalues():
			stopAtZero(returns[i])
		}
	}
	return Scenarios{Moves: returns, Days: days}
}

func (b *Book) isYield(asset int) bool { return b.columns[asset].Role == instrument.Yield }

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
