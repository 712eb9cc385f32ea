package portfolio

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/instrument"
	"varlab/internal/market"
	"varlab/internal/notice"
)

// suggestedCurrency returns the currency that a series' file or ticker suggests, or "".
func suggestedCurrency(data *market.Data, series string) string {
	if data.Currencies == nil {
		return ""
	}
	return data.Currencies[slices.Index(data.Names, series)]
}

// mixedCurrencies warns of weights or shares in series that seem to be in different currencies.
func (b *Book) mixedCurrencies(data *market.Data) []notice.Note {
	var held []string
	for _, part := range b.PartsAtRisk() {
		held = append(held, b.Names[part])
	}
	return warnOfCurrencies(data, held, "", "Hold them as positions, each with its currency and an exchange rate.")
}

// warnOfCurrencies takes series that are all being treated as in the currency home, which may be unknown.
func warnOfCurrencies(data *market.Data, series []string, home, remedy string) []notice.Note {
	var examples []string
	seen := map[string]bool{"": true}
	if home != "" {
		seen[strings.ToUpper(home)], examples = true, []string{"the results are in " + home}
	}
	for _, name := range series {
		if currency := suggestedCurrency(data, name); !seen[currency] {
			seen[currency], examples = true, append(examples, name+" seems to be in "+currency)
		}
	}
	if len(examples) < 2 {
		return nil
	}
	const mostExamples = 4
	return []notice.Note{notice.Warnf("currency", "The currencies differ: %s. Nothing is converted, so the risk from exchange rates is left out. %s",
		notice.Listed(examples, mostExamples), remedy).At("portfolio")}
}

// doubts warns of positions that can be valued, but probably do not say what was meant.
func (b *Book) doubts(data *market.Data) (notes []notice.Note) {
	var unconverted []string
	home, m := b.Currency, b.ledger.marketOn(b.Days(), nil)
	warn := func(p Position, doubt string) {
		if doubt != "" {
			notes = append(notes, notice.Warnf("position", "%s %s", p.subject(), doubt).At("portfolio.positions"))
		}
	}
	seen := map[instrument.Factor]bool{}
	for _, p := range b.ledger.positions {
		if derivative, ok := p.Derivative(); ok {
			warn(p, doubtStrike(derivative.MoneynessIn(m)))
		}
		for _, factor := range p.Factors() {
			if factor.Role == instrument.Price && p.Currency == "" {
				unconverted = append(unconverted, factor.Series)
			}
			if !seen[factor] {
				warn(p, doubtSeries(factor, b.ledger.columns[b.ledger.index[factor]].levels, p.Currency, home))
			}
			seen[factor] = true
		}
	}
	return append(notes, warnOfCurrencies(data, unconverted, home, "Give each position its currency, and each foreign currency an exchange rate.")...)
}

func doubtStrike(moneyness float64) string {
	const farthest = 4 // times the price, or that fraction of it: beyond all listed strikes
	if moneyness > farthest || moneyness < 1.0/farthest {
		return fmt.Sprintf("is struck at %.3g times the last price of its underlying. Check the strike and the series.", moneyness)
	}
	return ""
}

// Series in percent that never leave these bounds are more likely something else.
const (
	fractionalYield      = 0.2 // as a fraction, 20%
	priceLikeYield       = 60
	fractionalVolatility = 1.5
	priceLikeVolatility  = 300
)

func doubtSeries(factor instrument.Factor, levels []float64, currency, home string) string {
	least, most := floats.Min(levels), floats.Max(levels)
	taken := fmt.Sprintf("takes %s as its %s in percent, but that series lies between %.4g and %.4g. ", factor.Series, factor.Role, least, most)
	switch factor.Role {
	case instrument.ExchangeRate:
		return doubtDirection(factor, strings.ToUpper(currency), strings.ToUpper(home))
	case instrument.Yield:
		return doubtUnit(taken, most < fractionalYield && least > 0, least > priceLikeYield)
	case instrument.Volatility:
		return doubtUnit(taken, most < fractionalVolatility, least > priceLikeVolatility)
	}
	return ""
}

func doubtUnit(taken string, tooLow, tooHigh bool) string {
	switch {
	case tooLow:
		return taken + "If those are fractions, the figures are wrong: multiply the column by 100."
	case tooHigh:
		return taken + "It looks more like a price."
	}
	return ""
}

// doubtDirection reads the series' name. "USD per EUR" and the market's "EURUSD" are both the price of a euro.
func doubtDirection(rate instrument.Factor, currency, home string) string {
	name := strings.NewReplacer(" ", "", "_", "", "/", "", "-", "", ".", "").Replace(strings.ToUpper(rate.Series))
	priced, in := currency, home
	if rate.Inverse {
		priced, in = home, currency
	}
	if home != "" && (strings.Contains(name, in+priced) || strings.Contains(name, priced+"PER"+in)) {
		return fmt.Sprintf("takes %s as %s per %s, but its name suggests %[3]s per %[2]s. If so the rate is upside down, and the figures are wrong.", rate.Series, in, priced)
	}
	return ""
}
