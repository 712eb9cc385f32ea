package portfolio

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/input/market"
	"varlab/internal/stats/volatility"
)

// Ranges returns how far the holdings rose and fell within each of the days from..day-1, in the unit of the Window. It
// is nil unless the book holds one asset with highs and lows. The ranges of several assets cannot be added, because
// their highs and lows come at different hours.
func (b *Book) Ranges(from, day int) []volatility.Range {
	if b.fixedRanges == nil {
		return nil
	}
	return b.fixedRanges[from:day]
}

// HasRanges reports whether there are any.
func (b *Book) HasRanges() bool { return b.fixedRanges != nil }

// heldRanges returns those of the only asset that a mix holds, or nil. A short position falls when its asset rises.
func (b *Book) heldRanges(mix []float64) []volatility.Range {
	held := func(weight float64) bool { return weight != 0 }
	asset := slices.IndexFunc(mix, held)
	if floats.Count(held, mix) != 1 || b.columns[asset].ranges == nil {
		return nil
	}
	return list.Mapped(b.columns[asset].ranges, func(r volatility.Range) volatility.Range {
		if mix[asset] < 0 {
			r.Rise, r.Fall = -r.Fall, -r.Rise
		}
		return volatility.Range{Rise: mix[asset] * r.Rise, Fall: mix[asset] * r.Fall}
	})
}

const (
	// A range that goes beyond the return by this many usual ranges is a slip in the file, such as a lost decimal point.
	wildRange = 10
	// usualRangeDecay is the weight that yesterday's usual range keeps.
	usualRangeDecay = 0.95
)

// rangesOf returns those of a series of prices, or nil if no day has any. A day uses its return
// if its high and low are missing or impossible, or say nothing that the two closes do not.
func (b *Book) rangesOf(data *market.Data, series int) []volatility.Range {
	if data.Highs == nil || data.Highs[series] == nil {
		return nil
	}
	const rounding = 1 + 1e-6
	prices, highs, lows := data.Values[series], data.Highs[series], data.Lows[series]
	ranges, usual, found := make([]volatility.Range, len(prices)-1), 0.0, false
	for day := range ranges {
		last, now, high, low := prices[day], prices[day+1], highs[day+1], lows[day+1]
		r := b.returnOf(last, now)
		rise, fall := b.returnOf(last, max(high, last)), -b.returnOf(last, min(low, last))
		tells := high > max(last, now)*rounding || low*rounding < min(last, now)
		if ranges[day] = volatility.RangeOf(r); !tells {
			continue
		}
		if !found {
			usual, found = rise+fall, true
		}
		if rise+fall-math.Abs(r) < wildRange*usual {
			ranges[day] = volatility.Range{Rise: rise / 2, Fall: fall / 2}
		}
		usual = usualRangeDecay*usual + (1-usualRangeDecay)*min(rise+fall, wildRange*usual)
	}
	if !found {
		return nil
	}
	return ranges
}
