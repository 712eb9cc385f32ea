package market

import (
	"math"
	"slices"
)

// withoutCompanions drops, from a few columns whose headers say nothing, those
// that only accompany a price: its returns or changes, and its volume.
func (s *source) withoutCompanions(columns []*column) []*column {
	const mostColumns, rows = 40, 60
	if len(columns) < 2 || len(columns) > mostColumns {
		return columns
	}
	values := map[*column][]float64{}
	for _, c := range columns {
		for row := range min(s.rows(), rows) {
			values[c] = append(values[c], s.glance(c, row))
		}
	}
	prices := where(columns, func(c *column) bool { move := typicalMove(values[c]); return move > 0 && move < 0.05 })
	if len(prices) == 0 {
		return columns
	}
	return where(columns, func(c *column) bool {
		isVolume := c.index > prices[0].index && typicalMove(values[c]) > 0.15 && values[c][0] >= 1000 && s.isWhole(c) && c.label == ""
		return !isVolume && !slices.ContainsFunc(prices, func(p *column) bool { return p != c && isChangeOf(values[c], values[p]) })
	})
}

// typicalMove returns the median relative step of positive values, or NaN if any is negative.
func typicalMove(values []float64) float64 {
	var moves []float64
	for t, v := range values {
		if v < 0 {
			return math.NaN()
		}
		if t > 0 && v > 0 && values[t-1] > 0 {
			moves = append(moves, math.Abs(math.Log(v/values[t-1])))
		}
	}
	return median(moves)
}

// isChangeOf reports whether changes always has the sign of the step in prices,
// with the rows in either order of time.
func isChangeOf(changes, prices []float64) bool {
	const fewest = 8
	for _, back := range []int{-1, 1} {
		ups, downs, wrong := 0, 0, 0
		for t := 1; t+1 < len(prices); t++ {
			switch product := changes[t] * (prices[t] - prices[t+back]); {
			case product < 0:
				wrong++
			case product > 0 && changes[t] > 0:
				ups++
			case product > 0:
				downs++
			}
		}
		if wrong == 0 && min(ups, downs) > 0 && ups+downs >= fewest {
			return true
		}
	}
	return false
}
