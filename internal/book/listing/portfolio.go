package listing

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/book/instrument"
	"varlab/internal/book/portfolio"
	"varlab/internal/input/market"
	"varlab/internal/input/statement"
)

// build states the holdings that have a series as shares or as weights. It takes positions where those cannot say it:
// for cash, for several currencies, or for a series in several groups.
func (m *matcher) build() *notice.Problem {
	held := slices.DeleteFunc(slices.Clone(m.holdings), func(h *holding) bool {
		return h.offer == nil && (!h.IsCash || m.InWeights)
	})
	if !slices.ContainsFunc(held, func(h *holding) bool { return h.offer != nil }) {
		if m.Doubts != nil {
			return nil
		}
		return notice.Problemf(statement.Code, "Every holding is left out. Match one to a series, or remove the list.").
			At("input.match", notice.Choice{Label: "Match them again", Value: struct{}{}})
	}
	rates, problem := m.findRates(held)
	for _, h := range held {
		// A value in the account's currency is converted. Without a series for the rate, it counts as held at home.
		if rate := rates[h.Currency]; h.IsValuedAtHome && rate.Series == "" {
			h.Currency = m.home
		} else if h.IsValuedAtHome && rate.worth != 0 {
			h.Value /= rate.worth
		}
	}
	m.chooseSizes(held, rates != nil)
	hasGroups := slices.ContainsFunc(held, func(h *holding) bool { return h.Group != held[0].Group })
	amounts, groups, isPlain := map[string]float64{}, map[string]string{}, rates == nil
	for _, h := range held {
		if !hasGroups {
			h.Group = ""
		}
		if h.offer == nil { // a list that is too long for positions does without its cash, which has no risk
			isPlain = isPlain && len(held) > portfolio.MaxPositions
			continue
		}
		group, seen := groups[h.offer.Name]
		isPlain = isPlain && (!seen || group == h.Group)
		amounts[h.offer.Name] = plus(amounts[h.offer.Name], cmp.Or(h.Quantity, h.Value, h.Weight))
		groups[h.offer.Name] = h.Group
	}
	maps.DeleteFunc(groups, func(_, group string) bool { return group == "" })
	switch {
	case !isPlain:
		m.Portfolio = m.positions(held, rates)
	case slices.ContainsFunc(held, hasQuantity):
		m.Portfolio = &portfolio.Holdings{Shares: amounts, Groups: groups}
	case m.InWeights:
		m.Portfolio = &portfolio.Holdings{Weights: amounts, Groups: groups}
	default:
		m.Portfolio = &portfolio.Holdings{Weights: amounts, Value: new(toWeights(amounts)), Groups: groups}
	}
	return problem
}

// chooseSizes leaves the holdings either all in shares or all in money, as far as it can. A quantity goes before a
// value, but it needs prices.
func (m *matcher) chooseSizes(held []*holding, hasCurrencies bool) {
	inShares := m.kind == market.Prices && (hasCurrencies || slices.ContainsFunc(held, hasQuantity))
	for _, h := range held {
		switch {
		case h.offer == nil:
		case m.kind == market.Returns && h.Value != 0:
			h.Quantity = 0
		case inShares && h.Quantity == 0 && m.last(h) != 0:
			h.Quantity = tidy(h.Value / m.last(h))
		}
		h.IsCash = h.offer == nil
	}
}

// toWeights divides amounts by their net value, which it returns. If short positions bring that near zero, it takes
// the gross value.
func toWeights(amounts map[string]float64) float64 {
	var net, gross float64
	for _, name := range slices.Sorted(maps.Keys(amounts)) {
		net, gross = plus(net, amounts[name]), plus(gross, math.Abs(amounts[name]))
	}
	if net < portfolio.LeastNetShare*gross {
		net = gross
	}
	for name := range amounts {
		amounts[name] /= cmp.Or(net, 1)
	}
	return net
}

func (m *matcher) positions(held []*holding, rates map[string]exchange) *portfolio.Holdings {
	p := &portfolio.Holdings{Rates: map[string]portfolio.Rate{}}
	if rates != nil {
		p.Currency = m.home
	}
	for _, h := range held {
		rate, isForeign := rates[h.Currency]
		worth := cmp.Or(rate.worth, 1)
		terms := instrument.Terms{"type": "asset"}
		if rate.Series != "" {
			terms["currency"], p.Rates[h.Currency] = h.Currency, rate.Rate
		} else if rates != nil {
			terms["currency"] = m.home
		}
		switch {
		case isForeign && rate.Series == "" && rate.worth == 0:
			continue // it is asked about, or left out
		case h.IsCash && rate.Series != "":
			terms["type"], terms["name"], terms["amount"] = "cash", h.Name, h.Value
		case h.IsCash:
			terms["type"], terms["name"], terms["amount"] = "cash", h.Name, tidy(h.Value*worth)
		case h.Quantity != 0 && (!isForeign || rate.Series != ""):
			terms["series"], terms["shares"] = h.offer.Name, h.Quantity
		default:
			terms["series"], terms["value"] = h.offer.Name, tidy(cmp.Or(h.Quantity*m.last(h), h.Value, h.Weight)*worth)
		}
		if h.Group != "" {
			terms["group"] = h.Group
		}
		p.Positions = append(p.Positions, terms)
	}
	isAsset := func(t instrument.Terms) bool { return t["type"] == "asset" }
	if !slices.ContainsFunc(p.Positions, isAsset) && m.Doubts != nil {
		return nil
	}
	return p
}
