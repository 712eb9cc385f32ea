package sheet

import (
	"cmp"
	"maps"
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/input/sheet/workbook"
)

// footerFormulas is as many formulas as a column may have in the totals below its data.
const footerFormulas = 10

const recalculate = "Open the workbook in Excel or LibreOffice, let it calculate, and save it again."

// formulas records, by column, the formulas of a sheet that may lack their values. A
// program that writes a workbook cannot calculate it, and saves nothing, 0 or "" for each.
type formulas struct {
	unsaved, blank map[int]span
	calculated     bool  // some formula has a real value, so the blank ones are real too
	places         []int // of the sheet's columns in the grid
}

// A span is a number of cells in a column, and the lines of the first and the last.
type span struct{ count, first, last int }

func (f *formulas) add(c workbook.Cell) {
	extended := func(s span) span { return span{s.count + 1, cmp.Or(s.first, c.Row+1), c.Row + 1} }
	switch {
	case c.Unsaved:
		f.unsaved[c.Col] = extended(f.unsaved[c.Col])
	case f.calculated:
	case c.Text == "" || c.Text == "0" || c.Text == "0%":
		f.blank[c.Col] = extended(f.blank[c.Col])
	default:
		f.calculated = true
	}
}

// checkFormulas refuses a sheet whose figures are all formulas without values, and
// warns if only some are.
func (t *Table) checkFormulas(f *formulas) *notice.Problem {
	lacking := f.unsaved
	if len(lacking) == 0 && !f.calculated {
		lacking = f.blank
	}
	var names []string
	lost := map[int]bool{} // the grid's columns that are mostly such formulas
	for _, col := range slices.Sorted(maps.Keys(lacking)) {
		s := lacking[col]
		if s.count <= footerFormulas && t.First < t.End && (s.first > t.Line(t.End-1) || s.last < t.Line(t.First)) {
			continue
		}
		name := columnLetters(col)
		if col < len(f.places) && f.places[col] < t.width && !t.Transposed {
			lost[f.places[col]] = 2*s.count > t.End-t.First
			if label := t.Cell(max(t.First-1, 0), f.places[col]); classify(label) == Text {
				name += " (" + Shorten(label) + ")"
			}
		}
		names = append(names, name)
	}
	if len(names) == 0 {
		return nil
	}
	const named = 5
	where := "column " + names[0]
	if len(names) > 1 {
		where = "columns " + notice.Listed(names, named)
	}
	for col, typ := range t.Types {
		if typ == Numbers && !lost[col] && t.First < t.End && t.Notation(col, false) == NotDates {
			t.Notes = append(t.Notes, notice.Warnf("formulas", "The formulas in %s were saved without their values, so their figures are missing. %s", where, recalculate))
			return nil
		}
	}
	return notice.Problemf("formulas", "The formulas in %s were saved without their values. %s", where, recalculate)
}

// columnLetters names a column, counted from 0, as a spreadsheet does.
func columnLetters(col int) (letters string) {
	for col++; col > 0; col = (col - 1) / 26 {
		letters = string(rune('A'+(col-1)%26)) + letters
	}
	return letters
}
