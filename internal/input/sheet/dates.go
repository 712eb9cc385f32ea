package sheet

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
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
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if year < firstYear || year > lastYear || month < 1 || month > 12 || day < 1 || day > 28 && t.Day() != day {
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

// Orders lists the ways to order year, month and day.
var Orders = []string{"ymd", "dmy", "mdy"}

// Dates is a column read as dates, with an entry for each row from Table.First.
type Dates struct {
	Days    []Day
	Seconds []int32
	// Order is the order that was applied, or "" if every date shows its own.
	Order string
	// East is set when the times were taken for midnights east of Greenwich.
	East bool
}

// Dates reads a column written in the given notation. Unless order is given it
// is decided from the whole column, and asked for when two orders fit.
func (t *Table) Dates(col int, notation Notation, order string) (Dates, *notice.Problem) {
	stamps := make([]stamp, t.End-t.First)
	dates := Dates{Seconds: make([]int32, len(stamps))}
	for i := range stamps {
		if cell := t.Cell(t.First+i, col); i > 0 && cell == t.Cell(t.First+i-1, col) {
			stamps[i] = stamps[i-1]
		} else if st, ok := notation.scan(cell, t.epoch); ok {
			stamps[i] = st
		}
		dates.Seconds[i] = stamps[i].second
	}
	t.settleTaiwan(col, stamps)
	switch {
	case !slices.ContainsFunc(stamps, func(s stamp) bool { return s.form > fixed }):
		dates.Days = resolve(stamps, order)
	case order != "":
		dates.Days, dates.Order = resolve(stamps, order), order
	default:
		fits := fittingOrders(stamps)
		dates.Days, dates.Order = fits[0].days, fits[0].order
		if !slices.ContainsFunc(stamps, func(s stamp) bool { return s.form > named }) && dates.Order == "dmy" {
			dates.Order = ""
		}
		if len(fits) > 1 {
			return dates, t.askOrder(col, fits)
		}
	}
	dates.moveEast(t.Cell(t.First, col))
	return dates, nil
}

// moveEast recognises local midnights that are stamped in UTC. They fall late on Sunday to Thursday, and belong
// to the next day. London's do so only in summer. A stamp that names its offset from UTC has the local day already.
func (d *Dates) moveEast(sample string) {
	const earliest, quarterHour = 11 * 3600, 900 // midnight in New Zealand's summer; the step between zones
	const sundaysPerFriday = 10                  // since an exchange may open on the odd Saturday
	_, clock, _ := strings.Cut(sample, ":")
	if i := strings.IndexAny(clock, "+-"); i >= 0 && strings.Trim(clock[i+1:], "0:") != "" {
		return
	}
	var late [7]int
	for i, day := range d.Days {
		switch second := d.Seconds[i]; {
		case !day.Valid(), second == 0:
		case second < earliest, second%quarterHour != 0:
			return
		default:
			late[day.Weekday()]++
		}
	}
	d.East = late[time.Sunday] > sundaysPerFriday*late[time.Friday]
	for i, day := range d.Days {
		if d.East && day.Valid() && d.Seconds[i] > 0 {
			d.Days[i]++
		}
	}
}

// A fit is a column of dates as read in one order.
type fit struct {
	order string
	days  []Day
	bad   int     // dates that do not exist
	path  float64 // the days from each date to the next, added up
}

const (
	// rowsPerTypo: two orders fit alike if they differ by one impossible date in this many.
	rowsPerTypo = 100
	// An order is wrong if its path is over detour times as long as another order's.
	detour = 3
)

// fittingOrders returns the distinct readings with the fewest impossible dates.
func fittingOrders(stamps []stamp) (fits []fit) {
	for _, order := range []string{"dmy", "mdy", "ymd"} {
		f := fit{order: order, days: resolve(stamps, order)}
		last := NoDay
		for _, day := range f.days {
			if day == BadDay {
				f.bad++
			} else if day.Valid() {
				if last.Valid() {
					f.path += float64(max(day-last, last-day))
				}
				last = day
			}
		}
		if !slices.ContainsFunc(fits, func(g fit) bool { return slices.Equal(f.days, g.days) }) {
			fits = append(fits, f)
		}
	}
	// 21.01.19 fits with the year first or last, but the wrong reading leaps a year each day.
	if n := len(fits) - 1; fits[n].order == "ymd" && n > 0 {
		other := slices.MinFunc(fits[:n], func(f, g fit) int { return f.bad - g.bad })
		if alike := max(fits[n].bad-other.bad, other.bad-fits[n].bad)*rowsPerTypo <= len(stamps); alike && fits[n].path > detour*other.path {
			fits = fits[:n]
		} else if alike && other.path > detour*fits[n].path {
			fits = fits[n:]
		}
	}
	fewest := slices.MinFunc(fits, func(f, g fit) int { return f.bad - g.bad }).bad
	return slices.DeleteFunc(fits, func(f fit) bool { return f.bad > fewest })
}

// OrderLabel names an order in words.
func OrderLabel(order string) string {
	return map[string]string{"ymd": "Year first", "dmy": "Day first", "mdy": "Month first"}[order]
}

func (t *Table) askOrder(col int, fits []fit) *notice.Problem {
	i := slices.IndexFunc(between(0, t.End-t.First), func(i int) bool { return fits[0].days[i] != fits[1].days[i] })
	cell := t.Cell(t.First+i, col)
	choices := list.Mapped(fits, func(f fit) notice.Choice {
		label := OrderLabel(f.order)
		if f.days[i].Valid() {
			label += fmt.Sprintf(": %s is %s", cell, f.days[i])
		}
		return notice.Choice{Label: label, Value: f.order}
	})
	return notice.Problemf("date-order", "The dates are ambiguous: they fit more than one order of day, month and year, as %q in row %d does. Choose the order of the dates.",
		cell, t.Line(t.First+i)).At("input.dateOrder", choices...)
}

// resolve reads every stamp in one order.
func resolve(stamps []stamp, order string) []Day {
	var used [100]bool
	for _, s := range stamps {
		if year, _, _ := s.split(order); s.form > fixed && year < 100 {
			used[year] = true
		}
	}
	latest := latestYear(&used)
	days := make([]Day, len(stamps))
	for i, s := range stamps {
		year, month, day := s.split(order)
		if s.form > fixed && year < 100 {
			year = latest - (latest-year)%100
		}
		switch {
		case s.form == notDate:
			days[i] = NoDay
		case i > 0 && s.c == stamps[i-1].c && s.b == stamps[i-1].b && s.a == stamps[i-1].a && s.form == stamps[i-1].form:
			days[i] = days[i-1]
		default:
			days[i] = Date(year, month, day)
		}
	}
	return days
}

func (s stamp) split(order string) (year, month, day int) {
	a, b, c := int(s.a), int(s.b), int(s.c)
	switch {
	case s.form == fixed, order == "ymd" && s.form != yearLast:
		return a, b, c
	case order == "ymd":
		return c, 0, 0
	case order == "mdy" && s.form != named:
		return c, a, b
	}
	return c, b, a
}

// latestYear places two-digit years without looking at a clock: the data ends
// where the longest run of unused years begins, between 1950 and 2049.
func latestYear(used *[100]bool) int {
	latest, longest := 49, 0
	for year := range 100 {
		run := 0
		for used[year] && !used[(year+run+1)%100] {
			run++
		}
		if run > longest {
			latest, longest = year, run
		}
	}
	return 1950 + (latest+50)%100
}
