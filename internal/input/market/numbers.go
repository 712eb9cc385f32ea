package market

import (
	"fmt"
	"math"
	"strings"

	"varlab/internal/base/notice"
	"varlab/internal/input/sheet"
)

// readValues reads as numbers those of the columns that are not yet read.
func (s *source) readValues(columns ...*column) *notice.Problem {
	var unread []*column
	for _, c := range columns {
		if c.values != nil {
			continue
		}
		var problem *notice.Problem
		if c.mark, problem = s.decimalMark(c, s.rows()); problem != nil {
			return problem
		}
		c.values, unread = make([]float64, s.rows()), append(unread, c)
	}
	// A band of rows at a time, so that the text of a wide file stays in the cache.
	const band = 32
	for top := 0; top < s.rows(); top += band {
		for _, c := range unread {
			s.readRows(c, top, min(top+band, s.rows()))
		}
	}
	return nil
}

// readRows keeps a column in one unit: as in a spreadsheet, 0.012 among percentages is 1.2%.
func (s *source) readRows(c *column, from, to int) {
	for row := from; row < to; row++ {
		n, ok := s.table.Number(s.table.First+row, c.index, c.mark)
		switch {
		case !ok || n.Value > largestValue || n.Value < -largestValue:
			n = sheet.Number{Value: math.NaN()}
		case n.Percent && !c.percent:
			c.percent = true
			for above := range row {
				c.values[above] *= 100
			}
		case c.percent && !n.Percent:
			n.Value *= 100
		}
		c.values[row], c.currency = n.Value, c.currency || n.Currency
	}
}

// isMissingCode recognises the numbers that research data uses for a missing value.
func (c *column) isMissingCode(v float64) bool {
	if v > -66 {
		return false
	}
	crsp := (c.Phrase == "ret" || c.Phrase == "retx") && c.Exact
	return v == -99.99 || v == -999 || v == -999.99 || v == -9999 || crsp && (v == -66 || v == -77 || v == -88 || v == -99)
}

// largestValue keeps sums and squares of the values finite.
const largestValue = 1e100

// decimalMark takes the column's own evidence in so many rows, or else the whole file's.
func (s *source) decimalMark(c *column, rows int) (byte, *notice.Problem) {
	if s.input.Decimal != "" {
		s.mark = map[string]byte{"point": '.', "comma": ','}[s.input.Decimal]
		return s.mark, nil
	}
	top := *s.table
	top.End = min(top.End, top.First+rows)
	own := top.Evidence(c.index)
	if mark := own.Mark(); mark != 0 {
		s.mark = mark
		return mark, nil
	}
	if own.Doubtful == "" {
		return '.', nil
	}
	written, opposite := byte('.'), byte(',')
	if strings.Contains(own.Doubtful, ",") {
		written, opposite = opposite, written
	}
	if own.Grouped() {
		s.mark = opposite
	}
	if s.mark == 0 {
		s.mark = s.provenMark(&top)
	}
	if s.mark == 0 {
		s.mark, s.doubtful = s.customaryMark(written), own.Doubtful
	}
	if s.mark == 0 {
		return 0, notice.Problemf("decimal", "The numbers are ambiguous: %s in column %s may have a decimal mark or a thousands mark. Say which it is.",
			own.Doubtful, c.header).At("input.decimal", markChoices(own.Doubtful)...)
	}
	return s.mark, nil
}

func (s *source) provenMark(t *sheet.Table) byte {
	var all sheet.Evidence
	for _, c := range s.columns {
		if c.typ == sheet.Numbers {
			e := t.Evidence(c.index)
			all.Point, all.Comma = all.Point+e.Point, all.Comma+e.Comma
		}
	}
	return all.Mark()
}

// customaryMark settles numbers that all look like 1.234, or all like 1,234, by the
// habits that go with the separator and the dates. It returns 0 where those disagree.
func (s *source) customaryMark(written byte) byte {
	continental := len(s.dates) > 0 && s.dates[0].dates.Order == "dmy" && strings.Contains(s.cell(0, s.dates[0]), ".")
	switch {
	case written == '.' && !continental, written == ',' && s.table.Separator == "comma" && !continental:
		return '.'
	case written == ',' && (s.table.Separator == "semicolon" || continental):
		return ','
	}
	return 0
}

func markChoices(cell string) []notice.Choice {
	written, asDecimal, asThousands := ".", "point", "comma"
	if strings.Contains(cell, ",") {
		written, asDecimal, asThousands = ",", asThousands, asDecimal
	}
	return []notice.Choice{
		{Label: fmt.Sprintf("%s has three decimals", cell), Value: asDecimal},
		{Label: fmt.Sprintf("%s is %s", cell, strings.Replace(cell, written, "", 1)), Value: asThousands},
	}
}
