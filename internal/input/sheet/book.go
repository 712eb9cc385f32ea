package sheet

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/input/sheet/workbook"
)

const (
	// maxGap is how many empty columns in a row are kept. More would only cost memory.
	maxGap = 64
	// textPerByte is how much text a workbook may yield for each of its bytes, with spareText
	// on top. Beyond that it is repeating long texts, which are then shortened.
	textPerByte, spareText = 2, 1 << 20
	// footerFormulas is as many formulas as a column may have in the totals below its data.
	footerFormulas = 10
)

// readSheet reads a sheet of a workbook.
func (t *Table) readSheet(book *workbook.Book, s workbook.Sheet, o Options) *notice.Problem {
	c := collector{builder: newBuilder(s.Size / 4), allowance: textPerByte*book.Size + spareText}
	c.unsaved, c.blank = map[int]span{}, map[int]span{}
	if problem := s.Read(c.put); problem != nil || c.problem != nil {
		return cmp.Or(c.problem, problem)
	}
	if len(c.row) > 0 {
		c.flush()
	}
	if c.problem == nil && c.Height() > 0 {
		c.spread()
	}
	if problem := t.use(c.finish()); problem != nil {
		return problem
	}
	problem := t.findData(o)
	if problem == nil || isNoData(problem) {
		return cmp.Or(t.checkFormulas(&c), problem)
	}
	return problem
}

// A collector gathers the cells of a sheet side by side, however far apart they
// stand, and spreads them out once it knows which columns are in use.
type collector struct {
	*builder
	allowance int             // bytes left for long texts
	row       []workbook.Cell // waiting for their row to end
	columns   []uint16        // of each cell in the builder
	places    []int           // of the sheet's columns in the grid

	// The formulas that may lack their values, by column. A program that writes a
	// workbook cannot calculate it, and saves nothing, 0 or "" for each.
	unsaved, blank map[int]span
	calculated     bool // some formula has a real value, so the blank ones are real too
}

// A span is a number of cells in a column, and the lines of the first and the last.
type span struct{ count, first, last int }

func (s span) with(line int) span { return span{s.count + 1, cmp.Or(s.first, line), line} }

func (c *collector) put(cell workbook.Cell) {
	switch {
	case c.problem != nil, cell.Text == "" && !cell.Formula:
		return
	case cell.Col >= maxColumns:
		c.problem = tooLarge(columnLimit)
		return
	case cell.Unsaved:
		c.unsaved[cell.Col] = c.unsaved[cell.Col].with(cell.Row + 1)
	case !cell.Formula || c.calculated:
	case cell.Text == "" || cell.Text == "0" || cell.Text == "0%":
		c.blank[cell.Col] = c.blank[cell.Col].with(cell.Row + 1)
	default:
		c.calculated = true
	}
	if len(cell.Text) > shortText {
		if c.allowance -= len(cell.Text); c.allowance < 0 {
			cell.Text = Shorten(cell.Text)
		}
	}
	if cell.Text = trim(cell.Text); cell.Text == "" {
		return
	}
	if len(c.row) > 0 && (cell.Row != c.row[0].Row || len(c.row) > maxColumns) {
		c.flush()
	}
	c.row = append(c.row, cell)
}

// flush adds the waiting row. Of two cells in one place the later counts.
func (c *collector) flush() {
	slices.SortStableFunc(c.row, func(a, b workbook.Cell) int { return a.Col - b.Col })
	for i, cell := range c.row {
		if i+1 == len(c.row) || c.row[i+1].Col != cell.Col {
			c.add(cell.Text, cell.Number)
			c.columns = append(c.columns, uint16(cell.Col))
		}
	}
	c.endRow(min(c.row[0].Row, maxLine) + 1)
	c.row = c.row[:0]
}

// spread puts empty cells between those that were gathered.
func (c *collector) spread() {
	used := make([]bool, slices.Max(c.columns)+1)
	for _, col := range c.columns {
		used[col] = true
	}
	places, place, gap := make([]int, len(used)), 0, 0
	for col := range used {
		if gap++; used[col] {
			gap = 0
		}
		if places[col] = place; gap <= maxGap {
			place++
		}
	}
	c.places = places
	size := 1
	for _, end := range c.rows[1:] {
		size += places[c.columns[end-1]] + 1
	}
	if size == len(c.ends) {
		return
	} else if size > MaxCells {
		c.problem = tooLarge(cellLimit)
		return
	}
	ends, rows := make([]uint32, 1, size), make([]uint32, 1, len(c.rows))
	for row := range c.Height() {
		for i := c.rows[row]; i < c.rows[row+1]; i++ {
			for len(ends)-1-int(rows[row]) < places[c.columns[i]] {
				ends = append(ends, c.ends[i]&^typedBit)
			}
			ends = append(ends, c.ends[i+1])
		}
		rows = append(rows, uint32(len(ends)-1))
	}
	c.ends, c.rows = ends, rows
}

// checkFormulas refuses a sheet whose figures are all formulas without values, and
// warns if only some are.
func (t *Table) checkFormulas(c *collector) *notice.Problem {
	lacking := c.unsaved
	if len(lacking) == 0 && !c.calculated {
		lacking = c.blank
	}
	var names []string
	lost := map[int]bool{} // the grid's columns that are mostly such formulas
	for _, col := range slices.Sorted(maps.Keys(lacking)) {
		s := lacking[col]
		if s.count <= footerFormulas && t.First < t.End && (s.first > t.Line(t.End-1) || s.last < t.Line(t.First)) {
			continue
		}
		name := columnLetters(col)
		if col < len(c.places) && c.places[col] < t.width && !t.Transposed {
			lost[c.places[col]] = 2*s.count > t.End-t.First
			if label := t.Cell(max(t.First-1, 0), c.places[col]); classify(label) == Text {
				name += " (" + Shorten(label) + ")"
			}
		}
		names = append(names, name)
	}
	if len(names) == 0 {
		return nil
	}
	const named, remedy = 5, "Open the workbook in Excel or LibreOffice, let it calculate, and save it again."
	fault := fmt.Sprintf("The formulas in %s %s were saved without their values",
		map[bool]string{true: "column", false: "columns"}[len(names) == 1], notice.Listed(names, named))
	for col, typ := range t.Types {
		if typ == Numbers && !lost[col] && t.First < t.End && t.Notation(col, false) == NotDates {
			t.Notes = append(t.Notes, notice.Warnf("formulas", "%s, so their figures are missing. %s", fault, remedy))
			return nil
		}
	}
	return notice.Problemf("formulas", "%s. %s", fault, remedy)
}

// columnLetters names a column, counted from 0, as a spreadsheet does.
func columnLetters(col int) (letters string) {
	for col++; col > 0; col = (col - 1) / 26 {
		letters = string(rune('A'+(col-1)%26)) + letters
	}
	return letters
}
