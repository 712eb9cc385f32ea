package market

import (
	"slices"
	"strings"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

// candidates returns the columns that could be series.
func (s *source) candidates() []*column {
	return where(s.columns, func(c *column) bool {
		// A close that cannot be read must be reported, not passed over for another column.
		numbers := c.typ == sheet.Numbers || c.typ == sheet.Text && c.Role.IsClose() && c.Exact && sheet.HasDigit(s.cell(0, c))
		return numbers && c != s.ticker && c.dates == nil && c.notation == sheet.NotDates && !c.isDatePart
	})
}

// A picker chooses the series of a file when the user has not.
type picker struct {
	*source
	kind    string // that is wanted, or "" for the best there is
	request Request
	// usable are the candidates that are neither bookkeeping nor forecasts asked for.
	usable []*column
	// namedBars is set when the headers name a high and a low.
	namedBars bool
	verdict
	spreads map[[2]*column]behaviour.Spread
}

// pickDefault returns the columns that suit the kind, or with no kind the closes,
// or else every column that behaves as an asset.
func (s *source) pickDefault(kind string, request Request, extra []*column) ([]*column, *notice.Problem) {
	all := without(s.candidates(), extra)
	p := &picker{source: s, kind: kind, request: request, verdict: verdict{reasons: map[*column]reason{}}}
	p.usable = where(all, func(c *column) bool { return !s.isBookkeeping(c) })
	if labelled := where(p.usable, func(c *column) bool { return c.label != "" }); len(labelled) > 0 {
		p.usable = labelled
	}
	order := p.preferences(len(extra) > 0)
	if len(all) == 1 && all[0].Role != heading.Volume && all[0].Role != heading.Previous {
		order = append(order, all)
	}
	for _, picked := range order {
		if len(picked) > 1 && s.long {
			return nil, askColumns("Each row has several values.", picked)
		} else if len(picked) > 0 {
			s.verdict = p.conclude(picked)
			return picked, nil
		}
	}
	if len(all) == 0 {
		return nil, notice.Problemf("no-data", "There is no data: no column holds prices, returns or P&L. The columns are: %s.", notice.Listed(headersOf(s.columns), manyNames))
	}
	return nil, askColumns("No column is clearly a close, a return or P&L.", all)
}

// preferences returns the sets of columns that could be the series, the best first.
func (p *picker) preferences(hasForecasts bool) [][]*column {
	p.sparePortfolios()
	p.namedBars = hasRole(p.usable, heading.High) && hasRole(p.usable, heading.Low)
	if !p.namedBars && !p.long {
		p.spareTickers()
	}
	p.markForecasts(p.usable)
	plain := where(p.usable, p.isPlain)
	returns := bestOf(where(p.usable, func(c *column) bool { return c.Role.IsReturn() && !slices.Contains(plain, c) }))
	profits := bestOf(where(p.usable, func(c *column) bool { return c.Role.IsPnL() }))
	changes := where(p.usable, func(c *column) bool { return c.Role == heading.Change && p.hasNegatives(c) })
	if relative := where(changes, func(c *column) bool { return strings.Contains(c.label+p.cell(0, c), "%") }); len(relative) > 0 {
		changes = relative
	}
	assets := p.pickAssets(plain)
	if total := p.totalReturnOf(assets); total != nil {
		return [][]*column{{total}}
	}
	signed := where(assets, p.hasNegatives)
	companions := where(without(plain, assets), func(c *column) bool {
		return c.Role == heading.Unknown && p.hasNegatives(c) && p.reasons[c] != isBenchmark
	})
	if p.namedBars && len(plain) > 1 {
		plain = nil
	}

	switch {
	case p.kind == Returns && len(returns) > 0:
		return [][]*column{inOrder(returns, signed)}
	case p.kind == Returns && len(signed) == 0:
		return [][]*column{bestOf(changes), companions, assets, profits, plain}
	case p.kind == PnL && len(signed) == 0:
		return [][]*column{profits, companions, assets, returns, changes, plain}
	case p.kind == PnL:
		return [][]*column{profits, assets}
	case p.kind == "" && (hasForecasts || hasRole(p.usable, heading.Forecast)):
		return [][]*column{profits, returns, assets, plain}
	}
	return [][]*column{assets, profits, returns, bestOf(changes), plain}
}

func askColumns(cause string, columns []*column) *notice.Problem {
	choices := columnChoices(columns)
	for i := range choices {
		choices[i].Value = []string{choices[i].Label}
	}
	return notice.Problemf("column", "%s Choose the one to use: %s.", cause, notice.Listed(headersOf(columns), manyNames)).At("input.columns", choices...)
}

// isBookkeeping reports whether a column counts or labels the rows. CODE and DAY may be tickers.
func (s *source) isBookkeeping(c *column) bool {
	const dateColumns = 4 // that may lead a table
	switch {
	case s.isCounter(c), s.namesContract(c):
		return true
	case c.Role == heading.Symbol:
		return c.label != strings.ToUpper(c.label)
	case c.MayBeDate():
		return !heading.IsTickerLike(c.label) || c.index < dateColumns && s.isWhole(c)
	}
	return false
}

// sparePortfolios keeps the returns under "Lo 30" and "Hi PRIOR" as series, since a low is a price.
func (p *picker) sparePortfolios() {
	if slices.ContainsFunc(p.usable, func(c *column) bool { return c.Role.IsClose() }) {
		return
	}
	for _, c := range p.usable {
		if (c.Role.IsOfBar() || c.Role == heading.Previous) && p.isMoves(c) {
			c.Heading = heading.Heading{}
		}
	}
}

// spareTickers keeps LOW, OPEN and NAV as securities when they stand among other tickers.
func (p *picker) spareTickers() {
	tickers := where(p.usable, func(c *column) bool { return !c.Role.IsField() && heading.IsTickerLike(c.label) })
	if len(tickers)*2 < len(p.usable) {
		return
	}
	for _, c := range p.usable {
		isOutcome := c.Role.IsPnL() || c.Role.IsReturn() || c.Role == heading.Forecast
		if heading.IsTickerLike(c.label) && !isOutcome && (c.Role != heading.Volume || !p.isWhole(c)) {
			c.Heading = heading.Heading{}
		}
	}
}

// isPlain reports whether a header may be just the name of a series.
func (p *picker) isPlain(c *column) bool {
	const lowestIndex = 2 // above a gross return
	switch {
	case !c.Role.IsField():
		return true
	case c.Role.IsReturn():
		b := p.behaviourOf(c)
		return b.Shape == behaviour.Level && b.Negatives == 0 && b.Size > lowestIndex // a total return index
	case c.Role == heading.Volume || c.Role == heading.Previous:
		return !c.Exact && !p.namedBars && !p.isWhole(c) && !strings.HasPrefix(c.Phrase, "volume")
	case c.Role == heading.Change:
		return !c.Exact && !p.hasNegatives(c)
	case c.Role == heading.Measure:
		return !c.Exact || !p.namedBars && (c.Phrase == "yield" || c.Phrase == "marketvalue" || c.Phrase == "shares" && !p.isWhole(c))
	case c.Role.IsOfBar():
		return !c.Exact && !p.namedBars
	}
	return false
}

// pickAssets returns the best close of each security, and those plain columns that
// are series in their own right. A header that plainly says "Close" is believed.
func (p *picker) pickAssets(plain []*column) []*column {
	closes := where(p.usable, func(c *column) bool { return c.Role.IsClose() })
	if firm := where(closes, func(c *column) bool { return c.Role != heading.Price }); len(firm) > 0 && (p.namedBars || p.long) {
		closes = firm
	}
	closes = bestOf(closes)
	switch {
	case len(closes) == 0:
		assets := p.sift(plain)
		if p.namedBars && len(assets) > 1 {
			return nil
		}
		return p.preferAdjusted(assets)
	case p.long && len(closes) > 1:
		return p.sift(closes)
	case p.namedBars || p.long || closes[0].Subject == "":
		p.checkNamedClose(closes, plain)
		return p.preferAdjusted(closes)
	}
	subjects := map[string]bool{}
	for _, c := range closes {
		subjects[c.Subject] = true
	}
	others := where(plain, func(c *column) bool { return c.Role == heading.Unknown || !subjects[c.Subject] })
	return p.preferAdjusted(p.sift(inOrder(closes, others)))
}

// bestOf keeps, for each security, the columns whose role comes first. A bare
// "Close" is the file's own series, and then "Benchmark close" is not wanted.
func bestOf(columns []*column) []*column {
	bare := where(columns, func(c *column) bool { return c.Subject == "" && c.Role != heading.Price })
	if len(bare) > 0 {
		// "Return 100" is the next after "Return 99", though a long number is otherwise a ticker.
		counted := slices.ContainsFunc(bare, func(c *column) bool { return sheet.HasDigit(c.label) })
		columns = inOrder(bare, where(columns, func(c *column) bool { return counted && c.Subject != "" && isDigits(c.Subject) }))
	}
	// An adjusted close comes before a close, and a simple return before a log return or one without dividends.
	rank := func(c *column) heading.Role {
		if c.Role == heading.LogReturn || c.Phrase == "retx" {
			return heading.Return + 1
		}
		return c.Role
	}
	best := map[string]*column{}
	for _, c := range columns {
		if key := c.security(); best[key] == nil || rank(c) < rank(best[key]) {
			best[key] = c
		}
	}
	return where(columns, func(c *column) bool {
		b := best[c.security()]
		return c == b || c.Role == b.Role && c.Phrase == b.Phrase && (c.label == b.label || sheet.HasDigit(c.label))
	})
}

func isDigits(text string) bool { return strings.Trim(text, "0123456789") == "" }
