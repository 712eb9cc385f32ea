package sheet

import (
	"math"
	"time"
)

// A Day counts the days since 1970-01-01.
type Day int32

// Days that stand for a cell without a date.
const (
	NoDay  Day = math.MinInt32 + iota // the cell does not look like a date
	BadDay                            // it does, but no such day exists
)

const secondsPerDay, halfHour = 86400, 1800

// The years that a date may have.
const firstYear, lastYear = 1600, 2400

// Date returns the Day of a calendar date, or BadDay.
func Date(year, month, day int) Day {
	if year < firstYear || year > lastYear || month < 1 || month > 12 || day < 1 || day > 31 {
		return BadDay
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if day > 28 && t.Day() != day {
		return BadDay
	}
	return Day(t.Unix() / secondsPerDay)
}

// Valid reports whether d is a real day.
func (d Day) Valid() bool { return d > BadDay }

// Weekday counts from 1970-01-01, which was a Thursday.
func (d Day) Weekday() time.Weekday { return time.Weekday((d%7 + 7 + Day(time.Thursday)) % 7) }

// Weekend reports whether d is a Saturday or a Sunday.
func (d Day) Weekend() bool { return d.Weekday() == time.Saturday || d.Weekday() == time.Sunday }

// Time returns the day's start in UTC.
func (d Day) Time() time.Time { return time.Unix(int64(d)*secondsPerDay, 0).UTC() }

// String returns the ISO date.
func (d Day) String() string { return d.Time().Format(time.DateOnly) }

// stampAt returns the moment that lies a number of seconds after 1970 began.
func stampAt(seconds float64) (stamp, bool) {
	if !(math.Abs(seconds) < 1e10) {
		return stamp{}, false
	}
	t := time.Unix(int64(math.Round(seconds)), 0).UTC()
	year, month, day := t.Date()
	hour, minute, second := t.Clock()
	return stamp{int16(year), int16(month), int16(day), fixed, int32(hour*3600 + minute*60 + second)}, true
}
