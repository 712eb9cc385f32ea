package sheet

import (
	"cmp"
	"slices"
	"strings"

	"varlab/internal/base/notice"
	"varlab/internal/input/sheet/workbook"
)

// A Table is the rows of a file that are not empty. Rows above First are titles
// and headers, and rows from End on are footers.
type Table struct {
	*grid
	First, End int
	Types      []Type // of each column

	// How the file was read. A field is empty where it does not apply.
	Sheet      string
	Sheets     []string
	Encoding   string
	Separator  string
	Transposed bool
	// Notes tell of what was guessed or left out. Dates may add one.
	Notes []notice.Note

	epoch float64 // the serial number of 1970-01-01
}

func newTable() *Table { return &Table{grid: &grid{}, epoch: workbook.Epoch1900} }

// Of returns a table that is all data, from its rows and their numbers in the file. They must be within the limits.
func Of(rows [][]string, lines []int) *Table {
	g := newGrid(0)
	for i, row := range rows {
		for _, cell := range row {
			g.add(cell, false)
		}
		g.endRow(lines[i])
	}
	t := &Table{End: g.Height(), epoch: workbook.Epoch1900}
	t.use(g.finish())
	return t
}

// use takes a grid, and judges its columns by all its rows.
func (t *Table) use(g *grid) { t.grid, t.Types = g, g.columnTypes(0, g.Height()) }

func (t *Table) splitText(text, separator string) {
	t.Separator, text = declaredSeparator(text)
	if t.Separator = cmp.Or(separator, t.Separator); t.Separator == "" {
		t.Separator = detectSeparator(text)
	}
	if t.Separator == "tab" {
		text = mendTabs(text)
	}
	t.use(split(text, t.Separator))
}

// findData finds the rows that hold data, and the types of their columns.
func (t *Table) findData(o Options) *notice.Problem {
	if t.width == 1 && t.Types[0] != Numbers && o.Separator != "none" {
		t.splitText(t.unwrapped(), o.Separator)
	}
	t.Notes = append(t.Notes, t.isolated...)
	if row := t.datesAcross(); row >= 0 {
		t.use(t.transposed(row))
		t.Transposed = true
	}
	if t.Height() == 0 {
		return cmp.Or(t.problem, notice.Problemf("empty", "The file is empty. Download or save it again."))
	}

	below, _ := slices.BinarySearch(t.lines, int32(min(o.HeaderRow, maxRows))+1)
	t.First = t.findFirst(below, o.HeaderRow > 0)
	if t.End = t.First; t.First == t.Height() && o.HeaderRow > 0 {
		return notice.Problemf("no-data", "There is no data below row %d. Choose another header row.", o.HeaderRow).
			At("input.headerRow")
	} else if t.First == t.Height() {
		const quoted = 10
		return notice.Problemf("no-data", "There is no data: the file begins %q and has no rows of prices, "+
			"returns or P&L. Download or save it again.", Shorten(strings.Join(t.Row(0)[:min(t.Len(0), quoted)], ", ")))
	}
	t.includeDamaged(below)
	t.End = t.findEnd()
	if t.End-t.First > maxRows {
		return tooLarge(rowLimit)
	}
	t.Types = t.columnTypes(t.First, t.End)
	t.findSparse()
	return nil
}

// shortText is how many characters Shorten keeps.
const shortText = 60

// Shorten cuts text from a file to a length that suits a message.
func Shorten(text string) string {
	letters := 0
	for i := range text {
		if letters++; letters > shortText {
			return text[:i] + "…"
		}
	}
	return text
}
