package sheet

import (
	"slices"
	"strings"
)

// mixesBlanks reports whether a text separates its columns by single spaces in some places, and by tabs or
// several spaces in others. g is the text split at the tabs or runs of spaces alone. The text is mixed if g is
// uneven, and if splitting at every blank gives rows of equal length.
func mixesBlanks(text string, g *grid, tabs bool) bool {
	first, end := g.figureRows()
	spaced := slices.DeleteFunc(g.Cells(first, end), func(cell string) bool { return !strings.Contains(cell, " ") })
	crowded := slices.ContainsFunc(spaced, isCrowded)
	// The rows and their header may be equally long with or without the empty cells at their ends.
	// R's header is one short.
	isAligned := func(length func(row int) int) bool {
		above, width := length(max(first-1, 0)), length(first)
		return (above == width || tabs && above > 1 && above == width-1) && isEven(first, end, length)
	}
	if first == end || !crowded && (isAligned(g.Len) || isAligned(g.extent)) {
		return false
	}
	loose, problem := split(text, "space")
	if problem != nil || loose.Height() != g.Height() || loose.Len(first) < 2 || !isEven(first, end, loose.Len) {
		return false
	}
	// A header with one word for each column is proof. Without it, a space may be part
	// of a date or a number, and two tabs in a row may stand around an empty cell.
	if first > 0 && loose.Len(first-1) == loose.Len(first) {
		return true
	}
	isOneFigure := func(cell string) bool { return IsFigure(cell) && !strings.Contains(cell, ":") }
	return crowded && !slices.ContainsFunc(spaced, isOneFigure)
}

// tabbedStart splits the first lines of a text at tabs, and finds their rows of figures. There are none if it cannot be split.
func tabbedStart(text string) (g *grid, first, end int) {
	g, problem := split(firstLines(text), "tab")
	if problem == nil {
		first, end = g.figureRows()
	}
	return g, first, end
}

// tabbedHeader returns a text of tab-separated rows in which a header that is separated
// by spaces has tabs too. This keeps the empty cells, and the spaces within cells, that
// splitting at every blank would lose.
func tabbedHeader(text string) string {
	g, first, end := tabbedStart(text)
	if first == 0 || first == end || g.Len(first-1) > 1 {
		return text
	}
	header := g.Cell(first-1, 0)
	names, problem := split(header, "space")
	if problem != nil || names.Height() != 1 || names.width < 2 || names.width != g.width {
		return text
	}
	return strings.Replace(text, header, strings.Join(names.Row(0)[:names.width], "\t"), 1)
}

// tabbedRows mends the rows of a tab-separated text in which spaces have taken the place of a tab.
// A row is mended only if it then has a figure for every column.
func tabbedRows(text string) string {
	g, first, end := tabbedStart(text)
	if first == end {
		return text
	}
	width := max(g.extent(first), g.extent((first+end)/2))
	var mended strings.Builder
	at, copied := 0, 0
	for line := range strings.Lines(text) {
		row := strings.TrimRight(line, "\r\n")
		if cells := mendedCells(row, width); cells != nil {
			mended.WriteString(text[copied:at] + strings.Join(cells, "\t"))
			copied = at + len(row)
		}
		at += len(line)
	}
	if copied == 0 {
		return text
	}
	return mended.String() + text[copied:]
}

// mendedCells splits the crowded cells of a row that has too few. It returns nil unless that gives width cells.
func mendedCells(row string, width int) (cells []string) {
	if !strings.Contains(row, " ") {
		return nil
	}
	filled := slices.DeleteFunc(strings.Split(row, "\t"), func(cell string) bool { return trim(cell) == "" })
	if len(filled) >= width {
		return nil
	}
	for _, cell := range filled {
		if isCrowded(trim(cell)) {
			cells = append(cells, strings.Fields(cell)...)
		} else {
			cells = append(cells, cell)
		}
	}
	if len(cells) != width {
		return nil
	}
	return cells
}

// figureRows returns the rows from the first to the last in which at least half the words are numbers or dates.
func (g *grid) figureRows() (first, end int) {
	isFigures := func(row int) bool {
		words := strings.Fields(strings.Join(g.Row(row), " "))
		return len(words) > 0 && 2*count(words, IsFigure) >= len(words)
	}
	for first < g.Height() && !isFigures(first) {
		first++
	}
	for end = g.Height(); end > first && !isFigures(end-1); {
		end--
	}
	return first, end
}

// isCrowded reports whether a cell holds several figures. "1 234" does not, since it is one number.
func isCrowded(cell string) bool {
	return !IsNumber(cell) && count(strings.Fields(cell), IsFigure) == len(strings.Fields(cell))
}

// isEven reports whether the rows from first to before end all have the same length.
func isEven(first, end int, length func(row int) int) bool {
	for row := first; row < end; row++ {
		if length(row) != length(first) {
			return false
		}
	}
	return true
}

// extent returns the number of cells in a row up to the last that holds anything.
func (g *grid) extent(row int) int {
	n := g.Len(row)
	for n > 0 && g.Cell(row, n-1) == "" {
		n--
	}
	return n
}
