package files

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"varlab/internal/export"
	"varlab/internal/section"
	"varlab/internal/study"
	"varlab/internal/view/present"
)

// forecastsCSV has a row for each period tested, and a last row "next".
func forecastsCSV(r *study.Result, _ section.Question) Text {
	titles := []string{"date", "loss"}
	if r.Book.Dates == nil {
		titles[0] = "day"
	}
	then := func(values []float64, next float64) []float64 { return append(slices.Clip(values), next) }
	columns := [][]float64{then(r.Report.Loss.Values, math.NaN())}
	for _, model := range r.Report.Models {
		for _, level := range model.Levels {
			suffix := section.LevelText(level.Level)
			if level.Side == study.Gain {
				suffix += " gain"
			}
			titles = append(titles, model.Label+" VaR "+suffix, model.Label+" ES "+suffix)
			columns = append(columns, then(level.VaR.Values, float64(level.Next.VaR)), then(level.ES.Values, float64(level.Next.ES)))
		}
	}
	return Text{export.ColumnsCSV(titles, append(present.PeriodLabels(r.Study), "next"), columns)}
}

// summary is the overview for a terminal.
func summary(r *study.Result, _ section.Question) Text {
	var out strings.Builder
	out.WriteString(export.OneLine(dataSentence(r)) + "\n")
	for index := range r.Report.Models[0].Levels {
		out.WriteString("\n" + summaryTable(r, index).Plain())
	}
	var notes []string
	for _, note := range r.Report.Data.Notes {
		notes = append(notes, note.Message)
	}
	for _, model := range r.Report.Models {
		for _, level := range model.Levels {
			if level.Next.Reason != "" {
				notes = append(notes, model.Label+": "+level.Next.Reason)
			}
		}
	}
	if len(notes) > 0 {
		out.WriteString("\nNotes\n")
	}
	for _, note := range slices.Compact(notes) {
		out.WriteString("  - " + export.OneLine(note) + "\n")
	}
	return Text{out.String()}
}

func dataSentence(r *study.Result) string {
	const mostNames = 8
	data := r.Report.Data
	held := strings.Join(data.Assets, ", ")
	if len(data.Assets) > mostNames {
		held = section.Count(len(data.Assets)) + " series"
	}
	sentence := held + ": " + section.Counted(data.Observations, "return")
	if data.First != nil {
		sentence += fmt.Sprintf(" from %s to %s", *data.First, *data.Last)
	}
	if window := r.Settings.Window; window != nil && r.Settings.Expanding {
		sentence += ", with a window that grows from " + section.Count(*window)
	} else if window != nil {
		sentence += ", with a window of " + section.Count(*window)
	}
	return sentence + "."
}

// summaryTable puts the next period's VaR and ES before the columns of the verdictTable.
func summaryTable(r *study.Result, index int) *export.Table {
	first, u := r.Report.Models[0].Levels[index], present.UnitOf(r.Book)
	title := fmt.Sprintf("%s at %s: the forecast for %s", present.Plural(first.Side), section.LevelText(first.Level), present.NextSpan(r.Study))
	verdicts, width := present.VerdictTable(r, index), 1
	if first.Days > 0 {
		title += ", and the backtest on " + section.Counted(first.Days, present.TestedNoun(r.Study))
		width = len(verdicts.Columns)
	}
	table := export.NewTable("summary", title, "Model", "VaR", "ES")
	table.Columns = append(table.Columns, verdicts.Columns[1:width]...)
	for i, model := range r.Report.Models {
		next := model.Levels[index].Next
		table.Add(append([]export.Cell{present.ModelCell(model), section.AmountCell(u, next.VaR), section.AmountCell(u, next.ES)}, verdicts.Rows[i][1:width]...)...)
	}
	return table
}
