package statement

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

// How many rows a list without a header may have, and how many lines above them.
const mostTyped, mostTitles = 5000, 10

var unitWords = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^[-*•] +| @.*|(\d) +(?:x|×|shares|units)(?: +of| +in)?( |$)`)
})

// splitLine cuts a line such as "IBM 100", "Coca Cola: 1,200" or "100 shares of IBM" into its name and its number.
func splitLine(line string) (name, number string, ok bool) {
	line = strings.TrimSpace(unitWords().ReplaceAllString(line, "$1$2"))
	marks := " ,:=\u00a0"
	if strings.ContainsAny(line, "\t;|") {
		marks = "\t;|"
	}
	line = strings.Trim(line, marks)
	lacksDigit := func(word string) bool { return !strings.ContainsFunc(word, unicode.IsDigit) }
	for i, r := range line {
		if !strings.ContainsRune(marks, r) {
			continue
		}
		left, right := strings.Trim(line[:i], marks+` "`), strings.Trim(line[i:], marks+` "`)
		// Neither "S&P 500 100" nor "IBM,100,84" ends in one long number.
		numbers := slices.DeleteFunc(strings.Split(right, " "), lacksDigit)
		isCut := marks[0] == ' ' && len(numbers) > 1 ||
			r == ',' && !strings.HasPrefix(line[i:], ", ") && strings.Contains(line[i+1:], ",") && line[i+1] != '"'
		switch {
		case isTypedName(left) && sheet.IsNumber(right) && !isCut:
			return strings.TrimSuffix(left, " -"), right, true
		case sheet.IsNumber(left) && !strings.ContainsFunc(left, unicode.IsLetter) && isTypedName(right) && r != ',':
			return right, left, true
		}
	}
	return "", "", false
}

var furtherCell = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[\t;|]|,\S`) })

func isTypedName(text string) bool {
	return strings.ContainsFunc(text, unicode.IsLetter) && !sheet.IsDate(text) && !furtherCell().MatchString(text)
}

// isDamaged tells a first line such as "IBM 1O0" from a title.
func isDamaged(line string) bool {
	words := strings.Fields(line)
	return len(words) == 2 && heading.IsTickerLike(words[0]) && roleOf(line) == unknown
}

// typedSection reads text whose lines each have a name and a number, under any title or header. It goes back to the
// lines as they were typed, since a separator would cut "Coca Cola 1,200" in the wrong places.
func (r reader) typedSection(data []byte) (*section, *notice.Problem) {
	isAllNumbers := slices.Contains(r.table.Types, sheet.Numbers) && !slices.Contains(r.table.Types, sheet.Text)
	if r.table.Separator == "" || r.table.Height() > mostTyped || isAllNumbers && !r.isKnown {
		return nil, nil
	}
	lines, _ := sheet.Open(data, sheet.Options{Encoding: r.table.Encoding, Separator: "none"})
	var rows [][]string
	var numbers []int
	var header string
	var problem *notice.Problem
	for row := range lines.Height() {
		line := lines.Cell(row, 0)
		switch name, number, ok := splitLine(line); {
		case ok:
			rows, numbers = append(rows, []string{name, number}), append(numbers, lines.Line(row))
		case rows == nil && row > mostTitles:
			return nil, nil
		case rows == nil && !isDamaged(line):
			header = line
		case problem == nil && strings.ContainsFunc(line, unicode.IsLetter):
			problem = notice.Problemf(Code, "Line %d should be a name and a number, as in “IBM 100”, but is %q.",
				lines.Line(row), sheet.Shorten(line))
		}
	}
	// One line alone is more often a server's "Error 404".
	isSure := r.isKnown || len(rows) > 1 || len(rows) == 1 && rows[0][0] == strings.ToUpper(rows[0][0])
	if !isSure || len(rows)*2 < lines.Height() || rows == nil || r.isOfSeries(header) {
		return nil, nil
	}
	s := &section{Table: *sheet.Of(rows, numbers), headers: map[int]string{1: header}}
	size := roleOf(header)
	if !isSize(size) || size == holding {
		size, s.headers, s.isForeign = holding, nil, size != holding && header != ""
	}
	s.columns[title], s.columns[size] = []int{0}, []int{1}
	return s, problem
}

// upright turns a row of names over a row of numbers into two columns. Any other table stays as it is.
func upright(t *sheet.Table) *sheet.Table {
	if t.Height() != 2 || t.Len(0) != t.Len(1) || t.Len(0) < 2 {
		return t
	}
	var rows [][]string
	for col, name := range t.Row(0) {
		size := t.Cell(1, col)
		isLabel := col == 0 && isSize(roleOf(size))
		if !isLabel && (!isTypedName(name) || !sheet.IsNumber(size) || roleOf(name) != unknown || (reader{}).isOfSeries(name)) {
			return t
		}
		rows = append(rows, []string{name, size})
	}
	return sheet.Of(rows, slices.Repeat([]int{t.Line(1)}, len(rows)))
}

// isOfSeries reports whether a header names prices, returns or dates.
func (r reader) isOfSeries(header string) bool {
	return !r.isKnown && slices.ContainsFunc(heading.Words(header), func(word string) bool {
		said := heading.Parse(word).Role
		return said.IsClose() || said.IsReturn() || said.IsPnL() || said.IsCalendar()
	})
}

// bareSection reads a table by its cells alone. It has names beside one column of numbers, or beside three of which
// two multiply to the third: the quantity, the price and the value.
func (r reader) bareSection() (*section, *notice.Problem) {
	s := &section{Table: *r.table}
	if s.End <= s.First || s.End-s.First > mostTyped || s.End-s.First < 2 && !r.isKnown ||
		slices.ContainsFunc(s.Cells(0, s.First), r.isOfSeries) {
		return nil, nil
	}
	s.End = s.Height() // a damaged last row is no footer
	var numbers []int
	for col, typ := range s.Types {
		switch {
		case typ == sheet.Numbers:
			numbers = append(numbers, col)
		case typ == sheet.Text && most(s.cells(col), isCode):
			s.columns[currency] = append(s.columns[currency], col)
		case typ == sheet.Text:
			s.columns[title] = append(s.columns[title], col)
		}
	}
	s.prefer(title, func(col int) bool { return len(slices.Compact(s.cells(col))) == len(s.cells(col)) })
	switch {
	case !s.has(title):
		return nil, nil
	case len(numbers) == 1:
		s.columns[holding], s.isForeign = numbers, s.First > 0
		return s, nil
	case len(numbers) >= 3:
		s.columns[quantity], s.columns[price], s.columns[value] = numbers[:1], numbers[1:2], numbers[2:3]
		if s.multiplies('.', '.') || s.multiplies(',', ',') {
			// A quantity is whole more often than a price is.
			if s.Evidence(numbers[0]).Mark() != 0 && s.Evidence(numbers[1]).Mark() == 0 {
				s.columns[quantity], s.columns[price] = s.columns[price], s.columns[quantity]
			}
			return s, nil
		}
	}
	if !r.isKnown {
		return nil, nil
	}
	return s, notice.Problemf(Code, "It is not clear which column says how much is held. "+
		"Put a header above it, such as Quantity, Value or Weight.")
}
