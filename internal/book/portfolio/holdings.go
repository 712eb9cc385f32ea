// Package portfolio turns holdings and market data into profit and loss: each
// day's own, that of the windows that the models see, and that of any scenario.
// Nothing else values a book.
package portfolio

import (
	"maps"
	"math"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/book/instrument"
)

// Holdings is Settings.portfolio: weights with an optional value, shares, or positions.
type Holdings struct {
	Weights   map[string]float64 `json:"weights,omitempty"`
	Value     *float64           `json:"value,omitempty"`
	Rebalance string             `json:"rebalance,omitempty"`
	Shares    map[string]float64 `json:"shares,omitempty"`
	// Groups gives the group of each series that is held by weight or in shares. A position names its own.
	Groups map[string]string `json:"groups,omitempty"`

	// Currency is that of the results, and of a position that names none.
	Currency  string                           `json:"currency,omitempty"`
	Rates     map[string]Rate                  `json:"rates,omitempty"`
	Curves    map[string]instrument.CurveTerms `json:"curves,omitempty"`
	Positions []instrument.Terms               `json:"positions,omitempty"`
	// Ageing, if false, lets no time pass for options and bonds.
	Ageing *bool `json:"ageing,omitempty"`
	// DaysPerYear is how many rows make a year as they age, in place of the data's own number.
	DaysPerYear *float64 `json:"daysPerYear,omitempty"`
}

// mostRowsInYear is a row every day.
const mostRowsInYear = 366

// The ways to keep weights.
const (
	Daily = "daily"
	Never = "never"
)

// Validate checks what can be checked without the data.
func (h Holdings) Validate() error {
	key, amounts := h.amounts()
	const smallestAmount, largestAmount = instrument.SmallestAmount, instrument.LargestAmount
	switch {
	case h.DaysPerYear != nil && !(*h.DaysPerYear >= 1 && *h.DaysPerYear <= mostRowsInYear):
		return problem(".daysPerYear", "A year is to have %g rows of the data. Use a number from 1 to %d, such as 252 for trading days.", *h.DaysPerYear, mostRowsInYear)
	case h.Positions != nil && (amounts != nil || h.Value != nil || h.Rebalance != ""):
		return problem("", "portfolio.positions cannot be combined with weights, shares, value or rebalance. Give one form or the other.")
	case h.Positions != nil && h.Groups != nil:
		return problem(".groups", `portfolio.groups is for weights and shares. Give each position its own "group".`)
	case h.Positions != nil:
		_, err := h.positions(instrument.Context{})
		return err
	case h.Currency != "" || h.Rates != nil || h.Curves != nil:
		return problem(".positions", "portfolio.currency, rates and curves apply to portfolio.positions, and there are none. List the holdings as positions.")
	case h.Shares != nil && (h.Weights != nil || h.Value != nil || h.Rebalance != ""):
		return problem("", "portfolio.shares cannot be combined with weights, value or rebalance. Give one form or the other.")
	case h.Rebalance != "" && h.Rebalance != Daily && h.Rebalance != Never:
		return problem(".rebalance", `portfolio.rebalance is %q; use "daily" or "never".`, h.Rebalance)
	case h.Value != nil && !(*h.Value >= smallestAmount && *h.Value <= largestAmount):
		return problem(".value", "The position is worth %g. Use a positive amount up to %g. For a short position, use a negative weight.", *h.Value, largestAmount)
	case amounts != nil && gross(amounts) == 0:
		return problem("."+key, "The position holds nothing. Give at least one amount other than zero.")
	}
	for _, name := range h.Assets() {
		if !instrument.ValidAmount(amounts[name]) {
			return problem("."+key, "The holding of %q is %g. Use zero or a size from %g to %g.", name, amounts[name], smallestAmount, largestAmount)
		}
	}
	return nil
}

// Assets returns the series that the holdings mention, sorted; none means every series.
func (h Holdings) Assets() []string {
	if h.Positions != nil {
		return h.Needs().Series
	}
	_, amounts := h.amounts()
	return slices.Sorted(maps.Keys(amounts))
}

// Matures reports whether any of the holdings has years to run, as an option or a bond has.
func (h Holdings) Matures() bool {
	return slices.ContainsFunc(h.Positions, func(t instrument.Terms) bool { return instrument.TypeOf(t).Matures })
}

// Unit splits the holdings into a position of unit size and a factor. Losses
// and forecasts are proportional to the factor, so it can change without a refit.
// It has no groups, since they change no forecast.
func (h Holdings) Unit() (unit Holdings, size float64) {
	h.Groups = nil
	switch {
	case h.Positions != nil:
		h.Positions = list.Mapped(h.Positions, func(t instrument.Terms) instrument.Terms {
			t = maps.Clone(t)
			delete(t, "group")
			return t
		})
	case h.Shares != nil:
		size = gross(h.Shares)
		unit.Shares = map[string]float64{}
		for name, shares := range h.Shares {
			unit.Shares[name] = shares / size
		}
		return unit, size
	case h.Value != nil:
		size, h.Value = *h.Value, new(1.0)
		return h, size
	}
	return h, 1
}

func (h Holdings) amounts() (key string, amounts map[string]float64) {
	if h.Shares != nil {
		return "shares", h.Shares
	}
	return "weights", h.Weights
}

// gross adds in the order of the names, so that rounding is repeatable.
func gross(amounts map[string]float64) float64 {
	sum := 0.0
	for _, name := range slices.Sorted(maps.Keys(amounts)) {
		sum += math.Abs(amounts[name])
	}
	return sum
}

func problem(subkey, format string, args ...any) error {
	return notice.Problemf("portfolio", format, args...).At("portfolio" + subkey)
}

// A Group is some of a book's Parts, such as those of one account.
type Group struct {
	Name  string
	Parts []int
}

// ungrouped names the group of the holdings that were given none.
const ungrouped = "No group"

// Groups returns those of the holdings that b was opened on, or nil if none is named. The groups of positions
// come in the order of their first positions, and others in that of the alphabet.
func (b *Book) Groups(h Holdings) (groups []Group) {
	names := list.Mapped(b.Names, func(series string) string { return h.Groups[series] })
	order := slices.Sorted(slices.Values(names))
	if h.Positions != nil {
		names = list.Mapped(h.Positions, func(t instrument.Terms) string { return t.Text("group") })
		order = names
	}
	parts := map[string][]int{}
	for part, name := range names {
		parts[name] = append(parts[name], part)
	}
	for _, name := range order {
		if name != "" && parts[name] != nil {
			groups, parts[name] = append(groups, Group{name, parts[name]}), nil
		}
	}
	if groups != nil && parts[""] != nil {
		groups = append(groups, Group{ungrouped, parts[""]})
	}
	return groups
}

// CheckGroups refuses a group for a series that is not held, which is most likely misspelt.
func (b *Book) CheckGroups(h Holdings) error {
	const mostNames = 10
	for _, series := range slices.Sorted(maps.Keys(h.Groups)) {
		if !slices.Contains(b.Names, series) {
			return problem(".groups", "%.80q has a group, but is not held. Remove it, or use one of: %s.", series, notice.Listed(b.Names, mostNames))
		}
	}
	return nil
}
