package source

import (
	"cmp"
	"math"
	"slices"
	"sort"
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
	mark                            byte
	HasPercentSign, HasCurrencySign bool // the values had that sign
}

func (c *Column) Security() string { return cmp.Or(c.Ticker, c.Subject) }

// First returns the first value that passes a test, or the zero value.
func First[T any](values []T, test func(T) bool) (none T) {
	if i := slices.IndexFunc(values, test); i >= 0 {
		return values[i]
	}
	return none
}

func Without[T comparable](values, unwanted []T) []T {
	return list.Where(values, func(v T) bool { return !slices.Contains(unwanted, v) })
}

func HasRole(columns []*Column, role heading.Role) bool {
	return slices.ContainsFunc(columns, func(c *Column) bool { return c.Role == role })
}

// InOrder joins lists of columns in the order of the file, each column once.
func InOrder(lists ...[]*Column) []*Column {
	all := slices.Concat(lists...)
	sort.Slice(all, func(i, j int) bool { return all[i].Index < all[j].Index })
	return slices.Compact(all)
}

// ofType returns the columns whose cells are of a type.
func (s *File) ofType(typ sheet.Type) []*Column {
	return list.Where(s.Columns, func(c *Column) bool { return c.Type == typ })
}

func HeadersOf(columns []*Column) []string {
	return list.Mapped(columns, func(c *Column) string { return c.Header })
}

// Candidates returns the columns that could be series.
func (s *File) Candidates() []*Column {
	return list.Where(s.Columns, func(c *Column) bool {
		// A close that cannot be read must be reported, not passed over for another column.
		numbers := c.Type == sheet.Numbers || c.Type == sheet.Text && c.Role.IsClose() && c.Exact && sheet.HasDigit(s.Cell(0, c))
		return numbers && c != s.Ticker && c.Dates == nil && c.notation == sheet.NotDates && !c.IsDatePart
	})
}

// IsBookkeeping reports whether a column counts or labels the rows. CODE and DAY may be tickers.
func (s *File) IsBookkeeping(c *Column) bool {
	const dateColumns = 4 // the parts of a date stand within the first so many columns
	switch {
	case s.isCounter(c), s.namesContract(c):
		return true
	case c.Role == heading.Symbol:
		return c.Label != strings.ToUpper(c.Label)
	case c.MayBeDate():
		return !heading.IsTickerLike(c.Label) || c.Index < dateColumns && s.IsWhole(c)
	}
	return false
}

// Columns are compared on a sample of their rows. Only the chosen ones are then read in full.
const (
	leadingRows = 500 // for how its cells are written
	recentRows  = 260 // for how it moves: a year of days
)

// BehaviourOf measures the latest rows of a column.
func (s *File) BehaviourOf(c *Column) *behaviour.Series {
	if c.recent != nil {
		return c.recent
	}
	rows := s.LongestGroup(c).Rows
	c.recent = behaviour.Of(s.ValuesAt(c, rows[max(0, len(rows)-recentRows):]))
	// A share that was delisted, or a rate at its floor, stands still only at the end.
	if pattern := c.recent.Pattern; len(rows) > recentRows && (pattern == behaviour.Constant || pattern == behaviour.Payments) {
		c.recent.Pattern = behaviour.Of(s.ValuesAt(c, rows)).Pattern
	}
	const daysAQuarter = 89
	// In quarterly or yearly data, a price may move as much from row to row as a volume does in daily data.
	if c.recent.Pattern == behaviour.Jumpy && s.LongestGroup(c).DaysARow() >= daysAQuarter {
		c.recent.Pattern = behaviour.Level
	}
	return c.recent
}

// LongestGroup returns the ticker that has most rows.
func (s *File) LongestGroup(c *Column) *Group {
	return slices.MaxFunc(s.GroupsOf(c), func(a, b *Group) int { return len(a.Rows) - len(b.Rows) })
}

func (s *File) PatternOf(c *Column) behaviour.Pattern { return s.BehaviourOf(c).Pattern }

// HistoryOf measures all rows of a column, one ticker after another with a gap between.
func (s *File) HistoryOf(c *Column) *behaviour.Series {
	if c.whole == nil {
		var values []float64
		for _, g := range s.GroupsOf(c) {
			values = append(append(values, math.NaN()), s.ValuesAt(c, g.Rows)...)
		}
		c.whole = behaviour.Of(values[1:])
	}
	return c.whole
}

func (s *File) HasNegatives(c *Column) bool { return s.BehaviourOf(c).Negatives > 0 }

// leadingCells returns the cells of a column that show how it is written.
func (s *File) leadingCells(c *Column) (cells []string) {
	for row := range min(s.Rows(), leadingRows) {
		cells = append(cells, s.Cell(row, c))
	}
	return cells
}

func (s *File) IsWhole(c *Column) bool {
	hasMark := func(cell string) bool { return strings.ContainsAny(strings.TrimSuffix(cell, ".0"), ".,") }
	return !slices.ContainsFunc(s.leadingCells(c), hasMark)
}

// isCounter reports whether a column numbers the rows.
func (s *File) isCounter(c *Column) bool {
	const fewestRows = 20 // with fewer, prices could rise by exactly 1 a row by chance
	named := c.Role == heading.Counter || c.Role.IsCalendar()
	if c.Type != sheet.Numbers || len(s.Columns) == 1 || c.Index > 1 && !named {
		return false
	}
	from, counts := s.Table.Counts(c.Index)
	leads := c.Index == 0 && (c.Label == "" || s.Rows() > fewestRows)
	return counts && (named || c.Role == heading.Unknown && (from <= 1 || leads))
}
