package strict

import (
	"fmt"
	"slices"
	"strings"

	"varlab/internal/base/notice"
)

// OneOf checks a word.
func OneOf(path, value string, allowed ...string) error {
	if slices.Contains(allowed, value) {
		return nil
	}
	return Invalid(path, value, `"`+strings.Join(allowed, `" or "`)+`"`)
}

// Between checks a number.
func Between[T int | float64](path string, value, low, high T) error {
	if value >= low && value <= high {
		return nil
	}
	return Invalid(path, value, fmt.Sprintf("a number from %v to %v", low, high))
}

// Counted checks the length of a list.
func Counted(path string, count, least, most int) error {
	if count >= least && count <= most {
		return nil
	}
	return notice.Problemf("settings", "The setting %s has %d entries; the limit is %d to %d.", path, count, least, most).At(path)
}

// Limits on the confidence levels.
const (
	maxLevels = 20
	maxLevel  = 0.999999
)

// Levels checks the key "levels", which may be absent.
func Levels(levels []float64) error {
	if err := Counted("levels", len(levels), 1, maxLevels); err != nil && levels != nil {
		return err
	}
	for i, level := range levels {
		want := fmt.Sprintf("confidence levels above 0.5 and at most %g, such as 0.99", maxLevel)
		switch {
		case level > 0 && level < 0.5:
			return Invalid("levels", level, fmt.Sprintf("%s. For a tail of %g the level is %.10g", want, level, 1-level))
		case !(level > 0.5 && level <= maxLevel):
			return Invalid("levels", level, want)
		case slices.Contains(levels[:i], level):
			return notice.Problemf("settings", "The level %g is there twice. Give each level once.", level).At("levels")
		}
	}
	return nil
}
