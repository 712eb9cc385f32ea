package settings

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"time"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/base/strict"
	"varlab/internal/book/portfolio"
)

// Limits on the settings that drive cost. Those of a model's options are in its definition.
const (
	maxModels       = 200
	maxAlternatives = 20
	maxHorizon      = 250
	maxPeriods      = 50
	maxDays         = 1_000_000
	maxLosses       = 20
	maxLoss         = 1e18
	maxShock        = 1e15
)

// Validate checks all that can be checked without the data.
func (s Settings) Validate() error {
	return cmp.Or(
		s.Input.Validate(),
		validPeriod("", s.From, s.To),
		strict.OneOf("returns", s.Returns, portfolio.Simple, portfolio.Log, portfolio.Change),
		s.Portfolio.Validate(),
		strict.Levels(s.Levels),
		strict.Between("warmUp", s.WarmUp, 0, maxDays),
		strict.Between("refit", s.Refit, 1, maxDays),
		strict.Between("horizon", s.Horizon, 1, maxHorizon),
		strict.OneOf("scaling", s.Scaling, Auto, SquareRoot, Drift, Simulate, Actual),
		strict.OneOf("side", s.Side, Loss, Gain, Both),
		strict.Between("testSize", s.TestSize, 0.001, 0.25),
		strict.Between("interval", *cmp.Or(s.Interval, new(0.9)), 0.5, 0.99),
		strict.OneOf("regime", s.Regime, "all", "normal", "extreme"),
		validPeriods("periods", s.Periods),
		validPeriods("stress.episodes", s.Stress.Episodes),
		strict.Counted("lossAbove", len(s.LossAbove), 0, maxLosses),
		validEach(s.LossAbove, func(loss float64) error { return strict.Between("lossAbove", loss, -maxLoss, maxLoss) }),
		s.validateOthers(),
		s.Limit.validate(),
		validShocks(s.Stress.Shocks),
		validPeriod("stress.", s.Stress.From, s.Stress.To),
		s.validateModels(),
	)
}

// validEach returns the first error among some values.
func validEach[T any](values []T, validate func(T) error) error {
	return cmp.Or(list.Mapped(values, validate)...)
}

func validPeriods(key string, periods []Period) error {
	err := validEach(periods, func(period Period) error { return validPeriod(key+".", period.From, period.To) })
	return cmp.Or(err, strict.Counted(key, len(periods), 0, maxPeriods))
}

func validShocks(shocks map[string]float64) error {
	for _, name := range slices.Sorted(maps.Keys(shocks)) {
		if !(math.Abs(shocks[name]) <= maxShock) {
			return strict.Invalid("stress.shocks", shocks[name], "a move such as -0.1 for a fall of 10%")
		}
	}
	return nil
}

func (s Settings) validateModels() error {
	if s.Models == nil {
		return nil
	}
	return cmp.Or(strict.Counted("models", len(s.Models), 1, maxModels), validEach(s.Models, Model.validate))
}

func (s Settings) validateOthers() error {
	err := validEach(s.others(), func(other Others) error { return other.Blame(other.Validate()) })
	return cmp.Or(strict.Counted("alternatives", len(s.Alternatives), 0, maxAlternatives), err)
}

func validPeriod(prefix, from, to string) error {
	for _, end := range [][2]string{{"from", from}, {"to", to}} {
		if _, err := time.Parse(time.DateOnly, end[1]); err != nil && end[1] != "" {
			return strict.Invalid(prefix+end[0], end[1], "an ISO date such as 2008-09-15")
		}
	}
	if to != "" && from > to {
		return notice.Problemf("settings", "The first date, %s, is after the last, %s. Swap them.", from, to).At(prefix + "from")
	}
	return nil
}

// Parse reads and validates settings. The levels, window and models have no defaults yet, as those depend on the data.
func Parse(text []byte) (Settings, error) {
	settings := Settings{
		Version: Version, Returns: portfolio.Simple, Refit: 1, Horizon: 1, Scaling: Auto,
		Side: Loss, Seed: 1, TestSize: 0.05, Regime: "all",
	}
	if err := strict.Decode(text, Version, &settings); err != nil {
		return settings, err
	}
	return settings, settings.Validate()
}
