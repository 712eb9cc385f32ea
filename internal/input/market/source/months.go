package source

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"varlab/internal/base/notice"
	"varlab/internal/input/sheet"
)

// unfoldMonths rewrites a table with a column for each month, and a row for each day
// or year, as a list of dates and values.
func (s *File) unfoldMonths() *notice.Problem {
	months := Where(s.Columns, func(c *Column) bool { return c.Type != sheet.Text && sheet.Month(c.Label) > 0 })
	if !s.isGrid(months) {
		return nil
	}
	parts := slices.DeleteFunc(s.datePartColumns(), func(p datePart) bool { return p.Index > months[0].Index })
	find := func(low, high int) *Column {
		within := func(p datePart) bool { return slices.Min(p.values) >= low && slices.Max(p.values) <= high }
		return First(parts, within).Column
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
		for row := range s.Rows() {
			if years != nil {
				year = s.partOf(row, years)
			}
			if days != nil {
				day = s.partOf(row, days)
			}
			if cell := s.Cell(row, month); !sheet.IsMissing(cell) {
				fmt.Fprintf(text, "%04d-%02d-%02d\t%s\n", year, sheet.Month(month.Label), day, strings.Join(strings.Fields(cell), " "))
			}
		}
	}
	lines := bytes.SplitAfter(text.Bytes(), []byte("\n"))
	slices.SortFunc(lines[1:], bytes.Compare)
	list, problem := sheet.Open(bytes.Join(lines, nil), sheet.Options{Separator: "tab", Encoding: "utf-8"})
	if problem != nil {
		return problem
	}
	s.MonthGrid, s.Table, s.Columns, s.HeaderRow, s.Input.HeaderRow = s.Table, list, nil, -1, nil
	return s.nameColumns()
}

// isGrid reports whether most columns of numbers are months, in a table without dates, and not chosen as series.
func (s *File) isGrid(months []*Column) bool {
	const fewestMonths = 4 // MAR, DEC and SEP are also tickers
	numbers, dated := s.ofType(sheet.Numbers), len(s.ofType(sheet.Calendar)) > 0
	asked := slices.ContainsFunc(months, func(c *Column) bool { return slices.Contains(s.Input.Columns, c.Header) })
	return len(months) >= fewestMonths && 2*len(months) > len(numbers) && !dated && !asked
}

// statedYear returns the one year in the rows above the data, or else in the name of the sheet or file, or 0.
func (s *File) statedYear() int {
	above := strings.Join(s.Table.Cells(0, s.Table.First), " ")
	for _, text := range []string{above, s.Table.Sheet, s.Stem()} {
		if years := slices.Compact(yearsIn(text)); len(years) == 1 {
			return years[0]
		}
	}
	return 0
}

func yearsIn(text string) (years []int) {
	for _, digits := range NumbersIn(text) {
		if year, _ := strconv.Atoi(digits); len(digits) == 4 && year >= 1900 && year < 2100 {
			years = append(years, year)
		}
	}
	return years
}

func NumbersIn(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}
