package export

import (
	"strconv"
	"strings"
)

// CSV returns the table with its figures unrounded. One that is not defined is
// an empty field.
func (t *Table) CSV() string {
	out := appendRecord(nil, t.header())
	for _, row := range t.Rows {
		out = appendRecord(out, row)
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
			out = strconv.AppendFloat(out, float64(*cell.Value), 'g', -1, 64)
		case cell.Text != Missing:
			out = append(out, csvField(cell.Text)...)
		}
	}
	return append(out, '\n')
}

// csvField puts an apostrophe before whatever a spreadsheet would run as a
// formula. That includes text after a semicolon, where spreadsheets in much of
// Europe start a new cell.
func csvField(text string) string {
	parts := strings.Split(oneLine(text), ";")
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
	if text == "" || !strings.Contains("=+-@", text[:1]) {
		return false
	}
	isNegativeNumber := text[0] == '-' && strings.Trim(text[1:], "0123456789.,%") == ""
	return !isNegativeNumber
}
