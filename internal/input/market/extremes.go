package market

import (
	"math"
	"slices"

	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

// extremes are the highs and lows beside a close, for each row of its file.
type extremes struct{ highs, lows []float64 }

// extremesBeside returns those of a close, or nil if the file has none. Any other column
// gets none: the high beside an open, say, comes later in the day, and would be hindsight.
func (s *source) extremesBeside(c *column) *extremes {
	high, low := s.namedExtreme(c, heading.High), s.namedExtreme(c, heading.Low)
	if high == nil || low == nil {
		if high, low = s.unnamedExtremes(c); high == nil {
			return nil
		}
	}
	if high.everyRow == nil {
		high.everyRow, low.everyRow = s.glanceAtAll(high), s.glanceAtAll(low)
	}
	return &extremes{high.everyRow, low.everyRow}
}

func (s *source) namedExtreme(c *column, role heading.Role) *column {
	if !c.Role.IsClose() {
		return nil
	}
	i := slices.IndexFunc(s.columns, func(d *column) bool {
		return d.Role == role && d.typ == sheet.Numbers && d.security() == c.security() && s.datesOf(d) == s.datesOf(c)
	})
	if i < 0 {
		return nil
	}
	return s.columns[i]
}

// unnamedExtremes finds the columns that behave as the high and the low of a close, in a file of a few columns.
func (s *source) unnamedExtremes(c *column) (high, low *column) {
	const fewest, most = 3, 8
	candidates := s.candidates()
	if len(candidates) < fewest || len(candidates) > most || len(s.picked) > 1 || c.Role.IsOfBar() {
		return nil, nil
	}
	for _, b := range (&picker{source: s, usable: candidates}).findBars() {
		if (b.close == c || b.close == c.unadjusted) && len(b.highs) == 1 && len(b.lows) == 1 {
			return b.highs[0], b.lows[0]
		}
	}
	return nil, nil
}

// glanceAtAll reads a column that the result can do without, so a cell that is no number is simply missing.
func (s *source) glanceAtAll(c *column) []float64 {
	rows := make([]int32, s.rows())
	for row := range rows {
		rows[row] = int32(row)
	}
	return s.glanceAt(c, rows)
}

// around returns the high and the low of one day's rows, on the scale of the price that gives its return.
// The file has them either on the scale of the unadjusted close, or already on that of the price.
// They are NaN if they are missing, or if the close does not lie between them.
func (e *extremes) around(rows []int32, price, unadjusted float64) (high, low float64) {
	const rounding = 1 + 1e-6
	high, low = math.Inf(-1), math.Inf(1)
	for _, row := range rows {
		high, low = max(high, e.highs[row]), min(low, e.lows[row])
	}
	for _, quoted := range []float64{unadjusted, price} {
		if low > 0 && low <= quoted*rounding && quoted <= high*rounding {
			return high / quoted * price, low / quoted * price
		}
	}
	return math.NaN(), math.NaN()
}

// extremesOn returns the highs and the lows on the given days, or nil if there is not one.
func (x *series) extremesOn(days []sheet.Day) (highs, lows []float64) {
	if !slices.ContainsFunc(x.highs, func(high float64) bool { return high > 0 }) {
		return nil, nil
	}
	on := func(values []float64) []float64 { return (&series{days: x.days, values: values}).on(days, noValue) }
	return on(x.highs), on(x.lows)
}
