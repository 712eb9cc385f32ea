package export

import (
	"strings"

	"varlab/internal/base/list"
)

// Markdown returns the table in GitHub's dialect, under its title.
func (t *Table) Markdown() string {
	rules := list.Mapped(t.Columns, func(c Column) string {
		return map[bool]string{true: " ---: |", false: " --- |"}[c.Numeric]
	})
	head := markdownRow(t.header()) + "|" + strings.Join(rules, "") + "\n"
	return "### " + markdownText(t.Title) + "\n\n" + head + strings.Join(list.Mapped(t.Rows, markdownRow), "")
}

func markdownRow(cells []Cell) string { return "| " + joinCells(cells, " | ", markdownText) + " |\n" }

// markdownEscapes uses entities for HTML, since not every dialect honours "\<".
var markdownEscapes = strings.NewReplacer(
	"&", "&amp;", "<", "&lt;", ">", "&gt;", `\`, `\\`, "|", `\|`, "`", "\\`", "*", `\*`, "_", `\_`,
	"[", `\[`, "]", `\]`, "~", `\~`, "$", `\$`, "#", `\#`,
)

func markdownText(text string) string { return markdownEscapes.Replace(OneLine(text)) }
