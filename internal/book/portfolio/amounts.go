package portfolio

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/book/instrument"
	"varlab/internal/input/market"
)

// holdAmounts reads the returns of every series, and holds weights or shares in them.
func (b *Book) holdAmounts(data *market.Data, h Holdings) (notes []notice.Note, err error) {
	if data.Kind == market.PnL {
		b.Kind = Change
	}
	b.Names, b.Money = data.Names, b.Kind == Change || h.Shares != nil || h.Value != nil
	b.takeDays(data, data.Kind == market.Prices)
	written, given := b.withAmounts(h)
	amounts, inShares := list.Mapped(b.Names, func(name string) float64 { return given[name] }), written.Shares != nil
	b.Held = b.inWords(amounts, data.Kind, inShares)
	notes = b.describe(amounts, h.Weights == nil && h.Shares == nil, inShares)
	if h.Value != nil {
		floats.Scale(*h.Value, amounts)
		b.cash = new(*h.Value - floats.Sum(amounts))
	}
	for i, name := range b.Names {
		c := column{Factor: instrument.Factor{Series: name, Role: instrument.Price}, name: name, amount: amounts[i]}
		c.returns, c.ranges = data.Values[i], b.rangesOf(data, i)
		if data.Kind == market.Prices {
			c.returns = changes(c.returns, b.returnOf)
		}
		if b.Kind != Change && inShares {
			c.drift = closes(data, i)
		}
		if err := b.checkReturns(name, c.returns); err != nil {
			return nil, err
		}
		b.columns = append(b.columns, c)
	}
	switch {
	case data.Kind == market.PnL || inShares:
	case b.Kind == Change:
		err = b.buyShares(data, h.Rebalance)
	case h.Rebalance == Never:
		err = b.buyAndHold()
	}
	if err == nil {
		b.hold(b.columns)
	}
	return notes, err
}

// withAmounts writes out the weights or shares that were left to the default. The caller may change them.
func (b *Book) withAmounts(h Holdings) (Holdings, map[string]float64) {
	h.Weights, h.Shares = maps.Clone(h.Weights), maps.Clone(h.Shares)
	if _, given := h.amounts(); given != nil {
		return h, given
	}
	amounts, each := map[string]float64{}, 1/float64(len(b.Names))
	if b.Kind == Change && h.Value == nil {
		h.Shares, h.Rebalance, each = amounts, "", 1
	} else {
		h.Weights = amounts
	}
	for _, name := range b.Names {
		amounts[name] = each
	}
	return h, amounts
}

// inWords describes what is held. It gives no amounts, since a book can be Resized.
func (b *Book) inWords(amounts []float64, dataKind string, inShares bool) string {
	var held []float64
	name := ""
	for i, amount := range amounts {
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

func (b *Book) describe(amounts []float64, assumed, inShares bool) []notice.Note {
	sum := floats.Sum(amounts)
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
			b.columns[i].amount /= prices[0]
		} else {
			b.columns[i].drift = list.Mapped(prices, reciprocal)
		}
	}
	return nil
}

// buyAndHold lets each exposure grow with its asset. Without money, exposures
// are fractions of what the portfolio is worth that day.
func (b *Book) buyAndHold() error {
	worth := slices.Repeat([]float64{1}, b.Days()+1)
	for i, c := range b.columns {
		grown := append(make([]float64, 0, len(worth)), 1)
		for day, r := range c.returns {
			if b.Kind == Log {
				r = math.Expm1(r)
			}
			next := grown[day] * (1 + r)
			if !(next > 0 && next < largestReturn) {
				return problem(".rebalance", "%s cannot be bought and held: its value leaves all bounds on %s. Check whether the returns are in percent, or rebalance the weights.", b.Names[i], b.DayName(day))
			}
			grown = append(grown, next)
			worth[day+1] += c.amount * (next - 1)
		}
		b.columns[i].drift = grown
	}
	if b.Money {
		return nil
	}
	if day := slices.IndexFunc(worth, func(w float64) bool { return w <= 0 }); day >= 0 {
		return problem(".value", "The portfolio is worth nothing after %s, so it has no returns from there on. Give it a value, to work in money.", b.DayName(day-1))
	}
	for _, c := range b.columns {
		floats.Div(c.drift, worth)
	}
	return nil
}
