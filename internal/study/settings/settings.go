// Package settings is what the user asks for: its JSON, its defaults, and every check that needs no data.
package settings

import (
	"encoding/json"
	"fmt"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/base/strict"
	"varlab/internal/book/attribution"
	"varlab/internal/book/portfolio"
	"varlab/internal/input/market"
	"varlab/internal/model"
	"varlab/internal/model/catalogue"
	"varlab/internal/model/shocks"
	"varlab/internal/model/volatilities"
	"varlab/internal/stats/backtest"
	"varlab/internal/stats/shock"
)

// Version is the version of the Settings and Report formats.
const Version = 1

// Settings say what to compute. docs/settings.md describes each key.
type Settings struct {
	Version   int                   `json:"version"`
	Input     market.Input          `json:"input"`
	From      string                `json:"from,omitempty"` // ISO dates, inclusive
	To        string                `json:"to,omitempty"`
	Returns   string                `json:"returns"`
	Portfolio portfolio.Holdings    `json:"portfolio"`
	Levels    []float64             `json:"levels"`           // confidence levels between 0.5 and 1
	Window    *Rows                 `json:"window,omitempty"` // how many returns a forecast may see
	WarmUp    int                   `json:"warmUp,omitempty"` // returns before the first forecast, if more than the window
	Expanding bool                  `json:"expanding"`
	Refit     int                   `json:"refit"`   // rows between refits
	Horizon   int                   `json:"horizon"` // in rows: days, for daily data
	Scaling   string                `json:"scaling"`
	Overlap   bool                  `json:"overlap"`
	Side      string                `json:"side"`
	Seed      int64                 `json:"seed"`
	TestSize  float64               `json:"testSize"`           // the p-value at or below which a backtest rejects a model
	Interval  *float64              `json:"interval,omitempty"` // the coverage of the intervals about the next VaR and ES, such as 0.9
	Regime    string                `json:"regime"`
	Periods   []Period              `json:"periods,omitempty"`
	Stress    attribution.Scenarios `json:"stress,omitzero"`
	// LossAbove asks for the chance of losing more than each of these in the next period, in the unit of the losses.
	LossAbove []float64 `json:"lossAbove,omitempty"`
	// Alternatives are changed copies of the holdings, to forecast beside them.
	Alternatives []Alternative `json:"alternatives,omitempty"`
	// Benchmark is what the holdings are measured against. It is scaled to their value.
	Benchmark *portfolio.Holdings `json:"benchmark,omitempty"`
	Limit     *Limit              `json:"limit,omitempty"`
	Models    []Model             `json:"models"`          // names such as "garch/t", alone or with options
	Sweep     []Axis              `json:"sweep,omitempty"` // what to vary, in every combination

	// EveryDay asks for a forecast over the horizon on every day up to the last, as a limit needs. It is not the user's to set.
	EveryDay bool `json:"-"`
}

// Rows is a number of returns, or AllRows. Resolved settings have the number.
type Rows int

// AllRows is "all" in JSON.
const AllRows Rows = -1

// MarshalJSON implements json.Marshaler.
func (r Rows) MarshalJSON() ([]byte, error) {
	if r == AllRows {
		return json.Marshal("all")
	}
	return json.Marshal(int(r))
}

// UnmarshalJSON implements json.Unmarshaler.
func (r *Rows) UnmarshalJSON(text []byte) error {
	if string(text) == `"all"` {
		*r = AllRows
	} else if json.Unmarshal(text, (*int)(r)) != nil || *r < 2 || *r > maxDays {
		return strict.Invalid("window", json.RawMessage(text), fmt.Sprintf(`a whole number from 2 to %d, or "all"`, maxDays))
	}
	return nil
}

// A Period is a span of dates.
type Period = attribution.Period

// The sides of the distribution.
const (
	Loss = "loss"
	Gain = "gain"
	Both = "both"
)

// The ways to go from one day to a horizon.
const (
	// Auto is Simulate for a book with options or bonds. On any other it is a blend's own rule for a blend, and else SquareRoot.
	Auto       = "auto"
	SquareRoot = "sqrt"
	Drift      = "drift"
	Simulate   = "simulate"
	// Actual reads the figures off the window's overlapping returns over the horizon.
	Actual = "actual"
)

// LevelCount is the number of levels on all sides, and so the length of a model's levels in the Report.
func (s Settings) LevelCount() int { return len(s.Sides()) * len(s.Levels) }

// SideAndLevel turns a place in that list into an index of Sides and one of Levels.
func (s Settings) SideAndLevel(place int) (side, level int) {
	return place / len(s.Levels), place % len(s.Levels)
}

// Sides returns the sides to forecast, in the order of the Report.
func (s Settings) Sides() []string {
	if s.Side == Both {
		return []string{Loss, Gain}
	}
	return []string{s.Side}
}

// Request returns the part of the settings that decides how the files are read.
func (s Settings) Request() market.Request {
	needs := s.Portfolio.Needs()
	request := market.Request{
		Input: s.Input, From: s.From, To: s.To,
		Changes: s.Returns == portfolio.Change, Log: s.Returns == portfolio.Log,
		Assets: s.Portfolio.Assets(), Factors: needs.Factors, NeededBy: needs.NeededBy, NeedsPrices: s.Portfolio.Shares != nil || needs.Prices,
		Rates: needs.Rates, Currencies: needs.Currencies, Seed: s.Seed,
	}
	s.addNotHeld(&request)
	for _, m := range s.Models {
		if m.ReadsFile() {
			request.Extra = append(request.Extra, m.Reader().Columns(m.Options)...)
		}
	}
	slices.Sort(request.Extra)
	request.Extra = slices.Compact(request.Extra)
	return request
}

// DefaultModels returns those that run when none is asked for.
func DefaultModels() []Model {
	return list.Mapped(catalogue.Default, func(name string) Model { return Model{Name: name} })
}

// ScalingOf returns how a model is taken to the horizon. That is Auto only for a blend's own rule, and "" for a horizon of one row.
func (s Settings) ScalingOf(m Model) string {
	_, hasNoPaths := m.Entry().Method().(model.Quantile)
	switch {
	case s.Horizon == 1 || m.ReadsFile():
		return ""
	case s.Simulates() && !hasNoPaths:
		return Simulate
	case s.Scaling == Auto && !m.Blends():
		return SquareRoot
	}
	return s.Scaling
}

// HistoricalSimulation returns the name of that model.
func HistoricalSimulation() string {
	return model.Cell{Volatility: volatilities.Constant, Shock: shocks.Empirical}.Name()
}

// QuantileRule is that of the first model that is plain historical simulation. The decomposition and the stress tests follow it.
func (s Settings) QuantileRule() string {
	if i := slices.IndexFunc(s.Models, func(m Model) bool { return m.Name == HistoricalSimulation() }); i >= 0 {
		return s.Models[i].Options.Word(shocks.QuantileRule)
	}
	return shock.Lower
}

// Simulates reports whether the horizon is reached by paths, for every model that has any.
func (s Settings) Simulates() bool {
	return s.Horizon > 1 && (s.Scaling == Simulate || s.Scaling == Auto && s.Portfolio.Matures())
}

// Headline returns the place of the first blend among the models, which is recommended whatever the others do; −1 if there is none.
func (s Settings) Headline() int { return slices.IndexFunc(s.Models, Model.Blends) }

// Sign is −1 on the loss side and +1 on the gain side, so that sign × return is large on a bad day.
func Sign(side string) float64 {
	if side == Gain {
		return 1
	}
	return -1
}

// TestOptions returns the choices that all backtests share.
func (s Settings) TestOptions() backtest.Options {
	return backtest.Options{Size: s.TestSize, Seed: uint64(s.Seed)}
}
