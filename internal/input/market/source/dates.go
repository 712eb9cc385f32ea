package source

import (
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

// findDates picks the column of dates and reads it.
func (s *File) findDates() *notice.Problem {
	s.markNotations()
	s.Dates = s.dateColumns()
	if name := s.Input.DateColumn; name != nil {
		if problem := s.overruleDates(*name); problem != nil || len(s.Dates) == 0 || s.Dates[0].Dates != nil {
			return problem
		}
	} else if s.Dates == nil {
		if s.composeDates() {
			return nil
		}
		return s.checkUndated()
	}

	order := s.Input.DateOrder
	for _, c := range s.Dates {
		dates, problem := s.Table.Dates(c.Index, c.notation, order)
		if problem != nil {
			return problem
		}
		if c.Dates = &dates; dates.Order != "" {
			order = dates.Order
		}
	}
	s.addTimes(s.Dates[0])
	return nil
}

func (s *File) overruleDates(name string) *notice.Problem {
	c, problem := s.namedBy("dateColumn", name)
	if c != nil && slices.Contains(s.Dates, c) {
		return nil
	}
	if s.Dates = nil; c == nil {
		return problem
	}
	if c.notation = s.Table.Notation(c.Index, true); c.notation != sheet.NotDates {
		s.Dates = []*Column{c}
	} else if !s.composeDates() || !c.IsDatePart {
		return s.unreadableDates(c)
	}
	return nil
}

// markNotations finds the columns that are written as dates. Serials and epoch times are
// also plain numbers, so they must lead the table or have a header that says so.
func (s *File) markNotations() {
	numbers, written := s.ofType(sheet.Numbers), len(s.ofType(sheet.Calendar)) > 0
	for _, c := range s.Columns {
		labelled := c.MayBeDate() || c.Role.IsCalendar() && !written
		leading := !written && (c.Index <= 1 && c.Role == heading.Unknown || c.Role == heading.Counter)
		switch {
		case c.Type == sheet.Calendar || len(numbers) > 1 && (labelled || leading):
			c.notation = s.Table.Notation(c.Index, labelled)
		case c.Type == sheet.Numbers && len(numbers) > 1 && !written && !c.Role.IsField():
			if n := s.Table.Notation(c.Index, false); n != sheet.Serial && n != sheet.Epoch && s.varies(c) {
				c.notation = n
			}
		}
	}
}

// dateColumns returns the best column of dates, and any that repeat its header
// further right, each at the head of its own table.
func (s *File) dateColumns() []*Column {
	const mostTried, sampledRows = 10, 200
	candidates := list.Where(s.Columns, func(c *Column) bool { return c.notation != sheet.NotDates })
	var best *Column
	most := -1
	for _, c := range candidates[:min(len(candidates), mostTried)] {
		distinct := map[string]bool{}
		for i := range min(s.Rows(), sampledRows) {
			distinct[s.Cell(i*s.Rows()/min(s.Rows(), sampledRows), c)] = true
		}
		score := 2 * len(distinct)
		if c.Role == heading.Date {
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
	return list.Where(candidates, func(c *Column) bool {
		return c == best || c.notation == best.notation && c.Index+1 < len(s.Columns) && s.Columns[c.Index+1].Type == sheet.Numbers &&
			(c.Label == best.Label || c.Phrase == best.Phrase && c.Role == heading.Date && c.Subject == best.Subject || s.startsPair(c) && s.startsPair(best))
	})
}

// startsPair reports whether the file is laid out as date, value, date, value, and c holds the dates of one such pair.
func (s *File) startsPair(c *Column) bool {
	filled := list.Where(s.Columns[:min(len(s.Columns), 6)], func(c *Column) bool { return c.Type != sheet.Empty })
	for i, f := range filled {
		if (f.notation != sheet.NotDates) != (i%2 == 0) {
			return false
		}
	}
	return len(filled) >= 4 && s.Columns[min(c.Index+1, len(s.Columns)-1)].Role == s.Columns[filled[1].Index].Role
}

// DatesOf returns the column that dates c: the nearest to its left, or nil.
func (s *File) DatesOf(c *Column) *Column {
	if len(s.Dates) == 0 {
		return nil
	}
	i, _ := slices.BinarySearchFunc(s.Dates, c.Index, func(d *Column, index int) int { return d.Index - index })
	return s.Dates[max(i-1, 0)]
}

// checkUndated refuses a file whose header promises dates that cannot be read.
func (s *File) checkUndated() *notice.Problem {
	for _, c := range s.ofType(sheet.Text) {
		if first := s.Cell(0, c); sheet.HasDigit(first) && (c.Role == heading.Date || c.Index == 0 && looksDated(first)) {
			return s.unreadableDates(c)
		}
	}
	return nil
}

// PossibleDates returns the columns of an undated file that may be its dates after all.
func (s *File) PossibleDates() []*Column {
	const leading = 4
	if s.Input.DateColumn != nil || len(s.Columns) < 2 {
		return nil
	}
	return list.Where(s.Columns, func(c *Column) bool {
		first, last := s.Cell(0, c), s.Cell(s.Rows()-1, c)
		switch {
		case first == last || !sheet.HasDigit(first) || !sheet.HasDigit(last),
			slices.Contains(s.Picked, c) && !s.BehaviourOf(c).RunsOneWay(): // as no price does for long
			return false
		case c.Type == sheet.Text:
			return c.MayBeDate() || c != s.Ticker && looksDated(first) && looksDated(last)
		case c.Type != sheet.Numbers:
			return false
		}
		if from, counts := s.Table.Counts(c.Index); counts && min(from, from-float64(s.Rows()-1)) <= 1 && len(yearsIn(first)) == 0 {
			return false // row numbers
		}
		return c.MayBeDate() ||
			c.Index < leading && s.BehaviourOf(c).RunsOneWay() && (s.IsWhole(c) || len(yearsIn(first)) > 0)
	})
}

// looksDated reports whether a cell has a year and another number.
func looksDated(cell string) bool { return len(NumbersIn(cell)) > 1 && len(yearsIn(cell)) > 0 }

func (s *File) unreadableDates(c *Column) *notice.Problem {
	return notice.Problemf("dates", "%q in row %d, column %s, is not a date in a known form. Write dates as 2024-01-31, or take the rows as they come.",
		sheet.Shorten(s.Cell(0, c)), s.Line(0), c.Header).
		At("input.dateColumn", notice.Choice{Label: "Read it without dates", Value: ""})
}

// addTimes takes the time of day from a column of its own.
func (s *File) addTimes(dates *Column) {
	times := First(s.Columns, func(c *Column) bool {
		return c.Type == sheet.Clock || c.Role == heading.Clock && c.Type == sheet.Numbers && c.notation == sheet.NotDates
	})
	if times == nil {
		return
	}
	for row := range dates.Dates.Seconds {
		cell := s.Cell(row, times)
		if times.Type == sheet.Numbers && len(cell) < 6 {
			cell = "000000"[len(cell):] + cell
		}
		if second, ok := sheet.ParseTime(cell); ok {
			dates.Dates.Seconds[row] = int32(second)
		}
	}
}

// EndsHigher reports whether a column of numbers, or the years in a column of text, run forwards.
func (s *File) EndsHigher(c *Column) bool {
	last := s.Rows() - 1
	if c.Type == sheet.Text {
		from, to := yearsIn(s.Cell(0, c)), yearsIn(s.Cell(last, c))
		return len(from) > 0 && len(to) > 0 && from[0] < to[0]
	}
	ends := s.ValuesAt(c, []int32{0, int32(last)})
	return ends[0] < ends[1]
}
