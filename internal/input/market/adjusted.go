package market

import (
	"math"
	"slices"

	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

// unadjustedBeside returns the close that stands beside an adjusted one, read, or nil.
func (s *source) unadjustedBeside(c *column) *column {
	if c.Role != heading.Adjusted && c.unadjusted == nil {
		return nil
	}
	closes := bestOf(where(s.columns, func(d *column) bool {
		if c.unadjusted != nil {
			return d == c.unadjusted
		}
		return d.typ == sheet.Numbers && d.Role.IsClose() && d.Role != heading.Adjusted && d.security() == c.security() && s.datesOf(d) == s.datesOf(c)
	}))
	if len(closes) == 0 || s.readValues(closes[0]) != nil {
		return nil
	}
	return closes[0]
}

// closesOn returns the unadjusted closes on the given days, or nil. Where one is
// missing, the adjusted price is scaled as on the nearest day before, or else after.
func (x *series) closesOn(days []sheet.Day, prices []float64) []float64 {
	if x.closes == nil {
		return nil
	}
	closes := slices.Clone((&series{days: x.days, values: x.closes}).on(days, noValue))
	first := slices.IndexFunc(closes, func(v float64) bool { return v > 0 })
	if first < 0 || slices.Min(prices) <= 0 {
		return nil
	}
	scale := closes[first] / prices[first]
	for t, v := range closes {
		if v > 0 {
			scale = v / prices[t]
		} else {
			closes[t] = prices[t] * scale
		}
		if !(closes[t] > 0 && closes[t] <= largestValue) {
			return nil
		}
	}
	return closes
}

func noValue(float64) float64 { return math.NaN() }

// preferAdjusted replaces each price by a level beside it that is the same
// price with its dividends and splits, or says so in its header.
func (p *picker) preferAdjusted(prices []*column) []*column {
	if p.request.Changes {
		return prices
	}
	best := slices.Clone(prices)
	for i, price := range prices {
		if price.Role == heading.Adjusted || len(p.usable) < 2 || !p.isLevel(price) {
			continue
		}
		for _, c := range p.neighbours(price, p.usable) {
			if p.isAdjusted(c, price, slices.Contains(prices, c)) {
				best[i], c.unadjusted, p.reasons[price] = c, price, isUnadjusted
				delete(p.reasons, c)
			}
		}
	}
	return inOrder(best, nil)
}

// isAdjusted needs a header to go on if c is held too, since a fund may have a class that pays and one that does not.
func (p *picker) isAdjusted(c, price *column, held bool) bool {
	if c.Role.IsField() && !c.Role.IsReturn() || !p.isLevel(c) || !p.behaviourOf(c).MovesWith(p.behaviourOf(price)) {
		return false
	}
	if heading.IsTotalReturnOf(c.label, price.label) {
		return true
	}
	return !held && p.historyOf(c).AsMultipleOf(p.historyOf(price)).Adjusts() && p.historyOf(c).Meets(p.historyOf(price))
}

// totalReturnOf returns the column of returns that corrects a file's one price for
// dividends, splits or deposits, or nil. Returns that add nothing are not preferred.
func (p *picker) totalReturnOf(assets []*column) (best *column) {
	if len(assets) != 1 || assets[0].Role == heading.Adjusted || assets[0].unadjusted != nil || len(p.usable) < 2 {
		return nil
	}
	price, most := assets[0], -1.0
	wanted := p.kind == Returns || p.kind == "" && !p.request.Changes && !p.request.NeedsPrices
	flows := where(p.neighbours(price, p.usable), func(c *column) bool {
		return c.Role != heading.Measure && p.shapeOf(c) == behaviour.Payments && p.historyOf(c).Feeds(p.historyOf(price))
	})
	for _, c := range p.neighbours(price, p.usable) {
		if !wanted || c.Role == heading.LogReturn || !p.isMoves(c) || !p.behaviourOf(c).IsChangeOf(p.behaviourOf(price)) {
			continue
		}
		m, percent := p.historyOf(c).AsReturnsOf(p.historyOf(price))
		// A vendor's "change" also differs from the price's where a row is missing or a future rolls.
		corrects := m.Adjusts() && (c.Role != heading.Change || m.Splits > 0) || m.IsTied() && len(flows) > 0
		// CRSP writes a price that is the mean of bid and ask with a minus.
		if (corrects || m.IsTied() && c.Role.IsReturn() && p.historyOf(price).Negatives > 0) && m.Excess > most {
			best, most, c.inPercent = c, m.Excess, &percent
		}
	}
	if best != nil {
		p.reasons[price], p.corrected = isUnadjusted, price
	}
	return best
}
