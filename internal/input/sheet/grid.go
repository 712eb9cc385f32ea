package sheet

import (
	"cmp"
	"slices"
	"strings"

	"varlab/internal/base/notice"
	"varlab/internal/input/sheet/unpack"
)

// typedBit marks a cell that a workbook stores as a number, which therefore has
// a decimal point whatever the locale of the text around it.
const typedBit = 1 << 31

// A grid holds the rows that are not empty. Cells lie end to end in one string,
// which costs four bytes a cell and gives the garbage collector no pointers to follow.
type grid struct {
	text   strings.Builder
	ends   []uint32 // cell i is text[ends[i]:ends[i+1]]
	rows   []uint32 // row r has cells rows[r] to rows[r+1]
	lines  []int32  // the number of each row in the file, from 1
	counts []int    // of the filled cells in each column
	width  int      // up to the last column that holds anything
	// isolated has a note on the cells beyond the width, if any were left out.
	isolated []notice.Note
	// problem is set as soon as a limit is passed. A finished grid then has no rows.
	problem *notice.Problem
}

// newGrid returns a grid with room for so many bytes, to be filled by add and endRow and then finished.
func newGrid(size int) *grid {
	g := &grid{ends: make([]uint32, 1, min(size/5, MaxCells)+1), rows: []uint32{0}}
	g.text.Grow(size)
	return g
}

// Height returns the number of rows, titles and footers included.
func (g *grid) Height() int { return len(g.lines) }

// Len returns the number of cells in a row, empty ones included.
func (g *grid) Len(row int) int {
	n := int(g.rows[row+1] - g.rows[row])
	if g.isolated != nil {
		return min(n, g.width)
	}
	return n
}

// Line returns the number that an editor or spreadsheet shows beside a row.
func (g *grid) Line(row int) int { return int(g.lines[row]) }

// Cell returns the trimmed text of a cell, or "" beyond the end of the row.
func (g *grid) Cell(row, col int) string {
	text, _ := g.cell(row, col)
	return text
}

func (g *grid) cell(row, col int) (text string, typed bool) {
	i := g.rows[row] + uint32(col)
	if i >= g.rows[row+1] {
		return "", false
	}
	end := g.ends[i+1]
	return g.text.String()[g.ends[i]&^typedBit : end&^typedBit], end&typedBit != 0
}

// Row returns the cells of a row, empty ones included.
func (g *grid) Row(row int) []string { return g.Cells(row, row+1) }

// Cells returns the cells of the rows from first to before end, in the order of reading.
func (g *grid) Cells(first, end int) (cells []string) {
	for row := first; row < end; row++ {
		for col := range g.Len(row) {
			cells = append(cells, g.Cell(row, col))
		}
	}
	return cells
}

// extent returns the number of cells in a row up to the last that holds anything.
func (g *grid) extent(row int) int {
	n := g.Len(row)
	for n > 0 && g.Cell(row, n-1) == "" {
		n--
	}
	return n
}

// filled counts the cells of a row that hold anything.
func (g *grid) filled(row int) int {
	return count(g.Row(row), func(cell string) bool { return cell != "" })
}

// transposed returns the rows from top on as columns.
func (g *grid) transposed(top int) *grid {
	turned := newGrid(g.text.Len())
	for col := 0; col < g.width && turned.problem == nil; col++ {
		for row := top; row < g.Height(); row++ {
			turned.add(g.cell(row, col))
		}
		turned.endRow(col + 1)
	}
	return turned.finish()
}

// column returns the position of the next cell in the current row.
func (g *grid) column() int { return len(g.ends) - 1 - int(g.rows[len(g.rows)-1]) }

func (g *grid) add(text string, typed bool) {
	col := g.column()
	switch {
	case col >= maxColumns:
		if text != "" {
			g.problem = tooLarge(columnLimit)
		}
		return
	case g.text.Len()+len(text) > unpack.MaxBytes:
		g.problem = tooLarge("400 MB unpacked")
		return
	case col == len(g.counts):
		g.counts = append(g.counts, 0)
	}
	if text != "" {
		g.text.WriteString(text)
		g.counts[col]++
	}
	end := uint32(g.text.Len())
	if typed {
		end |= typedBit
	}
	g.ends = append(g.ends, end)
}

// endRow keeps the current row unless it is empty.
func (g *grid) endRow(line int) {
	if start := g.rows[len(g.rows)-1]; int(g.ends[start]&^typedBit) == g.text.Len() {
		g.ends = g.ends[:start+1]
		return
	}
	g.rows = append(g.rows, uint32(len(g.ends)-1))
	g.lines = append(g.lines, int32(line))
	if g.Height() > maxRows+maxMargin {
		g.problem = tooLarge(rowLimit)
	} else if len(g.ends) > MaxCells {
		g.problem = tooLarge(cellLimit)
	}
}

const (
	// isolatingGap is how many empty columns lie between the table and a cell that is not part of it.
	isolatingGap = 8
	// mostIsolated is the most cells that such a column may hold.
	mostIsolated = 3
)

// finish finds the width. It leaves out the few cells that stand far to the right of all the full columns, and notes
// the first of them.
func (g *grid) finish() *grid {
	isFull := func(n int) bool { return n > mostIsolated }
	for col, n := range g.counts {
		if n == 0 || g.problem != nil {
			continue
		}
		isFar := col-g.width >= isolatingGap && slices.ContainsFunc(g.counts, isFull)
		if isFar && !slices.ContainsFunc(g.counts[col:], isFull) {
			row := slices.IndexFunc(between(0, g.Height()), func(row int) bool { return g.Cell(row, col) != "" })
			g.isolated = append(g.isolated, notice.Notef("stray", "Cells far to the right of the table were left out, "+
				"such as %q in row %d.", Shorten(g.Cell(row, col)), g.Line(row)))
			break
		}
		g.width = col + 1
	}
	if g.problem != nil || g.Height()*g.width > MaxCells {
		return &grid{problem: cmp.Or(g.problem, tooLarge(cellLimit))}
	}
	return g
}

// between returns the numbers from first to before end, so that rows and columns can be searched and counted.
func between(first, end int) (numbers []int) {
	for n := first; n < end; n++ {
		numbers = append(numbers, n)
	}
	return numbers
}

// count returns how many of the values pass a test.
func count[T any](values []T, test func(T) bool) (n int) {
	for _, v := range values {
		if test(v) {
			n++
		}
	}
	return n
}
