// Package files holds the views that answer with the text of a file.
package files

import (
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// Views are by the name that a question gives.
var Views = map[string]present.View{
	"export": present.Static(exportFile),
	"csv":    present.Textual(present.WithAskedIntervals(present.Simple(0, forecastsCSV))),
}

// forecastsCSV has a row for each period tested, and a last row "next", which alone has intervals.
// A next forecast that is warned about adds a column at the end, with the warning in that row.
func forecastsCSV(r *report.Result, _ section.Question) present.Text {
	titles := []string{"date", "loss"}
	if r.Book.Dates == nil {
		titles[0] = r.Noun()
	}
	then := func(values []float64, next figure.Number) []float64 {
		return append(slices.Clip(values), float64(next))
	}
	columns := [][]float64{then(r.Report.Loss.Values, figure.Undefined())}
	var warned, warnings []string
	for _, model := range r.Report.Models {
		for _, level := range model.Levels {
			suffix := figure.LevelText(level.Level)
			if level.Side == settings.Gain {
				suffix += " gain"
			}
			titles = append(titles, model.Label+" VaR "+suffix, model.Label+" ES "+suffix)
			columns = append(columns, then(level.VaR.Values, level.Next.VaR), then(level.ES.Values, level.Next.ES))
			if level.Next.Intervals != nil {
				for i, limit := range level.Next.Limits() {
					measure, end := []string{" VaR ", " ES "}[i/2], []string{" low", " high"}[i%2]
					titles = append(titles, model.Label+measure+suffix+end)
					columns = append(columns, append(list.NaNs(len(level.VaR.Values)), limit))
				}
			}
			if len(level.Next.Warnings) > 0 {
				warned = append(warned, model.Label+" warning "+suffix)
				warnings = append(warnings, present.NextWarnings(level))
			}
		}
	}
	labels := append(present.PeriodLabels(r.Study), "next")
	return present.Text{Text: export.ColumnsCSV(append(titles, warned...), labels, columns, warnings...)}
}
