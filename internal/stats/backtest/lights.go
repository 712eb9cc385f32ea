package backtest

import (
	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
)

// A Zone is a colour of the Basel traffic light. It is empty, and null in JSON,
// when the days allow no verdict.
type Zone string

// The zones.
const (
	Green  Zone = "green"
	Yellow Zone = "yellow"
	Red    Zone = "red"
)

// MarshalJSON implements json.Marshaler.
func (z Zone) MarshalJSON() ([]byte, error) {
	if z == "" {
		return []byte("null"), nil
	}
	return []byte(`"` + z + `"`), nil
}

// Lights are the counts of violations at which the yellow and red zones begin.
type Lights struct{ Yellow, Red int }

// LightsFor returns the first counts whose binomial distribution function
// reaches 95% and 99.99%. In a handful of days that would be a count of zero,
// which is always green.
func LightsFor(days int, level float64) Lights {
	law := binomial{days, 1 - level}
	return Lights{max(1, law.quantile(0.95)), max(1, law.quantile(0.9999))}
}

// Zone returns the colour of a count.
func (l Lights) Zone(violations int) Zone {
	switch {
	case violations >= l.Red:
		return Red
	case violations >= l.Yellow:
		return Yellow
	}
	return Green
}

// Share returns the share of the days of RollingViolations that lie in a zone. There must be BaselDays or more.
func (l Lights) Share(zone Zone, counts []float64) float64 {
	inZone := func(count float64) bool { return l.Zone(int(count)) == zone }
	return float64(floats.Count(inZone, counts[BaselDays-1:])) / float64(len(counts[BaselDays-1:]))
}

// The length of the supervisor's backtest, and the level of its VaR.
const (
	BaselDays  = 250
	BaselLevel = 0.99
)

// RollingViolations returns, for each day, the violations in the BaselDays that
// end with it; NaN until there are that many.
func RollingViolations(s Series) []float64 {
	counts := trailingViolations(s)
	copy(counts, list.NaNs(BaselDays-1))
	return counts
}

// trailingViolations counts over the BaselDays that end with each day, or as
// many as there are.
func trailingViolations(s Series) []float64 {
	counts := s.violationsSoFar()
	for t := len(counts) - 1; t >= BaselDays; t-- {
		counts[t] -= counts[t-BaselDays]
	}
	return counts
}
