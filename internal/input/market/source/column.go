package source

import (
	"cmp"
	"slices"
	"strings"

	"varlab/internal/base/list"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

// A Column is a column of a table, with what is known of it.
type Column struct {
	Index int
	Type  sheet.Type
	// Label is the cell of the header row, and Ticker comes from a row above or below it. Header joins the two, and is
	// unique in the file.
	Header, Label, Ticker string
	heading.Heading

	notation   sheet.Notation
	Dates      *sheet.Dates
	IsDatePart bool     // a year, a month or a day
	groups     []*Group // of a date column, once sorted

	// recent and whole are its behaviour on the latest rows and on all, once measured.
	recent, whole *behaviour.Series
	// Unadjusted is the price that this column was preferred to.
	Unadjusted *Column
	// ProvenPercent is set for returns whose unit a price beside them proves.
	ProvenPercent *bool

	Values                          []float64 // of each row of data, NaN where there is no number
	allValues                       []float64 // the same for a high or a low, once AllValues has read it
	mark                            byte
	HasPercentSign, HasCurrencySign bool // the values had that sign
}

func (c *Column) Security() string { return cmp.Or(c.Ticker, c.Subject) }

// Where returns the columns that pass a test.
func Where(columns []*Column, test func(*Column) bool) (passed []*Column) {
	for _, c := range columns {
		if test(c) {
			passed = append(passed, c)
		}
	}
	return passed
}

// First returns the first value that passes a test, or the zero value.
func First[T any](values []T, test func(T) bool) (none T) {
	if i := slices.IndexFunc(values, test); i >= 0 {
		return values[i]
	}
	return none
}

func Without(columns, unwanted []*Column) []*Column {
	return Where(columns, func(c *Column) bool { return !slices.Contains(unwanted, c) })
}

func HasRole(columns []*Column, role heading.Role) bool {
	return slices.ContainsFunc(columns, func(c *Column) bool { return c.Role == role })
}

// InOrder joins lists of columns in the order of the file, each column once.
func InOrder(lists ...[]*Column) []*Column {
	all := slices.Concat(lists...)
	slices.SortFunc(all, func(c, d *Column) int { return c.Index - d.Index })
	return slices.Compact(all)
}

// ofType returns the columns whose cells are of a type.
func (s *File) ofType(typ sheet.Type) []*Column {
	return Where(s.Columns, func(c *Column) bool { return c.Type == typ })
}

func HeadersOf(columns []*Column) []string {
	return list.Mapped(columns, func(c *Column) string { return c.Header })
}

// Candidates returns the columns that could be series.
func (s *File) Candidates() []*Column {
	return Where(s.Columns, func(c *Column) bool {
		// A close that cannot be read must be reported, not passed over for another column.
		numbers := c.Type == sheet.Numbers || c.Type == sheet.Text && c.Role.IsClose() && c.Exact && sheet.HasDigit(s.Cell(0, c))
		return numbers && c != s.Ticker && c.Dates == nil && c.notation == sheet.NotDates && !c.IsDatePart
	})
}

// IsBookkeeping reports whether a column counts or labels the rows. CODE and DAY may be tickers.
func (s *File) IsBookkeeping(c *Column) bool {
	const dateColumns = 4 // the parts of a date stand within the first so many columns
	switch {
	case s.isCounter(c), s.NamesContract(c):
		return true
	case c.Role == heading.Symbol:
		return c.Label != strings.ToUpper(c.Label)
	case c.MayBeDate():
		return !heading.IsTickerLike(c.Label) || c.Index < dateColumns && s.IsWhole(c)
	}
	return false
}
