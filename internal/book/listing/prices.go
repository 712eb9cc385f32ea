package listing

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/input/market"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/series"
	"varlab/internal/input/sheet"
)

const doubtPrice, doubtShort = request.DoubtPrice, request.DoubtShort

// price returns that of one share by the list, or 0.
func (h *holding) price() float64 {
	if h.Price == 0 && h.Quantity != 0 {
		return math.Abs(h.Value / h.Quantity)
	}
	return h.Price
}

// priceOn returns the price of a series on a day, or its last for sheet.NoDay. It is 0 if the series has none then.
func priceOn(o *market.Offer, day sheet.Day) float64 {
	const longestWait = 31 // days, as in a file of months
	row, _ := slices.BinarySearch(o.Days, day+1)
	switch {
	case len(o.Prices) == 0:
		return 0
	case !day.Valid():
		return o.Prices[len(o.Prices)-1]
	case row == 0 || day-o.Days[row-1] > longestWait:
		return 0
	}
	return o.Prices[row-1]
}

// last returns the last price of the holding's series, in the unit that it will be read in, or 0.
func (m *matcher) last(h *holding) float64 {
	return priceOn(h.offer, sheet.NoDay) * cmp.Or(m.Scale[h.offer.Name], 1)
}

// agrees reports whether the list's price, times a factor, is that of the series. A list may be a few weeks older or
// newer than the prices. An old trade may differ more, since adjusted prices lie lower by all the later dividends.
func (m *matcher) agrees(h *holding, factor float64) bool {
	const recentRows, farFromRecent, farFromTrade = 20, 1.25, 1.8
	if m.isTrades {
		return isNear(h.price()*factor, priceOn(h.offer, h.Day), farFromTrade)
	}
	recent := h.offer.Prices[max(0, len(h.offer.Prices)-recentRows):]
	return slices.ContainsFunc(recent, func(price float64) bool { return isNear(h.price()*factor, price, farFromRecent) })
}

// comparePrices uses the list's prices to tell pence from pounds, and asks about any other difference.
func (m *matcher) comparePrices() {
	const pence, sameSecurity = 100, 1.05
	var far []*holding
	var cases []string
	standIns := map[string]string{}
	for _, h := range m.holdings {
		if h.offer == nil || h.price() == 0 || priceOn(h.offer, h.Day) == 0 || m.isTrades && !h.Day.Valid() {
			continue
		}
		mayBePence := !h.offer.HasUnit && hasSubunit(cmp.Or(h.Currency, series.ListedIn(h.offer.Name)))
		switch {
		case mayBePence && m.agrees(h, pence):
			m.Scale[h.offer.Name] = 1.0 / pence
		case mayBePence && h.Currency != "" && m.agrees(h, 1):
			m.Scale[h.offer.Name] = 1
		case h.isChosen && h.Value != 0 && !isNear(h.price(), m.last(h), sameSecurity):
			h.Quantity = 0 // another series stands in for it, and is held for the same money
		case h.Quantity == 0 || m.agrees(h, 1):
		case h.Currency == "" && hasSubunit(series.ListedIn(h.offer.Name)) && m.agrees(h, 1.0/pence):
		case !m.input.Confirms(doubtPrice, h.Name) && standIns[h.Name] == "":
			when := "ends at"
			if m.isTrades {
				when = "stood on " + h.Day.String() + " at"
			}
			standIns[h.Name] = h.offer.Name
			far, cases = append(far, h), append(cases, fmt.Sprintf("%s costs %s in the list, and the series %s %s %s",
				h.Name, plain(h.price()), h.offer.Name, when, plain(priceOn(h.offer, h.Day))))
		}
	}
	if far == nil {
		return
	}
	const mostCases = 10
	answers := []notice.Answer{m.input.Confirm("The quantities and the series are right", doubtPrice, namesOf(far)...)}
	if !m.isTrades && !slices.ContainsFunc(far, func(h *holding) bool { return h.Value == 0 }) {
		answers = append(answers, m.input.Rematch("Hold the list's value in the series", standIns))
	}
	message := notice.ListedOf(cases[:min(len(cases), mostCases)], len(cases), "; ") + ". The series may be of another " +
		"security, in another currency, out of date, or from the other side of a split. If so, choose other prices."
	m.ask(doubtPrice, message, append(answers, m.leaveOut(far))...)
}
