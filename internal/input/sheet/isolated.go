package sheet

import (
	"slices"

	"varlab/internal/base/notice"
)

const (
	// isolatingGap is how many empty columns lie between the table and a cell that is not part of it.
	isolatingGap = 8
	// mostIsolated is the most cells that such a column may hold.
	mostIsolated = 3
)

// tableWidth takes the number of cells in each column, and leaves out the few
// that stand far to the right of all the full columns.
func tableWidth(counts []int) int {
	last := len(counts) - 1
	for last >= 0 && counts[last] <= mostIsolated {
		last--
	}
	if last < 0 {
		return len(counts)
	}
	for col := last + 1; col < len(counts); col++ {
		if counts[col] > 0 {
			if col-last > isolatingGap {
				return last + 1
			}
			last = col
		}
	}
	return len(counts)
}

// dropIsolatedCells narrows the grid to the table, and remembers the first cell that this leaves out.
func (g *grid) dropIsolatedCells(counts []int) {
	width := tableWidth(counts[:g.width])
	if width == g.width {
		return
	}
	col := width + slices.IndexFunc(counts[width:], func(n int) bool { return n > 0 })
	row := 0
	for g.Cell(row, col) == "" {
		row++
	}
	note := notice.Notef("stray", "Cells far to the right of the table were left out, such as %q in row %d.", Shorten(g.Cell(row, col)), g.Line(row))
	g.width, g.isolated = width, &note
}
