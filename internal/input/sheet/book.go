package sheet

import (
	"cmp"
	"slices"
	"sort"

	"varlab/internal/base/notice"
	"varlab/internal/input/sheet/workbook"
)

const (
	// maxGap is how many empty columns in a row are kept. More would only cost memory.
	maxGap = 64
	// textPerByte is how much text a workbook may yield for each of its bytes, with spareText
	// on top. Beyond that it is repeating long texts, which are then shortened.
	textPerByte, spareText = 2, 1 << 20
)

// readSheet reads a sheet of a workbook.
func (t *Table) readSheet(book *workbook.Book, s workbook.Sheet, o Options) *notice.Problem {
	c := collector{builder: newBuilder(s.Size / 4), allowance: textPerByte*book.Size + spareText}
	c.formulas = formulas{unsaved: map[int]span{}, blank: map[int]span{}}
	if problem := s.Read(c.put); problem != nil || c.problem != nil {
		return cmp.Or(c.problem, problem)
	}
	if len(c.row) > 0 {
		c.flush()
	}
	if c.problem == nil && c.Height() > 0 {
		c.spread()
	}
	problem := t.use(c.finish())
	if problem != nil {
		return problem
	}
	if problem = t.findData(o); problem == nil || isNoData(problem) {
		return cmp.Or(t.checkFormulas(&c.formulas), problem)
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
	formulas  formulas
}

func (c *collector) put(cell workbook.Cell) {
	if c.problem != nil || cell.Text == "" && !cell.Formula {
		return
	}
	if cell.Col >= maxColumns {
		c.problem = tooLarge(columnLimit)
		return
	}
	if cell.Formula {
		c.formulas.add(cell)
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
	sort.SliceStable(c.row, func(i, j int) bool { return c.row[i].Col < c.row[j].Col })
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
	c.formulas.places = places
	size := 1
	for _, end := range c.rows[1:] {
		size += places[c.columns[end-1]] + 1
	}
	if size > MaxCells {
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
