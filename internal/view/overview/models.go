package overview

import (
	"fmt"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/report"
	"varlab/internal/view/present"
)

// nextChart compares the models when there is no history of forecasts to draw.
func nextChart(r *report.Result, index int) *chart.Chart {
	var labels []string
	var valueAtRisk, shortfall []float64
	for _, model := range r.Report.Models {
		next := model.Levels[index].Next
		labels = append(labels, model.Label)
		valueAtRisk, shortfall = append(valueAtRisk, float64(next.VaR)), append(shortfall, float64(next.ES))
	}
	level := r.Report.Models[0].Levels[index]
	about := chart.About{
		ID:          "next-by-model",
		Title:       fmt.Sprintf("The %s VaR and ES for %s", figure.LevelText(level.Level), present.NextSpan(r.Study)),
		Description: "A pair of bars for each model.",
	}
	return chart.Categories(about, "Model", labels, r.Unit().Axis(present.Capitalised(level.Side))).
		Bars("VaR", valueAtRisk, chart.Accent).Bars("ES", shortfall, chart.Muted)
}

// nextTable lists the next period's VaR and ES at every level on the side of
// the given one, or at that level alone if they would not fit.
func nextTable(b *section.Blocks, r *report.Result, index int) {
	const mostLevels = 4
	from, to := index, index+1
	if n := len(r.Settings.Levels); n <= mostLevels {
		from = index - index%n
		to = from + n
	}
	shown := r.Report.Models[0].Levels[from:to]
	title := fmt.Sprintf("Forecast %s for %s", shown[0].Side, present.NextSpan(r.Study))
	table, u := b.NewTable("next", title, "Model"), r.Unit()
	for _, level := range shown {
		table.AddColumns("VaR "+figure.LevelText(level.Level), "ES "+figure.LevelText(level.Level))
	}
	var remarks []notice.Note
	for _, model := range r.Report.Models {
		row := []export.Cell{present.ModelCell(model)}
		for _, level := range model.Levels[from:to] {
			row = append(row, present.NextCells(u, level)...)
		}
		table.Add(row...)
		remarks = append(remarks, present.NextNotes(model.Label, model.Levels[from:to])...)
	}
	present.WithWarnings(table, func(row int) []*report.LevelReport { return r.Report.Models[row].Levels[from:to] })
	b.FoldedNotes("Why some of these figures are marked or missing", remarks)
}
