package export

import (
	"strings"
	"unicode/utf8"
)

// Plain returns the table in aligned columns, for a terminal.
func (t *Table) Plain() string {
	rows := t.withHeader()
	widths := make([]int, len(t.Columns))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell.Text))
		}
	}
	var out strings.Builder
	out.WriteString(OneLine(t.Title) + "\n")
	for _, row := range rows {
		line := ""
		for i, cell := range row {
			padding := strings.Repeat(" ", widths[i]-utf8.RuneCountInString(cell.Text))
			if t.Columns[i].Numeric {
				line += "  " + padding + cell.Text
			} else {
				line += "  " + cell.Text + padding
			}
		}
		out.WriteString(strings.TrimRight(OneLine(line), " ") + "\n")
	}
	return out.String()
}
