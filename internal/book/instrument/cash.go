package instrument

import "math"

var cashType = Type{
	Name: "cash", Label: "Cash",
	Fields: []Field{{Key: "amount", Label: "Amount", Kind: AmountField, Example: 100_000}},
	Roles:  []Role{},
	build: func(t Terms, _ Context) (Instrument, string, error) {
		kind := "Cash"
		if t.number("amount") < 0 {
			kind = "Loan"
		}
		if currency := t.Text("currency"); currency != "" {
			kind += " in " + currency
		}
		return Cash(t.number("amount")), kind, nil
	},
}

// Cash is an amount, lent or borrowed at no interest. Only its exchange rate puts it at risk.
type Cash float64

func (Cash) Factors() []Factor              { return nil }
func (c Cash) Value(*Market) float64        { return float64(c) }
func (Cash) Revalue(*Market, []float64)     {}
func (Cash) Expand(*Market, int) Expansion  { return Expansion{} }
func (Cash) Measures(*Market) Measures      { return Measures{} }
func (c Cash) Notional(*Market) float64     { return math.Abs(float64(c)) }
func (c Cash) Aged(int, float64) Instrument { return c }
func (Cash) Cost() float64                  { return 0 }

func (c Cash) Explain(w Worksheet, _ *Market) { w.Equation(valueSymbol, float64(c), "", "") }
