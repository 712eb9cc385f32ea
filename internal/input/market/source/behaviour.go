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

// Columns are compared on a sample of their rows. Only the chosen ones are then read in full.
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
	// In quarterly or yearly data, a price may move as much from row to row as a volume does in daily data.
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

// ValuesAt reads some rows of a column, with NaN for a cell that is no number. It guesses the decimal mark, and never
// asks about it.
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
	const fewestRows = 20 // with fewer, prices could rise by exactly 1 a row by chance
	named := c.Role == heading.Counter || c.Role.IsCalendar()
	if c.Type != sheet.Numbers || len(s.Columns) == 1 || c.Index > 1 && !named {
		return false
	}
	from, counts := s.Table.Counts(c.Index)
	leads := c.Index == 0 && (c.Label == "" || s.Rows() > fewestRows)
	return counts && (named || c.Role == heading.Unknown && (from <= 1 || leads))
}

// AllValues is ValuesAt for every row. It suits a column that is optional, such as a high or a low.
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
