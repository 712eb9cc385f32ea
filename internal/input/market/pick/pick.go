// Package pick chooses the columns of a file that are assets, when the user has not. It weighs two kinds of
// evidence: what a header says (package heading) and how the values move (package behaviour).
package pick

import (
	"slices"
	"strings"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/market/notes"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/source"
	"varlab/internal/input/sheet"
)

// A picker chooses the series of a file when the user has not.
type picker struct {
	*source.File
	kind    string // that is wanted, or "" for the best there is
	request request.Request
	// usable are the candidates, without those that count or label the rows, and without the extra columns.
	usable []*source.Column
	// namedBars is set when the headers name a high and a low.
	namedBars bool
	Verdict
	spreads spreads
}

// Assets returns the columns to use as series of the given kind. If the kind is "", it returns the closes, or else
// every column that behaves as an asset. The extra columns are never chosen.
func Assets(s *source.File, kind string, req request.Request, extra []*source.Column) ([]*source.Column, Verdict, *notice.Problem) {
	all := source.Without(s.Candidates(), extra)
	p := &picker{File: s, kind: kind, request: req, spreads: spreads{}}
	p.reasons = map[*source.Column]reason{}
	p.usable = list.Where(all, func(c *source.Column) bool { return !s.IsBookkeeping(c) })
	if labelled := list.Where(p.usable, func(c *source.Column) bool { return c.Label != "" }); len(labelled) > 0 {
		p.usable = labelled
	}
	order := p.preferences(len(extra) > 0)
	if len(all) == 1 && all[0].Role != heading.Volume && all[0].Role != heading.Previous {
		order = append(order, all)
	}
	switch picked := source.First(order, func(columns []*source.Column) bool { return len(columns) > 0 }); {
	case len(picked) > 1 && s.IsLong:
		return nil, Verdict{}, source.AskColumns("Each row has several values.", picked)
	case len(picked) > 0:
		return picked, p.conclude(picked), nil
	case len(all) == 0:
		return nil, Verdict{}, notice.Problemf("no-data", "There is no data: no column holds prices, returns or P&L. The columns are: %s.", notice.Listed(source.HeadersOf(s.Columns), notes.ManyNames))
	}
	return nil, Verdict{}, source.AskColumns("No column is clearly a close, a return or P&L.", all)
}

// preferences returns the sets of columns that could be the series, the best first.
func (p *picker) preferences(hasForecasts bool) [][]*source.Column {
	p.unmarkPortfolios()
	p.namedBars = source.HasRole(p.usable, heading.High) && source.HasRole(p.usable, heading.Low)
	if !p.namedBars && !p.IsLong {
		p.unmarkTickers()
	}
	p.markForecasts(p.usable)
	plain := list.Where(p.usable, p.mayBeSeriesName)
	returns := bestOf(list.Where(p.usable, func(c *source.Column) bool { return c.Role.IsReturn() && !slices.Contains(plain, c) }))
	profits := bestOf(list.Where(p.usable, func(c *source.Column) bool { return c.Role.IsPnL() }))
	changes := list.Where(p.usable, func(c *source.Column) bool { return c.Role == heading.Change && p.HasNegatives(c) })
	if relative := list.Where(changes, func(c *source.Column) bool { return strings.Contains(c.Label+p.Cell(0, c), "%") }); len(relative) > 0 {
		changes = relative
	}
	assets := p.pickAssets(plain)
	if total := p.totalReturnOf(assets); total != nil {
		return [][]*source.Column{{total}}
	}
	signed := list.Where(assets, p.HasNegatives)
	companions := list.Where(source.Without(plain, assets), func(c *source.Column) bool {
		return c.Role == heading.Unknown && p.HasNegatives(c) && p.reasons[c] != isBenchmark
	})
	if p.namedBars && len(plain) > 1 {
		plain = nil
	}

	switch {
	case p.kind == request.Returns && len(returns) > 0:
		return [][]*source.Column{source.InOrder(returns, signed)}
	case p.kind == request.Returns && len(signed) == 0:
		return [][]*source.Column{bestOf(changes), companions, assets, profits, plain}
	case p.kind == request.PnL && len(signed) == 0:
		return [][]*source.Column{profits, companions, assets, returns, changes, plain}
	case p.kind == request.PnL:
		return [][]*source.Column{profits, assets}
	case p.kind == "" && (hasForecasts || source.HasRole(p.usable, heading.Forecast)):
		return [][]*source.Column{profits, returns, assets, plain}
	}
	return [][]*source.Column{assets, profits, returns, bestOf(changes), plain}
}

// unmarkPortfolios ignores the headers of returns such as "Lo 30" and "Hi PRIOR". They name portfolios, and not a day's
// low and high.
func (p *picker) unmarkPortfolios() {
	if slices.ContainsFunc(p.usable, func(c *source.Column) bool { return c.Role.IsClose() }) {
		return
	}
	for _, c := range p.usable {
		if (c.Role.IsOfBar() || c.Role == heading.Previous) && p.isMoves(c) {
			c.Heading = heading.Heading{}
		}
	}
}

// unmarkTickers ignores the usual meaning of LOW, OPEN and NAV when they stand among other tickers.
func (p *picker) unmarkTickers() {
	tickers := list.Where(p.usable, func(c *source.Column) bool { return !c.Role.IsField() && heading.IsTickerLike(c.Label) })
	if len(tickers)*2 < len(p.usable) {
		return
	}
	for _, c := range p.usable {
		isOutcome := c.Role.IsPnL() || c.Role.IsReturn() || c.Role == heading.Forecast
		if heading.IsTickerLike(c.Label) && !isOutcome && (c.Role != heading.Volume || !p.IsWhole(c)) {
			c.Heading = heading.Heading{}
		}
	}
}

// mayBeSeriesName reports whether a header may be just the name of a series.
func (p *picker) mayBeSeriesName(c *source.Column) bool {
	const lowestIndex = 2 // above a gross return
	switch {
	case !c.Role.IsField():
		return true
	case c.Role.IsReturn():
		b := p.BehaviourOf(c)
		return b.Pattern == behaviour.Level && b.Negatives == 0 && b.Size > lowestIndex // a total return index
	case c.Role == heading.Volume || c.Role == heading.Previous:
		return !c.Exact && !p.namedBars && !p.IsWhole(c) && !strings.HasPrefix(c.Phrase, "volume")
	case c.Role == heading.Change:
		return !c.Exact && !p.HasNegatives(c)
	case c.Role == heading.Measure:
		return !c.Exact || !p.namedBars && (c.Phrase == "yield" || c.Phrase == "marketvalue" || c.Phrase == "shares" && !p.IsWhole(c))
	case c.Role.IsOfBar():
		return !c.Exact && !p.namedBars
	}
	return false
}

// pickAssets returns the best close of each security, and those plain columns that
// are series in their own right. A header that plainly says "Close" is believed.
func (p *picker) pickAssets(plain []*source.Column) []*source.Column {
	closes := list.Where(p.usable, func(c *source.Column) bool { return c.Role.IsClose() })
	if firm := list.Where(closes, func(c *source.Column) bool { return c.Role != heading.Price }); len(firm) > 0 && (p.namedBars || p.IsLong) {
		closes = firm
	}
	closes = bestOf(closes)
	switch {
	case len(closes) == 0:
		assets := p.keepAssets(plain)
		if p.namedBars && len(assets) > 1 {
			return nil
		}
		return p.preferAdjusted(assets)
	case p.IsLong && len(closes) > 1:
		return p.keepAssets(closes)
	case p.namedBars || p.IsLong || closes[0].Subject == "":
		p.checkNamedClose(closes, plain)
		return p.preferAdjusted(closes)
	}
	subjects := list.Mapped(closes, func(c *source.Column) string { return c.Subject })
	isOther := func(c *source.Column) bool { return c.Role == heading.Unknown || !slices.Contains(subjects, c.Subject) }
	return p.preferAdjusted(p.keepAssets(source.InOrder(closes, list.Where(plain, isOther))))
}

// bestOf keeps, for each security, the columns whose role comes first. A bare
// "Close" is the file's own series, and then "Benchmark close" is not wanted.
func bestOf(columns []*source.Column) []*source.Column {
	bare := list.Where(columns, func(c *source.Column) bool { return c.Subject == "" && c.Role != heading.Price })
	if len(bare) > 0 {
		// A long number in a header is usually a ticker, but "Return 100" belongs with "Return 99".
		counted := slices.ContainsFunc(bare, func(c *source.Column) bool { return sheet.HasDigit(c.Label) })
		columns = source.InOrder(bare, list.Where(columns, func(c *source.Column) bool { return counted && c.Subject != "" && sheet.AllDigits(c.Subject) }))
	}
	// An adjusted close comes before a close, and a simple return before a log return or one without dividends.
	rank := func(c *source.Column) heading.Role {
		if c.Role == heading.LogReturn || c.Phrase == "retx" {
			return heading.Return + 1
		}
		return c.Role
	}
	best := map[string]*source.Column{}
	for _, c := range columns {
		if key := c.Security(); best[key] == nil || rank(c) < rank(best[key]) {
			best[key] = c
		}
	}
	return list.Where(columns, func(c *source.Column) bool {
		b := best[c.Security()]
		return c == b || c.Role == b.Role && c.Phrase == b.Phrase && (c.Label == b.Label || sheet.HasDigit(c.Label))
	})
}

// UnadjustedClose finds and reads the plain close that belongs to an adjusted close. It returns nil if there is none.
func UnadjustedClose(s *source.File, c *source.Column) *source.Column {
	closes := []*source.Column{c.Unadjusted}
	if c.Unadjusted == nil {
		closes = bestOf(list.Where(s.Columns, func(d *source.Column) bool {
			return c.Role == heading.Adjusted && d.Role.IsClose() && d.Role != heading.Adjusted && isBeside(s, c, d)
		}))
	}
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
	flows := list.Where(p.neighbours(price, p.usable), func(c *source.Column) bool {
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
