package present

import (
	"slices"

	"varlab/internal/book/portfolio"
	"varlab/internal/render/chart"
	"varlab/internal/study/report"
)

// ReturnsAxis is the axis for a book's returns.
func ReturnsAxis(book *portfolio.Book) chart.Axis {
	if book.Kind == portfolio.Change {
		return chart.Axis{Name: "Change", Format: chart.Number}
	}
	return chart.Axis{Name: "Return", Format: chart.Percent}
}

// RivalStyle is the style of the models that are not chosen.
// More than six lines cannot be told apart, so then each starts hidden.
func RivalStyle(r *report.Result) chart.Style {
	if len(r.Settings.Models) > 6 {
		return chart.Thin | chart.Rival | chart.Hidden
	}
	return chart.Thin | chart.Rival
}

// MarkFailedFits marks a model's daily values on the days when its fit failed, if there are any.
func MarkFailedFits(c *chart.Chart, model *report.ModelReport, values []float64) {
	failed := make([]bool, len(values))
	for _, day := range model.FallbackDays {
		if day < len(failed) {
			failed[day] = true
		}
	}
	if slices.Contains(failed, true) {
		c.Marks("Fit failed", values, failed, chart.Warn, chart.Triangle)
	}
}

// DrawLimit adds a limit and its breaches to a chart of the figures that it is on. The next one has no place there.
func DrawLimit(c *chart.Chart, m *report.Monitor, figures []float64) {
	past := m.Days - 1
	c.Line("Limit", m.Limits[:past], chart.Ink, chart.Dashed, chart.Front)
	c.Marks("Breach", figures[:past], m.Above[:past], chart.Warn, chart.Thin)
}
