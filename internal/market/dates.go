package market

import (
	"slices"
	"strings"

	"varlab/internal/notice"
	"varlab/internal/sheet"
)

// findDates picks the column of dates and reads it.
func (s *source) findDates() *notice.Problem {
	s.markNotations()
	s.dates = s.dateColumns()
	if name := s.input.DateColumn; name != nil {
		if problem := s.overruleDates(*name); problem != nil || len(s.dates) == 0 || s.dates[0].dates != nil {
			return problem
		}
	} else if s.dates == nil {
		return s.composeDates()
	}

	order := s.input.DateOrder
	for _, c := range s.dates {
		dates, problem := s.table.Dates(c.index, c.notation, order)
		if problem != nil {
			return problem
		}
		if c.dates = &dates; dates.Order != "" {
			order = dates.Order
		}
	}
	s.addTimes(s.dates[0])
	return nil
}

func (s *source) overruleDates(name string) *notice.Problem {
	c, problem := s.namedBy("dateColumn", name)
	if c != nil && slices.Contains(s.dates, c) {
		return nil
	}
	if s.dates = nil; c == nil {
		return problem
	}
	if c.notation = s.table.Notation(c.index, true); c.notation != sheet.NotDates {
		s.dates = []*column{c}
	} else if !c.role.isCalendar() || s.composeDates() != nil || s.dates == nil {
		return s.unreadableDates(c)
	}
	return nil
}

func (s *source) markNotations() {
	numbers := where(s.columns, func(c *column) bool { return c.typ == sheet.Numbers })
	written := slices.ContainsFunc(s.columns, func(c *column) bool { return c.typ == sheet.Calendar })
	for _, c := range s.columns {
		// "Data" is a date in several languages, and anything at all in English.
		labelled := c.role.isCalendar() && (!written || c.phrase != "data")
		leading := !written && (c.index <= 1 && c.role == unknown || c.role == counter)
		if c.typ == sheet.Calendar || len(numbers) > 1 && (labelled || leading) {
			c.notation = s.table.Notation(c.index, labelled)
		}
	}
}

// dateColumns returns the best column of dates, and any that repeat its header
// further right, each at the head of its own table.
func (s *source) dateColumns() []*column {
	candidates := where(s.columns, func(c *column) bool { return c.notation != sheet.NotDates })
	var best *column
	most := -1
	for _, c := range candidates[:min(len(candidates), 10)] {
		distinct := map[string]bool{}
		for i := range min(s.rows(), 200) {
			distinct[s.cell(i*s.rows()/min(s.rows(), 200), c)] = true
		}
		score := 2 * len(distinct)
		if c.role == date {
			score *= 2
		}
		// Written dates keep the local day, which epoch times do not.
		if c.notation != sheet.Epoch {
			score *= 2
		}
		if score > most*3/2 {
			best, most = c, score
		}
	}
	if best == nil {
		return nil
	}
	return where(candidates, func(c *column) bool {
		return c == best || c.notation == best.notation && c.index+1 < len(s.columns) && s.columns[c.index+1].typ == sheet.Numbers &&
			(c.label == best.label || c.phrase == best.phrase && c.role == date && c.subject == best.subject || s.headsPair(c) && s.headsPair(best))
	})
}

// headsPair reports whether a column of dates, whatever its header, has one column
// of numbers to itself in a file made only of such pairs.
func (s *source) headsPair(c *column) bool {
	filled := where(s.columns[:min(len(s.columns), 6)], func(c *column) bool { return c.typ != sheet.Empty })
	for i, f := range filled {
		if (f.notation != sheet.NotDates) != (i%2 == 0) {
			return false
		}
	}
	return len(filled) >= 4 && s.columns[min(c.index+1, len(s.columns)-1)].role == s.columns[filled[1].index].role
}

// datesOf returns the column that dates c: the nearest to its left, or nil.
func (s *source) datesOf(c *column) *column {
	if len(s.dates) == 0 {
		return nil
	}
	i, _ := slices.BinarySearchFunc(s.dates, c.index, func(d *column, index int) int { return d.index - index })
	return s.dates[max(i-1, 0)]
}

// composeDates builds dates from columns of years, months and days. Without
// those the file has no dates, unless a header promised some.
func (s *source) composeDates() *notice.Problem {
	part := func(r role) *column {
		i := slices.IndexFunc(s.columns, func(c *column) bool {
			return c.role == r && (c.typ == sheet.Numbers || r == month && sheet.Month(s.cell(0, c)) > 0)
		})
		if i < 0 {
			return nil
		}
		return s.columns[i]
	}
	parts := []*column{part(year), part(month), part(day)}
	if parts[1] == nil {
		parts = []*column{s.yearsAlone()}
	}
	if parts[0] == nil {
		for _, c := range s.columns {
			if c.typ == sheet.Text && sheet.HasDigit(s.cell(0, c)) && (c.role == date || c.index == 0 && looksDated(s.cell(0, c))) {
				return s.unreadableDates(c)
			}
		}
		return nil
	}
	dates := &sheet.Dates{Days: make([]sheet.Day, s.rows()), Seconds: make([]int32, s.rows())}
	for row := range dates.Days {
		ymd := [3]int{0, 1, 1}
		for i, c := range parts {
			if c != nil && c.typ == sheet.Text {
				ymd[i] = sheet.Month(s.cell(row, c))
			} else if c != nil {
				n, _ := s.table.Number(s.table.First+row, c.index, '.')
				ymd[i] = int(min(max(n.Value, 0), 9999))
			}
		}
		dates.Days[row] = sheet.Date(ymd[0], ymd[1], ymd[2])
	}
	parts[0].dates, s.dates = dates, parts[:1]
	return nil
}

// yearsAlone returns the column that counts the years of annual data, or nil.
func (s *source) yearsAlone() *column {
	for _, c := range s.columns {
		if c.typ == sheet.Numbers && (c.role == year || c.role == date) && len(s.columns) > 1 {
			if from, counts := s.table.Counts(c.index); counts && from >= 1800 && from < 2100 {
				return c
			}
		}
	}
	return nil
}

// looksDated reports whether a cell has a year and another number.
func looksDated(cell string) bool {
	numbers := strings.FieldsFunc(cell, func(r rune) bool { return r < '0' || r > '9' })
	return len(numbers) > 1 && slices.ContainsFunc(numbers, func(n string) bool { return len(n) == 4 && n >= "19" && n < "21" })
}

func (s *source) unreadableDates(c *column) *notice.Problem {
	return notice.Problemf("dates", "%q in row %d, column %s, is not a date in a known form. Write dates as 2024-01-31, or take the rows as they come.",
		sheet.Shorten(s.cell(0, c)), s.line(0), c.header).At("input.dateColumn", notice.Choice{Label: "Read it without dates", Value: ""})
}

// addTimes takes the time of day from a column of its own.
func (s *source) addTimes(dates *column) {
	i := slices.IndexFunc(s.columns, func(c *column) bool {
		return c.typ == sheet.Clock || c.role == clock && c.typ == sheet.Numbers && c.notation == sheet.NotDates
	})
	if i < 0 {
		return
	}
	for row := range dates.dates.Seconds {
		cell := s.cell(row, s.columns[i])
		if s.columns[i].typ == sheet.Numbers && len(cell) < 6 {
			cell = "000000"[len(cell):] + cell
		}
		if second, ok := sheet.ParseTime(cell); ok {
			dates.dates.Seconds[row] = int32(second)
		}
	}
}
