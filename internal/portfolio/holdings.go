// Package portfolio turns holdings and market data into each day's exposures
// and losses, and into the windows that the models see.
package portfolio

import (
	"maps"
	"math"
	"slices"

	"varlab/internal/notice"
)

// Holdings is Settings.portfolio: weights with an optional value, or shares.
type Holdings struct {
	Weights   map[string]float64 `json:"weights,omitempty"`
	Value     *float64           `json:"value,omitempty"`
	Rebalance string             `json:"rebalance,omitempty"`
	Shares    map[string]float64 `json:"shares,omitempty"`
}

// The ways to keep weights.
const (
	Daily = "daily"
	Never = "never"
)

// Amounts outside these sizes would overflow or vanish when squared.
const (
	smallestAmount = 1e-12
	largestAmount  = 1e18
)

// Validate checks what can be checked without the data.
func (h Holdings) Validate() error {
	key, amounts := h.amounts()
	switch {
	case h.Shares != nil && (h.Weights != nil || h.Value != nil || h.Rebalance != ""):
		return problem("", "portfolio.shares cannot be combined with weights, value or rebalance. Give one form or the other.")
	case h.Rebalance != "" && h.Rebalance != Daily && h.Rebalance != Never:
		return problem(".rebalance", `portfolio.rebalance is %q; use "daily" or "never".`, h.Rebalance)
	case h.Value != nil && !(*h.Value >= smallestAmount && *h.Value <= largestAmount):
		return problem(".value", "portfolio.value is %g; use a positive amount up to %g. For a short position, use a negative weight.", *h.Value, largestAmount)
	case amounts != nil && gross(amounts) == 0:
		return problem("."+key, "portfolio.%s holds nothing. Give at least one amount other than zero.", key)
	}
	for _, name := range h.Assets() {
		if size := math.Abs(amounts[name]); size != 0 && !(size >= smallestAmount && size <= largestAmount) {
			return problem("."+key, "portfolio.%s has %g for %q; use zero or a size from %g to %g.", key, amounts[name], name, smallestAmount, largestAmount)
		}
	}
	return nil
}

// Assets returns the names that the holdings mention, sorted; none means every series.
func (h Holdings) Assets() []string {
	_, amounts := h.amounts()
	return slices.Sorted(maps.Keys(amounts))
}

// Unit splits the holdings into a position of unit size and a factor. Losses
// and forecasts are proportional to the factor, so it can change without a refit.
func (h Holdings) Unit() (unit Holdings, size float64) {
	switch {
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
