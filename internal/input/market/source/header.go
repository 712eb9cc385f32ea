package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

// MaxHeaderRows is how many rows above the data may describe its columns.
const MaxHeaderRows = 12

// nameColumns finds the header, and gives each column a unique name and a meaning.
func (s *File) nameColumns() *notice.Problem {
	for i, typ := range s.Table.Types {
		s.Columns = append(s.Columns, &Column{Index: i, Type: typ})
	}
	block := s.headerBlock()
	if problem := s.findHeader(block); problem != nil {
		s.Columns = nil
		return problem
	}
	if s.HeaderRow >= 0 && !s.readStackedLabels(block) {
		s.HeaderIsShifted = s.lacksFirstName(s.HeaderRow)
		s.readLabels(block)
		s.readTickerRow(block)
	}

	severalTickers := slices.ContainsFunc(s.Columns, func(c *Column) bool {
		return c.Ticker != "" && c.Ticker != s.Columns[len(s.Columns)-1].Ticker
	})
	headers := make([]string, len(s.Columns))
	for i, c := range s.Columns {
		headers[i] = cmp.Or(c.Label, fmt.Sprintf("Column %d", i+1))
		if severalTickers && c.Ticker != "" {
			headers[i] = c.Ticker + " " + headers[i]
		}
	}
	for i, header := range Numbered(headers) {
		s.Columns[i].Header = header
	}
	return nil
}

// readLabels takes the labels from the header row. Other rows of the block may name
// the dates, or show that an empty label is part of a merged cell.
func (s *File) readLabels(block []int) {
	merged, _ := s.fillMerged(s.HeaderRow)
	for _, c := range s.Columns {
		c.Label = s.label(s.HeaderRow, c)
		for _, row := range block {
			label := s.label(row, c)
			switch {
			case row <= s.HeaderRow || label == "":
			case c.Type == sheet.Calendar && heading.Parse(label).Role.IsCalendar():
				c.Label = label
			case c.Type == sheet.Numbers:
				c.Label = merged[c.Index]
			}
		}
		c.Heading = heading.Parse(c.Label)
	}
}

// Numbered makes names unique: the second A becomes "A (2)".
func Numbered(names []string) []string {
	seen := make(map[string]int, len(names))
	for i, name := range names {
		for seen[names[i]] > 0 {
			seen[name]++
			names[i] = fmt.Sprintf("%s (%d)", name, seen[name])
		}
		seen[names[i]] = 1
	}
	return names
}

// headerBlock returns the rows that stand together above the data, the lowest first.
func (s *File) headerBlock() (rows []int) {
	t, covered := s.Table, false
	for row := t.First - 1; row >= 0 && len(rows) < MaxHeaderRows; row-- {
		if covered && t.Line(row+1) > t.Line(row)+1 {
			break
		}
		rows, covered = append(rows, row), covered || s.headerScore(row) > 0
	}
	return rows
}

func (s *File) findHeader(block []int) *notice.Problem {
	if line := s.Input.HeaderRow; line != nil {
		for row := range s.Table.First {
			if s.Table.Line(row) == *line {
				s.HeaderRow = row
			}
		}
		if *line > 0 && s.HeaderRow < 0 {
			return notice.Problemf("header", "Row %d is empty. Choose another row for the header.", *line).At("input.headerRow")
		}
		return nil
	}
	best := 0.0
	for _, row := range block {
		if score := s.headerScore(row); score > best {
			s.HeaderRow, best = row, score
		}
	}
	return nil
}

// headerScore is 0 for a row that leaves most columns of numbers without a name.
// Otherwise it rises most with known words, then with names that differ, then with a name for the dates.
func (s *File) headerScore(row int) float64 {
	shift := 0
	if s.lacksFirstName(row) {
		shift = 1
	}
	var columns, labelled, known, score float64
	distinct := map[string]bool{}
	for _, c := range s.Columns[shift:] {
		label := cleanLabel(s.Table.Cell(row, c.Index-shift))
		m := heading.Parse(label)
		switch {
		case c.Type == sheet.Calendar && m.Role.IsCalendar():
			score = 1
		case c.Index == 0 && c.Type == sheet.Calendar && m.Role == heading.Symbol:
			score = -1
		case c.Type == sheet.Numbers:
			columns++
			if label != "" {
				labelled++
				distinct[label] = true
			}
			if m.Exact && m.Role != heading.Unknown {
				known++
			}
		}
	}
	if labelled == 0 || labelled*2 < columns && known == 0 && score < 1 {
		return 0
	}
	return 2 + score + (4*known+2*float64(len(distinct))+labelled)/columns
}

// lacksFirstName recognises R's header, which has no cell over the row names.
func (s *File) lacksFirstName(row int) bool {
	t := s.Table
	if t.Separator == "" || t.Len(row) != t.Len(t.First)-1 || t.Len(row) != t.Len(t.End-1)-1 || t.Cell(t.First, t.Len(row)) == "" {
		return false
	}
	first := heading.Parse(t.Cell(row, 0)).Role
	if t.Types[0] == sheet.Numbers {
		_, counts := t.Counts(0)
		return counts && first != heading.Counter && (!first.IsCalendar() || len(t.Types) > 1 && t.Types[1] == sheet.Calendar)
	}
	return t.Types[0] != sheet.Empty && !first.IsCalendar() && !first.IsTicker() && t.Cell(row, 0) != ""
}

func (s *File) label(row int, c *Column) string {
	if !s.HeaderIsShifted {
		return cleanLabel(s.Table.Cell(row, c.Index))
	}
	if c.Index == 0 {
		return ""
	}
	return cleanLabel(s.Table.Cell(row, c.Index-1))
}

// cleanLabel drops the mark of a comment, and rules such as "-----".
func cleanLabel(cell string) string {
	if strings.Trim(cell, "-=:+_ `") == "" {
		return ""
	}
	return strings.Clone(sheet.Shorten(strings.TrimPrefix(cell, "# ")))
}

// readStackedLabels reads a header in which each name is spread over several rows, as in Robert Shiller's data, and
// reports whether it found one. If most labels repeat, the upper rows are tickers and not parts of the names.
func (s *File) readStackedLabels(block []int) bool {
	const fewestHeights, mostRecurring = 3, 2.0 / 3
	stacks, uses, heights := make([][]string, len(s.Columns)), map[string]int{}, map[int]bool{}
	for i, c := range s.Columns {
		for _, row := range block {
			if s.label(row, c) == "" {
				break
			}
			stacks[i] = slices.Insert(stacks[i], 0, s.label(row, c))
		}
		if len(stacks[i]) > 0 {
			heights[len(stacks[i])] = true
			uses[s.label(block[0], c)]++
		}
	}
	recurs := func(c *Column) bool { return uses[s.label(block[0], c)] > 1 }
	overruled := s.Input.HeaderRow != nil && s.HeaderRow != block[0]
	if overruled || len(stacks[0]) != 1 || len(heights) < fewestHeights || behaviour.Share(s.Columns, recurs) > mostRecurring {
		return false
	}
	s.HeaderRow = block[0]
	for i, c := range s.Columns {
		whole := sheet.Shorten(strings.Join(stacks[i], " "))
		if c.Label, c.Heading = s.label(block[0], c), heading.Parse(whole); recurs(c) {
			c.Label = whole
		}
	}
	return true
}

// readTickerRow looks for a second header row that names securities: one that
// says so, or one that tells apart columns with the same label.
func (s *File) readTickerRow(block []int) {
	numbers := s.ofType(sheet.Numbers)
	distinct := func(tickers []string) int {
		seen := map[[2]string]bool{}
		for _, c := range numbers {
			seen[[2]string{c.Label, tickers[c.Index]}] = true
		}
		return len(seen)
	}
	best := make([]string, len(s.Columns))
	most := distinct(best)
	for _, row := range block {
		if row == s.HeaderRow {
			continue
		}
		tickers, filled := s.fillMerged(row)
		declared := heading.Parse(s.Table.Cell(row, 0)).Role == heading.Symbol && s.Columns[0].Type != sheet.Numbers &&
			(filled == 2 || filled > len(numbers))
		if n := distinct(tickers); n > most || n == most && declared {
			best, most = tickers, n
		}
	}
	for _, c := range s.Columns {
		if c.Type == sheet.Numbers || c.Type == sheet.Empty {
			c.Ticker = best[c.Index]
		}
	}
}

// fillMerged returns a row with each cell repeated over the empty ones to its right,
// as merged cells are meant, and how many were filled.
func (s *File) fillMerged(row int) (cells []string, filled int) {
	cells = make([]string, len(s.Columns))
	for i, c := range s.Columns {
		if cells[i] = s.label(row, c); cells[i] != "" {
			filled++
		} else if i > 0 {
			cells[i] = cells[i-1]
		}
	}
	return cells, filled
}

// checkWidths refuses a row whose cells have slipped out of their columns: 1,234.5
// without quotes between commas, or a value left out between spaces.
func (s *File) checkWidths() *notice.Problem {
	t := s.Table
	blanks := strings.HasPrefix(t.Separator, "space")
	if t.Separator != "comma" && !blanks || t.Transposed {
		return nil
	}
	width := t.Len(t.First)
	if s.HeaderRow >= 0 && !s.HeaderIsShifted {
		width = t.Len(s.HeaderRow)
	} else if !blanks {
		width = max(t.Len(t.First), t.Len(t.End-1))
	}
	for row := t.First; row < t.End; row++ {
		if t.Len(row) == width {
			continue
		}
		if blanks && t.Len(row) > 1 && sheet.HasDigit(t.Cell(row, 0)) && t.Len(row) != t.Len(t.First) {
			return notice.Problemf("ragged", "Row %d has %d cells where %d are expected, so its values cannot be placed. Fill in the row, or save the file as CSV.",
				t.Line(row), t.Len(row), t.Len(t.First)).At("input.separator")
		}
		if !blanks && t.Len(row) > width && s.hasSplitNumber(row, width) {
			return notice.Problemf("ragged", "Row %d has %d cells where %d are expected: a number may have a comma in it. Put such numbers in quotes, or save the file with semicolons.",
				t.Line(row), t.Len(row), width)
		}
	}
	if blanks && s.HeaderRow >= 0 && !s.HeaderIsShifted && width > t.Len(t.First) {
		return notice.Problemf("ragged", "The header in row %d has %d words for %d columns. Take the spaces out of the names, or read the file without its header.",
			t.Line(s.HeaderRow), width, t.Len(t.First)).At("input.headerRow", notice.Choice{Label: "Read it without a header", Value: 0})
	}
	return nil
}

// hasSplitNumber reports whether a row that overflows has a whole number followed by digits.
func (s *File) hasSplitNumber(row, width int) bool {
	t := s.Table
	if !sheet.HasDigit(t.Cell(row, width)) {
		return false
	}
	for col := 1; col < t.Len(row); col++ {
		whole, next := strings.TrimLeft(t.Cell(row, col-1), "-$"), t.Cell(row, col)
		if whole != "" && sheet.AllDigits(whole) && sheet.StartsWithDigit(next) {
			return true
		}
	}
	return false
}
