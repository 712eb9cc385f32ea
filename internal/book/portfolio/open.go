package portfolio

import (
	"fmt"
	"math"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/book/instrument"
	"varlab/internal/input/market"
)

// Open follows valid holdings through the data, under a kind of return. The
// data must hold the series that the holdings name, and no others. The move across a long gap is left out.
func Open(data *market.Data, kind string, h Holdings) (b *Book, notes []notice.Note, err error) {
	if err := suits(data, kind, h); err != nil {
		return nil, nil, err
	}
	b = &Book{Kind: kind, Period: data.Period, size: 1}
	if h.Positions != nil {
		err = b.holdPositions(data, h)
	} else {
		notes, err = b.holdAmounts(data, h)
	}
	if err != nil {
		return nil, nil, err
	}
	if notes = append(notes, b.noteBackfills(data)...); data.AfterGaps != nil {
		b = b.Keep(list.Mapped(b.Rows, func(row int) bool {
			_, afterGap := slices.BinarySearch(data.AfterGaps, row)
			return !afterGap
		}))
	}
	return b, notes, nil
}

func suits(data *market.Data, kind string, holdings Holdings) error {
	switch {
	case data.Kind == market.Returns && kind == Change:
		return notice.Problemf("returns", "Price changes need prices, and the file holds returns. Use simple or log returns, or say under Data that it holds prices.").
			At("returns", notice.Choice{Label: "Simple returns", Value: Simple}, notice.Choice{Label: "Log returns", Value: Log})
	case data.Kind == market.Returns && holdings.Shares != nil:
		return problem(".shares", "A number of shares needs prices, and the file holds returns. Give weights and a value instead.")
	case data.Kind == market.PnL && (holdings.Value != nil || holdings.Rebalance == Never):
		return problem("", "Profit and loss is already in money, so it has no value and cannot be bought and held. Remove those, or give a multiple of each series as its shares.")
	}
	return nil
}

// largestReturn keeps fourth powers of returns, times any position, within float64.
const largestReturn = 1e30

// takeDays makes a day of every row, or if there are levels of every row after the first.
func (b *Book) takeDays(data *market.Data, levels bool) {
	first := 0
	if levels {
		first = 1
	}
	for row := first; row < len(data.Values[0]); row++ {
		b.Rows = append(b.Rows, row)
	}
	if data.Dates != nil {
		if b.Dates = data.Dates[first:]; levels {
			b.Opening = data.Dates[0]
		}
	}
}

func (b *Book) checkReturns(name string, returns []float64) error {
	impossible := func(r float64) bool {
		return !(math.Abs(r) <= largestReturn) || b.logMoney() && r > math.Log(largestReturn)
	}
	if day := slices.IndexFunc(returns, impossible); day >= 0 {
		return notice.Problemf("returns", "%s has a return of %g on %s, which cannot be right. Correct that row, or check under Data what the file holds and whether it is in percent.",
			name, returns[day], b.DayName(day)).At("input.kind")
	}
	return nil
}

// closes returns what a share of a series was worth. An adjusted close gives the
// right returns, but lies below that by all the later dividends.
func closes(data *market.Data, series int) []float64 {
	if data.Closes != nil && data.Closes[series] != nil {
		return data.Closes[series]
	}
	return data.Values[series]
}

// LastPrices returns the last close of each series that the data holds as levels. The factors are as in Needs.
func LastPrices(data *market.Data, factors ...string) map[string]float64 {
	last := map[string]float64{}
	for i, name := range data.Names {
		if holdsLevels(data, factors, name) {
			last[name] = closes(data, i)[len(data.Values[i])-1]
		}
	}
	return last
}

// changes returns the change from each level to the next.
func changes(levels []float64, change func(from, to float64) float64) []float64 {
	moves := make([]float64, len(levels)-1)
	for day := range moves {
		moves[day] = change(levels[day], levels[day+1])
	}
	return moves
}

func (b *Book) returnOf(from, to float64) float64 {
	switch b.Kind {
	case Simple:
		return to/from - 1
	case Log:
		return math.Log(to / from)
	}
	return to - from
}

// DayName names a day in a message.
func (b *Book) DayName(day int) string {
	switch {
	case day == b.Days():
		return "the next " + b.Period.Noun()
	case b.Dates != nil:
		return b.Dates[day]
	}
	return fmt.Sprintf("%s %d", b.Period.Noun(), b.Rows[day]-b.Rows[0]+1)
}

// BackfillCode marks the note that belongs beside the headline.
const BackfillCode = "drawn-past"

// noteBackfills says how much of the history is drawn: on how many days, and for what share of today's exposures.
func (b *Book) noteBackfills(data *market.Data) []notice.Note {
	if data.Backfills == nil {
		return nil
	}
	var names []string
	var late, gross float64
	last := ""
	for i, exposure := range b.Exposures(b.Days()) {
		c := b.columns[i]
		if c.Role == instrument.Yield || c.Role == instrument.Volatility {
			continue
		}
		gross += math.Abs(exposure)
		if j := slices.IndexFunc(data.Backfills, func(f market.Backfill) bool { return f.Series == c.Series }); j >= 0 {
			names, late, last = append(names, c.Series), late+math.Abs(exposure), max(last, data.Backfills[j].From)
		}
	}
	if late == 0 {
		return nil
	}
	days, _ := slices.BinarySearch(b.Dates, last)
	if days < b.Days() && data.Kind == market.Prices { // a first price is no return yet
		days++
	}
	const mostNames = 5
	share := fmt.Sprintf("%.3g%% of what you hold", 100*late/gross)
	subject := fmt.Sprintf("%s is %s, and starts on %s. Its returns on the first", names[0], share, last)
	if len(names) > 1 {
		subject = fmt.Sprintf("%s are %s, and start late, the last on %s. Their returns on up to the first", notice.Listed(names, mostNames), share, last)
	}
	return []notice.Note{notice.Notef(BackfillCode, "%s %s of the %s are estimated from the other holdings.",
		subject, notice.Grouped(days), notice.Counted(b.Days(), b.Period.Noun())).
		At("from", notice.Choice{Label: "Use only the dates from " + last, Value: last})}
}
