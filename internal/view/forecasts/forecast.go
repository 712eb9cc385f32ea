package forecasts

import (
	"fmt"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/model/forecast"
	"varlab/internal/model/shocks"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// fitReport shows the estimates behind one model's next forecast, and how they came to be.
func fitReport(r *report.Result, q section.Question) *section.Section {
	s := section.New("The fitted model")
	model := present.ChooseModel(s, q, r)
	index := present.ChooseSide(s, q, r.Settings)
	onSide := func(first, gain *report.Fit) *report.Fit {
		if index > 0 {
			return gain
		}
		return first
	}
	levels, entry := model.Levels[index:][:len(r.Settings.Levels)], r.Settings.Models[model.Index].Entry()
	notes := slices.DeleteFunc(slices.Clone(r.Report.Data.Notes), func(note notice.Note) bool { return note.Model == nil || *note.Model != model.Index })
	s.Warnings(notes)
	riskTable(&s.Blocks, r, model, levels)
	charted := len(r.Periods) > 2 // one tested period would be a single point
	if charted && r.Sigmas(model.Index) != nil {
		s.Chart(volatilityChart(r, model))
	}
	ahead(&s.Blocks, r, model, index+present.LevelAsked(q, r.Settings)%len(levels))
	switch {
	case model.Fit != nil:
		estimates(&s.Blocks, r, entry.Params(), onSide(model.Fit, model.GainFit), "")
		returnLevels(&s.Blocks, r, onSide(model.Fit, model.GainFit), levels[0].Side)
	case model.Members != nil:
		s.Text("%s", r.Makeup(model.Index))
		for i, member := range model.Members {
			own := settings.Model{Name: member.Model}.Entry() // it may be fitted under Student t, whatever its shock
			s.Heading("%s", member.Label)
			s.Text("Volatility: %s. Shock: %s. It sees the last %s.", own.Volatility.Label, own.Shock.Label, notice.Counted(member.Window, r.Noun()))
			estimates(&s.Blocks, r, slices.Concat(own.Params(), shocks.Student.Params), onSide(member.Fit, member.GainFit), fmt.Sprint("-", i+1))
		}
	case levels[0].Fit != nil:
		levelEstimates(&s.Blocks, entry, levels)
		index = present.LevelAsked(q, r.Settings)
		s.Text("The paths of the parameters are those at %s.", figure.LevelText(model.Levels[index].Level))
	case entry.Direct == nil:
		s.Note(export.Plain, "Each asset has a fit of its own. “Explain this %s” shows their parameters.", r.Noun())
	}
	if charted {
		parameterPaths(s, q, r, model, r.Paths(model.Index, index))
	}
	s.RoutineNotes(notes)
	s.Details("About "+model.Label, func(b *section.Blocks) { present.ModelHelp(b, entry) })
	return s
}

func riskTable(b *section.Blocks, r *report.Result, model *report.ModelReport, levels []*report.LevelReport) {
	if first := levels[0].Next; !first.VaR.Defined() {
		b.Note(export.Plain, "%s", first.Reason)
		return
	}
	title := fmt.Sprintf("%s: the forecast %s for %s", model.Label, levels[0].Side, present.NextSpan(r.Study))
	table, u := b.NewTable("forecast", title, "Level", "VaR", "ES"), r.Unit()
	simulated := levels[0].Next.VaRStdError != nil
	table.AddColumnsIf(simulated, "Sampling error of VaR", "Sampling error of ES")
	for _, level := range levels {
		row := append([]export.Cell{section.TextCell(figure.LevelText(level.Level))}, present.NextCells(u, level)...)
		if simulated {
			row = append(row, section.AmountCell(u, *level.Next.VaRStdError), section.AmountCell(u, *level.Next.ESStdError))
		}
		table.Add(row...)
	}
	present.WithWarnings(table, func(row int) []*report.LevelReport { return levels[row : row+1] })
	b.Notice(present.NextNotes(model.Label, levels)...)
	if simulated {
		b.Text("The sampling errors are one standard error. Four times the paths would halve them.")
	}
}

func volatilityChart(r *report.Result, model *report.ModelReport) *chart.Chart {
	about := chart.About{ID: "volatility", Title: "Forecast volatility", Description: "The standard deviation that each model forecast, one " + r.Noun() + " ahead."}
	labels := present.PeriodLabels(r.Study)
	c := chart.Days(about, labels, r.Unit().Axis(present.Capitalised(r.Data.Period.Adjective())+" volatility")).Explainable()
	for _, other := range r.Report.Models {
		style := present.RivalStyle(r)
		if other == model {
			style = chart.Front
		}
		if sigmas := r.Sigmas(other.Index); sigmas != nil {
			c.Line(other.Label, sigmas[:len(labels)], chart.Model(other.Index), style)
		}
	}
	return c
}

// parameterPaths draws every path, or offers a choice when the model has parameters for each of many assets.
func parameterPaths(s *section.Section, q section.Question, r *report.Result, model *report.ModelReport, paths []forecast.Path) {
	const mostCharts = 12
	if len(paths) == 0 {
		return
	}
	params := r.Settings.Models[model.Index].Params()
	if len(paths) > mostCharts {
		options := make([]section.Option, len(paths))
		for i, path := range paths {
			options[i] = section.Option{Value: path.Name, Label: parameterLabel(params, path.Name)}
		}
		paths = paths[s.Choose(q, "parameter", "Path of", options, len(paths)-1):][:1]
	}
	labels := present.PeriodLabels(r.Study)
	s.Details("The path of each parameter over the windows", func(b *section.Blocks) {
		for i, path := range paths {
			name, values := parameterLabel(params, path.Name), path.Values()[:len(labels)]
			switch first := slices.IndexFunc(values, figure.Defined); {
			case first < 0:
				b.Text("%s could not be estimated in any window.", name)
			case !figure.Varies(values):
				b.Text("%s stayed at %s.", name, section.NumberCell(values[first]).Text)
			default:
				about := chart.About{
					ID: fmt.Sprint("parameter-", i+1), Title: name, Description: "The estimate that each forecast used.",
				}
				c := chart.Days(about, labels, chart.Axis{Format: chart.Number}).Tight().Explainable()
				present.MarkFailedFits(c.Line(name, values, chart.Model(model.Index)), model, values)
				b.Chart(c)
			}
		}
	})
}
