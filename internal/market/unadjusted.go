package market

import (
	"math"
	"slices"

	"varlab/internal/sheet"
)

// unadjustedBeside returns the close that stands beside an adjusted one, read, or nil.
func (s *source) unadjustedBeside(c *column) *column {
	if c.role != adjusted {
		return nil
	}
	closes := bestOf(where(s.columns, func(d *column) bool {
		return d.typ == sheet.Numbers && d.role.isClose() && d.role != adjusted && d.security() == c.security() && s.datesOf(d) == s.datesOf(c)
	}))
	if len(closes) == 0 || s.readValues(closes[0]) != nil {
		return nil
	}
	return closes[0]
}

// closesOn returns the unadjusted closes on the given days, or nil. Where one is
// missing, the adjusted price is scaled as on the nearest day before, or else after.
func (x *series) closesOn(days []sheet.Day, prices []float64) []float64 {
	if x.closes == nil {
		return nil
	}
	closes := slices.Clone((&series{days: x.days, values: x.closes}).on(days, noValue))
	first := slices.IndexFunc(closes, func(v float64) bool { return v > 0 })
	if first < 0 || slices.Min(prices) <= 0 {
		return nil
	}
	scale := closes[first] / prices[first]
	for t, v := range closes {
		if v > 0 {
			scale = v / prices[t]
		} else {
			closes[t] = prices[t] * scale
		}
	}
	return closes
}

func noValue(float64) float64 { return math.NaN() }
