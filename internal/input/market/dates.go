package market

import (
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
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
		if s.composeDates() {
			return nil
		}
		return s.checkUndated()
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
	} else if !s.composeDates() || !c.isDatePart {
		return s.unreadableDates(c)
	}
	return nil
}

// markNotations finds the columns that are written as dates. Serials and epoch times are
// also plain numbers, so they must lead the table or have a header that says so.
func (s *source) markNotations() {
	numbers := where(s.columns, func(c *column) bool { return c.typ == sheet.Numbers })
	written := slices.ContainsFunc(s.columns, func(c *column) bool { return c.typ == sheet.Calendar })
	for _, c := range s.columns {
		labelled := c.MayBeDate() || c.Role.IsCalendar() && !written
		leading := !written && (c.index <= 1 && c.Role == heading.Unknown || c.Role == heading.Counter)
		switch {
		case c.typ == sheet.Calendar || len(numbers) > 1 && (labelled || leading):
			c.notation = s.table.Notation(c.index, labelled)
		case c.typ == sheet.Numbers && len(numbers) > 1 && !written && !c.Role.IsField():
			if n := s.table.Notation(c.index, false); n != sheet.Serial && n != sheet.Epoch && s.varies(c) {
				c.notation = n
			}
		}
	}
}

// dateColumns returns the best column of dates, and any that repeat its header
// further right, each at the head of its own table.
func (s *source) dateColumns() []*column {
	const mostTried, sampledRows = 10, 200
	candidates := where(s.columns, func(c *column) bool { return c.notation != sheet.NotDates })
	var best *column
	most := -1
	for _, c := range candidates[:min(len(candidates), mostTried)] {
		distinct := map[string]bool{}
		for i := range min(s.rows(), sampledRows) {
			distinct[s.cell(i*s.rows()/min(s.rows(), sampledRows), c)] = true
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
	return where(candidates, func(c *column) bool {
		return c == best || c.notation == best.notation && c.index+1 < len(s.columns) && s.columns[c.index+1].typ == sheet.Numbers &&
			(c.label == best.label || c.Phrase == best.Phrase && c.Role == heading.Date && c.Subject == best.Subject || s.headsPair(c) && s.headsPair(best))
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
	return len(filled) >= 4 && s.columns[min(c.index+1, len(s.columns)-1)].Role == s.columns[filled[1].index].Role
}

// datesOf returns the column that dates c: the nearest to its left, or nil.
func (s *source) datesOf(c *column) *column {
	if len(s.dates) == 0 {
		return nil
	}
	i, _ := slices.BinarySearchFunc(s.dates, c.index, func(d *column, index int) int { return d.index - index })
	return s.dates[max(i-1, 0)]
}

// checkUndated refuses a file whose header promises dates that cannot be read.
func (s *source) checkUndated() *notice.Problem {
	for _, c := range s.columns {
		if c.typ == sheet.Text && sheet.HasDigit(s.cell(0, c)) && (c.Role == heading.Date || c.index == 0 && looksDated(s.cell(0, c))) {
			return s.unreadableDates(c)
		}
	}
	return nil
}

// seemingDates returns the columns of an undated file that may be its dates after all.
func (s *source) seemingDates() []*column {
	const leading = 4
	if s.input.DateColumn != nil || len(s.columns) < 2 {
		return nil
	}
	return where(s.columns, func(c *column) bool {
		first, last := s.cell(0, c), s.cell(s.rows()-1, c)
		switch {
		case first == last || !sheet.HasDigit(first) || !sheet.HasDigit(last) || slices.Contains(s.picked, c) && !s.runsOneWay(c):
			return false
		case c.typ == sheet.Text:
			return c.MayBeDate() || c != s.ticker && looksDated(first) && looksDated(last)
		case c.typ != sheet.Numbers:
			return false
		}
		if from, counts := s.table.Counts(c.index); counts && min(from, from-float64(s.rows()-1)) <= 1 && len(yearsIn(first)) == 0 {
			return false // row numbers
		}
		return c.MayBeDate() || c.index < leading && s.runsOneWay(c) && (s.isWhole(c) || len(yearsIn(first)) > 0)
	})
}

// runsOneWay reports whether a column only rises or only falls, as no price does for long.
func (s *source) runsOneWay(c *column) bool { return s.behaviourOf(c).RunsOneWay() }

// looksDated reports whether a cell has a year and another number.
func looksDated(cell string) bool { return len(numbersIn(cell)) > 1 && len(yearsIn(cell)) > 0 }

func (s *source) unreadableDates(c *column) *notice.Problem {
	return notice.Problemf("dates", "%q in row %d, column %s, is not a date in a known form. Write dates as 2024-01-31, or take the rows as they come.",
		sheet.Shorten(s.cell(0, c)), s.line(0), c.header).At("input.dateColumn", noDatesChoice)
}

var noDatesChoice = notice.Choice{Label: "Read it without dates", Value: ""}

// addTimes takes the time of day from a column of its own.
func (s *source) addTimes(dates *column) {
	i := slices.IndexFunc(s.columns, func(c *column) bool {
		return c.typ == sheet.Clock || c.Role == heading.Clock && c.typ == sheet.Numbers && c.notation == sheet.NotDates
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
