package source

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

// A column is judged by a glance at some of its cells, before it is read in earnest.
const (
	leadingRows = 500 // for how its cells are written
	recentRows  = 260 // for how it moves: a year of days
)

// BehaviourOf measures the latest rows of a column.
func (s *File) BehaviourOf(c *Column) *behaviour.Series {
	if c.recent != nil {
		return c.recent
	}
	rows := s.LongestGroup(c).Rows
	c.recent = behaviour.Of(s.ValuesAt(c, rows[max(0, len(rows)-recentRows):]))
	// A share that was delisted, or a rate at its floor, stands still only at the end.
	if pattern := c.recent.Pattern; len(rows) > recentRows && (pattern == behaviour.Constant || pattern == behaviour.Payments) {
		c.recent.Pattern = behaviour.Of(s.ValuesAt(c, rows)).Pattern
	}
	const daysAQuarter = 89
	// A year's move of a price is as large as a day's of a volume.
	if c.recent.Pattern == behaviour.Jumpy && s.LongestGroup(c).DaysARow() >= daysAQuarter {
		c.recent.Pattern = behaviour.Level
	}
	return c.recent
}

// LongestGroup returns the ticker that has most rows.
func (s *File) LongestGroup(c *Column) *Group {
	groups, _ := s.GroupsOf(c)
	if len(groups) == 0 {
		return &Group{}
	}
	return slices.MaxFunc(groups, func(a, b *Group) int { return len(a.Rows) - len(b.Rows) })
}

func (s *File) PatternOf(c *Column) behaviour.Pattern { return s.BehaviourOf(c).Pattern }

// HistoryOf measures all rows of a column, one ticker after another with a gap between.
func (s *File) HistoryOf(c *Column) *behaviour.Series {
	if c.whole == nil {
		var rows []int32
		groups, _ := s.GroupsOf(c)
		for i, g := range groups {
			if i > 0 {
				rows = append(rows, noRow)
			}
			rows = append(rows, g.Rows...)
		}
		c.whole = behaviour.Of(s.ValuesAt(c, rows))
	}
	return c.whole
}

const noRow = -1

// ValuesAt reads some rows of a column without settling the file's decimal mark.
func (s *File) ValuesAt(c *Column, rows []int32) []float64 {
	if c.mark == 0 {
		trial := *s
		trial.DecimalMark = s.likelyMark
		mark, _ := trial.decimalMark(c, leadingRows)
		c.mark, s.likelyMark = cmp.Or(mark, '.'), trial.DecimalMark
	}
	values := make([]float64, len(rows))
	for i, row := range rows {
		if values[i] = math.NaN(); row == noRow {
			continue
		}
		if n, ok := s.Table.Number(s.Table.First+int(row), c.Index, c.mark); ok && math.Abs(n.Value) <= LargestValue && !c.IsMissingCode(n.Value) {
			values[i] = n.Value
		}
	}
	return values
}

func (s *File) HasNegatives(c *Column) bool { return s.BehaviourOf(c).Negatives > 0 }

func (s *File) IsWhole(c *Column) bool {
	for row := range min(s.Rows(), leadingRows) {
		if strings.ContainsAny(strings.TrimSuffix(s.Cell(row, c), ".0"), ".,") {
			return false
		}
	}
	return true
}

// isCounter reports whether a column numbers the rows.
func (s *File) isCounter(c *Column) bool {
	const fewestRows = 20 // that prove a count from anywhere; a few prices may step by one
	named := c.Role == heading.Counter || c.Role.IsCalendar()
	if c.Type != sheet.Numbers || len(s.Columns) == 1 || c.Index > 1 && !named {
		return false
	}
	from, counts := s.Table.Counts(c.Index)
	leads := c.Index == 0 && (c.Label == "" || s.Rows() > fewestRows)
	return counts && (named || c.Role == heading.Unknown && (from <= 1 || leads))
}

// AllValues returns all the values of a column that the result can do without, so a cell that is no number is simply missing.
func (s *File) AllValues(c *Column) []float64 {
	if c.allValues == nil {
		rows := make([]int32, s.Rows())
		for row := range rows {
			rows[row] = int32(row)
		}
		c.allValues = s.ValuesAt(c, rows)
	}
	return c.allValues
}
