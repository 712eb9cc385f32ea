package portfolio

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/book/instrument"
)

// The functions here take the holdings h that the book was opened on, and return a changed copy.

// Only returns the holdings of some of the Parts, without the rest.
func (b *Book) Only(h Holdings, parts []int) Holdings {
	if h.Positions != nil {
		h.Positions, h.Currency = list.Picked(h.Positions, parts), cmp.Or(h.Currency, b.Currency)
		return h
	}
	h, amounts := b.withAmounts(h)
	kept := list.Picked(b.Names, parts)
	maps.DeleteFunc(amounts, func(series string, _ float64) bool { return !slices.Contains(kept, series) })
	h.Groups = nil
	return h
}

// Traded adds to one of the Parts. The trade is an exposure to an asset, or a multiple of a position.
func (b *Book) Traded(h Holdings, part int, trade float64) Holdings {
	if h.Positions != nil {
		h.Positions = slices.Clone(h.Positions)
		h.Positions[part] = h.Positions[part].Times(1 + trade)
		return h
	}
	h, amounts := b.withAmounts(h)
	name, exposure := b.Names[part], b.Exposures(b.Days())[part]
	perUnit := exposure / amounts[name]
	if exposure == 0 {
		perUnit = *cmp.Or(h.Value, new(1.0))
		if b.drifts {
			perUnit *= b.columns[part].drift[b.Days()]
		}
	}
	const rounding = 1e-9 // what is left of a holding that is sold in full
	if amounts[name] += trade / perUnit; math.Abs(exposure+trade) < rounding*math.Abs(exposure) {
		amounts[name] = 0
	}
	return h
}

// A CurrencyHedge is the cash in a currency that leaves no exposure to its exchange rate. A negative amount is a loan.
type CurrencyHedge struct {
	Currency string
	// Amount is in that currency, and Value in that of the results.
	Amount, Value float64
}

// CurrencyHedges returns one for each foreign currency that is not hedged yet.
func (b *Book) CurrencyHedges() (hedges []CurrencyHedge) {
	const rounding = 1e-5 // of the gross size
	today := b.Days()
	for i, exposure := range b.Exposures(today) {
		if currency := b.CurrencyOf(i); currency != "" && math.Abs(exposure) > rounding*b.Scale(today) {
			hedges = append(hedges, CurrencyHedge{currency, -exposure / b.Levels(today)[i], -exposure})
		}
	}
	return hedges
}

// Added returns the positions with the hedge.
func (c CurrencyHedge) Added(h Holdings) Holdings {
	h.Positions = append(slices.Clip(h.Positions), instrument.Terms{"type": "cash", "currency": c.Currency, "amount": c.Amount})
	return h
}

// Less returns today's holdings less so many times those of another book, and false if nothing is left.
func (b *Book) Less(h Holdings, times float64, other *Book, its Holdings) (Holdings, bool) {
	if b.Nonlinear() || other.Nonlinear() {
		own, short := b.asPositions(h), other.asPositions(its)
		own.Positions = slices.Concat(own.Positions, list.Mapped(short.Positions, func(t instrument.Terms) instrument.Terms { return t.Times(-times) }))
		own.Currency, own.Rates, own.Curves = cmp.Or(b.Currency, other.Currency), merged(short.Rates, own.Rates), merged(short.Curves, own.Curves)
		return own, true
	}
	const rounding = 1e-12
	less, value := Holdings{Weights: map[string]float64{}}, b.NetValue(b.Days())
	for i, exposure := range b.Exposures(b.Days()) {
		less.Weights[b.Names[i]] = exposure / value
	}
	for i, exposure := range other.Exposures(other.Days()) {
		less.Weights[other.Names[i]] -= times * exposure / value
	}
	if b.Money {
		less.Value = &value
	}
	return less, floats.Norm(slices.Collect(maps.Values(less.Weights)), math.Inf(1)) > rounding
}

// asPositions holds each asset of weights or shares by today's value.
func (b *Book) asPositions(h Holdings) Holdings {
	if h.Positions != nil {
		return h
	}
	var held Holdings
	for i, exposure := range b.Exposures(b.Days()) {
		held.Positions = append(held.Positions, instrument.Terms{"type": "asset", "series": b.Names[i], "value": exposure})
	}
	return held
}

// merged returns the entries of both maps. Where both have a key, the second decides.
func merged[T any](first, second map[string]T) map[string]T {
	both := map[string]T{}
	maps.Copy(both, first)
	maps.Copy(both, second)
	return both
}
