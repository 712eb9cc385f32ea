package settings

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"time"

	"varlab/internal/base/notice"
	"varlab/internal/base/strict"
	"varlab/internal/book/portfolio"
)

// Limits on the settings that drive cost. Those of a model's options are in its definition.
const (
	maxModels  = 200
	maxHorizon = 250
	maxPeriods = 50
	maxDays    = 1_000_000
	maxShock   = 1e15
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
		strict.OneOf("scaling", s.Scaling, Auto, SquareRoot, Drift, Simulate),
		strict.OneOf("side", s.Side, Loss, Gain, Both),
		strict.Between("testSize", s.TestSize, 0.001, 0.25),
		strict.Between("interval", *cmp.Or(s.Interval, new(0.9)), 0.5, 0.99),
		strict.OneOf("regime", s.Regime, "all", "normal", "extreme"),
		validPeriods("periods", s.Periods),
		validPeriods("stress.episodes", s.Stress.Episodes),
		s.validateBeside(),
		s.validateStress(),
		s.validateModels(),
	)
}

func validPeriods(key string, periods []Period) error {
	for _, period := range periods {
		if err := validPeriod(key+".", period.From, period.To); err != nil {
			return err
		}
	}
	return strict.Counted(key, len(periods), 0, maxPeriods)
}

func (s Settings) validateStress() error {
	for _, name := range slices.Sorted(maps.Keys(s.Stress.Shocks)) {
		if !(math.Abs(s.Stress.Shocks[name]) <= maxShock) {
			return strict.Invalid("stress.shocks", s.Stress.Shocks[name], "a move such as -0.1 for a fall of 10%")
		}
	}
	return validPeriod("stress.", s.Stress.From, s.Stress.To)
}

func (s Settings) validateModels() error {
	if s.Models == nil {
		return nil
	}
	if err := strict.Counted("models", len(s.Models), 1, maxModels); err != nil {
		return err
	}
	for _, model := range s.Models {
		if err := model.validate(); err != nil {
			return err
		}
	}
	return nil
}

func validPeriod(prefix, from, to string) error {
	if err := cmp.Or(validDate(prefix+"from", from), validDate(prefix+"to", to)); err != nil {
		return err
	}
	if to != "" && from > to {
		return notice.Problemf("settings", "The first date, %s, is after the last, %s. Swap them.", from, to).At(prefix + "from")
	}
	return nil
}

func validDate(path, date string) error {
	if _, err := time.Parse(time.DateOnly, date); err != nil && date != "" {
		return strict.Invalid(path, date, "an ISO date such as 2008-09-15")
	}
	return nil
}

// Parse reads and validates settings.
func Parse(text []byte) (Settings, error) {
	settings := defaults()
	if err := strict.Decode(text, Version, &settings); err != nil {
		return settings, err
	}
	return settings, settings.Validate()
}
