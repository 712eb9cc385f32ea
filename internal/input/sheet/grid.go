package sheet

import (
	"cmp"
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
	text  string
	ends  []uint32 // cell i is text[ends[i]:ends[i+1]]
	rows  []uint32 // row r has cells rows[r] to rows[r+1]
	lines []int32  // the number of each row in the file, from 1
	width int      // up to the last column that holds anything
	// isolated is a note on the cells beyond the width, if any were left out.
	isolated *notice.Note
	// problem is the limit that was passed. A finished grid then has no rows.
	problem *notice.Problem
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
	return g.text[g.ends[i]&^typedBit : end&^typedBit], end&typedBit != 0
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

// count returns how many of the values pass a test.
func count[T any](values []T, test func(T) bool) (n int) {
	for _, v := range values {
		if test(v) {
			n++
		}
	}
	return n
}

// transposed returns the rows from top on as columns.
func (g *grid) transposed(top int) *grid {
	b := newBuilder(len(g.text))
	for col := 0; col < g.width && b.problem == nil; col++ {
		for row := top; row < g.Height(); row++ {
			b.add(g.cell(row, col))
		}
		b.endRow(col + 1)
	}
	return b.finish()
}

// A builder fills a grid, and sets problem as soon as a limit is passed.
type builder struct {
	grid
	buffer strings.Builder
}

func newBuilder(size int) *builder {
	b := &builder{grid: grid{ends: make([]uint32, 1, min(size/5, MaxCells)+1), rows: []uint32{0}}}
	b.buffer.Grow(size)
	return b
}

// column returns the position of the next cell in the current row.
func (b *builder) column() int { return len(b.ends) - 1 - int(b.rows[len(b.rows)-1]) }

func (b *builder) add(text string, typed bool) {
	switch {
	case b.column() >= maxColumns:
		if text != "" {
			b.problem = tooLarge(columnLimit)
		}
		return
	case b.buffer.Len()+len(text) > unpack.MaxBytes:
		b.problem = tooLarge("400 MB unpacked")
		return
	}
	b.buffer.WriteString(text)
	end := uint32(b.buffer.Len())
	if typed {
		end |= typedBit
	}
	b.ends = append(b.ends, end)
}

// endRow keeps the current row unless it is empty.
func (b *builder) endRow(line int) {
	if start := b.rows[len(b.rows)-1]; int(b.ends[start]&^typedBit) == b.buffer.Len() {
		b.ends = b.ends[:start+1]
		return
	}
	b.rows = append(b.rows, uint32(len(b.ends)-1))
	b.lines = append(b.lines, int32(line))
	if b.Height() > maxRows+maxMargin {
		b.problem = tooLarge(rowLimit)
	} else if len(b.ends) > MaxCells {
		b.problem = tooLarge(cellLimit)
	}
}

func (b *builder) finish() *grid {
	b.text = b.buffer.String()
	if b.findWidth(); b.problem != nil || b.Height()*b.width > MaxCells {
		return &grid{problem: cmp.Or(b.problem, tooLarge(cellLimit))}
	}
	return &b.grid
}

const (
	// isolatingGap is how many empty columns lie between the table and a cell that is not part of it.
	isolatingGap = 8
	// mostIsolated is the most cells that such a column may hold.
	mostIsolated = 3
)

// findWidth leaves out the few cells that stand far to the right of all the full columns, and notes the first of them.
func (g *grid) findWidth() {
	var counts []int // of the filled cells in each column
	full := 0        // the width up to the last full column
	for row := range g.Height() {
		for col := range g.Len(row) {
			if g.Cell(row, col) == "" {
				continue
			}
			for len(counts) <= col {
				counts = append(counts, 0)
			}
			if counts[col]++; counts[col] > mostIsolated {
				full = max(full, col+1)
			}
		}
	}
	for col, count := range counts {
		if count > 0 && full > 0 && col >= full && col-g.width >= isolatingGap {
			row := 0
			for g.Cell(row, col) == "" {
				row++
			}
			g.isolated = new(notice.Notef("stray", "Cells far to the right of the table were left out, such as %q in row %d.",
				Shorten(g.Cell(row, col)), g.Line(row)))
			return
		} else if count > 0 {
			g.width = col + 1
		}
	}
}
