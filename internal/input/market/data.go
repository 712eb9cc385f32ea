package market

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"varlab/internal/base/notice"
)

// Data is the aligned series.
type Data struct {
	// Kind is that of the series that are not factors, or Prices if all are.
	Kind   string
	Period Period
	// Percent is the value of Input.Percent that gives these returns: whether they were divided by 100.
	Percent bool
	// Names are unique, and in the order of the files and their columns. Those that are not held come last.
	Names []string
	// NotHeld counts the last of Names that are there only for Request.Beside.
	NotHeld int
	// Available is every series found, before the request narrowed them.
	Available []string
	// Spare are the other columns of numbers, which a request may also name.
	Spare []string
	// Yields are those of Available and Spare that look like yields, and that the user has not called prices.
	Yields []string
	// Dates are ISO and ascending, or nil.
	Dates []string
	// AfterGaps are the rows that come so long after the row before that their move spans more than one period.
	AfterGaps []int
	// Values[series][row] are finite.
	Values [][]float64
	// Closes[series][row] are the unadjusted closes beside adjusted Values. An entry is
	// nil where the file has none, and Closes is nil where no file has.
	Closes [][]float64
	// Highs and Lows are each day's, on the scale of Values, and NaN where the file has none
	// that can be right. They are nil for a series, or for all, as Closes are.
	Highs, Lows [][]float64
	// Currencies[series] is the ISO code that the file or ticker suggests, or "". It is nil where none does.
	Currencies []string
	// ExtraNames are Request.Extra, and Extra their columns, with NaN where a value is missing.
	ExtraNames []string
	Extra      [][]float64
	// Backfills are the series whose earliest rows are drawn, and not from the file.
	Backfills []Backfill
	Notes     []notice.Note
	// Doubts wait for the user's answer. Until then the values are as the file has them, and no figure may be shown.
	Doubts []notice.Spot
}

// Beside returns the lists of columns that some series have beside their Values.
func (d *Data) Beside() []*[][]float64 { return []*[][]float64{&d.Closes, &d.Highs, &d.Lows} }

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
