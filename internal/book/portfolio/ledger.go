package portfolio

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/book/instrument"
)

// A ledger reprices positions on any day, and remembers what is costly to redo.
// Copies of a Book share it, so they are not safe for concurrent use.
type ledger struct {
	positions []Position
	columns   []column
	index     map[instrument.Factor]int
	// linear is set when exposures are exact, and the book takes the fast path of weights.
	linear bool
	// perYear is the number of rows in a year, and 0 if no time passes.
	perYear float64
	// stops are the tracks that end with an option's expiry, the earliest first.
	stops []Track

	aged    map[int][]instrument.Instrument // the positions, by the rows that have passed
	logs    [][]float64                     // the columns' moves in the form that adds up, once asked for
	market  *instrument.Market
	days    []dayCache
	bonds   map[[2]int]*bondSeries // by the day, and the rows that pass
	parts   map[int]*ledger
	drivers map[int]*Book
	memory  *windowCache
}

// A dayCache holds what has been worked out for one day's positions.
type dayCache struct {
	tangent  *polynomial
	notional float64
	gain     *float64
}

// A windowCache keeps the repriced windows of a ledger and of its parts.
type windowCache struct {
	windows map[windowKey][]float64
	used    int // figures
}

type windowKey struct {
	ledger    *ledger
	valuation Valuation
	day       int
}

// keep stores a window, and reports whether there was room.
func (m *windowCache) keep(key windowKey, window []float64) bool {
	more := len(window) - len(m.windows[key])
	if more <= 0 || m.used+more > windowMemory {
		return more <= 0
	}
	if m.windows == nil {
		m.windows = map[windowKey][]float64{}
	}
	m.windows[key], m.used = window, m.used+more
	return true
}

// Remember stores a day's Window of a Nonlinear book, which was repriced elsewhere. If the cache is full, it is emptied
// first.
func (b *Book) Remember(day int, window []float64) {
	if key, m := (windowKey{b.ledger, b.Valuation(), day}), b.ledger.memory; !m.keep(key, window) {
		*m = windowCache{}
		m.keep(key, window)
	}
}

// windowMemory is 24 MB, or a backtest of 6,000 days with a window of 500. Every
// stage of every model asks for the same windows; beyond this they are revalued each time.
const windowMemory = 3 << 20

// newLedger keeps those of the columns that the positions need.
func newLedger(positions []Position, columns []column, perYear float64, memory *windowCache) *ledger {
	l := &ledger{
		positions: positions, index: map[instrument.Factor]int{}, perYear: perYear, memory: memory,
		aged: map[int][]instrument.Instrument{}, bonds: map[[2]int]*bondSeries{},
		parts: map[int]*ledger{}, drivers: map[int]*Book{},
	}
	for _, p := range positions {
		l.aged[0] = append(l.aged[0], p.Instrument)
		for _, factor := range p.Factors() {
			serves := func(c column) bool { return c.serves(factor) }
			if !slices.ContainsFunc(l.columns, serves) {
				l.columns = append(l.columns, columns[slices.IndexFunc(columns, serves)])
			}
			l.index[factor] = slices.IndexFunc(l.columns, serves)
		}
	}
	l.findStops()
	l.days, l.market = make([]dayCache, len(l.columns[0].levels)), instrument.NewMarket(l.index)
	return l
}

// withLedger makes b hold the ledger's positions, and returns b.
func (b *Book) withLedger(l *ledger) *Book {
	b.ledger, b.Names, b.Returns, b.ranges = l, nil, nil, nil
	for _, c := range l.columns {
		b.Names, b.Returns, b.ranges = append(b.Names, c.name), append(b.Returns, c.returns), append(b.ranges, c.ranges)
	}
	b.amounts, b.drift, l.linear = l.asWeights(b.Kind)
	b.gross = floats.Norm(b.amounts, 1)
	return b.withFixedSeries()
}

// asWeights gives the amounts and drift of a book that holds only assets and
// cash in its own currency, each series either by value or in shares.
func (l *ledger) asWeights(kind string) (amounts []float64, drift [][]float64, linear bool) {
	amounts, shares := make([]float64, len(l.columns)), make([]float64, len(l.columns))
	for _, p := range l.positions {
		if asset, ok := p.Instrument.(instrument.Asset); ok {
			amounts[l.index[asset.Price]] += asset.Money
			shares[l.index[asset.Price]] += asset.Shares
		} else if p.Factors() != nil {
			return amounts, nil, false
		}
	}
	if kind != Simple || floats.Norm(shares, 1) == 0 {
		return amounts, nil, kind == Simple
	}
	ones := slices.Repeat([]float64{1}, len(l.days))
	for i, c := range l.columns {
		switch {
		case shares[i] == 0:
			drift = append(drift, ones)
		case amounts[i] == 0:
			amounts[i], drift = shares[i], append(drift, c.levels)
		default:
			return amounts, nil, false
		}
	}
	return amounts, drift, true
}

// keep returns the ledger of some days alone. The levels also need the day after the last.
func (l *ledger) keep(days, withTomorrow []int) *ledger {
	columns := list.Mapped(l.columns, func(c column) column {
		c.levels, c.ranges = list.Picked(c.levels, withTomorrow), list.Picked(c.ranges, days)
		c.moves, c.returns = list.Picked(c.moves, days), list.Picked(c.returns, days)
		return c
	})
	return newLedger(l.positions, columns, l.perYear, &windowCache{})
}

func (l *ledger) levelsOn(day int) []float64 {
	return list.Mapped(l.columns, func(c column) float64 { return c.levels[day] })
}

// marketOn is valid until the ledger is next used.
func (l *ledger) marketOn(day int, moves [][]float64) *instrument.Market {
	return l.market.Set(l.levelsOn(day), moves)
}

// history returns the moves of the days from..to-1, read-only.
func (l *ledger) history(from, to int) [][]float64 {
	return list.Mapped(l.columns, func(c column) []float64 { return c.moves[from:to] })
}

// notional is the gross size of the positions at risk, or 1 if they have none.
func (l *ledger) notional(day int) float64 {
	d := &l.days[day]
	if d.notional == 0 {
		m := l.marketOn(day, nil)
		for _, p := range l.positions {
			if _, riskless := p.Instrument.(instrument.Cash); !riskless {
				d.notional += p.Notional(m)
			}
		}
		d.notional = cmp.Or(d.notional, 1)
	}
	return d.notional
}

// tangent returns the positions' Taylor series to the first order: their deltas and theta.
func (l *ledger) tangent(day int) *polynomial {
	d := &l.days[day]
	if d.tangent == nil {
		d.tangent = new(l.expand(l.after(0), day, 1))
	}
	return d.tangent
}

// window is in units of the day's notional.
func (l *ledger) window(valuation Valuation, from, day int) []float64 {
	key := windowKey{l, valuation, day}
	known := l.memory.windows[key]
	if len(known) >= day-from {
		return known[len(known)-(day-from):]
	}
	gains := make([]float64, day-from)
	l.revalue(valuation, day, Scenarios{Moves: l.history(from, day), Days: 1}, gains)
	floats.Scale(1/l.notional(day), gains)
	l.memory.keep(key, gains)
	return gains
}

// realised returns what the positions of a day gained over so many days.
func (b *Book) realised(day, days int) float64 {
	l := b.ledger
	d := &l.days[day]
	if days == 1 && d.gain != nil {
		return *d.gain
	}
	gain := make([]float64, 1)
	if l.revalue(Full, day, b.Over(day, days), gain); days == 1 {
		d.gain = &gain[0]
	}
	return gain[0]
}
