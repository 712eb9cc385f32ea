// Package instrument prices what can be held, one file a kind. An instrument
// first says which risk factors it needs, and is then valued over scenarios.
//
// Time stands still: an instrument keeps its years to maturity from day to day
// and in every scenario, and earns no coupon.
package instrument

import (
	"varlab/internal/figure"
	"varlab/internal/section"
)

// Types lists the kinds of instrument. The page's editor is drawn from it.
var Types = []Type{assetType, cashType, bondType, optionType}

// A Type is a kind of instrument, and the terms that describe one.
type Type struct {
	Name   string  `json:"name"`
	Label  string  `json:"label"`
	Fields []Field `json:"fields"`
	// build takes terms that suit the Fields, and also returns a name for the instrument.
	build func(terms Terms, curves map[string]*Curve) (Instrument, string)
}

// An Instrument is a holding of a given size.
type Instrument interface {
	// Factors lists the market data that the value depends on.
	Factors() []Factor
	// Value is the value at the market's levels.
	Value(m *Market) float64
	// Revalue adds the change in value under each of the market's scenarios to gains.
	Revalue(m *Market, gains []float64)
	// Expand returns the derivatives of the value by the moves of the Factors,
	// up to the order 1 or 2. It may return more than is asked for.
	Expand(m *Market, order int) Expansion
	// Measures returns the sensitivities that the trade quotes.
	Measures(m *Market) Measures
	// Notional is the size of the holding in money, and never negative.
	Notional(m *Market) float64
	// Range bounds the value in any market.
	Range(m *Market) (least, most float64)
	// Explain works out the Value, so that a student can redo it. The id is for a table.
	Explain(b *section.Blocks, m *Market, id string)
	// Cost is rough nanoseconds in wasm for one scenario. No result depends on it.
	Cost() float64
}

const valueSymbol = `\text{value}`

// An Expansion approximates the gain from the moves x by First′x + ½ x′Second x.
type Expansion struct {
	First  []float64
	Second [][]float64
}

func newExpansion(factors int) Expansion {
	e := Expansion{First: make([]float64, factors), Second: make([][]float64, factors)}
	for i := range e.Second {
		e.Second[i] = make([]float64, factors)
	}
	return e
}

// Measures are those of a whole holding, and nil where they do not apply.
type Measures struct {
	// Delta and Gamma are the first two derivatives of the value by the underlying's price.
	Delta *figure.Number `json:"delta,omitempty"`
	Gamma *figure.Number `json:"gamma,omitempty"`
	// Vega, Theta and Rho are its derivatives by the volatility, the years that pass and the interest rate.
	Vega  *figure.Number `json:"vega,omitempty"`
	Theta *figure.Number `json:"theta,omitempty"`
	Rho   *figure.Number `json:"rho,omitempty"`
	// Duration is −V′/V and Convexity V″/V, by a parallel shift of the curve. DV01 is −V′/10,000.
	Duration  *figure.Number `json:"duration,omitempty"`
	Convexity *figure.Number `json:"convexity,omitempty"`
	DV01      *figure.Number `json:"dv01,omitempty"`
}

func measure(x float64) *figure.Number { return new(figure.Number(x + 0)) } // adding 0 turns −0 into 0

// signed returns the range of quantity times a value from zero to most.
func signed(quantity, most float64) (float64, float64) {
	switch {
	case quantity > 0:
		return 0, quantity * most
	case quantity < 0:
		return quantity * most, 0
	}
	return 0, 0
}
