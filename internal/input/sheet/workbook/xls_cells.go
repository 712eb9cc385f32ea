package workbook

import (
	"cmp"
	"slices"
	"sort"
	"strconv"

	"varlab/internal/base/notice"
	"varlab/internal/input/sheet/unpack"
)

// The records of cells. Each begins with a row and a column, and then a style of two
// bytes, or three in BIFF2.
const (
	recordNumber2, recordNumber                   = 0x0003, 0x0203
	recordLabel2, recordLabel, recordRichLabel    = 0x0004, 0x0204, 0x00d6
	recordBoolean2, recordBoolean                 = 0x0005, 0x0205 // or an error
	recordFormula, recordFormula3, recordFormula4 = 0x0006, 0x0206, 0x0406
	recordResult2, recordResult                   = 0x0007, 0x0207 // the text of the formula before it

	recordInteger2    = 0x0002
	recordRK          = 0x027e
	recordSeveralRK   = 0x00bd
	recordSharedLabel = 0x00fd
)

var cellRecords = []int{
	recordNumber2, recordNumber, recordLabel2, recordLabel, recordRichLabel, recordBoolean2, recordBoolean,
	recordFormula, recordFormula3, recordFormula4, recordInteger2, recordRK, recordSeveralRK, recordSharedLabel,
}

// readSheet finds the records of cells first, since some writers go column by column.
func (w *xls) readSheet(records fields, put func(Cell)) *notice.Problem {
	var starts []int32
	// A chart lies within its sheet, between a BOF and an EOF of its own.
	for s, depth := (recordScanner{rest: records}), 0; s.id != recordEOF || depth > 0; {
		switch start := len(records) - len(s.rest); {
		case !s.next(), depth == 0 && !isBOF(s.id):
			return unpack.Damaged()
		case isBOF(s.id):
			depth++
		case s.id == recordEOF:
			depth--
		case depth == 1 && slices.Contains(cellRecords, s.id):
			starts = append(starts, int32(start))
		}
	}
	rowOf := func(i int) int { return records.u16(int(starts[i]) + 4) }
	sort.SliceStable(starts, func(i, j int) bool { return rowOf(i) < rowOf(j) })
	for _, start := range starts {
		if s := (recordScanner{rest: records[start:]}); s.next() && !w.readRecord(&s, put) {
			return unpack.Damaged()
		}
	}
	return nil
}

// readRecord gives put the cell at s, or the several of a run of short numbers. It reports whether they are whole.
func (w *xls) readRecord(s *recordScanner, put func(Cell)) (whole bool) {
	c := Cell{Row: s.body.u16(0), Col: s.body.u16(2)}
	if s.id == recordSeveralRK {
		const cellBytes = 6
		for run := s.body.from(4); len(run) >= cellBytes; run, c.Col = run[cellBytes:], c.Col+1 {
			c.Text, c.Number = w.show(run.rk(2), w.styleOf(run.u16(0))), true
			put(c)
		}
		return true
	}
	st, at := w.styleOf(s.body.u16(4)), 6
	if s.id < recordFormula || s.id == recordFormula && w.version == 2 {
		st, at = w.formats.style(s.body.u8(5)&0x3f), 7
	}
	value := s.body.from(at)
	number := func(v float64, size int) { c.Text, c.Number, whole = w.show(v, st), true, len(value) >= size }
	switch s.id {
	case recordNumber, recordNumber2:
		number(value.float(0), 8)
	case recordRK:
		number(value.rk(0), 4)
	case recordInteger2:
		number(float64(value.u16(0)), 2)
	case recordSharedLabel:
		if whole = value.u32(0) < len(w.strings); whole {
			c.Text = w.strings[value.u32(0)]
		}
	case recordLabel, recordRichLabel:
		c.Text, whole = w.text(s, at, 2)
	case recordLabel2:
		c.Text, whole = w.text(s, at, 1)
	case recordBoolean, recordBoolean2:
		c.Text, whole = booleanOrError(value.u8(0), value.u8(1) != 0), true
	default:
		// A formula's result is a number, unless its last two bytes are all ones.
		if c.Formula = true; value.u16(6) != 0xffff {
			number(value.float(0), 8)
		} else {
			c.Text, whole = w.otherResult(value, s)
		}
	}
	if whole {
		put(c)
	}
	return whole
}

func (w *xls) styleOf(index int) style {
	if index >= len(w.formatOf) {
		return asNumber
	}
	return w.formats.style(w.formatOf[index])
}

// otherResult returns the result of a formula that is not a number.
func (w *xls) otherResult(value fields, s *recordScanner) (string, bool) {
	const text, boolean, failure = 0, 1, 2
	switch kind := value.u8(0); kind {
	case boolean, failure:
		return booleanOrError(value.u8(2), kind == failure), true
	case text:
		for s.next() && !slices.Contains(cellRecords, s.id) { // past the definition of a shared formula
			switch s.id {
			case recordResult:
				return w.text(s, 0, 2)
			case recordResult2:
				return w.text(s, 0, 1)
			}
		}
	}
	return "", true
}

var errorNames = map[int]string{0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}

func booleanOrError(code int, isError bool) string {
	if !isError {
		return strconv.FormatBool(code != 0)
	}
	return cmp.Or(errorNames[code], "#N/A")
}
