package present

import (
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

// RivalStyle is that of the models not chosen. More than six lines cannot be told apart, so then each is switched on by itself.
func RivalStyle(r *report.Result) chart.Style {
	if len(r.Settings.Models) > 6 {
		return chart.Thin | chart.Rival | chart.Hidden
	}
	return chart.Thin | chart.Rival
}

// Flags marks those of the indices that are below n.
func Flags(n int, indices []int) []bool {
	marked := make([]bool, n)
	for _, i := range indices {
		if i < n {
			marked[i] = true
		}
	}
	return marked
}
