// Package instrument prices what can be held, one file a kind. An instrument
// first says which risk factors it needs, and is then valued over scenarios.
//
// A scenario is an instant move. Time passes by another instrument: Aged gives
// the holding as it will be at the horizon, with what it has paid on the way.
package instrument

import "varlab/internal/base/figure"

// Types lists the kinds of instrument. The page's editor is drawn from it.
var Types = []Type{assetType, cashType, bondType, optionType}

// TypeOf returns the kind that some terms name, and the zero Type if there is none.
func TypeOf(terms Terms) Type {
	for _, kind := range Types {
		if kind.Name == terms["type"] {
			return kind
		}
	}
	return Type{}
}

// A Type is a kind of instrument, and the terms that describe one.
type Type struct {
	Name   string  `json:"name"`
	Label  string  `json:"label"`
	Fields []Field `json:"fields"`
	// Roles are those of the market data that can move its value in its own currency.
	Roles []Role `json:"roles"`
	// Matures says that it has years to run. Its value then changes as they pass, and not in proportion to its factors.
	Matures bool `json:"matures"`
	// build takes terms that suit the Fields. It returns a name for the instrument, even with an error.
	build func(terms Terms, c Context) (Instrument, string, error)
}

// A payment or an expiry that is less than this many years away counts as reached, because sums of fractions of a year
// are not exact.
const due = 1e-9

// An Instrument is a holding of a given size.
type Instrument interface {
	// Factors lists the market data that the value depends on.
	Factors() []Factor
	// Value is the value at the market's levels.
	Value(m *Market) float64
	// Revalue adds the change in value under each of the market's scenarios to gains.
	Revalue(m *Market, gains []float64)
	// Expand returns the derivatives of the value by time and by the moves of the Factors,
	// the latter up to the order 1 or 2. It may return more than is asked for.
	Expand(m *Market, order int) Expansion
	// Measures returns the sensitivities that the trade quotes.
	Measures(m *Market) Measures
	// Notional is the size of the holding in money, and never negative.
	Notional(m *Market) float64
	// Aged returns the holding after so many rows, of data with perYear rows in a year. What has fallen due by then
	// is held as cash, at no interest.
	Aged(rows int, perYear float64) Instrument
	// Explain works out the Value, so that a student can redo it.
	Explain(w Worksheet, m *Market)
	// Cost is rough nanoseconds in wasm for one scenario. No result depends on it.
	Cost() float64
}

// A Derivative is an instrument whose gain is strongly curved near some price of its first factor, the underlying.
type Derivative interface {
	Instrument
	// Moneyness returns that price as a multiple of the present one.
	Moneyness() float64
	Quote(m *Market) Quote
}

// A Quote is the price of one unit of a Derivative in its own currency, and the volatility that gives it.
type Quote struct {
	Price      float64 `json:"price"`
	Volatility float64 `json:"volatility"`
}

// A Discounted instrument is a list of payments that are valued on a curve.
type Discounted interface {
	Instrument
	Curve() *Curve
	// Remainder estimates what the Expansion of the order 2 leaves out under the moves x: Σ remainder[i] |xᵢ|³.
	Remainder(m *Market) []float64
}

// A Worksheet takes down the steps of a valuation.
type Worksheet interface {
	Text(format string, args ...any)
	// Equation gives a value by its name, then as a formula in symbols and as the same formula in numbers.
	// Both are TeX and may be empty. Each "@" in numbers stands for the next of the inputs.
	Equation(name string, value float64, symbols, numbers string, inputs ...float64)
	Payments(payments []Payment)
}

// A Payment is one that a bond has yet to make, with the yield that discounts it.
type Payment struct{ Years, Amount, Yield, PresentValue float64 }

const valueSymbol = `\text{value}`

// An Expansion approximates the gain from the moves x over t years by First′x + ½ x′Second x + Theta t.
type Expansion struct {
	First []float64
	// Second is symmetric, so each row ends at the diagonal.
	Second [][]float64
	Theta  float64
}

// Measures are those of a whole holding, and nil where they do not apply.
type Measures struct {
	// Volatility is the one that an option is priced at.
	Volatility *figure.Number `json:"volatility,omitempty"`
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
