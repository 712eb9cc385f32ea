package market

import (
	"cmp"
	"slices"

	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

// A column is a column of a table, with what is known of it.
type column struct {
	index int
	typ   sheet.Type
	// header is unique in the file. It is made of label, the cell of the header
	// row, and ticker, from a row above or below that.
	header, label, ticker string
	heading.Heading

	notation   sheet.Notation
	dates      *sheet.Dates
	isDatePart bool     // a year, a month or a day
	groups     []*group // of a date column, once sorted

	// recent and whole are its behaviour on the latest rows and on all, once measured.
	recent, whole *behaviour.Series
	// unadjusted is the price that this column was preferred to.
	unadjusted *column
	// inPercent is set for returns whose unit a price beside them proves.
	inPercent *bool

	values            []float64 // of each row of data, NaN where there is no number
	everyRow          []float64 // the same for a high or a low, which is not read in earnest
	mark              byte
	percent, currency bool // the values had that sign
}

func (c *column) security() string { return cmp.Or(c.ticker, c.Subject) }

// where returns the columns that pass a test.
func where(columns []*column, test func(*column) bool) (passed []*column) {
	for _, c := range columns {
		if test(c) {
			passed = append(passed, c)
		}
	}
	return passed
}

func without(columns, unwanted []*column) []*column {
	return where(columns, func(c *column) bool { return !slices.Contains(unwanted, c) })
}

func hasRole(columns []*column, role heading.Role) bool {
	return slices.ContainsFunc(columns, func(c *column) bool { return c.Role == role })
}

func inOrder(a, b []*column) []*column {
	return slices.Compact(slices.SortedFunc(slices.Values(slices.Concat(a, b)), func(c, d *column) int { return c.index - d.index }))
}

func headersOf(columns []*column) []string {
	headers := make([]string, len(columns))
	for i, c := range columns {
		headers[i] = c.header
	}
	return headers
}
