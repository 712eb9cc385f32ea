package listing

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/book/portfolio"
	"varlab/internal/input/market"
	"varlab/internal/input/sheet"
	"varlab/internal/input/statement"
)

// An exchange is how a currency is turned into that of the results. Without a series, its risk is left out.
type exchange struct {
	portfolio.Rate
	worth float64 // of one unit today, or 0 if that is not known
}

// findRates chooses the currency of the results, and finds the exchange rate of each other one. It returns nil if
// there is nothing to convert. A currency is matched like a holding, by its code in input.match.
func (m *matcher) findRates(held []*holding) (rates map[string]exchange, problem *notice.Problem) {
	var currencies []string
	count, listed := map[string]int{}, map[string]float64{}
	isValuedAtHome := slices.ContainsFunc(held, func(h *holding) bool { return h.IsValuedAtHome })
	for _, h := range held {
		if h.Currency == "" || m.InWeights {
			continue
		}
		currencies = list.AppendNew(currencies, h.Currency)
		count[h.Currency]++
		if listed[h.Currency] = cmp.Or(listed[h.Currency], h.Rate); h.Rate == 1 {
			m.home = cmp.Or(m.home, h.Currency)
		}
	}
	if currencies == nil {
		return nil, nil
	}
	if m.home == "" { // and so the list's own rates are into some other currency
		m.home, listed = slices.MaxFunc(currencies, func(a, b string) int { return count[a] - count[b] }), nil
	}
	rates = map[string]exchange{}
	for _, currency := range slices.DeleteFunc(slices.Clone(currencies), func(c string) bool { return c == m.home }) {
		rate, known := m.findRate(currency, listed[currency])
		if rate.Series == "" && len(currencies) == 1 && !isValuedAtHome {
			m.home = currency // the results name it, so that nobody takes them to be in the account's
			return rates, nil
		}
		row := Row{Name: currency, Held: "Exchange rate to " + m.home}
		if _, chosen := m.input.Match[currency]; known {
			row.Series = &rate.Series
		} else if chosen && m.offer(m.input.Match[currency]) != nil {
			problem = notice.Problemf("direction", "It is not clear which way %s is quoted. Name the series %s%s "+
				"if it is the price of one %[2]s, and %[3]s%[2]s if not.",
				m.input.Match[currency], currency, m.home).At("input.match")
		} else {
			m.askRate(currency, rate.worth != 0 || isValuedAtHome)
		}
		rates[currency], m.Rows = rate, append(m.Rows, row)
	}
	if len(rates) == 0 {
		return nil, nil
	} else if m.kind == market.Returns {
		problem = notice.Problemf(statement.Code, "Holdings in several currencies need prices, and not returns.")
	}
	return rates, problem
}

// findRate takes the series that the user chose, or else one with a name like EURUSD. The name or the list's own rate
// shows which way it is quoted.
func (m *matcher) findRate(currency string, listed float64) (rate exchange, known bool) {
	chosen, isChosen := m.input.Match[currency]
	own, home := strings.ToLower(currency), strings.ToLower(m.home)
	for i := range m.offers {
		o := &m.offers[i]
		name, last := squeezed(o.Name)+" "+squeezed(o.File), priceOn(o, sheet.NoDay)
		direct := strings.Contains(name, own+home) || strings.Contains(name, home+"per"+own)
		inverse := strings.Contains(name, home+own) || strings.Contains(name, own+"per"+home)
		if isChosen && !direct && !inverse && listed != 0 && last != 0 {
			direct, inverse = (listed > 1) == (last > 1), (listed > 1) != (last > 1)
		}
		if direct == inverse || isChosen && o.Name != chosen {
			continue
		}
		if inverse && last != 0 {
			last = 1 / last
		}
		return exchange{portfolio.Rate{Series: o.Name, Inverse: inverse}, cmp.Or(last, listed)}, true
	}
	return exchange{worth: listed}, isChosen && chosen == ""
}

func (m *matcher) askRate(currency string, canConvert bool) {
	label := "Leave out all that is held in " + currency
	if canConvert {
		label = "Convert at the list's rate, and leave out that risk"
	}
	message := fmt.Sprintf("Some holdings are in %s, and the results are in %s. Add a file of the exchange "+
		"rate, with a name such as %[2]s%[1]s, or match %[1]s to a series.", currency, m.home)
	m.ask("unmatched", message, m.input.Rematch(label, map[string]string{currency: ""}))
}
