package instrument

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
)

// Foreign is an instrument in another currency, seen from that of the results.
type Foreign struct {
	Local Instrument
	Rate  Factor // what one unit of the instrument's currency is worth
}

// conversion takes the local instrument's figures to the currency of the results.
func (f Foreign) conversion(m *Market) float64 {
	if f.statedInResults() {
		return 1
	}
	return m.level(f.Rate)
}

// statedInResults reports whether the size was given in the currency of the results.
func (f Foreign) statedInResults() bool {
	asset, ok := f.Local.(Asset)
	return ok && asset.Shares == 0
}

func (f Foreign) Factors() []Factor          { return append(f.Local.Factors(), f.Rate) }
func (f Foreign) Value(m *Market) float64    { return f.conversion(m) * f.Local.Value(m) }
func (f Foreign) Notional(m *Market) float64 { return f.conversion(m) * f.Local.Notional(m) }
func (f Foreign) Cost() float64              { return 2 + f.Local.Cost() }

// Aged leaves what has fallen due in the foreign currency.
func (f Foreign) Aged(rows int, perYear float64) Instrument {
	return Foreign{f.Local.Aged(rows, perYear), f.Rate}
}

// Revalue adds (V + g)(1 + x) − V, for a local value V and gain g and a move x of the rate.
func (f Foreign) Revalue(m *Market, gains []float64) {
	m.local = list.Zeros(m.local, len(gains))
	f.Local.Revalue(m, m.local)
	value, conversion := f.Local.Value(m), f.conversion(m)
	for s, move := range m.movesOf(f.Rate) {
		gains[s] += conversion * (m.local[s] + (value+m.local[s])*move)
	}
}

// Expand adds the rate as the last factor. The second derivative by it and another factor is the first by that factor.
func (f Foreign) Expand(m *Market, order int) Expansion {
	e, conversion := f.Local.Expand(m, order), f.conversion(m)
	e.Second = append(e.Second, append(slices.Clone(e.First), 0))
	for _, derivatives := range append(e.Second, e.First) {
		floats.Scale(conversion, derivatives)
	}
	return Expansion{append(e.First, f.Value(m)), e.Second, conversion * e.Theta}
}

func (f Foreign) Measures(m *Market) Measures {
	measures := f.Local.Measures(m)
	for _, inMoney := range []*figure.Number{measures.Delta, measures.Gamma, measures.Vega, measures.Theta, measures.Rho, measures.DV01} {
		if inMoney != nil {
			*inMoney *= figure.Number(f.conversion(m))
		}
	}
	return measures
}

func (f Foreign) Explain(w Worksheet, m *Market) {
	f.Local.Explain(w, m)
	if !f.statedInResults() {
		w.Text("That is in its own currency, of which one unit is worth X.")
		w.Equation(valueSymbol+` \times X`, f.Value(m), "", `@ \times @`, f.Local.Value(m), m.level(f.Rate))
	}
	w.Text("A scenario multiplies the new value by the ratio of the new exchange rate to the old.")
}
