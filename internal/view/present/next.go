package present

import (
	"slices"
	"strings"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/report"
)

// NextCells show the next VaR and ES, marked if there is reason to distrust them.
func NextCells(u section.Unit, level *report.LevelReport) []export.Cell {
	tone := NextTone(level)
	return []export.Cell{section.AmountCell(u, level.Next.VaR).Toned(tone), section.AmountCell(u, level.Next.ES).Toned(tone)}
}

// NextTone is the tone of the next forecast.
func NextTone(level *report.LevelReport) export.Tone {
	if len(level.Next.Warnings) > 0 {
		return export.Warn
	}
	return export.Plain
}

// NextWarnings joins the warnings about the next forecast into one text.
func NextWarnings(level *report.LevelReport) string {
	return strings.Join(list.Mapped(level.Next.Warnings, func(n notice.Note) string { return n.Message }), " ")
}

// WithWarnings gives a table of next forecasts a last column that says which of
// them are warned about, if any is. A colour alone would be lost in an export.
func WithWarnings(t *export.Table, levelsOf func(row int) []*report.LevelReport) *export.Table {
	cells, needed := make([]export.Cell, len(t.Rows)), false
	for row := range cells {
		var warned []string
		for _, level := range levelsOf(row) {
			if len(level.Next.Warnings) > 0 {
				warned = append(warned, figure.LevelText(level.Level))
				cells[row].Text, needed = "not to be trusted at "+strings.Join(warned, ", "), true
			}
		}
	}
	t.AddColumnsIf(needed, "Warning")
	for row, cell := range cells {
		t.Rows[row] = append(t.Rows[row], cell)[:len(t.Columns)]
	}
	return t
}

// NextNotes returns what must be said of a model's next forecasts: each warning
// with its level, and why a figure is missing. What holds at every level is said once.
func NextNotes(label string, levels []*report.LevelReport) (notes []notice.Note) {
	add := func(note notice.Note, subject string) {
		if note.Message = subject + ": " + note.Message; !slices.ContainsFunc(notes, note.Same) {
			notes = append(notes, note)
		}
	}
	for _, level := range levels {
		for _, warning := range level.Next.Warnings {
			if slices.ContainsFunc(levels, func(l *report.LevelReport) bool { return !slices.ContainsFunc(l.Next.Warnings, warning.Same) }) {
				add(warning, label+" at "+LevelAndSide(level))
			} else {
				add(warning, label)
			}
		}
		if level.Next.Reason != "" {
			add(notice.Notef("undefined", "%s", level.Next.Reason), label)
		}
	}
	return notes
}
