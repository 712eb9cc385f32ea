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
	texts                 []string // the heading first
	numeric               bool
	natural, least, width float64
}

func (t *Table) measure(index int) column {
	c := column{numeric: t.Columns[index].Numeric}
	for _, row := range t.withHeader() {
		cell := row[index]
		width := widthOf(cell.Text)
		c.texts, c.natural = append(c.texts, cell.Text), max(c.natural, width)
		for word := range strings.FieldsSeq(cell.Text) {
			c.least = max(c.least, slices.Max(list.Mapped(pieces(word), widthOf)))
		}
		if cell.Value != nil || width > 3*narrowestProse { // a figure stays on one line
			c.least = max(c.least, min(width, narrowestProse))
		}
	}
	c.width = c.natural
	return c
}

// A part is some of a table's columns.
type part []column

// fit returns the parts that a table is set in so as to fit the text, and whether that takes small type.
func (t *Table) fit() (parts []part, small bool) {
	all := make(part, len(t.Columns))
	for i := range all {
		all[i] = t.measure(i)
	}
	if natural, _ := all.span(normalGap); natural <= textWidth {
		return []part{all}, false
	}
	const room = textWidth / smallType
	headings := 1
	for ; headings < len(all)-1 && !t.tellsRowsApart(headings) && !all[headings].numeric; headings++ {
		if _, least := all[:headings+1].span(smallGap); least >= room/2 {
			break
		}
	}
	parts = []part{slices.Clone(all[:headings])}
	for _, c := range all[headings:] {
		last := parts[len(parts)-1]
		if _, least := last.span(smallGap); least+smallGap+c.least > room && len(last) > headings {
			parts = append(parts, slices.Clone(all[:headings]))
		}
		parts[len(parts)-1] = append(parts[len(parts)-1], c)
	}
	for _, p := range parts {
		// What is left goes to the columns in proportion to what they lack.
		if natural, least := p.span(smallGap); natural > room {
			for i, c := range p {
				p[i].width = c.least + max(room-least, 0)*(c.natural-c.least)/(natural-least)
			}
		}
	}
	return parts, true
}

// tellsRowsApart reports whether the first so many columns are different in every row.
func (t *Table) tellsRowsApart(columns int) bool {
	seen := map[string]bool{}
	for _, row := range t.Rows {
		seen[joinCells(row[:columns], "\n", OneLine)] = true
	}
	return len(seen) == len(t.Rows)
}

func (p part) span(gap float64) (natural, least float64) {
	natural, least = -gap, -gap
	for _, c := range p {
		natural, least = natural+gap+c.natural, least+gap+c.least
	}
	return natural, least
}

// lines estimates the height of a row.
func (p part) lines(row int) float64 {
	const raggedness = 1.3
	most := 1.0
	for _, c := range p {
		if width := widthOf(c.texts[row]); width > c.width {
			most = max(most, math.Ceil(raggedness*width/c.width))
		}
	}
	return most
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
