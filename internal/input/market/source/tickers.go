package source

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

const MaxSeries = 2000

func TooManySeries() *notice.Problem {
	return notice.Problemf("limit", "The data is over the limit of 2,000 series. Keep only the series you need.")
}

// A Group is the rows of one ticker, or all rows, in order of time.
type Group struct {
	Ticker      string
	Rows        []int32
	Undated     []int32      // rows whose date cannot be read
	Dates       *sheet.Dates // nil if the file has none
	unsortedRow int          // a row that is out of order, or 0
}

// findTicker picks the column that names the security of each row. Any text will
// do if it tells apart rows with the same date.
func (s *File) findTicker() *notice.Problem {
	if name := s.Input.TickerColumn; name != nil {
		var problem *notice.Problem
		s.Ticker, problem = s.namedBy("tickerColumn", *name)
		s.IsLong = s.Ticker != nil && s.varies(s.Ticker)
		return problem
	}
	const mostTried = 8
	candidates := list.Where(s.Columns, func(c *Column) bool {
		return c.Type == sheet.Text && !c.Role.IsClose() && !c.IsDatePart || c.Type == sheet.Numbers && s.mayBeCode(c)
	})
	rank := func(c *Column) int { return slices.Index([]heading.Role{heading.Title, heading.Symbol}, c.Role) }
	sort.SliceStable(candidates, func(i, j int) bool { return rank(candidates[i]) > rank(candidates[j]) })
	if candidates = candidates[:min(len(candidates), mostTried)]; len(candidates) == 0 {
		return nil
	}
	repeats := s.repeats(nil)
	s.Ticker = First(candidates, func(c *Column) bool { return s.tellsApart(c, repeats) })
	if s.IsLong = s.Ticker != nil; !s.IsLong {
		s.Ticker = First(candidates, func(c *Column) bool {
			return (c.Role == heading.Symbol || c.Role.IsTicker() && c.Type == sheet.Text) && !s.varies(c)
		})
	}
	return nil
}

// mayBeCode reports whether a column of numbers may name securities. Either its header says so, or its first value
// comes again: on the next row, or later if it is too long to be an hour or a flag.
func (s *File) mayBeCode(c *Column) bool {
	const shortestCode = 4
	if c.Role == heading.Symbol || c.Phrase == "id" {
		return !s.isCounter(c)
	}
	first := s.Cell(0, c)
	if c.Role != heading.Unknown || c.notation != sheet.NotDates || c.IsDatePart || s.Dates == nil || !sheet.AllDigits(first) || !s.IsWhole(c) {
		return false
	}
	for row := 1; row < min(s.Rows(), MaxSeries+1); row++ {
		if s.Cell(row, c) == first {
			return (row == 1 || len(first) >= shortestCode) && s.varies(c)
		}
	}
	return false
}

// tellsApart reports whether a column explains most of the rows that repeat a date.
// Without dates it must be headed as a ticker, and its values recur.
func (s *File) tellsApart(c *Column, repeats int) bool {
	if s.Dates == nil {
		return c.Role.IsTicker() && s.varies(c) && s.repeats(c)*2 >= s.Rows()
	}
	if many := repeats*4 >= s.Rows() || repeats > 0 && c.Role.IsTicker(); !many || s.repeats(c)*3 > repeats {
		return false
	}
	_, tickers := s.tickersOf(c)
	return len(tickers)*2 <= s.Rows() // tickers recur, and the numbers of trades do not
}

func (s *File) varies(c *Column) bool {
	for row := range s.Rows() {
		if cell := s.Cell(row, c); cell != "" && cell != s.Cell(0, c) {
			return true
		}
	}
	return false
}

// tickersOf numbers the values of a column in order of appearance. An empty
// cell continues the one above.
func (s *File) tickersOf(c *Column) (ids []int32, tickers []string) {
	ids = make([]int32, s.Rows())
	if c == nil {
		return ids, []string{""}
	}
	known, current, id := map[string]int32{}, "", int32(0)
	for row := range ids {
		if cell := s.Cell(row, c); row == 0 || cell != "" && cell != current {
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
func (s *File) repeats(c *Column) int {
	ids, _ := s.tickersOf(c)
	keys := make([]uint64, 0, len(ids))
	for row, id := range ids {
		key := uint64(id) << 40
		if s.Dates != nil {
			dates := s.Dates[0].Dates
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

// GroupsOf returns the groups into which the values of a column fall.
func (s *File) GroupsOf(c *Column) []*Group {
	holder := cmp.Or(s.DatesOf(c), s.Columns[0])
	if holder.groups != nil {
		return holder.groups
	}
	ids, tickers := s.tickersOf(s.Ticker)
	for _, ticker := range tickers {
		ticker = strings.Clone(sheet.Shorten(strings.TrimPrefix(ticker, "'")))
		holder.groups = append(holder.groups, &Group{Ticker: ticker, Dates: holder.Dates})
	}
	for row, id := range ids {
		if g := holder.groups[id]; g.Dates == nil || g.Dates.Days[row].Valid() {
			g.Rows = append(g.Rows, int32(row))
		} else {
			g.Undated = append(g.Undated, int32(row))
		}
	}
	for _, g := range holder.groups {
		if g.Dates != nil {
			g.sort()
		} else if s.Input.NewestFirst {
			slices.Reverse(g.Rows)
		}
	}
	return holder.groups
}

func (g *Group) sort() {
	days, seconds := g.Dates.Days, g.Dates.Seconds
	direction := 0
	for i := 1; i < len(g.Rows) && g.unsortedRow == 0; i++ {
		step := cmp.Compare(days[g.Rows[i]], days[g.Rows[i-1]])
		if step*direction < 0 {
			g.unsortedRow = int(g.Rows[i])
		}
		direction = cmp.Or(direction, step)
	}
	slices.SortFunc(g.Rows, func(a, b int32) int {
		if days[a] != days[b] {
			return int(days[a] - days[b])
		}
		return int(cmp.Or(seconds[a]-seconds[b], a-b))
	})
}

// Day returns the day of the i-th row, or i itself without dates.
func (g *Group) Day(i int) sheet.Day {
	if g.Dates == nil {
		return sheet.Day(i)
	}
	return g.Dates.Days[g.Rows[i]]
}

// DaysARow returns the mean number of calendar days from one row to the next, or 0 without dates.
func (g *Group) DaysARow() float64 {
	steps := len(g.Rows) - 1
	if g.Dates == nil || steps < 1 {
		return 0
	}
	return float64(g.Day(steps)-g.Day(0)) / float64(steps)
}
