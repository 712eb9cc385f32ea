package sheet

import "math"

// A Notation is a way to write dates.
type Notation uint8

// The notations. All but Written also read as plain numbers.
const (
	NotDates  Notation = iota
	Written            // 2020-01-31, 31 Jan 2020
	Compact            // 20200131
	YearMonth          // 202001
	Packed             // 200131 or 31012020
	Serial             // Excel's days since 1900
	Epoch              // seconds since 1970, or thousandths, millionths or billionths of them
)

func (n Notation) scan(cell string) (stamp, bool) {
	if n == Written {
		if st, ok := scanStamp(cell); ok {
			return st, true
		}
	}
	v, isNumber := parseNumber(cell, '.')
	if !isNumber && n == Serial {
		v, isNumber = parseNumber(cell, ',')
	}
	if !isNumber {
		return scanStamp(cell)
	}
	whole := int(math.Mod(max(v.Value, 0), 1e8))
	switch n {
	case Written, Compact:
		if st, ok := scanCompact(cell); ok || len(cell) == 8 && float64(whole) == v.Value {
			return st, st.form != notDate
		}
		if n == Written && v.Value > 10000 && v.Value < 80000 { // a cell that lost its date format
			return Serial.scan(cell)
		}
	case YearMonth:
		return stamp{a: int16(whole / 100), b: int16(whole % 100), c: 1, form: fixed}, len(cell) == 6 && whole > 0
	case Packed:
		if whole >= 1e6 {
			return stamp{a: int16(whole / 1e6), b: int16(whole / 1e4 % 100), c: int16(whole % 1e4), form: yearLast}, true
		}
		return stamp{a: int16(whole / 1e4), b: int16(whole / 100 % 100), c: int16(whole % 100), form: undecided}, whole > 100
	case Serial:
		return stampAt((v.Value - serialOf1970) * secondsPerDay)
	case Epoch:
		return stampAt(epochSeconds(v.Value))
	}
	return stamp{}, false
}

// epochSeconds finds the unit of each time by its size, since one file may mix them.
func epochSeconds(v float64) float64 {
	for range 3 {
		if math.Abs(v) >= 5e9 {
			v /= 1000
		}
	}
	return v
}

// Notation returns how a column writes dates. Numbers that could as well be
// prices or volumes count only if the header says so (labelled), or if they
// step like a calendar.
func (t *Table) Notation(col int, labelled bool) Notation {
	if t.Types[col] != Numbers {
		if t.Types[col] == Calendar {
			return Written
		}
		return NotDates
	}
	cells, values := t.leadingNumbers(col)
	all := func(test func(i int, v float64) bool) bool {
		passed := 0
		for i, v := range values {
			if test(i, v) {
				passed++
			}
		}
		return len(values) > 0 && passed*10 >= len(values)*9
	}
	stepsBy := func(unit, most float64, scale func(float64) float64) bool {
		return labelled || len(values) > 2 && values[0] != values[len(values)-1] && all(func(i int, v float64) bool {
			step := scale(v) - scale(values[max(i-1, 0)])
			return math.Mod(step, unit) == 0 && math.Abs(step) <= most && step*(values[len(values)-1]-values[0]) >= 0
		})
	}
	same := func(v float64) float64 { return v }
	switch {
	case all(func(i int, _ float64) bool { _, ok := scanCompact(cells[i]); return ok }):
		return Compact
	case all(func(_ int, v float64) bool {
		return v > 180000 && v < 220000 && math.Mod(v, 1) == 0 && math.Mod(v-1, 100) < 12
	}) && stepsBy(1, 100, same):
		return YearMonth
	case labelled && all(func(i int, _ float64) bool { return isPacked(cells[i]) }):
		return Packed
	case all(func(_ int, v float64) bool { return v > 20000 && v < 60000 || labelled && v > 3000 && v < 80000 }) && stepsBy(1, 31, same):
		return Serial
	case all(func(_ int, v float64) bool { return math.Abs(v) > 1e8 || labelled && math.Mod(v, 1800) == 0 }) &&
		stepsBy(60, 32*secondsPerDay, epochSeconds):
		return Epoch
	}
	return NotDates
}

// isPacked reports whether a cell is six or eight digits that may be a date.
func isPacked(cell string) bool {
	v, end := scanDigits(cell, 0)
	switch {
	case end != len(cell):
		return false
	case end == 6:
		return v/100%100 >= 1 && v/100%100 <= 31 && v%100 <= 31 || v/1e4 <= 31 && v/100%100 <= 31
	}
	return (end == 7 || end == 8) && v%1e4 >= 1900 && v%1e4 < 2100 && v/1e6 <= 31 && v/1e4%100 <= 31
}

// leadingNumbers returns the first numbers of a column.
func (t *Table) leadingNumbers(col int) (cells []string, values []float64) {
	for row := t.First; row < min(t.End, t.First+60); row++ {
		n, ok := t.Number(row, col, '.')
		if !ok {
			n, ok = t.Number(row, col, ',')
		}
		if ok {
			cells, values = append(cells, t.Cell(row, col)), append(values, n.Value)
		}
	}
	return cells, values
}

// Counts reports whether a column begins by numbering the rows, and from where.
func (t *Table) Counts(col int) (from float64, ok bool) {
	_, values := t.leadingNumbers(col)
	steps := 0
	for i := 1; i < len(values); i++ {
		if math.Abs(values[i]-values[i-1]) == 1 && (values[i] > values[i-1]) == (values[1] > values[0]) {
			steps++
		}
	}
	if len(values) < 2 || steps*10 < (len(values)-1)*9 {
		return 0, false
	}
	return values[0], true
}
