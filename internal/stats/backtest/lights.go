package backtest

import "math"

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

// Shares returns the share of the counts in each zone, leaving out NaN.
func (l Lights) Shares(counts []float64) map[Zone]float64 {
	shares, total := map[Zone]float64{}, 0.0
	for _, count := range counts {
		if !math.IsNaN(count) {
			shares[l.Zone(int(count))]++
			total++
		}
	}
	for zone := range shares {
		shares[zone] /= total
	}
	return shares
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
	for t := range min(len(counts), BaselDays-1) {
		counts[t] = math.NaN()
	}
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
