// Package market turns the user's files into dated, aligned series. Every guess is told in a
// note and can be overruled in Input. What is ambiguous is asked.
//
// The data flows through these packages, in this order:
//
//	source   finds the header, the dates, the tickers and the numbers in one file's table
//	pick     chooses the columns that are assets
//	series   gives each series one value a day, and decides its kind and unit
//	doubt    corrects splits, spikes and other doubtful data, or asks about them
//
// This package then puts the series on common days, and draws a past for one that starts late. All the steps follow
// the settings in package request, and tell the user what they did through package notes.
package market

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/doubt"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/series"
	"varlab/internal/input/market/source"
	"varlab/internal/input/sheet"
)

// The types that the steps define, for the rest of the program.
type (
	File    = request.File
	Request = request.Request
	Input   = request.Input
)

// The kinds of series, and the usual period.
const (
	Prices, Returns, PnL = request.Prices, request.Returns, request.PnL

	Day = request.Day
)

// CurrencyOf returns the ISO code of a currency as the holdings name it, where pence count as pounds.
func CurrencyOf(name string) string { return cmp.Or(series.Subunits[name], strings.ToUpper(name)) }

// Read turns files into series. Its errors are *notice.Problem.
func Read(files []File, req Request) (*Data, error) {
	_, data, problem := readAll(files, req)
	if problem != nil {
		return nil, problem
	}
	return data, nil
}

// readAll also returns the series as far as they were read, which a preview shows beside a problem.
func readAll(files []File, req Request) (*series.Set, *Data, *notice.Problem) {
	set, problem := series.Read(files, req)
	if problem != nil {
		return set, nil, problem
	}
	doubts, spare, r := doubt.Examine(set), set.Spare(), &calendar{Set: set}
	if problem := source.InTurn(r.backfill, r.findCommonDays, r.resample); problem != nil {
		return set, nil, problem
	}
	data := &Data{
		Kind: r.Kind, Period: r.Period, Percent: r.Percent, Currencies: series.CurrenciesOf(r.Held),
		Available: series.NamesOf(r.All), Spare: series.NamesOf(spare),
		Yields: doubts.Yields(slices.Concat(r.All, spare)), Doubts: doubts.Questions(r.Rows),
	}
	if r.IsDated() {
		data.AfterGaps, data.Dates = r.gaps(), list.Mapped(r.Days, sheet.Day.String)
	}
	if problem := r.addBeside(data); problem != nil {
		return set, nil, problem
	}
	return set, data, r.fill(data)
}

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
		sizes := make([]float64, len(values))
		for row := range sizes {
			sizes[row] = math.Abs(move(row))
		}
		for range ofSeries {
			row := floats.MaxIdx(sizes)
			if !(sizes[row] > 0) {
				break
			}
			sizes[row] = 0
			if d.Dates != nil {
				marks = append(marks, fmt.Sprintf("%s %.3g", d.Dates[row], move(row)))
			} else { // the move before takes the place of a date
				marks = append(marks, fmt.Sprintf("%.3g %.3g", move(max(row-1, 0)), move(row)))
			}
		}
	}
	return marks
}
