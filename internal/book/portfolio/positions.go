package portfolio

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"varlab/internal/book/instrument"
	"varlab/internal/input/market"
)

// A Rate names the series that says what one unit of a currency is worth in that of the results.
type Rate struct {
	Series string `json:"series"`
	// Inverse says that the series is quoted the other way round.
	Inverse bool `json:"inverse,omitempty"`
}

// A Position is an instrument, valued in the currency of the results.
type Position struct {
	instrument.Instrument
	Name     string
	Type     instrument.Type
	Currency string // as given, and so perhaps empty
	number   int    // counted from 1
}

// local returns an instrument in its own currency.
func local(held instrument.Instrument) instrument.Instrument {
	if foreign, ok := held.(instrument.Foreign); ok {
		return foreign.Local
	}
	return held
}

// Derivative returns the position in its own currency, if it is one.
func (p Position) Derivative() (instrument.Derivative, bool) {
	derivative, ok := local(p.Instrument).(instrument.Derivative)
	return derivative, ok
}

// subject begins a message about the position.
func (p Position) subject() string {
	if p.Name == "" {
		return fmt.Sprintf("Position %d", p.number)
	}
	return fmt.Sprintf("Position %d (%.80s)", p.number, p.Name)
}

func (p Position) problem(format string, args ...any) error {
	return problem(".positions", "%s %s", p.subject(), fmt.Sprintf(format, args...))
}

// MaxPositions is as many as a portfolio may have.
const MaxPositions = 500

// positions builds the positions. Without prices, it does so only as far as that needs no data.
func (h Holdings) positions(context instrument.Context) (_ []Position, err error) {
	if len(h.Positions) == 0 || len(h.Positions) > MaxPositions {
		return nil, problem(".positions", "There are %d positions. Give from 1 to %d.", len(h.Positions), MaxPositions)
	}
	if context.Curves, err = h.curves(); err != nil {
		return nil, err
	}
	if _, given := h.Rates[h.Currency]; given {
		return nil, problem(".rates", "The results are in %q, so that currency cannot have an exchange rate. Remove its rate.", h.Currency)
	}
	positions, taken, atRisk := make([]Position, len(h.Positions)), map[string]bool{}, false
	for i, terms := range h.Positions {
		p := Position{Name: terms.Text("name"), Type: instrument.TypeOf(terms), Currency: terms.Text("currency"), number: i + 1}
		own, name, err := terms.Build(context)
		if p.Name = cmp.Or(p.Name, name, terms.Text("type")); err != nil {
			return nil, p.problem("%v", err)
		}
		if p.Instrument, err = h.convert(p, own); err != nil {
			return nil, err
		}
		for base, n := p.Name, 2; taken[p.Name]; n++ {
			p.Name = fmt.Sprintf("%s #%d", base, n)
		}
		positions[i], taken[p.Name], atRisk = p, true, atRisk || p.Factors() != nil
	}
	if !atRisk {
		return nil, positions[0].problem("is cash in the currency of the results, and nothing else is at risk. Add an asset, a bond, an option or foreign cash.")
	}
	return positions, nil
}

// curves builds the curves that a position names. Any other may be unfinished.
func (h Holdings) curves() (map[string]*instrument.Curve, error) {
	curves := map[string]*instrument.Curve{}
	for i, terms := range h.Positions {
		name := terms.Text("curve")
		given, known := h.Curves[name]
		if !known || curves[name] != nil {
			continue
		}
		curve, err := given.Build(name)
		if err != nil {
			return nil, problem(".curves", "%s is priced on the curve %.40q, which %v", Position{Name: terms.Text("name"), number: i + 1}.subject(), name, err)
		}
		curves[name] = curve
	}
	return curves, nil
}

// currency returns the currency of the results. If none is given and all the positions name the same one, it is that
// one.
func (h Holdings) currency() string {
	first := h.Positions[0].Text("currency")
	if h.Currency == "" && len(h.Rates) == 0 && !slices.ContainsFunc(h.Positions, func(t instrument.Terms) bool { return t.Text("currency") != first }) {
		return first
	}
	return h.Currency
}

// convert takes a position's instrument to the currency of the results.
func (h Holdings) convert(p Position, own instrument.Instrument) (instrument.Instrument, error) {
	home, rate := h.currency(), h.Rates[p.Currency]
	switch {
	case p.Currency == "" || p.Currency == home:
		return own, nil
	case rate.Series != "":
		return instrument.Foreign{Local: own, Rate: instrument.Factor{Series: rate.Series, Role: instrument.ExchangeRate, Inverse: rate.Inverse}}, nil
	case market.CurrencyOf(p.Currency) == home:
		return nil, p.problem("is in %.20s. Give its currency as %s. Prices in pence or cents are converted as they are read.", p.Currency, home)
	case home == "":
		return nil, problem(".currency", "%s is in %.20s, but the results have no currency. Name theirs, and give an exchange rate for every other.", p.subject(), p.Currency)
	}
	return nil, problem(".rates", "%s is in %.20s, and no exchange rate takes that to %.20s. Choose the series that holds the rate.", p.subject(), p.Currency, home)
}

// Needs is the market data that valid positions ask for.
type Needs struct {
	Series  []string // sorted
	Factors []string // those that are no prices, sorted
	Rates   []string // those of Factors that are exchange rates, sorted
	// Currencies are those that prices are counted in, where their level matters and the holdings name one.
	Currencies map[string]string
	NeededBy   map[string]string // the first position to need each series
	Prices     bool              // returns would not do
}

// Needs returns nothing for weights or shares.
func (h Holdings) Needs() Needs {
	if h.Positions == nil {
		return Needs{}
	}
	positions, _ := h.positions(instrument.Context{}) // Validate reports what is wrong
	needs := Needs{NeededBy: map[string]string{}, Currencies: map[string]string{}}
	for _, position := range slices.Backward(positions) {
		needs.Prices = needs.Prices || position.needsPrice()
		for _, factor := range position.Factors() {
			needs.NeededBy[factor.Series] = position.subject()
			if factor.Role != instrument.Price {
				needs.Factors = append(needs.Factors, factor.Series)
			}
			if factor.Role == instrument.ExchangeRate {
				needs.Rates = append(needs.Rates, factor.Series)
			}
			if currency := cmp.Or(position.Currency, h.currency()); factor.Role == instrument.Price && position.needsPrice() && currency != "" {
				needs.Currencies[factor.Series] = currency
			}
		}
	}
	needs.Factors = slices.Compact(slices.Sorted(slices.Values(needs.Factors)))
	needs.Rates = slices.Compact(slices.Sorted(slices.Values(needs.Rates)))
	needs.Series = slices.Sorted(maps.Keys(needs.NeededBy))
	return needs
}

// needsPrice reports whether the position's size depends on the level of a price.
func (p Position) needsPrice() bool {
	if asset, ok := local(p.Instrument).(instrument.Asset); ok {
		return asset.Shares != 0
	}
	return slices.ContainsFunc(p.Factors(), func(f instrument.Factor) bool { return f.Role == instrument.Price })
}
