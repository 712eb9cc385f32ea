package export

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"varlab/internal/base/list"
)

// Widths are in ems of the type in use.
const (
	// textWidth is that of an A4 article at 12 pt, which in ems is the narrowest.
	textWidth = 32.4
	// smallType is the width of \footnotesize against the normal size.
	smallType = 0.86
	// The space between two columns.
	normalGap, smallGap = 1.2, 0.8
	// narrowestProse keeps a sentence from running down a column a word at a time.
	narrowestProse = 11
	// longestWord is in characters. A longer one may break anywhere after so many.
	longestWord = 22
)

// A column has three widths: natural on one line, least when wrapped, and the width that it is given.
type column struct {
	index                 int
	natural, least, width float64
}

// A part is some of a table's columns that fit the text.
type part struct {
	columns []column
	small   bool
}

// fit returns the parts that a table is set in.
func (t *Table) fit() []part {
	columns := make([]column, len(t.Columns))
	for i := range columns {
		columns[i] = t.measure(i)
	}
	if spanOf(columns, normalGap, func(c column) float64 { return c.natural }) <= textWidth {
		return []part{{columns: columns}}
	}
	const room = textWidth / smallType
	least := func(columns []column) float64 {
		return spanOf(columns, smallGap, func(c column) float64 { return c.least })
	}
	headings := 1
	for headings < len(columns)-1 && !t.tellsRowsApart(headings) && !t.Columns[headings].Numeric && least(columns[:headings+1]) < room/2 {
		headings++
	}
	groups := [][]column{slices.Clone(columns[:headings])}
	for _, c := range columns[headings:] {
		last := len(groups) - 1
		if wider := append(slices.Clip(groups[last]), c); least(wider) <= room || len(groups[last]) == headings {
			groups[last] = wider
		} else {
			groups = append(groups, append(slices.Clone(columns[:headings]), c))
		}
	}
	var parts []part
	for _, group := range groups {
		// What is left goes to the columns in proportion to what they lack.
		lacking := spanOf(group, 0, func(c column) float64 { return c.natural - c.least })
		for i, c := range group {
			if spare := room - least(group); spare < lacking {
				group[i].width = c.least + max(spare, 0)*(c.natural-c.least)/lacking
			}
		}
		parts = append(parts, part{group, true})
	}
	return parts
}

// tellsRowsApart reports whether the first so many columns are different in every row.
func (t *Table) tellsRowsApart(columns int) bool {
	seen := map[string]bool{}
	for _, row := range t.Rows {
		seen[joinCells(row[:columns], "\n", OneLine)] = true
	}
	return len(seen) == len(t.Rows)
}

func spanOf(columns []column, gap float64, width func(column) float64) float64 {
	span := gap * float64(len(columns)-1)
	for _, c := range columns {
		span += width(c)
	}
	return span
}

func (t *Table) measure(index int) column {
	c := column{index: index}
	for _, row := range append([][]Cell{t.header()}, t.Rows...) {
		cell := row[index]
		width := widthOf(cell.Text)
		c.natural = max(c.natural, width)
		for word := range strings.FieldsSeq(cell.Text) {
			for _, piece := range pieces(word) {
				c.least = max(c.least, widthOf(piece))
			}
		}
		if cell.Value != nil || width > 3*narrowestProse { // a figure stays on one line
			c.least = max(c.least, min(width, narrowestProse))
		}
	}
	c.width = c.natural
	return c
}

// lines estimates the height of a part.
func (p part) lines(t *Table) (total float64) {
	const raggedness = 1.3
	for _, row := range append([][]Cell{t.header()}, t.Rows...) {
		most := 1.0
		for _, c := range p.columns {
			if width := widthOf(row[c.index].Text); width > c.width {
				most = max(most, math.Ceil(raggedness*width/c.width))
			}
		}
		total += most
	}
	return total
}

// pieces cuts a very long word where it may break.
func pieces(word string) []string {
	runes := []rune(word)
	if len(runes) <= longestWord && widthOf(word) <= narrowestProse {
		return []string{word}
	}
	return list.Mapped(slices.Collect(slices.Chunk(runes, longestWord/3)), func(r []rune) string { return string(r) })
}

// widthOf estimates the width of a text in Computer Modern, a little too high rather than too low.
func widthOf(text string) (ems float64) {
	for _, r := range text {
		switch {
		case strings.ContainsRune("il.,:;!'[]", r):
			ems += 0.29
		case strings.ContainsRune(" -fjrst()I", r):
			ems += 0.4
		case unicode.IsDigit(r) || strings.ContainsRune("acegoz–", r):
			ems += 0.51
		case r >= 'a' && r <= 'z' && r != 'm' && r != 'w':
			ems += 0.56
		case r == 'M' || r == 'W' || r > unicode.MaxLatin1 && !unicode.In(r, unicode.Greek, unicode.Sm):
			ems += 1.05
		default:
			ems += 0.84
		}
	}
	return ems
}
