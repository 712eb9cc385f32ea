package sheet

import (
	"strconv"
	"strings"
)

// Separators lists the values of Options.Separator, in the order in which they are tried. "spaces"
// is two or more, as between aligned columns; "none" is a single column.
var Separators = []string{"tab", "semicolon", "pipe", "comma", "spaces", "space", "none"}

var separatorMarks = map[string]byte{
	"tab": '\t', "semicolon": ';', "pipe": '|', "comma": ',', "spaces": ' ', "space": ' ', "none": '\n',
}

// separatorBlanks gives the fewest blanks in a row that separate two cells.
var separatorBlanks = map[string]int{"space": 1, "spaces": 2}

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
		if separatorMarks[name] == line[4] && strings.Trim(line[5:end], `" `) == "" {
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
	if g != nil && (name == "tab" || name == "spaces" || name == "none") && mixesBlanks(text, g, name == "tab") {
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
		g, problem := split(text, name)
		if problem != nil {
			return name, nil // so that the limit is reported
		}
		// It is proof if every row has as many cells as a first row of several names.
		hasNames := g.Height() > 1 && g.filled(0) > 1 && !HasDigit(g.Cell(0, 0)+g.Cell(0, 1))
		if separatorMarks[name] != ' ' && hasNames && isEven(0, g.Height(), g.Len) {
			return name, g
		}
		if name == "none" || g.hasColumns() {
			grids[name], scores[name] = g, g.typedShare()
			best = max(best, scores[name])
		}
	}
	for _, name := range Separators {
		g, mark := grids[name], separatorMarks[name]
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

// hasColumns reports whether a third or more of the rows were split.
func (g *grid) hasColumns() bool {
	several := 0
	for row := range g.Height() {
		if g.Len(row) > 1 {
			several++
		}
	}
	return several*3 >= g.Height()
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
	first := 0
	for first < g.Height() && !IsNumber(g.Cell(first, 0)) {
		first++
	}
	if first+1 >= g.Height() {
		return first >= g.Height() || first > 0 && g.Len(first-1) > 1
	}
	isHeaded := first > 0 && g.Len(first-1) == g.Len(first) && g.Len(first) > 1
	if cell := g.Cell(first, 0); succeeds(scanCompact(cell)) || isHeaded && (separator == "comma" || len(cell) > 2) {
		return true
	}
	start, _ := strconv.Atoi(g.Cell(first, 0))
	for row := first; row < min(g.Height(), first+seriesRows); row++ {
		if g.Cell(row, 0) != strconv.Itoa(start+row-first) {
			return false
		}
	}
	return start <= 1
}
