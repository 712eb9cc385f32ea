package export

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"varlab/internal/base/figure"
)

// CSV returns the table with its figures unrounded. One that is not defined is
// an empty field.
func (t *Table) CSV() string {
	header, fixed := t.header(), []Cell(nil)
	for _, f := range t.Fixed {
		header, fixed = append(header, Cell{Text: f.Title}), append(fixed, Cell{Text: f.Text})
	}
	out := appendRecord(nil, header)
	for _, row := range t.Rows {
		out = appendRecord(out, slices.Concat(row, fixed))
	}
	return string(out)
}

func appendRecord(out []byte, cells []Cell) []byte {
	for i, cell := range cells {
		if i > 0 {
			out = append(out, ',')
		}
		switch {
		case cell.Value != nil && cell.Value.Defined():
			out = appendFigure(out, *cell.Value)
		case cell.Text != figure.Missing:
			out = append(out, csvField(cell.Text)...)
		}
	}
	return append(out, '\n')
}

// csvField puts an apostrophe before whatever a spreadsheet would run as a
// formula. That includes text after a semicolon, where spreadsheets in much of
// Europe start a new cell.
func csvField(text string) string {
	parts := strings.Split(OneLine(text), ";")
	for i, part := range parts {
		if startsFormula(part) {
			parts[i] = "'" + part
		}
	}
	field := strings.Join(parts, ";")
	if strings.ContainsAny(field, `,;"`) {
		return `"` + strings.ReplaceAll(field, `"`, `""`) + `"`
	}
	return field
}

func startsFormula(text string) bool {
	text = strings.TrimLeft(text, ` "`)
	if strings.IndexAny(text, "=+-@") != 0 {
		return false
	}
	isNegativeNumber := text[0] == '-' && strings.Trim(text[1:], "0123456789.,%") == ""
	return !isNegativeNumber
}

// ColumnsCSV writes labelled rows of figures without the memory that a Table's
// cells would take. The first title is that of the labels. Each remark is a
// further column, which is empty but for the last row.
func ColumnsCSV(titles, labels []string, columns [][]float64, remarks ...string) string {
	out := appendRecord(nil, NewTable("", "", titles...).header())
	for row, label := range labels {
		out = append(out, csvField(label)...)
		for _, column := range columns {
			out = appendFigure(append(out, ','), figure.Number(column[row]))
		}
		for _, remark := range remarks {
			if out = append(out, ','); row == len(labels)-1 {
				out = append(out, csvField(remark)...)
			}
		}
		out = append(out, '\n')
	}
	return string(out)
}

// appendFigure avoids exponents except for extremes, as people read these files too.
func appendFigure(out []byte, x figure.Number) []byte {
	switch size := math.Abs(float64(x)); {
	case !x.Defined():
		return out
	case size < 1e-7 || size >= 1e21:
		return strconv.AppendFloat(out, float64(x), 'g', -1, 64)
	}
	return strconv.AppendFloat(out, float64(x), 'f', -1, 64)
}
