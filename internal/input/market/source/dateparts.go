package source

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

// A datePart is a column of whole numbers, or of the names of months. A part without a column has the value 1 on every row.
type datePart struct {
	*Column
	values []int // of the leading rows
}

// dateParts are the columns of the year, the month and the day.
type dateParts struct {
	year, month, day datePart
	quarters         bool // in place of months
}

// partOf reads a cell as a whole number or a month, or returns -1.
func (s *File) partOf(row int, c *Column) int {
	if c.Type == sheet.Text {
		cell := s.Cell(row, c)
		if len(cell) == 2 && cell[0] == 'Q' {
			return int(cell[1]) - '0'
		}
		return cmp.Or(sheet.Month(cell), -1)
	}
	if n, ok := s.Table.Number(s.Table.First+row, c.Index, '.'); ok && n.Value >= 0 && n.Value < 10_000 && n.Value == float64(int(n.Value)) {
		return int(n.Value)
	}
	return -1
}

// date builds a day from the values of the parts. A year of two digits lies between 1950 and 2049.
func (d dateParts) date(value func(datePart) int) sheet.Day {
	const lastShortYear = 49
	ymd := [3]int{0, 1, 1}
	for i, part := range []datePart{d.year, d.month, d.day} {
		if part.Column != nil {
			ymd[i] = value(part)
		}
	}
	if ymd[0] >= 0 && ymd[0] < 100 {
		ymd[0] = 2000 + lastShortYear - (100+lastShortYear-ymd[0])%100
	}
	if d.quarters {
		ymd[1] = 3*ymd[1] - 2
	}
	return sheet.Date(ymd[0], ymd[1], ymd[2])
}

// composeDates builds dates from columns of years, months and days in any order,
// and reports whether there are such.
func (s *File) composeDates() bool {
	parts := s.datePartColumns()
	named := func(role heading.Role) datePart {
		return First(parts, func(p datePart) bool { return p.Role == role })
	}
	found := dateParts{year: named(heading.Year), month: named(heading.Month), day: named(heading.Day)}
	if found.year.Column == nil || found.month.Column == nil || found.day.Column == nil {
		if stepping, ok := partsInOrder(parts); ok {
			found = stepping
		} else if found.month.Column == nil {
			found = dateParts{year: datePart{Column: s.yearsAlone()}}
		}
	} else if _, steps := found.steps(); !steps {
		// The values overrule headers that have the day and the month the wrong way round.
		swapped := dateParts{year: found.year, month: found.day, day: found.month}
		if _, steps = swapped.steps(); steps {
			found = swapped
		}
	}
	if found.year.Column == nil {
		return false
	}
	dates := &sheet.Dates{Days: make([]sheet.Day, s.Rows()), Seconds: make([]int32, s.Rows())}
	for row := range dates.Days {
		dates.Days[row] = found.date(func(p datePart) int { return s.partOf(row, p.Column) })
	}
	for _, c := range s.Columns {
		c.IsDatePart = c == found.year.Column || c == found.month.Column || c == found.day.Column
	}
	found.year.Dates, s.Dates = dates, []*Column{found.year.Column}
	return true
}

// datePartColumns returns the first columns that may be parts of a date.
func (s *File) datePartColumns() (parts []datePart) {
	const mostParts = 8
	for _, c := range s.Columns {
		if c.Type != sheet.Numbers && c.Type != sheet.Text || !c.Role.IsCalendar() && (len(parts) >= mostParts || s.partOf(0, c) < 0) {
			continue
		}
		part := datePart{c, make([]int, min(s.Rows(), leadingRows))}
		for row := range part.values {
			part.values[row] = s.partOf(row, c)
		}
		if c.Role.IsCalendar() && slices.Max(part.values) > 0 || slices.Min(part.values) >= 0 {
			parts = append(parts, part)
		}
	}
	return parts
}

// partsInOrder tries each column as the year, the month and the day, and keeps the choice whose dates are in order. Of
// several, it takes the one with the most dates, and then the one whose longest gap is shortest.
func partsInOrder(parts []datePart) (best dateParts, found bool) {
	within := func(low, high int, not heading.Role) []datePart {
		return slices.DeleteFunc(slices.Clone(parts), func(p datePart) bool {
			return slices.Min(p.values) < low || slices.Max(p.values) > high || p.Role == not || p.Role.IsField()
		})
	}
	fullYears := within(1600, 2100, heading.Counter)
	var top dateSteps
	for _, year := range slices.Concat(fullYears, within(0, 99, heading.Day)) {
		for _, month := range within(1, 12, heading.Day) {
			for _, day := range append(within(1, 31, heading.Month), datePart{}) {
				// Two small numbers prove nothing, unless a header says which is the year.
				unproven := day.Column == nil && year.values[0] < 100 && year.Role != heading.Year
				if unproven || month.Column == year.Column || day.Column == year.Column || day.Column == month.Column {
					continue
				}
				spansYears := slices.Min(year.values) < slices.Max(year.values)
				mayBeQuarters := month.Role != heading.Month && slices.Max(month.values) == 4
				d := dateParts{year, month, day, day.Column == nil && mayBeQuarters && spansYears}
				if steps, ok := d.steps(); ok && (steps.count > top.count || steps.count == top.count && steps.longest < top.longest) {
					best, top, found = d, steps, true
				}
			}
		}
	}
	return best, found
}

type dateSteps struct{ count, longest int }

// steps reports whether the first dates are valid and in order. One step in 20 may go back, where another ticker
// begins.
func (d dateParts) steps() (s dateSteps, ok bool) {
	const fewestSteps, longestStep = 4, 370
	var forward, back dateSteps
	before := sheet.NoDay
	for row := range d.year.values {
		day := d.date(func(p datePart) int { return p.values[row] })
		switch {
		case !day.Valid():
			return s, false
		case before.Valid() && day > before:
			forward = dateSteps{forward.count + 1, max(forward.longest, int(day-before))}
		case day < before:
			back = dateSteps{back.count + 1, max(back.longest, int(before-day))}
		}
		before = day
	}
	if back.count > forward.count { // the newest row comes first
		forward, back = back, forward
	}
	return forward, forward.count >= max(fewestSteps, 19*back.count) && forward.longest <= longestStep
}

// yearsAlone returns the column that counts the years of annual data, or nil.
func (s *File) yearsAlone() *Column {
	const fewestYears = 10 // under a header that does not say so
	for _, c := range s.ofType(sheet.Numbers) {
		leads := c.Index == 0 && (s.Table.Transposed || c.Role == heading.Unknown && c.Label != "" && s.Rows() >= fewestYears)
		if (c.Role == heading.Year || c.Role == heading.Date || leads) && len(s.Columns) > 1 {
			if from, counts := s.Table.Counts(c.Index); counts && from >= 1800 && from < 2100 && s.partOf(s.Rows()-1, c) < 2100 {
				return c
			}
		}
	}
	return nil
}

// unfoldMonths rewrites a table with a column for each month, and a row for each day
// or year, as a list of dates and values.
func (s *File) unfoldMonths() *notice.Problem {
	months := list.Where(s.Columns, func(c *Column) bool { return c.Type != sheet.Text && sheet.Month(c.Label) > 0 })
	// Most columns of numbers must be months, in a table without dates, and not chosen as series.
	const fewestMonths = 4 // MAR, DEC and SEP are also tickers
	mostly := len(months) >= fewestMonths && 2*len(months) > len(s.ofType(sheet.Numbers))
	asked := slices.ContainsFunc(months, func(c *Column) bool { return slices.Contains(s.Input.Columns, c.Header) })
	if !mostly || asked || s.ofType(sheet.Calendar) != nil {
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
	var lines []string
	for _, month := range months {
		for row := range s.Rows() {
			if years != nil {
				year = s.partOf(row, years)
			}
			if days != nil {
				day = s.partOf(row, days)
			}
			if cell := s.Cell(row, month); !sheet.IsMissing(cell) {
				value := strings.Join(strings.Fields(cell), " ")
				lines = append(lines, fmt.Sprintf("%04d-%02d-%02d\t%s\n", year, sheet.Month(month.Label), day, value))
			}
		}
	}
	slices.Sort(lines)
	text := "Date\tValue\n" + strings.Join(lines, "")
	list, problem := sheet.Open([]byte(text), sheet.Options{Separator: "tab", Encoding: "utf-8"})
	if problem != nil {
		return problem
	}
	s.MonthGrid, s.Table, s.Columns, s.HeaderRow, s.Input.HeaderRow = s.Table, list, nil, -1, nil
	return s.nameColumns()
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
