package sheet

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
)

// A Notation is a way to write dates.
type Notation uint8

// The notations. All but Written also read as plain numbers.
const (
	NotDates      Notation = iota
	Written                // 2020-01-31, 31 Jan 2020
	Compact                // 20200131
	YearMonth              // 202001
	DottedMonth            // 2020.01, where 2020.1 is October
	Packed                 // 200131 or 31012020
	CompactTaiwan          // 1090131
	Serial                 // Excel's days since 1900 or 1904
	Epoch                  // seconds since 1970, or thousandths, millionths or billionths of them
)

const (
	// leadingRows is how many rows the notation of a column is judged by.
	leadingRows = 60
	// Numbers are taken for years from firstLikelyYear to before lastLikelyYear.
	firstLikelyYear, lastLikelyYear = 1800, 2200
	// The numbers that pass for Excel's serial dates. They are the years 1954 to 2064 without
	// a header, 1927 to 2119 among written dates, and 1908 to 2119 under a header of dates.
	firstBareSerial, lastBareSerial                   = 20_000, 60_000
	firstMixedSerial, firstLabelledSerial, lastSerial = 10_000, 3000, 80_000
	// firstBareEpoch is in 1973, in seconds.
	firstBareEpoch = 1e8
	// The longest steps from one date to the next.
	longestStepInDays, longestStepInMonths = 31, 12
)

// mostly allows one in ten to fail, as mistyped cells and the joins between tickers do.
func mostly(passed, all int) bool { return all > 0 && passed*10 >= all*9 }

// mostPass reports whether the values mostly pass a test.
func mostPass[T any](values []T, test func(T) bool) bool {
	return mostly(count(values, test), len(values))
}

// scan reads a cell. epoch is the serial number of 1970-01-01.
func (n Notation) scan(cell string, epoch float64) (stamp, bool) {
	if n == Written {
		if st, ok := scanStamp(cell); ok {
			return st, true
		}
	}
	v, isNumber := parseNumber(cell, '.')
	if !isNumber && (n == Serial || n == DottedMonth) {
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
		if n == Written && v.Value > firstMixedSerial && v.Value < lastSerial { // a cell that lost its date format
			return Serial.scan(cell, epoch)
		}
	case YearMonth:
		return stamp{a: int16(whole / 100), b: int16(whole % 100), c: 1, form: fixed}, len(cell) == 6 && whole > 0
	case DottedMonth:
		packed := int(undotted(v.Value))
		return stamp{a: int16(packed / 100), b: int16(packed % 100), c: 1, form: fixed}, whole >= firstYear && whole <= lastYear
	case Packed:
		if whole >= 1e6 {
			return stamp{a: int16(whole / 1e6), b: int16(whole / 1e4 % 100), c: int16(whole % 1e4), form: yearLast}, true
		}
		return stamp{a: int16(whole / 1e4), b: int16(whole / 100 % 100), c: int16(whole % 100), form: undecided}, whole > 100
	case CompactTaiwan:
		return scanCompactTaiwan(cell)
	case Serial:
		return stampAt((v.Value - epoch) * secondsPerDay)
	case Epoch:
		return stampAt(epochSeconds(v.Value))
	}
	return stamp{}, false
}

// stampAt returns the moment that lies a number of seconds after 1970 began.
func stampAt(seconds float64) (stamp, bool) {
	if !(math.Abs(seconds) < 1e10) {
		return stamp{}, false
	}
	t := time.Unix(int64(math.Round(seconds)), 0).UTC()
	year, month, day := t.Date()
	hour, minute, second := t.Clock()
	return stamp{int16(year), int16(month), int16(day), fixed, int32(hour*3600 + minute*60 + second)}, true
}

// undotted turns 2020.01 into 202001, forgiving the error of a stored float.
func undotted(v float64) float64 { return math.Round(v*1e8) / 1e6 }

func isYearMonth(v float64) bool {
	return v > firstLikelyYear*100 && v < lastLikelyYear*100 && math.Mod(v, 1) == 0 && math.Mod(v-1, 100) < 12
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
	if t.Types[col] == Calendar {
		return Written
	} else if t.Types[col] != Numbers {
		return NotDates
	}
	cells, values := t.leadingNumbers(col)
	advances := func(unit, most float64, scale func(float64) float64) bool {
		return labelled || stepsBy(values, unit, most, scale)
	}
	isTaiwan := func(cell string) bool { return succeeds(scanCompactTaiwan(cell)) }
	// A year of three digits must stand at one end of the column, since 991231 alone is 1999.
	isLongTaiwan := func(row int) bool { return len(t.Cell(row, col)) == len("1090131") && isTaiwan(t.Cell(row, col)) }
	dottedMonths := func(v float64) float64 { return 12*math.Floor(undotted(v)/100) + math.Mod(undotted(v), 100) }
	switch {
	case mostPass(cells, func(cell string) bool { return succeeds(scanCompact(cell)) }):
		return Compact
	case mostPass(values, isYearMonth) && advances(1, 100, same):
		return YearMonth
	case mostPass(values, func(v float64) bool { return isYearMonth(undotted(v)) }) &&
		advances(1, longestStepInMonths, dottedMonths):
		return DottedMonth
	case labelled && mostPass(cells, isTaiwan) && (isLongTaiwan(t.First) || isLongTaiwan(t.End-1)):
		return CompactTaiwan
	case mostPass(cells, isPacked) && (labelled || packsCalendar(cells)):
		return Packed
	case mostPass(values, func(v float64) bool {
		return v > firstBareSerial && v < lastBareSerial || labelled && v > firstLabelledSerial && v < lastSerial
	}) && advances(1, longestStepInDays, same):
		return Serial
	case mostPass(values, func(v float64) bool {
		return math.Abs(v) > firstBareEpoch || labelled && math.Mod(v, halfHour) == 0
	}) && advances(60, (longestStepInDays+1)*secondsPerDay, epochSeconds):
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

// packsCalendar reports whether numbers such as 200131 are successive dates, in some order of day, month and year.
func packsCalendar(cells []string) bool {
	const fewest = 10
	stamps := make([]stamp, len(cells))
	for i, cell := range cells {
		stamps[i], _ = Packed.scan(cell, 0)
	}
	return len(stamps) >= fewest && slices.ContainsFunc(Orders, func(order string) bool {
		days := validDays(resolve(stamps, order))
		return mostly(len(days), len(stamps)) && stepsBy(days, 1, longestStepInDays, same)
	})
}

// leadingNumbers returns the first numbers of a column, as written and as values.
func (t *Table) leadingNumbers(col int) (cells []string, values []float64) {
	for row := t.First; row < min(t.End, t.First+leadingRows); row++ {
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

// validDays returns the real days among some, as numbers.
func validDays(days []Day) []float64 {
	numbers := list.Mapped(days, func(d Day) float64 { return float64(d) })
	return slices.DeleteFunc(numbers, func(d float64) bool { return !Day(d).Valid() })
}

// steps returns the change from each value to the next.
func steps(values []float64) []float64 {
	n := max(len(values)-1, 0)
	return floats.SubTo(make([]float64, n), values[len(values)-n:], values[:n])
}

// same is the scale that leaves a value as it is.
func same(v float64) float64 { return v }

// stepsBy reports whether the values, on a scale, run one way in whole units and short steps.
func stepsBy(values []float64, unit, longest float64, scale func(float64) float64) bool {
	last := len(values) - 1
	isRegular := func(step float64) bool {
		return math.Mod(step, unit) == 0 && math.Abs(step) <= longest && step*(values[last]-values[0]) >= 0
	}
	regular := 1 + count(steps(list.Mapped(values, scale)), isRegular) // the first value has no step to fail
	return len(values) > 2 && values[0] != values[last] && mostly(regular, len(values))
}

// Counts reports whether a column begins by numbering the rows, and from where.
func (t *Table) Counts(col int) (from float64, ok bool) {
	_, values := t.leadingNumbers(col)
	isNext := func(step float64) bool { return math.Abs(step) == 1 && (step > 0) == (values[1] > values[0]) }
	if !mostPass(steps(values), isNext) {
		return 0, false
	}
	return values[0], true
}
