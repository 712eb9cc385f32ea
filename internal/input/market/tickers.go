package market

import (
	"cmp"
	"slices"
	"strings"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

const maxSeries = 2000

func tooManySeries() *notice.Problem {
	return notice.Problemf("limit", "The data is over the limit of 2,000 series. Keep only the series you need.")
}

// A group is the rows of one ticker, or all rows, in order of time.
type group struct {
	ticker   string
	rows     []int32
	undated  []int32      // rows whose date cannot be read
	dates    *sheet.Dates // nil if the file has none
	shuffled int          // a row that is out of order, or 0
}

// findTicker picks the column that names the security of each row. Any text will
// do if it tells apart rows with the same date.
func (s *source) findTicker() *notice.Problem {
	if name := s.input.TickerColumn; name != nil {
		var problem *notice.Problem
		s.ticker, problem = s.namedBy("tickerColumn", *name)
		s.long = s.ticker != nil && s.varies(s.ticker)
		return problem
	}
	const mostTried = 8
	candidates := where(s.columns, func(c *column) bool {
		return c.typ == sheet.Text && !c.Role.IsClose() && !c.isDatePart || c.typ == sheet.Numbers && s.mayBeCode(c)
	})
	rank := func(c *column) int { return slices.Index([]heading.Role{heading.Title, heading.Symbol}, c.Role) }
	slices.SortStableFunc(candidates, func(a, b *column) int { return rank(b) - rank(a) })
	candidates = candidates[:min(len(candidates), mostTried)]

	if len(candidates) == 0 {
		return nil
	}
	repeats := s.repeats(nil)
	for _, c := range candidates {
		if s.tellsApart(c, repeats) {
			s.ticker, s.long = c, true
			return nil
		}
	}
	for _, c := range candidates {
		if c.Role.IsTicker() && c.typ == sheet.Text && !s.varies(c) || c.Role == heading.Symbol && !s.varies(c) {
			s.ticker = c
			break
		}
	}
	return nil
}

// mayBeCode reports whether a column of numbers may name securities: by its header, or
// by codes too long to be an hour or a flag, of which the first comes again.
func (s *source) mayBeCode(c *column) bool {
	const shortestCode = 4
	if c.Role == heading.Symbol || c.Phrase == "id" {
		return !s.isCounter(c)
	}
	first := s.cell(0, c)
	if c.Role != heading.Unknown || c.notation != sheet.NotDates || c.isDatePart || s.dates == nil || !isDigits(first) || !s.isWhole(c) {
		return false
	}
	for row := 1; row < min(s.rows(), maxSeries+1); row++ {
		if s.cell(row, c) == first {
			return (row == 1 || len(first) >= shortestCode) && s.varies(c)
		}
	}
	return false
}

// tellsApart reports whether a column explains most of the rows that repeat a date.
// Without dates it must be headed as a ticker, and its values recur.
func (s *source) tellsApart(c *column, repeats int) bool {
	if s.dates == nil {
		return c.Role.IsTicker() && s.varies(c) && s.repeats(c)*2 >= s.rows()
	}
	many := repeats*4 >= s.rows() || repeats > 0 && c.Role.IsTicker()
	return many && s.repeats(c)*3 <= repeats && s.persists(c)
}

func (s *source) varies(c *column) bool {
	for row := range s.rows() {
		if cell := s.cell(row, c); cell != "" && cell != s.cell(0, c) {
			return true
		}
	}
	return false
}

// persists reports whether the values of a column recur, as tickers do and trade numbers do not.
func (s *source) persists(c *column) bool {
	_, tickers := s.tickersOf(c)
	return len(tickers)*2 <= s.rows()
}

// tickersOf numbers the values of a column in order of appearance. An empty
// cell continues the one above.
func (s *source) tickersOf(c *column) (ids []int32, tickers []string) {
	ids = make([]int32, s.rows())
	if c == nil {
		return ids, []string{""}
	}
	known, current, id := map[string]int32{}, "", int32(0)
	for row := range ids {
		if cell := s.cell(row, c); row == 0 || cell != "" && cell != current {
			var ok bool
			if id, ok = known[cell]; !ok {
				id = int32(len(tickers))
				known[cell], tickers = id, append(tickers, cell)
			}
			current = cell
		}
		ids[row] = id
	}
	return ids, tickers
}

// repeats counts the rows with the same date, time and value of c as another.
func (s *source) repeats(c *column) int {
	ids, _ := s.tickersOf(c)
	keys := make([]uint64, 0, len(ids))
	for row, id := range ids {
		key := uint64(id) << 40
		if s.dates != nil {
			dates := s.dates[0].dates
			if !dates.Days[row].Valid() {
				continue
			}
			key |= uint64(dates.Days[row]+1<<20)<<17 | uint64(dates.Seconds[row])
		}
		keys = append(keys, key)
	}
	slices.Sort(keys)
	return len(keys) - len(slices.Compact(keys))
}

// groupsOf returns the groups into which the values of a column fall.
func (s *source) groupsOf(c *column) ([]*group, *notice.Problem) {
	holder := cmp.Or(s.datesOf(c), s.columns[0])
	if holder.groups != nil {
		return holder.groups, nil
	}
	ids, tickers := s.tickersOf(s.ticker)
	if len(tickers) > maxSeries {
		return nil, tooManySeries()
	}
	for _, ticker := range tickers {
		ticker = strings.Clone(sheet.Shorten(strings.TrimPrefix(ticker, "'")))
		holder.groups = append(holder.groups, &group{ticker: ticker, dates: holder.dates})
	}
	for row, id := range ids {
		if g := holder.groups[id]; g.dates == nil || g.dates.Days[row].Valid() {
			g.rows = append(g.rows, int32(row))
		} else {
			g.undated = append(g.undated, int32(row))
		}
	}
	for _, g := range holder.groups {
		if g.dates != nil {
			g.sort()
		} else if s.input.NewestFirst {
			slices.Reverse(g.rows)
		}
	}
	return holder.groups, nil
}

func (g *group) sort() {
	days, seconds := g.dates.Days, g.dates.Seconds
	direction := 0
	for i := 1; i < len(g.rows) && g.shuffled == 0; i++ {
		step := cmp.Compare(days[g.rows[i]], days[g.rows[i-1]])
		if step*direction < 0 {
			g.shuffled = int(g.rows[i])
		}
		direction = cmp.Or(direction, step)
	}
	slices.SortFunc(g.rows, func(a, b int32) int {
		if days[a] != days[b] {
			return int(days[a] - days[b])
		}
		return int(cmp.Or(seconds[a]-seconds[b], a-b))
	})
}

// day returns the day of the i-th row, or i itself without dates.
func (g *group) day(i int) sheet.Day {
	if g.dates == nil {
		return sheet.Day(i)
	}
	return g.dates.Days[g.rows[i]]
}

// daysARow returns the mean number of calendar days from one row to the next, or 0 without dates.
func (g *group) daysARow() float64 {
	steps := len(g.rows) - 1
	if g.dates == nil || steps < 1 {
		return 0
	}
	return float64(g.day(steps)-g.day(0)) / float64(steps)
}
