package market

import (
	"slices"

	"varlab/internal/base/notice"
	"varlab/internal/input/market/behaviour"
	"varlab/internal/input/market/heading"
	"varlab/internal/input/sheet"
)

// refuseTrades stops at a list of somebody's own trades, whose prices are those of many securities, or of a few odd days.
// Such a list has a quantity, and says in words or by its sign whether that was bought or sold.
func (s *source) refuseTrades() *notice.Problem {
	// An exchange lists every trade in one security, and those are prices within the day.
	const fewestTicksADay = 20
	quantities := where(s.columns, func(c *column) bool {
		return c.typ == sheet.Numbers && (heading.NamesQuantity(c.label) || c.Phrase == "amount")
	})
	hasCloses := slices.ContainsFunc(s.columns, func(c *column) bool { return c.Exact && (c.Role == heading.Close || c.Role == heading.Adjusted) })
	if len(quantities) == 0 || hasCloses || len(s.input.Columns) > 0 {
		return nil
	}
	sides := where(s.columns, func(c *column) bool { return c.typ == sheet.Text && s.holdsSides(c) })
	if len(sides) == 0 && hasRole(s.columns, heading.Price) {
		sides = where(quantities, func(c *column) bool { return s.shapeOf(c) == behaviour.Moves })
	}
	if len(sides) == 0 || s.dates != nil && s.longestGroup(quantities[0]).daysARow() < 1.0/fewestTicksADay {
		return nil
	}
	return notice.Problemf("trades", "This is a list of trades: its column %s says what was bought and sold. Risk is measured on a history of prices, with a row for each day. "+
		"Open the prices of what you hold, and enter the holdings.", sides[0].header)
}

// holdsSides reports whether a column says "buy" or "sell" on many rows. The others may be dividends or fees.
func (s *source) holdsSides(c *column) bool {
	const leastShare = 0.3
	cells := make([]string, min(s.rows(), leadingRows))
	for row := range cells {
		cells[row] = s.cell(row, c)
	}
	return behaviour.Share(cells, heading.NamesSide) >= leastShare
}
