package market

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"varlab/internal/base/notice"
	"varlab/internal/input/sheet"
)

// unfoldGrid rewrites a table with a column for each month, and a row for each day
// or year, as a list of dates and values.
func (s *source) unfoldGrid() *notice.Problem {
	months := where(s.columns, func(c *column) bool { return c.typ != sheet.Text && sheet.Month(c.label) > 0 })
	if !s.isGrid(months) {
		return nil
	}
	parts := slices.DeleteFunc(s.wholeColumns(), func(p datePart) bool { return p.index > months[0].index })
	find := func(low, high int) *column {
		i := slices.IndexFunc(parts, func(p datePart) bool { return slices.Min(p.values) >= low && slices.Max(p.values) <= high })
		if i < 0 {
			return nil
		}
		return parts[i].column
	}
	years, days := find(1600, 2100), find(1, 31)
	if years == nil && days == nil {
		return nil
	}
	year, day := s.statedYear(), 1
	if years == nil && year == 0 {
		return notice.Problemf("grid", "The table is a grid of days by months, and does not say of which year. Put the year in a row above it, or in the file's name.")
	}
	text := bytes.NewBufferString("Date\tValue\n")
	for _, month := range months {
		for row := range s.rows() {
			if years != nil {
				year = s.partOf(row, years)
			}
			if days != nil {
				day = s.partOf(row, days)
			}
			if cell := s.cell(row, month); !sheet.IsMissing(cell) {
				fmt.Fprintf(text, "%04d-%02d-%02d\t%s\n", year, sheet.Month(month.label), day, strings.Join(strings.Fields(cell), " "))
			}
		}
	}
	lines := bytes.SplitAfter(text.Bytes(), []byte("\n"))
	slices.SortFunc(lines[1:], bytes.Compare)
	list, problem := sheet.Open(bytes.Join(lines, nil), sheet.Options{Separator: "tab", Encoding: "utf-8"})
	if problem != nil {
		return problem
	}
	s.grid, s.table, s.columns, s.headerRow, s.input.HeaderRow = s.table, list, nil, -1, nil
	return s.nameColumns()
}

// isGrid is false where the user asks for the months as series, or has dates for them.
func (s *source) isGrid(months []*column) bool {
	const fewestMonths = 4 // MAR, DEC and SEP are also tickers
	numbers := where(s.columns, func(c *column) bool { return c.typ == sheet.Numbers })
	dated := slices.ContainsFunc(s.columns, func(c *column) bool { return c.typ == sheet.Calendar })
	asked := slices.ContainsFunc(months, func(c *column) bool { return slices.Contains(s.input.Columns, c.header) })
	return len(months) >= fewestMonths && 2*len(months) > len(numbers) && !dated && !asked
}

// statedYear returns the one year in the rows above the data, or else in the name of the sheet or file, or 0.
func (s *source) statedYear() int {
	var above string
	for row := range s.table.First {
		for col := range s.table.Len(row) {
			above += " " + s.table.Cell(row, col)
		}
	}
	for _, text := range []string{above, s.table.Sheet, s.stem()} {
		if years := slices.Compact(yearsIn(text)); len(years) == 1 {
			return years[0]
		}
	}
	return 0
}

func yearsIn(text string) (years []int) {
	for _, digits := range numbersIn(text) {
		if year, _ := strconv.Atoi(digits); len(digits) == 4 && year >= 1900 && year < 2100 {
			years = append(years, year)
		}
	}
	return years
}

func numbersIn(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}
