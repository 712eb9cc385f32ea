package series

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/market/notes"
	"varlab/internal/input/market/pick"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/source"
	"varlab/internal/input/sheet"
)

// A dailyReader turns the rows of a series into one value a day.
type dailyReader struct {
	*Set
	*Series
	kind      string
	divisor   float64 // negative where losses are positive
	zeroIsGap bool
	conflicts int
	problem   *notice.Problem // the first that a row has
}

// toDaily fills in the days and values of x between from and to.
func (r *Set) toDaily(x *Series) *notice.Problem {
	d := dailyReader{Set: r, Series: x, kind: r.KindOf(x), divisor: x.Source.Divisor(x.Column, r.KindOf(x))}
	if x.Use == AsAsset && x.Source.HasLosses(x.Column, r.Kind) {
		d.divisor = -d.divisor
		r.Notes.Add(notes.Losses, func() string { return x.Name }).Offer(x.Source.Setting("losses"), notice.Choice{Label: "They are gains", Value: false})
	}
	if x.Use == asFactor {
		d.zeroIsGap = !x.Profile().NearsZero()
	} else if x.Use == AsAsset && r.Kind == request.Prices {
		const leastNegative = 0.01 // of a spread, which passes through zero as through any other price
		d.zeroIsGap = !r.Request.Changes || float64(x.Profile().Negatives) <= leastNegative*float64(len(x.Group.Rows))
	}
	if problem := d.checkUndated(); problem != nil {
		return problem
	}

	g, unadjusted := x.Group, pick.UnadjustedClose(x.Source.File, x.Column)
	var highs, lows []float64
	if x.Use == AsAsset && d.kind == request.Prices {
		if high, low := pick.HighAndLow(x.Source.File, x.Column); high != nil {
			highs, lows = x.Source.ValuesAt(high, g.Rows), x.Source.ValuesAt(low, g.Rows)
		}
		x.Events = x.Source.EventsBeside(x.Column, g)
		if d.zeroIsGap {
			x.FinalZeros = d.finalZeros()
		}
	}
	x.Days, x.Values = make([]sheet.Day, 0, len(g.Rows)), make([]float64, 0, len(g.Rows))
	for start, end := 0, 0; start < len(g.Rows); start = end {
		day := g.Day(start)
		for end++; end < len(g.Rows) && g.Day(end) == day; {
			end++
		}
		if day < r.from || day > r.to {
			continue
		}
		value := x.Column.Values[g.Rows[start]]
		switch {
		case end > start+1:
			value = d.valueOf(day, g.Rows[start:end])
		case value > 0: // nearly every price, and nothing to check
			value /= d.divisor
		default:
			value = d.read(day, g.Rows[start])
		}
		if d.problem != nil {
			return d.problem
		}
		x.Days, x.Values = append(x.Days, day), append(x.Values, value)
		quoted := value
		if unadjusted != nil && d.kind == request.Prices {
			quoted = unadjusted.Values[g.Rows[end-1]]
			x.Closes = append(x.Closes, quoted)
		}
		if highs != nil {
			high, low := onScale(slices.Max(highs[start:end]), slices.Min(lows[start:end]), value, quoted)
			x.Highs, x.Lows = append(x.Highs, high), append(x.Lows, low)
		}
	}
	if d.conflicts > 2 && d.conflicts*2 > len(x.Days) && x.Source.Input.Duplicates == "" {
		return notice.Problemf("duplicates", "Most dates have several different values of %s. If the rows belong to different securities, choose their column of tickers in the Data section; otherwise choose which value counts.",
			x.Column.Header).At("input.duplicates", request.Choices(request.DuplicateRules[:3])...)
	}
	return nil
}

var skipChoice = notice.Choice{Label: "Leave out what cannot be read", Value: true}

// checkUndated deals with rows that have a value but no date.
func (d *dailyReader) checkUndated() *notice.Problem {
	s := d.Source
	for _, row := range d.Group.Undated {
		dates := s.DatesOf(d.Column)
		cell := sheet.Shorten(s.Cell(int(row), dates))
		// If a row has another separator than the rest, its values end up in the cell of its date.
		swallows := len(d.Group.Rows) > 0 && sheet.StartsWithDigit(cell) && len(source.NumbersIn(cell)) > len(source.NumbersIn(s.Cell(int(d.Group.Rows[0]), dates)))
		if math.IsNaN(d.Column.Values[row]) && !swallows {
			continue
		}
		if sheet.HasDigit(cell) && !s.Input.SkipUnreadable {
			remedy := "Correct it"
			if order := d.Group.Dates.Order; order != "" {
				remedy = fmt.Sprintf("The dates were read %s. Correct it or the order of the dates", strings.ToLower(request.Labels[order]))
			}
			return notice.Problemf("date", "%q in row %d is not a date. %s, or leave such rows out.", cell, s.Line(int(row)), remedy).
				At("input.skipUnreadable", skipChoice)
		}
		d.Notes.AddOnce(notes.Undated, s.Position, row, func() string { return fmt.Sprintf("%s (%q)", s.RowName(int(row)), cell) })
	}
	return nil
}

// valueOf combines the rows of one day: first those with the same time, by the
// rule for duplicates, and then the times.
func (d *dailyReader) valueOf(day sheet.Day, rows []int32) float64 {
	seconds, total := d.Group.Dates.Seconds, math.NaN()
	for len(rows) > 0 {
		n := slices.IndexFunc(rows, func(row int32) bool { return seconds[row] != seconds[rows[0]] })
		if n < 0 {
			n = len(rows)
		}
		value := d.resolveDuplicates(day, rows[:n])
		if rows = rows[n:]; math.IsNaN(value) {
			continue
		}
		if !math.IsNaN(total) {
			d.Notes.AddOnce(notes.Intraday[d.kind], d.Source.Position, -1, func() string { return d.Source.Name })
			value = d.Combine(d.Series, total, value)
		}
		total = value
	}
	if math.Abs(total) > source.LargestValue {
		d.refuse(Overflow(d.Series, day))
	}
	return total
}

func Overflow(x *Series, day sheet.Day) *notice.Problem {
	return notice.Problemf("value", "The returns of %s compound beyond any number. Check in the Data section that they are returns, and in which unit.", x.NameOn(day)).At("input.kind")
}

// Combine returns the value of two steps taken as one.
func (r *Set) Combine(x *Series, earlier, later float64) float64 {
	switch kind := r.KindOf(x); {
	case kind == request.Prices:
		return later
	case kind == request.PnL, r.isLog(x):
		return earlier + later
	case x.Measure == asWritten: // simple returns that are left in percent
		return earlier + later + earlier*later/100
	}
	return (1+earlier)*(1+later) - 1
}

// isLog reports whether the request or the header says that returns are log returns.
func (r *Set) isLog(x *Series) bool { return r.Request.Log || x.Column.Role == heading.LogReturn }

func (d *dailyReader) resolveDuplicates(day sheet.Day, rows []int32) float64 {
	s := d.Source
	rule := cmp.Or(s.Input.Duplicates, "last")
	kept, keptRow := math.NaN(), rows[0]
	for _, row := range rows {
		switch value := d.read(day, row); {
		case math.IsNaN(value):
		case math.IsNaN(kept):
			kept, keptRow = value, row
		case value == kept && rule != "sum":
			d.Notes.AddOnce(notes.Repeat, s.Position, row, func() string { return fmt.Sprintf("%s (%s)", day, s.RowName(int(row))) })
		case rule == "refuse":
			d.refuse(notice.Problemf("duplicates", "%s has two values on %s, in rows %d and %d. "+
				"Remove one, or choose which counts.", d.Name, day, s.Line(int(keptRow)), s.Line(int(row))).
				At("input.duplicates", request.Choices(request.DuplicateRules[:3])...))
		default:
			d.conflicts++
			d.Notes.Add(notes.Conflict[rule], func() string {
				return fmt.Sprintf("%s on %s (%s and %s)", d.Name, day, s.Cell(int(keptRow), d.Column), s.Cell(int(row), d.Column))
			}).Offer(s.Setting("duplicates"), request.ChoicesBut(request.DuplicateRules[:3], rule)...)
			switch rule {
			case "last":
				kept, keptRow = value, row
			case "sum":
				kept += value
			}
		}
	}
	return kept
}

func (d *dailyReader) refuse(problem *notice.Problem) { d.problem = cmp.Or(d.problem, problem) }

// read returns the value of a row, or NaN for a gap. Text with digits may be a
// damaged number, and is not passed over unasked.
func (d *dailyReader) read(day sheet.Day, row int32) float64 {
	s, value := d.Source, d.Column.Values[row]
	isZero, isCode := value == 0 && d.zeroIsGap, d.kind != request.PnL && d.Column.IsMissingCode(value)
	if !isZero && !isCode && !math.IsNaN(value) {
		return value / d.divisor
	}
	place := func() string { return d.NameOn(day) }
	switch cell := s.Cell(int(row), d.Column); {
	case isZero && d.FinalZeros != nil && day >= d.FinalZeros[0]: // the user is asked about these
	case isZero:
		d.Notes.Add(notes.Zero, place)
	case isCode:
		d.Notes.Add(notes.MissingCode, place)
	case sheet.IsMissing(cell):
		d.Notes.Add(notes.Missing, place)
	case sheet.HasDigit(cell) && !s.Input.SkipUnreadable:
		d.refuse(notice.Problemf("number", "%q in row %d, column %s, is not a number. Correct it or the decimal mark, "+
			"or leave such cells out.", sheet.Shorten(cell), s.Line(int(row)), d.Column.Header).
			At("input.skipUnreadable", skipChoice))
	default:
		d.Notes.Add(notes.Unreadable, func() string { return fmt.Sprintf("%q in %s", sheet.Shorten(cell), s.RowName(int(row))) })
	}
	return math.NaN()
}

// NameOn names a day of a series, or its row where there are no dates.
func (x *Series) NameOn(day sheet.Day) string {
	if x.Group.Dates == nil {
		return fmt.Sprintf("%s in row %d", x.Name, x.Source.Line(int(x.Group.Rows[day])))
	}
	return x.Name + " on " + day.String()
}

// finalZeros returns the days of the zeros that end a series of prices. A single one is a price that is not in yet.
func (d *dailyReader) finalZeros() (zeros []sheet.Day) {
	for i, row := range slices.Backward(d.Group.Rows) {
		day, value := d.Group.Day(i), d.Column.Values[row]
		switch {
		case day > d.to || math.IsNaN(value):
		case day < d.from:
			return nil
		case value == 0:
			zeros = append(zeros, day)
		default:
			zeros = slices.DeleteFunc(slices.Compact(zeros), func(zero sheet.Day) bool { return zero == day })
			if slices.Reverse(zeros); len(zeros) < 2 {
				return nil
			}
			return zeros
		}
	}
	return nil
}

// onScale puts the high and the low of a day on the scale of the price that gives its return.
// The file has them either on the scale of the unadjusted close, or already on that of the price.
// They are NaN if they are missing, or if the close does not lie between them.
func onScale(high, low, price, unadjusted float64) (float64, float64) {
	const rounding = 1 + 1e-6
	for _, quoted := range []float64{unadjusted, price} {
		if low > 0 && low <= quoted*rounding && quoted <= high*rounding {
			return high / quoted * price, low / quoted * price
		}
	}
	return math.NaN(), math.NaN()
}
