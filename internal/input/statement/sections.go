package statement

import (
	"cmp"
	"maps"
	"slices"
	"sort"
	"strings"

	"varlab/internal/base/list"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

// A section is one table of a file: the rows from First to before End.
type section struct {
	sheet.Table
	headers map[int]string // by column
	caption string         // the line above the header, which may name an account
	// columns are those of each role, the likeliest first.
	columns   [roles][]int
	isTrades  bool
	isForeign bool         // its header is in words that are not known
	marks     map[int]byte // the decimal mark of each column of numbers
}

// judgedRows is how many rows show what a column holds.
const judgedRows = 200

func (s *section) has(r role) bool { return len(s.columns[r]) > 0 }

// noColumn lies beyond every table, so its cells and its header are empty.
const noColumn = 1 << 20

// column returns the likeliest column of a role, or noColumn.
func (s *section) column(r role) int {
	if !s.has(r) {
		return noColumn
	}
	return s.columns[r][0]
}

func (s *section) text(row int, r role) string { return s.Cell(row, s.column(r)) }

// headerOf and codeOf return the header of the likeliest column of a role, and the currency that it names.
func (s *section) headerOf(r role) string { return s.headers[s.column(r)] }

func (s *section) codeOf(r role) string { return codeIn(s.headerOf(r)) }

// sizeRoles say how much is held. A quantity goes before a value, and a value before a weight.
var sizeRoles = []role{quantity, holding, amount, value, weight}

func isSize(r role) bool { return slices.Contains(sizeRoles, r) }

// size returns the role that says how much is held in this table.
func (s *section) size() role {
	if i := slices.IndexFunc(sizeRoles, s.has); i >= 0 {
		return sizeRoles[i]
	}
	return unknown
}

// names returns what a row calls its security, the ticker first. NA is a ticker too, so only dashes are blank.
func (s *section) names(row int) (names []string) {
	for _, col := range slices.Concat(s.columns[symbol], s.columns[title]) {
		if cell := s.Cell(row, col); strings.Trim(cell, "-–— ") != "" && !strings.EqualFold(cell, "n/a") {
			names = append(names, cell)
		}
	}
	return names
}

// headerRoles returns what each cell of a row would say as a header. It returns nil if the row has figures.
func headerRoles(t *sheet.Table, row int) []role {
	if sheet.StartsWithDigit(t.Cell(row, 0)) || slices.ContainsFunc(t.Row(row), sheet.IsFigure) {
		return nil
	}
	return list.Mapped(t.Row(row), roleOf)
}

// headedSections returns every table of a file that has a header, names and sizes.
func headedSections(t *sheet.Table) (found []*section) {
	const longestOther = 1000 // the rows that show a table to be something else, so that a long history is not searched
	for row, header := 0, 0; row < min(t.Height()-1, header+longestOther); row++ {
		said := headerRoles(t, row)
		if said != nil {
			header = row
		}
		if len(said) < 2 || !slices.ContainsFunc(said, isSize) {
			continue
		}
		s := sectionUnder(t, row, min(t.Height(), row+longestOther))
		if s.size() == unknown || !s.has(symbol) && !s.has(title) {
			continue
		}
		if s.End == row+longestOther {
			if s.isHistory() {
				break
			}
			s = sectionUnder(t, row, t.Height())
		}
		found, row, header = append(found, s), s.End-1, s.End
	}
	return found
}

// sectionUnder returns the table under a header, as far as it stands before a row.
func sectionUnder(t *sheet.Table, header, end int) *section {
	s := &section{Table: *t, headers: maps.Collect(slices.All(t.Row(header)))}
	s.First, s.End = header+1, endOfSection(t, header, end)
	if header > 0 && len(filled(t.Row(header-1))) == 1 {
		s.caption = sheet.Shorten(filled(t.Row(header - 1))[0])
	}
	s.judgeColumns()
	return s
}

func filled(cells []string) []string { return slices.DeleteFunc(cells, sheet.IsMissing) }

// endOfSection finds the next header. In a statement of many tables, each row may begin with the name of its table.
func endOfSection(t *sheet.Table, header, end int) int {
	label := t.Cell(header, 0)
	isLabelled := label != "" && t.Cell(header+1, 0) == label
	for row := header + 1; row < end; row++ {
		known := slices.DeleteFunc(headerRoles(t, row), func(r role) bool { return r == unknown })
		isHeader := len(known) >= 2 && (slices.ContainsFunc(known, isSize) || slices.Contains(known, date))
		if isHeader && len(known)*2 > len(filled(t.Row(row))) || isLabelled && t.Cell(row, 0) != label {
			return row
		}
	}
	return end
}

// cells returns the first filled cells of a column, from the rows that have a number.
func (s *section) cells(col int) (cells []string) {
	for row := s.First; row < min(s.End, s.First+judgedRows); row++ {
		if cell := s.Cell(row, col); !sheet.IsMissing(cell) && slices.ContainsFunc(s.Row(row), sheet.IsNumber) {
			cells = append(cells, cell)
		}
	}
	return cells
}

// most reports whether at least half of some cells pass a test.
func most(cells []string, test func(string) bool) bool {
	failed := slices.DeleteFunc(slices.Clone(cells), test)
	return len(cells) > 0 && len(failed)*2 <= len(cells)
}

// judgeColumns gives each column the role that its header says, if its cells fit that.
func (s *section) judgeColumns() {
	for col := range max(len(s.headers), s.Len(min(s.First, s.End-1))) {
		// A header may stand over a column of currencies, with its numbers under no header beside it.
		if s.headers[col] == "" && col < len(s.headers) && slices.Contains(s.columns[currency], col-1) {
			s.headers[col] = s.headers[col-1]
		}
		r := judged(s.headers[col], s.cells(col))
		s.columns[r] = append(s.columns[r], col)
	}
	// A ticker goes before an ISIN, and the name of an account before its number.
	s.prefer(symbol, func(col int) bool { return says(s.headers[col], "symbol ticker") })
	s.prefer(group, func(col int) bool { return !most(s.cells(col), sheet.HasDigit) })
	s.prefer(currency, func(col int) bool { return slices.Contains(s.columns[price], col-1) })
	if !s.has(symbol) && !s.has(title) { // a header in other words
		isNames := func(col int) bool {
			isName := func(cell string) bool { return !sheet.IsFigure(cell) }
			return most(s.cells(col), isName) && !heading.Parse(s.headers[col]).Role.IsCalendar()
		}
		if i := slices.IndexFunc(s.columns[unknown], isNames); i >= 0 {
			s.columns[title] = []int{s.columns[unknown][i]}
		} else {
			s.columns[title] = s.columns[category]
		}
	}
	s.findTrades()
}

// judged returns the role of a column, from the one that its header says and from its cells.
func judged(header string, cells []string) role {
	r, hasNumbers := roleOf(header), most(cells, sheet.IsNumber)
	switch {
	case r == fee || r == other:
		return r
	case len(cells) == 0 || cells[0] == header, header == "Open": // the table's name, or the day a lot was bought
		return other
	case r == symbol || r == group:
		return r
	case r != title && !slices.ContainsFunc(cells, func(cell string) bool { return !isCode(cell) }):
		return currency
	case r == date || most(cells, sheet.IsDate) && !hasNumbers:
		return date
	case r == unknown && hasNumbers && isCode(header), r == currency && hasNumbers:
		return value
	case r == title && hasNumbers && says(header, "share"):
		return holding
	case (isSize(r) || r == price) && !hasNumbers && !most(cells, sheet.StartsWithDigit) && r != weight:
		return title // as under "Holding", or the French "Valeur"
	case r == unknown && !hasNumbers && most(cells, func(cell string) bool { return len(cell) > 1 && isTrade(cell) }):
		return side
	case hasNumbers && (r == title || r == side || r == category):
		return other
	}
	return r
}

func isTrade(cell string) bool { return actionOf(cell) == buys || actionOf(cell) == sells }

// prefer moves to the front the columns of a role that pass a test.
func (s *section) prefer(r role, test func(col int) bool) {
	sort.SliceStable(s.columns[r], func(i, j int) bool { return test(s.columns[r][i]) && !test(s.columns[r][j]) })
}

// findTrades decides whether the rows are trades. Words may say so, or dates beside fees or negative quantities.
func (s *section) findTrades() {
	s.columns[category] = append(s.columns[category], s.columns[side]...)
	s.columns[side] = slices.DeleteFunc(s.columns[side], func(col int) bool {
		isSide := func(cell string) bool { return isTrade(cell) || actionOf(cell) == shorts }
		return !slices.ContainsFunc(s.cells(col), isSide)
	})
	s.prefer(side, func(col int) bool {
		return most(s.cells(col), func(cell string) bool { return says(cell, tradeWords) })
	})
	isPosition := func(cell string) bool { return isAmong(sheet.Fold(cell), "long short cash margin") }
	s.isTrades = s.has(side) && !most(s.cells(s.column(side)), isPosition)
	if size := s.size(); !s.isTrades && size != value && size != weight && size != unknown && s.countDays() > 1 {
		isNegative := func(cell string) bool { return strings.ContainsAny(cell, "-−(") }
		s.isTrades = s.has(fee) || s.has(price) && slices.ContainsFunc(s.cells(s.column(size)), isNegative)
	}
}

// rank says how well a table tells what is held today. A statement lists the same shares in several.
func (s *section) rank() (rank int) {
	for _, good := range []bool{!s.isTrades, s.has(quantity), s.has(value), s.has(symbol), !s.has(date), s.has(price)} {
		if rank *= 2; good {
			rank++
		}
	}
	return rank
}

// bestSections returns the tables of the highest rank, and any others without dates that list other holdings.
// If several have captions of their own, those are their groups.
func bestSections(all []*section) (best []*section) {
	sort.SliceStable(all, func(i, j int) bool { return all[i].rank() > all[j].rank() })
	listed := map[string]bool{}
	for _, s := range all {
		isNamed := s.has(symbol) || roleOf(s.headerOf(title)) == title
		isNew := isNamed && !s.has(date) && !s.isTrades && s.size() != weight
		holdings := s.datesByHolding()
		for h := range holdings {
			isNew = isNew && (!listed[h.name] || says(h.name, totalWords))
		}
		if s.rank() == all[0].rank() || isNew {
			best = append(best, s)
			for h := range holdings {
				listed[h.name] = true
			}
		}
	}
	if len(best) == 1 || slices.ContainsFunc(best, func(s *section) bool { return s.caption == "" }) {
		for _, s := range best {
			s.caption = ""
		}
	}
	return best
}

// codeIn returns the code of a currency that a text names, as "Value in EUR" and "EUR 12.50" do, or "".
func codeIn(text string) string {
	words := strings.FieldsFunc(text, func(r rune) bool { return r < 'A' || r > 'z' || r == '_' || r == '[' || r == ']' })
	if i := slices.IndexFunc(words, isCode); i >= 0 {
		return words[i]
	}
	return ""
}

// homeCurrency returns the account's own currency, if a header names it or a further column has no other.
func (s *section) homeCurrency() (code string) {
	for _, col := range slices.Concat(s.columns[homeValue], s.columns[value]) {
		code = cmp.Or(code, codeIn(s.headers[col]))
	}
	for i, col := range s.columns[currency] {
		if cells := s.cells(col); i > 0 && len(slices.Compact(cells)) == 1 {
			code = cmp.Or(code, cells[0])
		}
	}
	return code
}
