package source

import (
	"cmp"
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/notice"
	"varlab/internal/input/sheet"
)

// ReadValues reads as numbers those of the columns that are not yet read.
func (s *File) ReadValues(columns ...*Column) (problem *notice.Problem) {
	for _, c := range columns {
		if c.Values != nil {
			continue
		}
		if c.mark, problem = s.decimalMark(c, s.Rows()); problem != nil {
			return problem
		}
		c.Values = make([]float64, s.Rows())
		for row := range c.Values {
			n, ok := s.Table.Number(s.Table.First+row, c.Index, c.mark)
			// A column keeps to one unit: as in a spreadsheet, 0.012 among percentages is 1.2%.
			switch {
			case !ok || math.Abs(n.Value) > LargestValue:
				n = sheet.Number{Value: math.NaN()}
			case n.Percent && !c.HasPercentSign:
				c.HasPercentSign = true
				floats.Scale(100, c.Values[:row])
			case c.HasPercentSign && !n.Percent:
				n.Value *= 100
			}
			c.Values[row], c.HasCurrencySign = n.Value, c.HasCurrencySign || n.Currency
		}
	}
	return nil
}

// IsMissingCode recognises the numbers that research data uses for a missing value.
func (c *Column) IsMissingCode(v float64) bool {
	if v > -66 {
		return false
	}
	crsp := (c.Phrase == "ret" || c.Phrase == "retx") && c.Exact
	return v == -99.99 || v == -999 || v == -999.99 || v == -9999 || crsp && (v == -66 || v == -77 || v == -88 || v == -99)
}

// LargestValue keeps sums and squares of the values finite.
const LargestValue = 1e100

// decimalMark finds the decimal mark from the first rows of a column. If they leave it open, the other columns decide.
func (s *File) decimalMark(c *Column, rows int) (byte, *notice.Problem) {
	if s.Input.Decimal != "" {
		s.DecimalMark = map[string]byte{"point": '.', "comma": ','}[s.Input.Decimal]
		return s.DecimalMark, nil
	}
	top := *s.Table
	top.End = min(top.End, top.First+rows)
	own := top.Evidence(c.Index)
	if mark := own.Mark(); mark != 0 {
		s.DecimalMark = mark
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
		s.DecimalMark = opposite
	}
	if s.DecimalMark == 0 {
		var all sheet.Evidence
		for _, other := range s.ofType(sheet.Numbers) {
			e := top.Evidence(other.Index)
			all.Point, all.Comma = all.Point+e.Point, all.Comma+e.Comma
		}
		s.DecimalMark = all.Mark()
	}
	if s.DecimalMark == 0 {
		s.DecimalMark, s.doubtfulNumber = s.customaryMark(written), own.Doubtful
	}
	if s.DecimalMark == 0 {
		return 0, notice.Problemf("decimal", "The numbers are ambiguous: %s in column %s may have a decimal mark or a thousands mark. Say which it is.",
			own.Doubtful, c.Header).At("input.decimal", sheet.MarkChoices(own.Doubtful)...)
	}
	return s.DecimalMark, nil
}

// customaryMark guesses for numbers that all look like 1.234, or all like 1,234. Semicolons and dates such as
// 31.01.2024 suggest a decimal comma. It returns 0 if the signs disagree.
func (s *File) customaryMark(written byte) byte {
	continental := len(s.Dates) > 0 && s.Dates[0].Dates.Order == "dmy" && strings.Contains(s.Cell(0, s.Dates[0]), ".")
	switch {
	case written == '.' && !continental, written == ',' && s.Table.Separator == "comma" && !continental:
		return '.'
	case written == ',' && (s.Table.Separator == "semicolon" || continental):
		return ','
	}
	return 0
}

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
		n, ok := s.Table.Number(s.Table.First+int(row), c.Index, c.mark)
		if values[i] = n.Value; !ok || !(math.Abs(n.Value) <= LargestValue) || c.IsMissingCode(n.Value) {
			values[i] = math.NaN()
		}
	}
	return values
}
