package source

import (
	"slices"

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
		if cell := s.Cell(row, c); len(cell) == 2 && cell[0] == 'Q' {
			return int(cell[1]) - '0'
		} else if month := sheet.Month(cell); month > 0 {
			return month
		}
		return -1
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
	for _, part := range []datePart{found.year, found.month, found.day} {
		if part.Column != nil {
			part.IsDatePart = true
		}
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
				d := dateParts{year, month, day, day.Column == nil && isQuarters(month, year)}
				if steps, ok := d.steps(); ok && (steps.count > top.count || steps.count == top.count && steps.longest < top.longest) {
					best, top, found = d, steps, true
				}
			}
		}
	}
	return best, found
}

func isQuarters(month, year datePart) bool {
	return month.Role != heading.Month && slices.Max(month.values) == 4 && slices.Min(year.values) < slices.Max(year.values)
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
