package portfolio

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market"
)

// Open follows valid holdings through the data, under a kind of return. The
// data must hold the series that the holdings name, and no others. The move across a long gap is left out.
func Open(data *market.Data, kind string, holdings Holdings) (*Book, []notice.Note, error) {
	book, notes, err := openEveryDay(data, kind, holdings)
	if err != nil {
		return nil, nil, err
	}
	if notes = append(notes, book.noteBackfills(data)...); data.AfterGaps == nil {
		return book, notes, nil
	}
	marked := make([]bool, book.Days())
	for day, row := range book.Rows {
		_, afterGap := slices.BinarySearch(data.AfterGaps, row)
		marked[day] = !afterGap
	}
	return book.Keep(marked), notes, nil
}

func openEveryDay(data *market.Data, kind string, holdings Holdings) (*Book, []notice.Note, error) {
	if err := suits(data, kind, holdings); err != nil {
		return nil, nil, err
	}
	if holdings.Positions != nil {
		book, err := openPositions(data, kind, holdings)
		return book, nil, err
	}
	if data.Kind == market.PnL {
		kind = Change
	}
	book := &Book{Names: data.Names, Kind: kind, size: 1, Money: kind == Change || holdings.Shares != nil || holdings.Value != nil}
	if err := book.takeReturns(data); err != nil {
		return nil, nil, err
	}
	notes, err := book.hold(data, holdings)
	if err != nil {
		return nil, nil, err
	}
	return book.withFixedSeries(), notes, nil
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

func (b *Book) takeReturns(data *market.Data) error {
	b.takeDays(data, data.Kind == market.Prices)
	for i, returns := range data.Values {
		if data.Kind == market.Prices {
			returns = fromPrices(returns, b.Kind)
		}
		if err := b.checkReturns(b.Names[i], returns); err != nil {
			return err
		}
		b.Returns, b.ranges = append(b.Returns, returns), append(b.ranges, rangesOf(data, i, b.Kind))
	}
	return nil
}

// takeDays makes a day of every row, or if there are levels of every row after the first.
func (b *Book) takeDays(data *market.Data, levels bool) {
	b.Period = data.Period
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
	if day := slices.IndexFunc(returns, b.impossible); day >= 0 {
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

// LastPrices returns what a share of each series was last worth, or nil unless the data are prices.
func LastPrices(data *market.Data) map[string]float64 {
	if data.Kind != market.Prices {
		return nil
	}
	return lastRow(data, nil).Prices
}

func (b *Book) impossible(r float64) bool {
	return !(math.Abs(r) <= largestReturn) || b.logMoney() && r > math.Log(largestReturn)
}

func fromPrices(prices []float64, kind string) []float64 {
	returns := make([]float64, len(prices)-1)
	for i := range returns {
		returns[i] = returnOf(prices[i], prices[i+1], kind)
	}
	return returns
}

func returnOf(from, to float64, kind string) float64 {
	switch kind {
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

// hold sets the amounts and their drift.
func (b *Book) hold(data *market.Data, h Holdings) ([]notice.Note, error) {
	b.amounts = make([]float64, len(b.Names))
	_, given := h.amounts()
	inShares := h.Shares != nil || b.Kind == Change && h.Weights == nil && h.Value == nil
	for i, name := range b.Names {
		switch {
		case given != nil:
			b.amounts[i] = given[name]
		case inShares:
			b.amounts[i] = 1
		default:
			b.amounts[i] = 1 / float64(len(b.Names))
		}
	}
	b.Held = b.inWords(data.Kind, inShares)
	notes := b.describe(given == nil, inShares)
	if h.Value != nil {
		b.capital = *h.Value
		floats.Scale(b.capital, b.amounts)
	}
	switch {
	case data.Kind == market.PnL:
	case b.Kind == Change && !inShares:
		return notes, b.buyShares(data, h.Rebalance)
	case b.Kind != Change && inShares:
		for i := range data.Values {
			b.drift = append(b.drift, closes(data, i))
		}
	case b.Kind != Change && h.Rebalance == Never:
		return notes, b.buyAndHold()
	}
	return notes, nil
}

// inWords describes what is held. It gives no amounts, since a book can be Resized.
func (b *Book) inWords(dataKind string, inShares bool) string {
	var held []float64
	name := ""
	for i, amount := range b.amounts {
		if amount != 0 {
			held, name = append(held, amount), b.Names[i]
		}
	}
	series, equal := notice.Grouped(len(held))+" series", floats.Min(held) == floats.Max(held) && held[0] > 0
	switch {
	case len(held) == 1 && held[0] < 0:
		return "a short position in " + name
	case len(held) == 1:
		return name
	case dataKind == market.PnL && equal:
		return "the sum of " + series + " of profit and loss"
	case dataKind == market.PnL:
		return "multiples of " + series + " of profit and loss"
	case inShares && equal:
		return "equal numbers of shares in " + series
	case inShares:
		return "shares in " + series
	case equal:
		return "equal weights in " + series
	case floats.Min(held) < 0:
		return "weights in " + series + ", with short positions"
	}
	return "unequal weights in " + series
}

func (b *Book) describe(assumed, inShares bool) []notice.Note {
	sum := floats.Sum(b.amounts)
	switch {
	case assumed && len(b.Names) == 1:
	case assumed && inShares:
		return []notice.Note{notice.Notef("holdings", "No holdings were given, so the portfolio is one unit of each of the %d series, added up.", len(b.Names))}
	case assumed:
		return []notice.Note{notice.Notef("holdings", "No weights were given, so the %d series are weighted equally.", len(b.Names))}
	case !inShares && math.Abs(sum-1) > 1e-9:
		return []notice.Note{notice.Notef("weights", "The weights add up to %.6g, not 1. They are used as given and not rescaled: the difference is cash, lent or borrowed at no interest.", math.Round(sum*1e12)/1e12)}
	}
	return nil
}

// buyShares turns amounts of money into shares, the exposure to a price change.
func (b *Book) buyShares(data *market.Data, rebalance string) error {
	for i, prices := range data.Values {
		if rebalance == Never {
			prices = prices[:1]
		}
		if floats.Min(prices) <= 0 {
			return problem("", "%s has a price that is not positive, so weights cannot be turned into shares. Give numbers of shares instead.", b.Names[i])
		}
		if rebalance == Never {
			b.amounts[i] /= prices[0]
		} else {
			b.drift = append(b.drift, list.Mapped(prices, reciprocal))
		}
	}
	return nil
}

// buyAndHold lets each exposure grow with its asset. Without money, exposures
// are fractions of what the portfolio is worth that day.
func (b *Book) buyAndHold() error {
	worth := slices.Repeat([]float64{1}, b.Days()+1)
	for i, returns := range b.Returns {
		grown := append(make([]float64, 0, len(worth)), 1)
		for day, r := range returns {
			if b.Kind == Log {
				r = math.Expm1(r)
			}
			next := grown[day] * (1 + r)
			if !(next > 0 && next < largestReturn) {
				return problem(".rebalance", "%s cannot be bought and held: its value leaves all bounds on %s. Check whether the returns are in percent, or rebalance the weights.", b.Names[i], b.DayName(day))
			}
			grown = append(grown, next)
			worth[day+1] += b.amounts[i] * (next - 1)
		}
		b.drift = append(b.drift, grown)
	}
	if b.Money {
		return nil
	}
	if day := slices.IndexFunc(worth, func(w float64) bool { return w <= 0 }); day >= 0 {
		return problem(".value", "The portfolio is worth nothing after %s, so it has no returns from there on. Give it a value, to work in money.", b.DayName(day-1))
	}
	for _, grown := range b.drift {
		floats.Div(grown, worth)
	}
	return nil
}
