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
	carries map[[4]int]float64     // by the arguments of carry
	parts   map[int]*ledger
	memory  *windowCache
}

// A dayCache holds what has been worked out for one day's positions.
type dayCache struct {
	tangent  *polynomial
	notional float64
	gain     []float64
}

// newLedger keeps those of the columns that the positions need.
func newLedger(positions []Position, columns []column, kind string, perYear float64, memory *windowCache) *ledger {
	l := &ledger{
		positions: positions, index: map[instrument.Factor]int{}, perYear: perYear, memory: memory,
		aged: map[int][]instrument.Instrument{}, bonds: map[[2]int]*bondSeries{},
		carries: map[[4]int]float64{}, parts: map[int]*ledger{},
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
	l.linear = kind == Simple && l.asWeights()
	return l
}

// asWeights gives the columns their amounts and drifts, and reports whether those are exact. They are for a book that
// holds only assets and cash in its own currency, each series either by value or in shares.
func (l *ledger) asWeights() bool {
	money, shares := make([]float64, len(l.columns)), make([]float64, len(l.columns))
	for _, p := range l.positions {
		if asset, ok := p.Instrument.(instrument.Asset); ok {
			money[l.index[asset.Price]] += asset.Money
			shares[l.index[asset.Price]] += asset.Shares
		} else if p.Factors() != nil {
			return false
		}
	}
	for i := range l.columns {
		switch c := &l.columns[i]; {
		case shares[i] == 0:
			c.amount, c.drift = money[i], nil
		case money[i] == 0:
			c.amount, c.drift = shares[i], c.levels
		default:
			return false
		}
	}
	return true
}

func (l *ledger) levelsOn(day int) []float64 {
	return list.Mapped(l.columns, func(c column) float64 { return c.levels[day] })
}

// marketOn is valid until the ledger is next used.
func (l *ledger) marketOn(day int, moves [][]float64) *instrument.Market {
	return l.market.Set(l.levelsOn(day), moves)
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

// A windowCache keeps the repriced windows of a ledger and of its parts, since every stage of every model asks for the
// same ones.
type windowCache struct {
	windows map[windowKey][]float64
	used    int // figures
}

type windowKey struct {
	ledger    *ledger
	valuation Valuation
	day       int
}

// windowMemory is 24 MB, or a backtest of 6,000 days with a window of 500. Beyond it windows are repriced each time.
const windowMemory = 3 << 20

// Remember stores a day's Window of a Nonlinear book. A full cache is emptied first.
func (b *Book) Remember(day int, window []float64) {
	m, key := b.ledger.memory, windowKey{b.ledger, b.Valuation(), day}
	if m.windows == nil || m.used >= windowMemory {
		*m = windowCache{windows: map[windowKey][]float64{}}
	}
	if more := len(window) - len(m.windows[key]); more > 0 {
		m.windows[key], m.used = window, m.used+more
	}
}

// repricedWindow is the Window of a Nonlinear book.
func (b *Book) repricedWindow(from, day int) []float64 {
	l, key := b.ledger, windowKey{b.ledger, b.Valuation(), day}
	if known := l.memory.windows[key]; len(known) >= day-from {
		return known[len(known)-(day-from):]
	}
	gains := l.revalue(b.valuation, day, b.History(from, day))
	floats.Scale(1/l.notional(day), gains)
	if l.memory.used < windowMemory {
		b.Remember(day, gains)
	}
	return gains
}

// realised returns what the positions of a day gained over so many days.
func (b *Book) realised(day, days int) float64 {
	d := &b.ledger.days[day]
	if days != 1 {
		return b.ledger.revalue(Full, day, b.Over(day, days))[0]
	}
	if d.gain == nil {
		d.gain = b.ledger.revalue(Full, day, b.Over(day, 1))
	}
	return d.gain[0]
}
