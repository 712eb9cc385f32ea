package market

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

// A reducer turns the rows of a series into one value a day.
type reducer struct {
	*reader
	*series
	kind      string
	divisor   float64 // negative where losses are positive
	zeroIsGap bool
	conflicts int
}

// reduce fills in the days and values of x between from and to.
func (r *reader) reduce(x *series) *notice.Problem {
	d := reducer{reader: r, series: x, kind: r.kindOf(x), divisor: x.source.divisor(x.column, r.kindOf(x))}
	if x.use == asAsset && x.source.hasLosses(x.column, r.kind) {
		d.divisor = -d.divisor
		r.found.add(lossesNote, func() string { return x.name }).offer(x.source.setting("losses"), notice.Choice{Label: "They are gains", Value: false})
	}
	if x.use == asFactor {
		d.zeroIsGap = !x.profile().NearsZero()
	} else if x.use == asAsset && r.kind == Prices {
		d.zeroIsGap = !r.request.Changes || !x.isSpread()
	}
	if problem := d.checkUndated(); problem != nil {
		return problem
	}

	g, unadjusted := x.group, x.source.unadjustedBeside(x.column)
	var bounds *extremes
	if x.use == asAsset && d.kind == Prices {
		bounds, x.events = x.source.extremesBeside(x.column), x.eventsBeside()
		if d.zeroIsGap {
			x.zeros = d.lastZeros()
		}
	}
	x.days, x.values = make([]sheet.Day, 0, len(g.rows)), make([]float64, 0, len(g.rows))
	for start, end := 0, 0; start < len(g.rows); start = end {
		day := g.day(start)
		for end++; end < len(g.rows) && g.day(end) == day; {
			end++
		}
		if day < r.from || day > r.to {
			continue
		}
		value := x.column.values[g.rows[start]]
		var problem *notice.Problem
		if value > 0 && end == start+1 { // nearly every row, and nothing to check
			value /= d.divisor
		} else if value, problem = d.valueOf(day, g.rows[start:end]); problem != nil {
			return problem
		}
		x.days, x.values = append(x.days, day), append(x.values, value)
		quoted := value
		if unadjusted != nil && d.kind == Prices {
			quoted = unadjusted.values[g.rows[end-1]]
			x.closes = append(x.closes, quoted)
		}
		if bounds != nil {
			high, low := bounds.around(g.rows[start:end], value, quoted)
			x.highs, x.lows = append(x.highs, high), append(x.lows, low)
		}
	}
	if d.conflicts > 2 && d.conflicts*2 > len(x.days) && x.source.input.Duplicates == "" {
		return notice.Problemf("duplicates", "Most dates have several different values of %s. If the rows belong to different securities, choose their column of tickers in the Data section; otherwise choose which value counts.",
			x.column.header).At("input.duplicates", choicesOf(duplicateRules[:3])...)
	}
	return nil
}

// isSpread reports whether a level passes through zero, which is then a price like any other.
func (x *series) isSpread() bool {
	const leastNegative = 0.01
	return float64(x.profile().Negatives) > leastNegative*float64(len(x.group.rows))
}

var skipChoice = notice.Choice{Label: "Leave out what cannot be read", Value: true}

// checkUndated deals with rows that have a value but no date.
func (d *reducer) checkUndated() *notice.Problem {
	s := d.source
	for _, row := range d.group.undated {
		dates := s.datesOf(d.column)
		cell := sheet.Shorten(s.cell(int(row), dates))
		// A row that is parted in another way than the rest has its values in the cell of its date.
		swallows := len(d.group.rows) > 0 && sheet.StartsWithDigit(cell) && len(numbersIn(cell)) > len(numbersIn(s.cell(int(d.group.rows[0]), dates)))
		if math.IsNaN(d.column.values[row]) && !swallows {
			continue
		}
		if sheet.HasDigit(cell) && !s.input.SkipUnreadable {
			remedy := "Correct it"
			if order := d.group.dates.Order; order != "" {
				remedy = fmt.Sprintf("The dates were read %s. Correct it or the order of the dates", strings.ToLower(labels[order]))
			}
			return notice.Problemf("date", "%q in row %d is not a date. %s, or leave such rows out.", cell, s.line(int(row)), remedy).
				At("input.skipUnreadable", skipChoice)
		}
		d.found.addOnce(undatedNote, s, row, func() string { return fmt.Sprintf("%s (%q)", s.place(int(row)), cell) })
	}
	return nil
}

// valueOf combines the rows of one day: first those with the same time, by the
// rule for duplicates, and then the times.
func (d *reducer) valueOf(day sheet.Day, rows []int32) (float64, *notice.Problem) {
	if len(rows) == 1 {
		return d.read(day, rows[0])
	}
	seconds, total := d.group.dates.Seconds, math.NaN()
	for len(rows) > 0 {
		n := slices.IndexFunc(rows, func(row int32) bool { return seconds[row] != seconds[rows[0]] })
		if n < 0 {
			n = len(rows)
		}
		value, problem := d.settle(day, rows[:n])
		if rows = rows[n:]; problem != nil {
			return 0, problem
		}
		if math.IsNaN(value) {
			continue
		}
		if !math.IsNaN(total) {
			d.found.addOnce(intradayNotes[d.kind], d.source, -1, func() string { return d.source.name })
			value = d.combine(d.series, total, value)
		}
		total = value
	}
	if math.Abs(total) > largestValue {
		return 0, beyondAnyNumber(d.series, day)
	}
	return total, nil
}

func beyondAnyNumber(x *series, day sheet.Day) *notice.Problem {
	return notice.Problemf("value", "The returns of %s compound beyond any number. Check in the Data section that they are returns, and in which unit.", x.at(day)).At("input.kind")
}

// combine returns the value of two steps taken as one.
func (r *reader) combine(x *series, earlier, later float64) float64 {
	switch kind := r.kindOf(x); {
	case kind == Prices:
		return later
	case kind == PnL, r.isLog(x):
		return earlier + later
	}
	return (1+earlier)*(1+later) - 1
}

// isLog reports whether the request or the header says that returns are log returns.
func (r *reader) isLog(x *series) bool { return r.request.Log || x.column.Role == heading.LogReturn }

func (d *reducer) settle(day sheet.Day, rows []int32) (float64, *notice.Problem) {
	s := d.source
	rule := cmp.Or(s.input.Duplicates, "last")
	kept, keptRow := math.NaN(), rows[0]
	for _, row := range rows {
		value, problem := d.read(day, row)
		switch {
		case problem != nil:
			return 0, problem
		case math.IsNaN(value):
			continue
		case math.IsNaN(kept):
			kept, keptRow = value, row
			continue
		case value == kept && rule != "sum":
			d.found.addOnce(repeatNote, s, row, func() string { return fmt.Sprintf("%s (%s)", day, s.place(int(row))) })
			continue
		case rule == "refuse":
			return 0, notice.Problemf("duplicates", "%s has two values on %s, in rows %d and %d. Remove one, or choose which counts.",
				d.name, day, s.line(int(keptRow)), s.line(int(row))).At("input.duplicates", choicesOf(duplicateRules[:3])...)
		}
		d.conflicts++
		d.found.add(conflictNotes[rule], func() string {
			return fmt.Sprintf("%s on %s (%s and %s)", d.name, day, s.cell(int(keptRow), d.column), s.cell(int(row), d.column))
		}).offer(s.setting("duplicates"), choicesBut(duplicateRules[:3], rule)...)
		switch rule {
		case "last":
			kept, keptRow = value, row
		case "sum":
			kept += value
		}
	}
	return kept, nil
}

// read returns the value of a row, or NaN for a gap. Text with digits may be a
// damaged number, and is not passed over unasked.
func (d *reducer) read(day sheet.Day, row int32) (float64, *notice.Problem) {
	value := d.column.values[row]
	if value == 0 && d.zeroIsGap {
		if d.zeros == nil || day < d.zeros[0] {
			d.found.add(zeroNote, func() string { return d.at(day) })
		}
		return math.NaN(), nil
	}
	if d.kind != PnL && d.column.isMissingCode(value) {
		d.found.add(codeNote, func() string { return d.at(day) })
		return math.NaN(), nil
	}
	if !math.IsNaN(value) {
		return value / d.divisor, nil
	}
	s := d.source
	cell := s.cell(int(row), d.column)
	switch {
	case sheet.IsMissing(cell):
		d.found.add(missingNote, func() string { return d.at(day) })
	case sheet.HasDigit(cell) && !s.input.SkipUnreadable:
		return 0, notice.Problemf("number", "%q in row %d, column %s, is not a number. Correct it or the decimal mark, or leave such cells out.",
			sheet.Shorten(cell), s.line(int(row)), d.column.header).At("input.skipUnreadable", skipChoice)
	default:
		d.found.add(wordsNote, func() string { return fmt.Sprintf("%q in %s", sheet.Shorten(cell), s.place(int(row))) })
	}
	return value, nil
}

// at names a day of a series, or its row where there are no dates.
func (x *series) at(day sheet.Day) string {
	if x.group.dates == nil {
		return fmt.Sprintf("%s in row %d", x.name, x.source.line(int(x.group.rows[day])))
	}
	return x.name + " on " + day.String()
}

// place names a row of the data.
func (s *source) place(row int) string {
	if s.several {
		return fmt.Sprintf("row %d of %s", s.line(row), s.name)
	}
	return fmt.Sprintf("row %d", s.line(row))
}
