package statement

import (
	"slices"
	"strings"
	"unicode"

	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

// distinct counts the different cells in the first column of a role. Of a date, it leaves out the time.
func (s *section) distinct(r role) int {
	seen := map[string]bool{}
	for row := s.First; row < s.End && s.has(r); row++ {
		cell := s.text(row, r)
		if colon := strings.IndexByte(cell, ':'); r == date && colon > len("00") {
			cell = cell[:colon-len("00")]
		}
		if sheet.HasDigit(cell) {
			seen[cell] = true
		}
	}
	return len(seen)
}

// isHistory reports whether a table with names and sizes is a history of prices after all, such as a long file with
// a ticker and a traded quantity on each row. There the same names come again day after day.
func (s *section) isHistory() bool {
	const (
		// An exchange lists every trade in one security, and those are prices within the day.
		fewestTicksADay = 20
		// How many rows a holding has at most, on average: with a date for each lot, and without dates.
		mostDatedLots, mostLots = 4, 12
	)
	rows, names, stems := 0, map[string]bool{}, map[string]bool{}
	for row := s.First; row < s.End; row++ {
		if own := s.names(row); own != nil {
			rows, names[s.text(row, group)+"\n"+own[0]] = rows+1, true
			stems[strings.Join(strings.FieldsFunc(own[0], unicode.IsDigit), "")] = true
		}
	}
	days := s.distinct(date)
	fields := map[heading.Role]int{}
	for _, header := range s.headers {
		if h := heading.Parse(header); h.Exact {
			fields[h.Role]++
		}
	}
	hasCloses := fields[heading.Adjusted]+fields[heading.Close]+fields[heading.High] > 0
	switch {
	case rows == 0, days > 1 && hasCloses && rows > len(names) && !s.has(fee):
		return true
	case fields[heading.High] > 0 && !slices.ContainsFunc(s.headers, func(h string) bool { return says(h, "volume") }):
		return true // the quantity beside a day's high is what the market traded
	case s.isTrades:
		return rows >= fewestTicksADay*max(days, 1) && rows >= fewestTicksADay*len(names) && !s.has(fee)
	case days > 1 && !s.has(quantity):
		return rows > len(names)
	case days > 1:
		return rows > mostDatedLots*len(names)
	}
	// Labels such as "Week 1" and "Week 2", or dates that cannot be read, differ in little but their digits.
	isNamed := s.has(symbol) || s.has(quantity) || s.has(weight)
	return rows > mostLots*len(names) || !isNamed && rows > mostLots && rows >= 2*len(stems)
}

// leadsHistory reports whether the tables are only facts that stand above or below a history.
func leadsHistory(t *sheet.Table, sections []*section) bool {
	const fewestDays = 10
	days := 0
	for row := 0; row < t.Height() && days < fewestDays; row++ {
		isListed := func(s *section) bool { return row >= s.First && row < s.End && s.has(date) }
		if sheet.IsDate(t.Cell(row, 0)) && !slices.ContainsFunc(sections, isListed) &&
			slices.ContainsFunc(t.Row(row), sheet.IsNumber) {
			days++
		}
	}
	return days == fewestDays
}
