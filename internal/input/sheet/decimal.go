package sheet

import (
	"fmt"
	"strings"

	"varlab/internal/base/notice"
)

// Evidence is what cells say about their decimal mark.
type Evidence struct {
	Point, Comma int // cells that can be read with only that mark
	// Doubtful is a cell such as 1.234, which has a different value under each mark.
	Doubtful string
	// small and large record whole numbers below and from 100 beside doubtful cells.
	small, large bool
}

// Mark returns the decimal mark that the cells prove, or 0.
func (e Evidence) Mark() byte {
	switch {
	case e.Point > e.Comma:
		return '.'
	case e.Comma > e.Point:
		return ','
	}
	return 0
}

// Grouped reports whether the doubtful cells have thousands marks, because the
// column also holds values such as 998 beside 1.002.
func (e Evidence) Grouped() bool {
	return e.large && !e.small && strings.IndexAny(strings.TrimLeft(e.Doubtful, "-"), ".,") == 1
}

// Evidence reads a column until its decimal mark is beyond doubt.
func (t *Table) Evidence(col int) (e Evidence) {
	const enough = 20
	for row := t.First; row < t.End && e.Point < enough && e.Comma < enough; row++ {
		text, typed := t.cell(row, col)
		if typed || text == "" {
			continue
		}
		if !strings.ContainsAny(text, ".,") {
			if v, ok := parsePlain(text, '.'); ok && v != 0 {
				e.small, e.large = e.small || v < 100, e.large || v >= 100
			}
			continue
		}
		point, isPoint := parseNumber(text, '.')
		comma, isComma := parseNumber(text, ',')
		switch {
		case isPoint && !isComma:
			e.Point++
		case isComma && !isPoint:
			e.Comma++
		case isPoint && point != comma && e.Doubtful == "":
			e.Doubtful = text
		}
	}
	return e
}

// MarkChoices offers the two readings of a doubtful cell.
func MarkChoices(cell string) []notice.Choice {
	written, asDecimal, asThousands := ".", "point", "comma"
	if strings.Contains(cell, ",") {
		written, asDecimal, asThousands = ",", asThousands, asDecimal
	}
	return []notice.Choice{
		{Label: fmt.Sprintf("%s has three decimals", cell), Value: asDecimal},
		{Label: fmt.Sprintf("%s is %s", cell, strings.Replace(cell, written, "", 1)), Value: asThousands},
	}
}
