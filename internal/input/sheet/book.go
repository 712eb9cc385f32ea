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
	c := collector{grid: newGrid(s.Size / 4), allowance: textPerByte*book.Size + spareText}
	c.unsaved, c.blank = map[int][]int{}, map[int][]int{}
	unread := s.Read(c.put)
	c.endRow(c.line)
	if problem := cmp.Or(c.problem, unread); problem != nil {
		return problem
	}
	t.use(c.spread())
	problem := t.findData(o)
	if problem == nil || isNoData(problem) {
		return cmp.Or(t.checkFormulas(&c), problem)
	}
	return problem
}

// A collector gathers the cells of a sheet side by side, however far apart they
// stand, and spreads them out once it knows which columns are in use.
type collector struct {
	*grid
	allowance int      // bytes left for long texts
	line      int      // of the row that is being gathered
	columns   []uint16 // of each cell that was gathered
	used      []bool   // of each of the sheet's columns
	places    []int    // of the sheet's columns in the table

	// The lines of the formulas that may lack their values, by column. A program that writes a
	// workbook cannot calculate it, and saves nothing, 0 or "" for each.
	unsaved, blank map[int][]int
	calculated     bool // some formula has a real value, so the blank ones are real too
}

func (c *collector) put(cell workbook.Cell) {
	line := min(cell.Row, maxLine) + 1
	switch {
	case c.problem != nil, cell.Text == "" && !cell.Formula:
		return
	case cell.Col >= maxColumns:
		c.problem = tooLarge(columnLimit)
		return
	case cell.Unsaved:
		c.unsaved[cell.Col] = append(c.unsaved[cell.Col], line)
	case !cell.Formula || c.calculated:
	case cell.Text == "" || cell.Text == "0" || cell.Text == "0%":
		c.blank[cell.Col] = append(c.blank[cell.Col], line)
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
	if line != c.line || c.column() == maxColumns {
		c.endRow(c.line)
	}
	c.used = append(c.used, make([]bool, max(0, cell.Col+1-len(c.used)))...)
	c.used[cell.Col] = true
	c.add(cell.Text, cell.Number)
	c.line, c.columns = line, append(c.columns, uint16(cell.Col))
}

// spread returns the cells in their columns, with empty ones between them. Of two in one place the later counts.
func (c *collector) spread() *grid {
	place, gap := 0, 0
	for _, isUsed := range c.used {
		if gap++; isUsed {
			gap = 0
		}
		if c.places = append(c.places, place); gap <= maxGap {
			place++
		}
	}
	// A few far cells can ask for millions of empty ones, so these are counted before they are made.
	size := 0
	for row := range c.Height() {
		size += c.places[slices.Max(c.columns[c.rows[row]:c.rows[row+1]])] + 1
	}
	if size >= MaxCells {
		return &grid{problem: tooLarge(cellLimit)}
	}
	g := newGrid(c.text.Len())
	g.ends = slices.Grow(g.ends, size)
	var sources []int // of each place in a row: the cell that goes there, or one beyond the end
	for row := range c.Height() {
		sources = sources[:0]
		for i, col := range c.columns[c.rows[row]:c.rows[row+1]] {
			for len(sources) <= c.places[col] {
				sources = append(sources, maxColumns)
			}
			sources[c.places[col]] = i
		}
		for _, i := range sources {
			g.add(c.cell(row, i))
		}
		g.endRow(c.Line(row))
	}
	return g.finish()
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
		lines := lacking[col]
		isOutside := t.First < t.End && (lines[0] > t.Line(t.End-1) || lines[len(lines)-1] < t.Line(t.First))
		if isOutside && len(lines) <= footerFormulas {
			continue
		}
		name := columnLetters(col)
		if col < len(c.places) && c.places[col] < t.width && !t.Transposed {
			lost[c.places[col]] = 2*len(lines) > t.End-t.First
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
