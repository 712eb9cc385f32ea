package instrument

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

var assetType = Type{
	Name: "asset", Label: "Asset",
	Fields: []Field{
		{Key: "series", Label: "Series", Kind: SeriesField},
		{Key: "value", Label: "Value", Kind: AmountField, Example: 100_000, Or: "shares"},
		{Key: "shares", Label: "Shares", Kind: AmountField, Example: 100, Or: "value"},
	},
	Roles: []Role{Price},
	build: func(t Terms, _ Context) (Instrument, string, error) {
		return Asset{Factor{Series: t.Text("series"), Role: Price}, t.number("value"), t.number("shares")}, t.Text("series"), nil
	},
}

// An Asset is a share, an index or anything else that has a price. One of
// Money and Shares is zero. Money is in the currency of the results, and is held anew each day.
type Asset struct {
	Price         Factor
	Money, Shares float64
}

func (a Asset) Factors() []Factor            { return []Factor{a.Price} }
func (a Asset) Value(m *Market) float64      { return a.Money + a.Shares*m.level(a.Price) }
func (a Asset) Notional(m *Market) float64   { return math.Abs(a.Value(m)) }
func (a Asset) Aged(int, float64) Instrument { return a }
func (Asset) Cost() float64                  { return 1 }

func (a Asset) Revalue(m *Market, gains []float64) {
	floats.AddScaled(gains, a.Value(m), m.movesOf(a.Price))
}

func (a Asset) Expand(m *Market, _ int) Expansion {
	return Expansion{First: []float64{a.Value(m)}, Second: [][]float64{{0}}}
}

func (a Asset) Measures(m *Market) Measures {
	return Measures{Delta: measure(a.Money/m.level(a.Price) + a.Shares)}
}

func (a Asset) Explain(w Worksheet, m *Market) {
	if a.Shares == 0 {
		w.Text("The value is as given, in the currency of the results. A move of the price changes it in proportion.")
		w.Equation(valueSymbol, a.Value(m), "", "")
		return
	}
	w.Equation(valueSymbol, a.Value(m), `\text{shares} \times \text{price}`, `@ \times @`, a.Shares, m.level(a.Price))
}
