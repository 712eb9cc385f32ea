package sheet

import (
	"slices"
	"strconv"
	"strings"

	"varlab/internal/base/list"
)

// Separators lists the values of Options.Separator, in the order in which they are tried. "spaces"
// is two or more, as between aligned columns; "none" is a single column.
var Separators = []string{"tab", "semicolon", "pipe", "comma", "spaces", "space", "none"}

var separatorMarks = map[string]string{
	"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "spaces": "  ", "space": " ", "none": "\n",
}

// declaredSeparator reads Excel's first line "sep=;", and returns the text with
// that line left blank.
func declaredSeparator(text string) (separator, rest string) {
	line := strings.TrimPrefix(text, `"`)
	end := strings.IndexAny(line, "\r\n")
	if end < 5 || !strings.EqualFold(line[:4], "sep=") {
		return "", text
	}
	// A spreadsheet that saves the file again keeps the line, with its own separator after it.
	for _, name := range Separators[:4] {
		if separatorMarks[name] == strings.TrimRight(line[4:end], `" `) {
			separator = name
		}
	}
	return separator, line[end:]
}

// The share of the best fit that a separator must reach. Commas and blanks also occur
// inside values, so they need more.
const (
	fitOfRareMark   = 0.5
	fitOfCommonMark = 0.9
)

// detectSeparator returns the one of Separators that suits the first lines.
func detectSeparator(text string) string {
	text = firstLines(text)
	name, g := bestSeparator(text)
	if (name == "tab" || name == "spaces" || name == "none") && mixesBlanks(text, g, name == "tab") {
		return "space"
	}
	return name
}

// bestSeparator splits a text in every way, and takes the first separator that leaves
// most digits in well-formed numbers and dates.
func bestSeparator(text string) (string, *grid) {
	scores, best := map[string]float64{}, 0.0
	grids := map[string]*grid{}
	for _, name := range Separators {
		g := split(text, name)
		if g.problem != nil {
			return name, g // so that the limit is reported
		}
		// It is proof if every row has as many cells as a first row of several names.
		hasNames := g.Height() > 1 && g.filled(0) > 1 && !HasDigit(g.Cell(0, 0)+g.Cell(0, 1))
		lengths := list.Mapped(between(0, g.Height()), g.Len)
		if separatorMarks[name][0] != ' ' && hasNames && isEven(lengths) {
			return name, g
		}
		// A separator must split a third of the rows or more.
		if name == "none" || 3*count(lengths, func(n int) bool { return n > 1 }) >= len(lengths) {
			grids[name], scores[name] = g, g.typedShare()
			best = max(best, scores[name])
		}
	}
	for _, name := range Separators {
		g, mark := grids[name], separatorMarks[name][0]
		switch {
		case g == nil, mark == ' ' && best == 0:
		case mark != ',' && mark != ' ':
			if scores[name] >= fitOfRareMark*best {
				return name, g
			}
		case scores[name] >= fitOfCommonMark*best && (scores["none"] < fitOfCommonMark*best || g.hasTwoFields(name)):
			return name, g
		}
	}
	return "none", grids["none"]
}

// firstLines returns enough whole lines to judge a separator by.
func firstLines(text string) string {
	const fewestLines, enoughLines, enoughBytes, mostBytes = 10, 400, 32 << 10, 512 << 10
	text = strings.TrimLeft(text, " \r\n")
	lines := 0
	for i := 1; i < min(len(text), mostBytes); i++ {
		if (text[i] == '\n' || text[i] == '\r') && text[i-1] != '\n' && text[i-1] != '\r' {
			if lines++; lines >= enoughLines || lines >= fewestLines && i > enoughBytes {
				return text[:i]
			}
		}
	}
	return text[:min(len(text), mostBytes)]
}

// typedShare returns the share of all digits that lie in numbers, dates and times.
func (g *grid) typedShare() float64 {
	typed, all := 0, 1
	for _, cell := range g.Cells(0, g.Height()) {
		digits := count([]byte(cell), isDigit)
		all += digits
		if digits > 0 && classify(cell) != garbled {
			typed += digits
		}
	}
	return float64(typed) / float64(all)
}

// hasTwoFields decides whether lines such as "1,100" are two values or one. They
// are two under a header of two names, or when the first counts the rows or is a date.
// "1 210" stays one value even under "Closing price".
func (g *grid) hasTwoFields(separator string) bool {
	first := slices.IndexFunc(between(0, g.Height()), func(row int) bool { return IsNumber(g.Cell(row, 0)) })
	if first < 0 || first == g.Height()-1 {
		return first < 0 || first > 0 && g.Len(first-1) > 1
	}
	isHeaded := first > 0 && g.Len(first-1) == g.Len(first) && g.Len(first) > 1
	if cell := g.Cell(first, 0); succeeds(scanCompact(cell)) || isHeaded && (separator == "comma" || len(cell) > 2) {
		return true
	}
	start, _ := strconv.Atoi(g.Cell(first, 0))
	miscounts := func(row int) bool { return g.Cell(row, 0) != strconv.Itoa(start+row-first) }
	return start <= 1 && !slices.ContainsFunc(between(first, min(g.Height(), first+seriesRows)), miscounts)
}

// mixesBlanks reports whether a text separates its columns by single spaces in some places, and by tabs or
// several spaces in others. g is the text split at the tabs or runs of spaces alone. The text is mixed if g is
// uneven, and if splitting at every blank gives rows of equal length.
func mixesBlanks(text string, g *grid, tabs bool) bool {
	first, end := g.figureRows()
	rows := between(first, end)
	spaced := slices.DeleteFunc(g.Cells(first, end), func(cell string) bool { return !strings.Contains(cell, " ") })
	crowded := slices.ContainsFunc(spaced, isCrowded)
	// The rows and their header may be equally long with or without the empty cells at their ends.
	// R's header is one short.
	isAligned := func(length func(row int) int) bool {
		above, width := length(max(first-1, 0)), length(first)
		return (above == width || tabs && above > 1 && above == width-1) && isEven(list.Mapped(rows, length))
	}
	if first == end || !crowded && (isAligned(g.Len) || isAligned(g.extent)) {
		return false
	}
	loose := split(text, "space")
	if loose.Height() != g.Height() || loose.Len(first) < 2 || !isEven(list.Mapped(rows, loose.Len)) {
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

// mendTabs puts back the tabs that spaces have taken the place of, in the header or in a row. That keeps the empty
// cells, and the spaces within cells, that splitting at every blank would lose.
func mendTabs(text string) string {
	g := split(firstLines(text), "tab")
	first, end := g.figureRows()
	if first == end {
		return text
	}
	if first > 0 && g.Len(first-1) == 1 {
		header := g.Cell(first-1, 0)
		if names := split(header, "space"); names.Height() == 1 && names.width >= 2 && names.width == g.width {
			text = strings.Replace(text, header, strings.Join(names.Row(0)[:names.width], "\t"), 1)
		}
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

// mendedCells splits the crowded cells of a row that has too few. It returns nil unless that fills every column.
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

// isEven reports whether some rows all have the same length.
func isEven(lengths []int) bool { return slices.Min(lengths) == slices.Max(lengths) }
