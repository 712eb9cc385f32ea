package study

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"varlab/internal/notice"
	"varlab/internal/portfolio"
)

// Limits on the settings that drive cost. Those of a model's options are in its definition.
const (
	maxModels  = 100
	maxLevels  = 20
	maxHorizon = 250
	maxPeriods = 50
	maxDays    = 1_000_000
	maxLevel   = 0.999999
	maxShock   = 1e15
)

// Validate checks all that can be checked without the data.
func (s Settings) Validate() error {
	return cmp.Or(
		s.Input.Validate(),
		validPeriod("", s.From, s.To),
		oneOf("returns", s.Returns, portfolio.Simple, portfolio.Log, portfolio.Change),
		s.Portfolio.Validate(),
		s.validateLevels(),
		between("window", *cmp.Or(s.Window, new(2)), 2, maxDays),
		between("refit", s.Refit, 1, maxDays),
		between("horizon", s.Horizon, 1, maxHorizon),
		oneOf("scaling", s.Scaling, SquareRoot, Drift, Simulate),
		oneOf("side", s.Side, Loss, Gain, Both),
		between("testSize", s.TestSize, 0.001, 0.25),
		between("interval", *cmp.Or(s.Interval, new(0.9)), 0.5, 0.99),
		oneOf("regime", s.Regime, "all", "normal", "extreme"),
		s.validatePeriods(),
		s.validateStress(),
		s.validateModels(),
	)
}

func (s Settings) validateLevels() error {
	if s.Levels != nil {
		if err := counted("levels", len(s.Levels), 1, maxLevels); err != nil {
			return err
		}
	}
	for i, level := range s.Levels {
		want := fmt.Sprintf("confidence levels above 0.5 and at most %g, such as 0.99", maxLevel)
		switch {
		case level > 0 && level < 0.5:
			return invalid("levels", level, fmt.Sprintf("%s. For a tail of %g the level is %.10g", want, level, 1-level))
		case !(level > 0.5 && level <= maxLevel):
			return invalid("levels", level, want)
		case slices.Contains(s.Levels[:i], level):
			return notice.Problemf("settings", "The setting levels has %g twice. Give each level once.", level).At("levels")
		}
	}
	return nil
}

func (s Settings) validatePeriods() error {
	for _, period := range s.Periods {
		if err := validPeriod("periods.", period.From, period.To); err != nil {
			return err
		}
	}
	return counted("periods", len(s.Periods), 0, maxPeriods)
}

func (s Settings) validateStress() error {
	for _, name := range slices.Sorted(maps.Keys(s.Stress.Shocks)) {
		if !(math.Abs(s.Stress.Shocks[name]) <= maxShock) {
			return invalid("stress.shocks", s.Stress.Shocks[name], "a move such as -0.1 for a fall of 10%")
		}
	}
	return validPeriod("stress.", s.Stress.From, s.Stress.To)
}

func (s Settings) validateModels() error {
	if s.Models == nil {
		return nil
	}
	if err := counted("models", len(s.Models), 1, maxModels); err != nil {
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
		return notice.Problemf("settings", "The setting %sfrom (%s) is after %sto (%s). Swap them.", prefix, from, prefix, to).At(prefix + "from")
	}
	return nil
}

func validDate(path, date string) error {
	if _, err := time.Parse(time.DateOnly, date); err != nil && date != "" {
		return invalid(path, date, "an ISO date such as 2008-09-15")
	}
	return nil
}

func oneOf(path, value string, allowed ...string) error {
	if slices.Contains(allowed, value) {
		return nil
	}
	return invalid(path, value, `"`+strings.Join(allowed, `" or "`)+`"`)
}

func between[T int | float64](path string, value, low, high T) error {
	if value >= low && value <= high {
		return nil
	}
	return invalid(path, value, fmt.Sprintf("a number from %v to %v", low, high))
}

func counted(path string, count, least, most int) error {
	if count >= least && count <= most {
		return nil
	}
	return notice.Problemf("settings", "The setting %s has %d entries; the limit is %d to %d.", path, count, least, most).At(path)
}
