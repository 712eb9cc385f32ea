package market

import (
	"fmt"
	"math"
	"slices"
	"sort"
)

// Landmarks names the largest moves of each series, by date and rough size. A later download of the same
// series has most of the same ones, even after a split or a dividend, and unrelated data has none.
func (d *Data) Landmarks() (marks []string) {
	const ofSeries = 12
	for _, values := range d.Values {
		move := func(row int) float64 {
			if d.Kind == Prices {
				return values[row]/values[max(row-1, 0)] - 1
			}
			return values[row]
		}
		var rows []int // the largest so far, the largest first
		for row := range values {
			size := math.Abs(move(row))
			if place := sort.Search(len(rows), func(i int) bool { return math.Abs(move(rows[i])) < size }); size > 0 && place < ofSeries {
				rows = slices.Insert(rows[:min(len(rows), ofSeries-1)], place, row)
			}
		}
		for _, row := range rows {
			if d.Dates != nil {
				marks = append(marks, fmt.Sprintf("%s %.3g", d.Dates[row], move(row)))
			} else { // the move before takes the place of a date
				marks = append(marks, fmt.Sprintf("%.3g %.3g", move(max(row-1, 0)), move(row)))
			}
		}
	}
	return marks
}
