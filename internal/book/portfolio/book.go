package portfolio

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/input/market"
	"varlab/internal/stats/volatility"
)

// The kinds of return.
const (
	Simple = "simple"
	Log    = "log"
	Change = "change" // price differences, or P&L
)

// A Book is holdings followed through time. Day t runs from 0 to Days()-1;
// day Days() is tomorrow, which has exposures but no return yet.
//
// Its assets are the series that move it. For positions those are the risk
// factors, and the exposures to them are deltas.
type Book struct {
	Names   []string
	Dates   []string // of each day; nil without dates
	Opening string   // the date of the prices on which the first day starts, if the data has one
	Period  market.Period
	Rows    []int       // the row of the market data that ends each day
	Returns [][]float64 // [asset][day]
	Kind    string      // Simple, Log or Change
	Money   bool        // losses are amounts, not fractions
	// Currency is that of the losses, if positions name one.
	Currency string
	// Held says in plain words what is held: "equal weights in 3 series".
	Held string

	size    float64  // multiplies every loss and leaves the windows alone
	cash    *float64 // what weights leave over of their stated value, before size; nil without a value
	columns []column // one for each of Names
	drifts  bool     // some column has a drift

	fixed       []float64          // the series that every window is cut from, when the mix never changes
	fixedRanges []volatility.Range // those that go with fixed, or nil

	ledger    *ledger // nil unless the book holds positions
	gross     float64 // of positions with fixed exposures, whose amounts are money
	valuation Valuation
}

// Days returns the number of observed days.
func (b *Book) Days() int { return len(b.Rows) }

// Exposures returns what each asset's return is multiplied by on a day: money,
// a weight, or for price changes a number of shares.
func (b *Book) Exposures(day int) []float64 {
	exposures := make([]float64, len(b.columns))
	for i := range exposures {
		exposures[i] = b.size * b.exposure(i, day)
	}
	return exposures
}

// Resized returns the book of a position so many times as large, with the same windows.
func (b *Book) Resized(factor float64) *Book {
	resized := *b
	resized.size *= factor
	return &resized
}

func (b *Book) exposure(asset, day int) float64 {
	switch c := &b.columns[asset]; {
	case b.Nonlinear():
		return b.ledger.tangent(day).first[asset]
	case c.drift == nil:
		return c.amount
	default:
		return c.amount * c.drift[day]
	}
}

// Nonlinear reports whether the book holds positions that exposures only
// approximate, so that its windows are made by repricing them.
func (b *Book) Nonlinear() bool { return b.ledger != nil && !b.ledger.linear }

// Revalues reports whether a gain under drawn returns is other than linear in the returns.
func (b *Book) Revalues() bool { return b.logMoney() || b.Nonlinear() && b.valuation != Delta }

// logMoney reports whether a return r gains exp(r) − 1.
func (b *Book) logMoney() bool { return b.Money && b.Kind == Log }

// Loss returns what the exposures of a day lose when held for so many days, or until the data ends.
func (b *Book) Loss(day, days int) float64 {
	gain, days := 0.0, min(days, b.Days()-day)
	switch {
	case b.Nonlinear():
		gain = b.realised(day, days)
	case days == 1 && !b.drifts && !b.logMoney():
		gain = b.fixed[day] * b.norm(day) // the same sum, made once
	default:
		for i, returns := range b.Returns {
			gain += b.exposure(i, day) * b.growth(returns[day:day+days])
		}
	}
	return 0 - b.size*gain // not -gain, which would make a flat day -0
}

// growth is the gain of one unit of exposure over consecutive returns.
func (b *Book) growth(returns []float64) float64 {
	total := 0.0
	for _, r := range returns {
		if b.Kind == Simple {
			r *= 1 + total
		}
		total += r
	}
	if b.logMoney() {
		return math.Expm1(total)
	}
	return total
}

// Scale returns the factor from the unit of a day's Window to that of its Loss.
func (b *Book) Scale(day int) float64 { return b.size * b.norm(day) }

// norm is the gross size of the positions, or of exposures that drift. A window is divided by it, which turns amounts
// into returns. The window then resembles that of the day before, so that a fit can start from the last one.
func (b *Book) norm(day int) float64 {
	switch {
	case b.Nonlinear():
		return b.ledger.notional(day)
	case !b.drifts:
		return cmp.Or(b.gross, 1)
	}
	sum := 0.0
	for i := range b.columns {
		sum += math.Abs(b.exposure(i, day))
	}
	return cmp.Or(sum, 1)
}

// Mix returns a day's exposures in the unit of its Window.
func (b *Book) Mix(day int) []float64 {
	mix, norm := make([]float64, len(b.columns)), b.norm(day)
	for i := range mix {
		mix[i] = b.exposure(i, day) / norm
	}
	return mix
}

// Window returns what the holdings of a day would have gained on each of the days from..day-1.
// The result is read-only, and may live in *buffer.
func (b *Book) Window(from, day int, buffer *[]float64) []float64 {
	switch {
	case b.fixed != nil:
		return b.fixed[from:day]
	case b.Nonlinear():
		return b.repricedWindow(from, day)
	}
	*buffer = list.Zeros(*buffer, day-from)
	return addLinear(*buffer, b.Mix(day), b.AssetWindow(from, day))
}

// AssetWindow returns each asset's returns on days from..day-1, read-only.
func (b *Book) AssetWindow(from, day int) [][]float64 {
	return list.Mapped(b.Returns, func(returns []float64) []float64 { return returns[from:day] })
}

// Series returns what each day's own holdings gained, in the unit of its Window, read-only:
// the book's history as one series, free of hindsight.
func (b *Book) Series() []float64 {
	if b.fixed != nil {
		return b.fixed
	}
	series := make([]float64, b.Days())
	for day := range series {
		if b.Nonlinear() {
			series[day] = b.realised(day, 1) / b.norm(day)
			continue
		}
		for i, weight := range b.Mix(day) {
			series[day] += weight * b.Returns[i][day]
		}
	}
	return series
}

// Drifts reports whether the mix of assets changes from day to day.
func (b *Book) Drifts() bool { return b.fixed == nil }

// Parts names what the book is made of: its positions, or else its assets.
func (b *Book) Parts() []string {
	if b.ledger == nil {
		return b.Names
	}
	return list.Mapped(b.ledger.positions, func(p Position) string { return p.Name })
}

// PartsAtRisk returns the indices of the Parts that can gain or lose.
func (b *Book) PartsAtRisk() (parts []int) {
	atRisk := func(p Position) bool { return p.Factors() != nil && p.Notional(b.ledger.marketOn(0, nil)) > 0 }
	for i := range b.Parts() {
		if b.ledger == nil && b.columns[i].amount != 0 || b.ledger != nil && atRisk(b.ledger.positions[i]) {
			parts = append(parts, i)
		}
	}
	return parts
}

// Asset returns the book of one of the PartsAtRisk.
func (b *Book) Asset(i int) *Book {
	part, l := *b, b.ledger
	if l == nil {
		return part.hold(b.columns[i : i+1])
	}
	if l.parts[i] == nil {
		l.parts[i] = newLedger(l.positions[i:i+1], l.columns, b.Kind, l.perYear, l.memory)
	}
	part.ledger = l.parts[i]
	return part.hold(part.ledger.columns)
}

// FirstMove returns the first day on which any series moves, or 0 if none ever does.
func (b *Book) FirstMove() int {
	for day := range b.Days() {
		if slices.ContainsFunc(b.Returns, func(returns []float64) bool { return returns[day] != 0 }) {
			return day
		}
	}
	return 0
}

// Keep returns the book of the marked days alone.
func (b *Book) Keep(marked []bool) *Book {
	var days []int
	for day, keep := range marked {
		if keep {
			days = append(days, day)
		}
	}
	kept, withTomorrow := *b, append(slices.Clone(days), b.Days())
	kept.Rows, kept.Dates = list.Picked(b.Rows, days), list.Picked(b.Dates, days)
	columns := list.Mapped(b.columns, func(c column) column {
		c.returns, c.moves = list.Picked(c.returns, days), list.Picked(c.moves, days)
		c.ranges = list.Picked(c.ranges, days)
		c.levels, c.drift = list.Picked(c.levels, withTomorrow), list.Picked(c.drift, withTomorrow)
		return c
	})
	if l := b.ledger; l != nil {
		kept.ledger = newLedger(l.positions, columns, b.Kind, l.perYear, &windowCache{})
	}
	return kept.hold(columns)
}

// Compounding returns the net exposure on which a day's returns compound, in the unit of its Window. It is 0 if there
// is no such single figure: for returns that add up, for a book that is both long and short, and for positions that are
// repriced.
func (b *Book) Compounding(day int) float64 {
	if b.Nonlinear() || b.Kind != Simple && !b.logMoney() {
		return 0
	}
	mix := b.Mix(day)
	if floats.Min(mix) < 0 && floats.Max(mix) > 0 {
		return 0
	}
	return floats.Sum(mix)
}
