package pick

import (
	"slices"

	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/source"
)

// UnadjustedClose finds and reads the plain close that belongs to an adjusted close. It returns nil if there is none.
func UnadjustedClose(s *source.File, c *source.Column) *source.Column {
	if c.Role != heading.Adjusted && c.Unadjusted == nil {
		return nil
	}
	closes := bestOf(source.Where(s.Columns, func(d *source.Column) bool {
		if c.Unadjusted != nil {
			return d == c.Unadjusted
		}
		return d.Role.IsClose() && d.Role != heading.Adjusted && isBeside(s, c, d)
	}))
	if len(closes) == 0 || s.ReadValues(closes[0]) != nil {
		return nil
	}
	return closes[0]
}

// preferAdjusted replaces each price by its adjusted form, which includes dividends and splits, if the file has one.
func (p *picker) preferAdjusted(prices []*source.Column) []*source.Column {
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
				best[i], c.Unadjusted, p.reasons[price] = c, price, isUnadjusted
				delete(p.reasons, c)
			}
		}
	}
	return source.InOrder(best)
}

// isAdjusted reports whether c is the adjusted form of a price. If c is held too, only its header can show that,
// because a fund may have one share class that pays dividends and one that does not.
func (p *picker) isAdjusted(c, price *source.Column, held bool) bool {
	if c.Role.IsField() && !c.Role.IsReturn() || !p.isLevel(c) || !p.BehaviourOf(c).MovesWith(p.BehaviourOf(price)) {
		return false
	}
	if heading.IsTotalReturnOf(c.Label, price.Label) {
		return true
	}
	return !held && p.HistoryOf(c).AsMultipleOf(p.HistoryOf(price)).Adjusts() && p.HistoryOf(c).Meets(p.HistoryOf(price))
}

// totalReturnOf returns the column of returns that corrects a file's one price for
// dividends, splits or deposits, or nil. Returns that add nothing are not preferred.
func (p *picker) totalReturnOf(assets []*source.Column) (best *source.Column) {
	if len(assets) != 1 || assets[0].Role == heading.Adjusted || assets[0].Unadjusted != nil || len(p.usable) < 2 {
		return nil
	}
	price, most := assets[0], -1.0
	wanted := p.kind == request.Returns || p.kind == "" && !p.request.Changes && !p.request.NeedsPrices
	flows := source.Where(p.neighbours(price, p.usable), func(c *source.Column) bool {
		return c.Role != heading.Measure && p.PatternOf(c) == behaviour.Payments && p.HistoryOf(c).Feeds(p.HistoryOf(price))
	})
	for _, c := range p.neighbours(price, p.usable) {
		if !wanted || c.Role == heading.LogReturn || !p.isMoves(c) || !p.BehaviourOf(c).IsChangeOf(p.BehaviourOf(price)) {
			continue
		}
		m, percent := p.HistoryOf(c).AsReturnsOf(p.HistoryOf(price))
		// A vendor's "change" also differs from the price's where a row is missing or a future rolls.
		corrects := m.Adjusts() && (c.Role != heading.Change || m.Splits > 0) || m.IsTied() && len(flows) > 0
		// CRSP writes a price that is the mean of bid and ask with a minus.
		if (corrects || m.IsTied() && c.Role.IsReturn() && p.HistoryOf(price).Negatives > 0) && m.Excess > most {
			best, most, c.ProvenPercent = c, m.Excess, &percent
		}
	}
	if best != nil {
		p.reasons[price], p.corrected = isUnadjusted, price
	}
	return best
}
