package market

import (
	"cmp"
	"slices"
	"strings"

	"varlab/internal/notice"
	"varlab/internal/sheet"
)

// candidates returns the columns that could be series.
func (s *source) candidates() []*column {
	return where(s.columns, func(c *column) bool {
		// A close that cannot be read must be reported, not passed over for another column.
		numbers := c.typ == sheet.Numbers || c.typ == sheet.Text && c.role.isClose() && c.exact && sheet.HasDigit(s.cell(0, c))
		return numbers && c != s.ticker && c.dates == nil && c.notation == sheet.NotDates
	})
}

// pickDefault chooses the series when the user has not: those that suit the kind,
// or with no kind the closes, or else every column that is nothing else.
func (s *source) pickDefault(kind string, extra []*column) ([]*column, *notice.Problem) {
	all := where(s.candidates(), func(c *column) bool { return !slices.Contains(extra, c) })
	columns := where(all, func(c *column) bool { return !s.isBookkeeping(c) })
	if labelled := where(columns, func(c *column) bool { return c.label != "" }); len(labelled) > 0 {
		columns = labelled
	}
	order := s.preferences(columns, kind, len(extra) > 0)
	if len(all) == 1 && all[0].role != volume && all[0].role != previous {
		order = append(order, all)
	}
	for _, picked := range order {
		if len(picked) > 0 && (!s.long || len(picked) == 1) {
			return picked, nil
		} else if len(picked) > 0 {
			return nil, askColumns("Each row has several values.", picked)
		}
	}
	if len(all) == 0 {
		return nil, notice.Problemf("no-data", "There is no data: no column holds prices, returns or P&L. The columns are: %s.", notice.Listed(headersOf(s.columns), manyNames))
	}
	return nil, askColumns("No column is clearly a close, a return or P&L.", all)
}

// preferences returns the sets of columns that could be the series, the best first.
func (s *source) preferences(columns []*column, kind string, hasForecasts bool) [][]*column {
	bars := hasRole(columns, high) && hasRole(columns, low)
	if !bars && !s.long {
		s.spareTickers(columns)
	}
	plain := where(columns, func(c *column) bool { return s.isPlain(c, bars) })
	returns := bestOf(where(columns, func(c *column) bool { return c.role.isReturn() && !slices.Contains(plain, c) }))
	profits := bestOf(where(columns, func(c *column) bool { return c.role.isPnL() }))
	changes := where(columns, func(c *column) bool { return c.role == change && s.hasNegatives(c) })
	if relative := where(changes, func(c *column) bool { return strings.Contains(c.label+s.cell(0, c), "%") }); len(relative) > 0 {
		changes = relative
	}
	levels := s.pickLevels(columns, plain, bars)

	companions := where(plain, func(c *column) bool {
		return kind != Prices && !slices.Contains(levels, c) && c.role == unknown && s.hasNegatives(c)
	})

	switch {
	case kind == Returns && len(returns) > 0:
		return [][]*column{inOrder(returns, where(levels, s.hasNegatives))}
	case kind == Returns && !slices.ContainsFunc(levels, s.hasNegatives):
		return [][]*column{bestOf(changes), companions, levels, profits}
	case kind == PnL && !slices.ContainsFunc(levels, s.hasNegatives):
		return [][]*column{profits, companions, levels, returns, changes}
	case kind == PnL:
		return [][]*column{profits, levels}
	case kind == "" && (hasForecasts || hasRole(columns, risk)):
		return [][]*column{profits, returns, levels}
	}
	return [][]*column{levels, profits, returns, bestOf(changes)}
}

func askColumns(cause string, columns []*column) *notice.Problem {
	choices := columnChoices(columns)
	for i := range choices {
		choices[i].Value = []string{choices[i].Label}
	}
	return notice.Problemf("column", "%s Choose the one to use: %s.", cause, notice.Listed(headersOf(columns), manyNames)).At("input.columns", choices...)
}

func hasRole(columns []*column, r role) bool {
	return slices.ContainsFunc(columns, func(c *column) bool { return c.role == r })
}

func inOrder(a, b []*column) []*column {
	return slices.SortedFunc(slices.Values(slices.Concat(a, b)), func(c, d *column) int { return c.index - d.index })
}

// isBookkeeping reports whether a column counts or labels the rows.
func (s *source) isBookkeeping(c *column) bool {
	return s.isCounter(c) || c.role == symbol && c.label != strings.ToUpper(c.label) || c.role.isCalendar() && c.phrase != "data" && !isTickerLike(c.label) ||
		c.role.isCalendar() && c.index <= 3 && c.phrase != "data" && s.isWhole(c)
}

func (s *source) isWhole(c *column) bool {
	for row := range min(s.rows(), glanceRows) {
		if strings.ContainsAny(strings.TrimSuffix(s.cell(row, c), ".0"), ".,") {
			return false
		}
	}
	return true
}

func isTickerLike(label string) bool {
	return label != "" && len(label) <= 4 && strings.Trim(label, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == ""
}

// spareTickers keeps LOW, OPEN and NAV as securities when they stand among other tickers.
func (s *source) spareTickers(columns []*column) {
	tickers := where(columns, func(c *column) bool { return (c.role == unknown || c.role >= date) && isTickerLike(c.label) })
	if len(tickers)*2 < len(columns) {
		return
	}
	for _, c := range columns {
		if isTickerLike(c.label) && !c.role.isPnL() && !c.role.isReturn() && c.role != risk && (c.role != volume || !s.isWhole(c)) {
			c.meaning = meaning{}
		}
	}
}

// isPlain reports whether a header may be just the name of a series.
func (s *source) isPlain(c *column, bars bool) bool {
	switch {
	case c.role == unknown || c.role >= date:
		return true
	case c.role.isReturn():
		return s.rows() >= 20 && !s.hasNegatives(c) && s.glance(c, s.rows()/2) > 2 // a total return index
	case c.role == volume || c.role == previous:
		return !c.exact && !bars && !s.isWhole(c) && !strings.HasPrefix(c.phrase, "volume")
	case c.role == change:
		return !c.exact && !s.hasNegatives(c)
	case c.role == other:
		return !c.exact || c.phrase == "yield" && !bars
	case c.role >= opening && c.role <= quote:
		return !c.exact && !bars
	}
	return false
}

// pickLevels returns the best close of each security, and the plain columns where
// those are series in their own right.
func (s *source) pickLevels(columns, plain []*column, bars bool) []*column {
	closes := where(columns, func(c *column) bool { return c.role.isClose() })
	if firm := where(closes, func(c *column) bool { return c.role != price }); len(firm) > 0 && (bars || s.long) {
		closes = firm
	}
	closes = bestOf(closes)
	switch {
	case len(closes) > 0 && (bars || s.long || closes[0].subject == ""):
		return closes
	case len(closes) > 0:
		subjects := map[string]bool{}
		for _, c := range closes {
			subjects[c.subject] = true
		}
		others := where(plain, func(c *column) bool { return c.role == unknown || !subjects[c.subject] })
		return s.withoutCompanions(inOrder(closes, others))
	}
	if c := s.closeByValues(columns); c != nil {
		return []*column{c}
	}
	if bars && len(plain) > 1 {
		return nil
	}
	return s.withoutCompanions(plain)
}

// bestOf keeps, for each security, the columns whose role comes first. A bare
// "Close" is the file's own series, and then "Benchmark close" is not wanted.
func bestOf(columns []*column) []*column {
	if bare := where(columns, func(c *column) bool { return c.subject == "" && c.role != price }); len(bare) > 0 {
		columns = bare
	}
	rank := func(c *column) int {
		if c.role == logReturn {
			return int(simpleReturn) + 1
		}
		return int(c.role)
	}
	best := map[string]*column{}
	for _, c := range columns {
		if key := c.security(); best[key] == nil || rank(c) < rank(best[key]) {
			best[key] = c
		}
	}
	return where(columns, func(c *column) bool {
		b := best[c.security()]
		return c == b || c.role == b.role && c.phrase == b.phrase && (c.label == b.label || sheet.HasDigit(c.label))
	})
}

func (c *column) security() string { return cmp.Or(c.ticker, c.subject) }
