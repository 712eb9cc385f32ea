package export

import "strings"

// Markdown returns the table in GitHub's dialect, under its title.
func (t *Table) Markdown() string {
	var out strings.Builder
	out.WriteString("### " + markdownText(t.Title) + "\n\n" + markdownRow(t.header()) + "|")
	for _, column := range t.Columns {
		out.WriteString(map[bool]string{true: " ---: |", false: " --- |"}[column.Numeric])
	}
	out.WriteByte('\n')
	for _, row := range t.Rows {
		out.WriteString(markdownRow(row))
	}
	return out.String()
}

func markdownRow(cells []Cell) string { return "| " + joinCells(cells, " | ", markdownText) + " |\n" }

// markdownEscapes uses entities for HTML, since not every dialect honours "\<".
var markdownEscapes = strings.NewReplacer(
	"&", "&amp;", "<", "&lt;", ">", "&gt;", `\`, `\\`, "|", `\|`, "`", "\\`", "*", `\*`, "_", `\_`,
	"[", `\[`, "]", `\]`, "~", `\~`, "$", `\$`, "#", `\#`,
)

func markdownText(text string) string { return markdownEscapes.Replace(OneLine(text)) }
