// Package market turns the user's files into dated, aligned series. Every guess is told in a
// note and can be overruled in Input. What is ambiguous is asked.
//
// The data flows through these packages, in this order:
//
//	source   finds the header, the dates, the tickers and the numbers in one file's table
//	pick     chooses the columns that are assets
//	series   gives each series one value a day, and decides its kind and unit
//	doubt    corrects splits, spikes and other doubtful data, or asks about them
//	align    puts the series on common days
//
// They all follow the settings in package request, and tell the user what they did through
// package notes. The rest of the program imports only this package.
package market

import (
	"cmp"
	"slices"
	"strings"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/align"
	"varlab/internal/input/market/doubt"
	"varlab/internal/input/market/request"
	"varlab/internal/input/market/series"
	"varlab/internal/input/sheet"
)

// The types that the steps define, for the rest of the program.
type (
	File     = request.File
	Request  = request.Request
	Input    = request.Input
	Period   = align.Period
	Backfill = align.Backfill
)

// The kinds of series, and the usual period.
const (
	Prices, Returns, PnL = request.Prices, request.Returns, request.PnL

	Day = request.Day
)

// LeadCode marks the note that offers weekly data where closing times differ. It belongs beside the headline.
const LeadCode = align.LeadCode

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
	r, problem := series.Read(files, req)
	if problem != nil {
		return r, nil, problem
	}
	doubts := doubt.Examine(r)
	calendar, problem := align.New(r)
	if problem != nil {
		return r, nil, problem
	}
	spare := r.Spare()
	data := &Data{
		Kind: r.Kind, Period: calendar.Period, Percent: r.Percent, Currencies: series.CurrenciesOf(r.Held),
		Names: series.NamesOf(r.Held), Available: series.NamesOf(r.All), Spare: series.NamesOf(spare), Yields: doubts.Yields(slices.Concat(r.All, spare)),
		Backfills: calendar.Backfills, Doubts: doubts.Questions(calendar.Rows),
	}
	if r.IsDated() {
		data.AfterGaps, data.Dates = calendar.Gaps(), list.Mapped(calendar.Days, sheet.Day.String)
	}
	if problem := data.addBeside(r, calendar); problem != nil {
		return r, nil, problem
	}
	if problem := data.fill(r, calendar); problem != nil {
		return r, nil, problem
	}
	return r, data, nil
}

// addBeside puts the series that are not held after the others, now that all is settled for those.
func (d *Data) addBeside(r *series.Set, calendar *align.Calendar) *notice.Problem {
	sets, problem := r.ReadBeside()
	if problem != nil || sets == nil {
		return problem
	}
	var others []*series.Series
	for _, set := range sets {
		others, d.Doubts = append(others, set.Held...), append(d.Doubts, doubt.Examine(set).Questions(calendar.Rows)...)
	}
	if problem := calendar.Fit(others); problem != nil {
		return problem
	}
	held := len(r.Held)
	r.Held = slices.Concat(r.Held, others)
	d.Names, d.NotHeld, d.Backfills = series.NamesOf(r.Held), len(others), calendar.Backfills
	if hints := series.CurrenciesOf(r.Held); hints != nil {
		clear(hints[:held]) // the names of the others are no hint of the held series' currencies
		copy(hints, d.Currencies)
		d.Currencies = hints
	}
	return nil
}

// fill puts in the values on the days of the calendar, and the notes.
func (d *Data) fill(r *series.Set, calendar *align.Calendar) *notice.Problem {
	for i, x := range r.Held {
		values, problem := calendar.Values(x)
		if problem != nil {
			return problem
		}
		d.Values = append(d.Values, values)
		// Each of these lists stays nil as long as no series has such a column.
		for k, column := range calendar.ClosesHighsLows(x, values) {
			if beside := d.Beside()[k]; column != nil {
				*beside = append(*beside, make([][]float64, len(r.Held)-len(*beside))...)
				(*beside)[i] = column
			}
		}
		x.Days, x.Values, x.Closes, x.Highs, x.Lows = nil, nil, nil, nil, nil // which frees the memory of a large file
	}
	for _, name := range r.Request.Extra {
		x, problem := r.ReadExtra(name)
		if problem != nil {
			return problem
		}
		d.ExtraNames, d.Extra = append(d.ExtraNames, name), append(d.Extra, calendar.Column(x, x.Values))
	}
	calendar.OfferWeeks(d.Values[:len(d.Values)-d.NotHeld])
	d.Notes = r.Notes.All()
	return nil
}
