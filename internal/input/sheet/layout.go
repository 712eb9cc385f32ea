package sheet

import (
	"slices"
	"strings"

	"varlab/internal/base/list"
)

// A Type is what a cell looks like, or most cells of a column.
type Type uint8

// The types. Only a cell is garbled: a column of such cells is Text.
const (
	Empty Type = iota // or a word for a missing value
	Numbers
	Calendar
	Clock
	Text    // without digits
	garbled // text with digits
)

func classify(cell string) Type {
	switch {
	case succeeds(parseNumber(cell, '.')), succeeds(parseNumber(cell, ',')):
		return Numbers
	case IsMissing(cell):
		return Empty
	case !HasDigit(cell):
		return Text
	case succeeds(scanStamp(cell)):
		return Calendar
	case succeeds(ParseTime(cell)):
		return Clock
	}
	return garbled
}

// succeeds takes the results of reading a cell, and reports whether it could be read.
func succeeds[T any](_ T, ok bool) bool { return ok }

func (t Type) isFigure() bool { return t == Numbers || t == Calendar }

// IsFigure reports whether a cell is a number or a date.
func IsFigure(cell string) bool { return classify(cell).isFigure() }

// IsNumber reports whether a cell is a number under either decimal mark.
func IsNumber(cell string) bool { return classify(cell) == Numbers }

// IsDate reports whether a cell is a date that cannot be taken for a number.
func IsDate(cell string) bool { return classify(cell) == Calendar }

type tally [garbled + 1]int

func (n tally) verdict() Type {
	switch {
	case n[Calendar] > 0 && n[Calendar] >= n[Numbers] && n[Calendar] >= n[garbled]+n[Text]/wordsPerNumber:
		return Calendar
	case n[Clock] > n[Numbers]+n[garbled]:
		return Clock
	case n[Numbers] > 0 && n[Numbers] >= n[garbled]+n[Text]/wordsPerNumber:
		return Numbers
	case n[Text]+n[garbled] > 0:
		return Text
	}
	return Empty
}

// How much of a table is looked at.
const (
	// The types of the columns are judged by this many cells, in between so many rows.
	sampledCells, fewestSampled, mostSampled = 30_000, 20, 300
	// sparseCells are enough to judge a column that the sample found empty.
	sparseCells = 10
	// headerRows is how far apart a header and the first data may stand.
	headerRows = 5
	// titleRows is how far down a row of dates may stand.
	titleRows = 20
	// longestFigure is the length of a mistyped number or date. A longer cell is a sentence.
	longestFigure = 24
	// wordsPerNumber is how many words, such as "closed", a column of numbers may have for each.
	wordsPerNumber = 4
)

// columnTypes judges each column by rows spread evenly from first to end,
// passing over those with no number or date, such as titles.
func (g *grid) columnTypes(first, end int) []Type {
	tallies, columns := make([]tally, g.width), between(0, g.width)
	samples := min(end-first, max(fewestSampled, min(mostSampled, sampledCells/max(g.width, 1))))
	for i := range samples {
		row := first + i*(end-first)/samples
		classes := list.Mapped(columns, func(col int) Type { return classify(g.Cell(row, col)) })
		if slices.ContainsFunc(classes, Type.isFigure) {
			for col, c := range classes {
				tallies[col][c]++
			}
		}
	}
	return list.Mapped(tallies, tally.verdict)
}

// findSparse looks through the columns in which the sample met nothing.
func (t *Table) findSparse() {
	for col, typ := range t.Types {
		if typ != Empty {
			continue
		}
		var n tally
		for row, seen := t.First, 0; row < t.End && seen < sparseCells; row++ {
			if cell := t.Cell(row, col); !IsMissing(cell) {
				n[classify(cell)]++
				seen++
			}
		}
		t.Types[col] = n.verdict()
	}
}

// isData reports whether a row fits the types of the columns. It needs a date
// if there is a column of them, and otherwise a number in the first column of numbers.
func (t *Table) isData(row int) bool {
	hasDates := slices.Contains(t.Types, Calendar)
	numbers, others := 0, 0
	for col, typ := range t.Types[:min(t.width, t.Len(row))] {
		if typ != Calendar && (hasDates || typ != Numbers) {
			continue
		}
		switch c := classify(t.Cell(row, col)); {
		case c == Calendar && hasDates:
			return true
		case c == Text && hasDates: // such as "Publication date", beside dates
			return false
		case c == Numbers && !hasDates:
			numbers++
		case c != Empty && numbers == 0 && !hasDates:
			return false
		case c != Empty:
			others++
		}
	}
	return numbers > others
}

// isLabels reports whether a row is text over most columns of numbers, as a header is.
func (t *Table) isLabels(row int) bool {
	labels, columns := 0, count(t.Types, func(typ Type) bool { return typ == Numbers })
	for col, typ := range t.Types {
		if !typ.isFigure() {
			continue
		}
		if c := classify(t.Cell(row, col)); c == Numbers || c == typ {
			return false
		} else if typ == Numbers && c != Empty {
			labels++
		}
	}
	return labels*2 > columns || labels > 0 && labels*2 == columns && t.Cell(row, 0) == ""
}

// findFirst returns the first row of data from row on, or the height of the grid.
func (t *Table) findFirst(row int, afterHeader bool) int {
	for end := min(t.Height(), row+maxMargin); row < end; row++ {
		if t.isData(row) && (afterHeader || !t.isPreamble(row)) {
			return row
		}
	}
	return t.Height()
}

// isPreamble reports whether a row that looks like data is not: a date or number
// above the header, or pandas' header ",0,1".
func (t *Table) isPreamble(row int) bool {
	if t.Cell(row, 0) == "" && t.Cell(row, 1) == "0" && row+1 < t.Height() && t.Cell(row+1, 0) != "" {
		return true
	}
	if row > 0 && t.isLabels(row-1) && t.filled(row-1) <= t.filled(row) {
		return false
	}
	isHeader := func(next int) bool { return t.filled(next) > t.filled(row) && t.isLabels(next) }
	return slices.ContainsFunc(between(row+1, min(t.Height()-1, row+1+headerRows)), isHeader)
}

// includeDamaged moves First up over mistyped or missing rows under the header,
// so that they are reported like any others.
func (t *Table) includeDamaged(top int) {
	// A missing row has a word for a missing value in every cell, like the NA of R's first return.
	isNA := func(cell string) bool { return IsMissing(cell) && leadingLetters(strings.TrimLeft(cell, "#<")) != "" }
	row := t.First
	for row > max(top, 1) && (t.isDamaged(row-1) || count(t.Row(row-1), isNA) == t.Len(row-1)) {
		row--
	}
	if row > 0 && t.isLabels(row-1) {
		t.First = row
	}
}

const summaryWords = " total totals totalt totale totaal sum summe summa somme suma gesamt mean average avg mittelwert moyenne" +
	" media median min max minimum maximum highest lowest count std stdev sd variance итого 合计 合計 "

// findEnd returns the row after the last of the data, above footers and totals
// and above any second table.
func (t *Table) findEnd() int {
	end := t.Height()
	lead := slices.IndexFunc(t.Types, Type.isFigure)
	for row := t.First + 1; row < end-1 && t.width > 1 && lead >= 0; row++ {
		cell := t.Cell(row, lead)
		if (!HasDigit(cell) || t.Types[lead] == Numbers && isLetter(cell[0])) && t.startsTable(row) {
			end = row
		}
	}
	for end > t.First+1 && (!t.isData(end-1) && !t.isDamaged(end-1) || t.isSummary(end-1)) {
		end--
	}
	return end
}

// isDamaged reports whether a row has digits in every column of the data, and so
// is a mistyped row of it and no footer.
func (t *Table) isDamaged(row int) bool {
	for col, typ := range t.Types {
		cell := t.Cell(row, col)
		if typ.isFigure() && (cell == "" || !isDigit(cell[0]) && cell[0] != '-' || len(cell) > longestFigure) {
			return false
		}
	}
	return true
}

// isSummary reports whether a row holds totals or averages, as its first filled cell says.
func (t *Table) isSummary(row int) bool {
	col := max(0, slices.IndexFunc(t.Row(row), func(cell string) bool { return cell != "" }))
	cell := t.Cell(row, col)
	spansYears := isSpanOfYears(cell) && !isSpanOfYears(t.Cell(t.First, col))
	isSummaryWord := func(word string) bool { return strings.Contains(summaryWords, " "+leadingLetters(word)+" ") }
	sums := spansYears || slices.ContainsFunc(strings.Fields(Fold(cell)), isSummaryWord)
	return sums && cell != t.Cell(row-1, col) && (!slices.Contains(t.Types, Calendar) || !t.isData(row))
}

// isSpanOfYears recognises 1974-2023, which labels an average.
func isSpanOfYears(cell string) bool {
	from, to, _ := strings.Cut(strings.ReplaceAll(narrow(cell), " ", ""), "-")
	return yearIn(from) > 0 && yearIn(to) > yearIn(from)
}

// yearIn returns the year that a cell holds and nothing else, or 0.
func yearIn(cell string) int {
	if year, end := scanDigits(cell, 0); end == 4 && len(cell) == 4 && year >= firstLikelyYear && year < lastLikelyYear {
		return year
	}
	return 0
}

// startsTable reports whether a row is the header of another table. The first
// header again, with new dates below it, only continues the data.
func (t *Table) startsTable(row int) bool {
	if !t.isLabels(row) || t.isData(row) {
		return false
	}
	for above := max(0, t.First-headerRows); above < t.First; above++ {
		if slices.Equal(t.Row(above)[:t.extent(above)], t.Row(row)[:t.extent(row)]) {
			col := max(0, slices.Index(t.Types, Calendar))
			restarts := t.Cell(row+1, col) == t.Cell(t.First, col) && !slices.Contains(t.Types, Text)
			return restarts || t.Types[col] == Numbers && len(t.Cell(row+1, col)) < len(t.Cell(t.First, col))
		}
	}
	return t.Line(row) > t.Line(row-1)+1 || !t.isData(row-1)
}

// datesAcross returns the row in which dates or years run from left to right, or -1.
func (t *Table) datesAcross() int {
	return slices.IndexFunc(between(0, min(t.Height()-1, titleRows)), func(row int) bool {
		dates := count(between(0, t.Len(row)), func(col int) bool {
			cell := t.Cell(row, col)
			isDate := IsDate(cell) && cell != t.Cell(row, max(col-1, 0)) && !IsDate(t.Cell(row+1, col))
			return isDate || t.countsYears(row, col) && !t.countsYears(row+1, col)
		})
		return t.width > 3 && dates >= 3 && dates*2 > t.width && !IsDate(t.Cell(t.Height()-1, 0))
	})
}

// countsYears reports whether a cell is a year that follows the one to its left, or comes just before it.
func (t *Table) countsYears(row, col int) bool {
	year, left := yearIn(t.Cell(row, col)), yearIn(t.Cell(row, max(col-1, 0)))
	return year > 0 && (year == left+1 || year == left-1)
}
