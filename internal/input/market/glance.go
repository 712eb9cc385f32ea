package market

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

// behaviourOf measures the latest rows of a column.
func (s *source) behaviourOf(c *column) *behaviour.Series {
	if c.recent != nil {
		return c.recent
	}
	rows := s.longestGroup(c).rows
	c.recent = behaviour.Of(s.glanceAt(c, rows[max(0, len(rows)-recentRows):]))
	// A share that was delisted, or a rate at its floor, stands still only at the end.
	if shape := c.recent.Shape; len(rows) > recentRows && (shape == behaviour.Constant || shape == behaviour.Payments) {
		c.recent.Shape = behaviour.Of(s.glanceAt(c, rows)).Shape
	}
	// A year's move of a price is as large as a day's of a volume.
	if c.recent.Shape == behaviour.Jumpy && s.longestGroup(c).daysARow() >= float64(periods[Quarter].shortest) {
		c.recent.Shape = behaviour.Level
	}
	return c.recent
}

// longestGroup returns the ticker that has most rows.
func (s *source) longestGroup(c *column) *group {
	groups, _ := s.groupsOf(c)
	if len(groups) == 0 {
		return &group{}
	}
	return slices.MaxFunc(groups, func(a, b *group) int { return len(a.rows) - len(b.rows) })
}

func (s *source) shapeOf(c *column) behaviour.Shape { return s.behaviourOf(c).Shape }

// historyOf measures all rows of a column, one ticker after another with a gap between.
func (s *source) historyOf(c *column) *behaviour.Series {
	if c.whole == nil {
		var rows []int32
		groups, _ := s.groupsOf(c)
		for i, g := range groups {
			if i > 0 {
				rows = append(rows, noRow)
			}
			rows = append(rows, g.rows...)
		}
		c.whole = behaviour.Of(s.glanceAt(c, rows))
	}
	return c.whole
}

const noRow = -1

// glanceAt reads some rows of a column without settling the file's decimal mark.
func (s *source) glanceAt(c *column, rows []int32) []float64 {
	if c.mark == 0 {
		trial := *s
		trial.mark = s.likelyMark
		mark, _ := trial.decimalMark(c, leadingRows)
		c.mark, s.likelyMark = cmp.Or(mark, '.'), trial.mark
	}
	values := make([]float64, len(rows))
	for i, row := range rows {
		if values[i] = math.NaN(); row == noRow {
			continue
		}
		if n, ok := s.table.Number(s.table.First+int(row), c.index, c.mark); ok && math.Abs(n.Value) <= largestValue && !c.isMissingCode(n.Value) {
			values[i] = n.Value
		}
	}
	return values
}

func (s *source) hasNegatives(c *column) bool { return s.behaviourOf(c).Negatives > 0 }

func (s *source) isWhole(c *column) bool {
	for row := range min(s.rows(), leadingRows) {
		if strings.ContainsAny(strings.TrimSuffix(s.cell(row, c), ".0"), ".,") {
			return false
		}
	}
	return true
}

// isCounter reports whether a column numbers the rows.
func (s *source) isCounter(c *column) bool {
	const fewestRows = 20 // that prove a count from anywhere; a few prices may step by one
	named := c.Role == heading.Counter || c.Role.IsCalendar()
	if c.typ != sheet.Numbers || len(s.columns) == 1 || c.index > 1 && !named {
		return false
	}
	from, counts := s.table.Counts(c.index)
	leads := c.index == 0 && (c.label == "" || s.rows() > fewestRows)
	return counts && (named || c.Role == heading.Unknown && (from <= 1 || leads))
}
