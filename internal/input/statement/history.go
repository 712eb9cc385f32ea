package statement

import (
	"slices"
	"strings"
	"unicode"

	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

// countDays counts the different dates, whatever their time of day.
func (s *section) countDays() int {
	seen := map[string]bool{}
	for row := s.First; row < s.End && s.has(date); row++ {
		cell := s.text(row, date)
		if colon := strings.IndexByte(cell, ':'); colon > len("00") {
			cell = cell[:colon-len("00")]
		}
		if sheet.HasDigit(cell) {
			seen[cell] = true
		}
	}
	return len(seen)
}

type holdingKey struct{ group, name string }

// datesByHolding returns the date of each row, as written, under the group and the name in that row.
func (s *section) datesByHolding() map[holdingKey][]string {
	dates := map[holdingKey][]string{}
	for row := s.First; row < s.End; row++ {
		if names := s.names(row); names != nil {
			key := holdingKey{s.text(row, group), names[0]}
			dates[key] = append(dates[key], s.text(row, date))
		}
	}
	return dates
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
	rows, names, stems := 0, s.datesByHolding(), map[string]bool{}
	for h, dates := range names {
		rows, stems[strings.Join(strings.FieldsFunc(h.name, unicode.IsDigit), "")] = rows+len(dates), true
	}
	days := s.countDays()
	fields, hasVolume := map[heading.Role]int{}, false
	for _, header := range s.headers {
		hasVolume = hasVolume || says(header, "volume")
		if h := heading.Parse(header); h.Exact {
			fields[h.Role]++
		}
	}
	hasCloses := fields[heading.Adjusted]+fields[heading.Close]+fields[heading.High] > 0
	switch {
	case rows == 0, days > 1 && hasCloses && rows > len(names) && !s.has(fee):
		return true
	case fields[heading.High] > 0 && !hasVolume:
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

// repeatsHoldings reports whether most of the holdings come again on every date, with nothing to say that the
// rows are lots. They may be statements of several days, which must not be added up.
func (s *section) repeatsHoldings(days int) bool {
	isPaid := s.hasSign(value, -1) && !s.hasSign(quantity, -1)
	if s.isTrades || isPaid || days < 2 || says(s.headerOf(date), "trade open lot") {
		return false
	}
	always, datesOf := 0, s.datesByHolding()
	for _, dates := range datesOf {
		if slices.Sort(dates); len(slices.Compact(dates)) == days {
			always++
		}
	}
	return 2*always > len(datesOf)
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
