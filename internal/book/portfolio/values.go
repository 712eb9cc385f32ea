package portfolio

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/book/instrument"
)

// Positions returns the positions, read-only, or nil for weights and shares.
func (b *Book) Positions() []Position {
	if b.ledger == nil {
		return nil
	}
	return b.ledger.positions
}

// HoldsOptions reports whether a loss can come from a move either way.
func (b *Book) HoldsOptions() bool {
	return slices.ContainsFunc(b.Positions(), func(p Position) bool {
		_, isDerivative := p.Derivative()
		return isDerivative
	})
}

// Quotes returns each of the Positions' quote on the last day, with nil for one that is no derivative.
func (b *Book) Quotes() (quotes []*instrument.Quote) {
	for _, p := range b.Positions() {
		var quote *instrument.Quote
		if derivative, ok := p.Derivative(); ok {
			quote = new(derivative.Quote(b.ledger.marketOn(b.Days(), nil)))
		}
		quotes = append(quotes, quote)
	}
	return quotes
}

// A PositionReport is one position on one day. Its figures are in the currency of the results.
type PositionReport struct {
	Name  string        `json:"name"`
	Value figure.Number `json:"value"`
	instrument.Measures
}

// Values returns the Positions as a day begins.
func (b *Book) Values(day int) (values []PositionReport) {
	for _, p := range b.Positions() {
		m := b.ledger.marketOn(day, nil)
		values = append(values, PositionReport{p.Name, figure.Number(p.Value(m) + 0), p.Measures(m)})
	}
	return values
}

// PartValues returns what each of the Parts is worth as a day begins. Under price changes it is a number of shares.
func (b *Book) PartValues(day int) []float64 {
	if b.ledger == nil {
		return b.Exposures(day)
	}
	m := b.ledger.marketOn(day, nil)
	return list.Mapped(b.ledger.positions, func(p Position) float64 { return p.Value(m) + 0 })
}

// NetValue returns what the holdings are worth as a day begins, which is 1 if their losses are fractions of that.
// It is NaN unless there is a value above zero.
func (b *Book) NetValue(day int) float64 {
	if !b.Money {
		return 1
	}
	net := floats.Sum(b.PartValues(day))
	if b.cash != nil {
		net += b.size * *b.cash
	}
	if b.Kind == Change || net <= 0 {
		return math.NaN()
	}
	return net
}

// LeastNetShare is the net value, as a share of the gross, below which a book is mostly long against short.
const LeastNetShare = 0.2

// Worth is tomorrow's NetValue as the base of a loss in percent. It is NaN where such a percentage would mislead.
func (b *Book) Worth() float64 {
	net := b.NetValue(b.Days())
	if !b.Money || b.HoldsOptions() || b.cash == nil && net < LeastNetShare*floats.Norm(b.PartValues(b.Days()), 1) {
		return math.NaN()
	}
	return net
}

// Rounding returns the amount of money below which a gain or loss of the book means nothing: half a cent,
// or less in a book so small that this would matter. Prices of options are not exact beyond that.
func (b *Book) Rounding() float64 {
	const halfCent, ofSize, ofMove = 0.005, 1e-6, 1e-9
	today := b.Days()
	if b.Kind != Change {
		return min(halfCent, ofSize*b.Scale(today))
	}
	move := 0.0 // the size is in shares, so the last moves give the order of the amounts
	for _, changes := range b.Returns {
		move = max(move, math.Abs(changes[today-1]))
	}
	return min(halfCent, ofMove*move*b.Scale(today))
}

// ExplainPosition works out what one of the Positions is worth as a day begins.
func (b *Book) ExplainPosition(w instrument.Worksheet, position, day int) {
	b.ledger.positions[position].Explain(w, b.ledger.marketOn(day, nil))
}
