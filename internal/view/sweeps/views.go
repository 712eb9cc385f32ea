// Package sweeps lays a sweep out as tables and charts, and offers the usual ones as presets.
package sweeps

import (
	"slices"
	"strings"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// Views are by the name that a question gives.
var Views = map[string]present.View{
	"sweep":         present.Using(present.Progressive(ofSweep(builder)), present.Verdicts, present.SpanningTests),
	"sweep-csv":     ofSweep(longTable),
	"sweep-summary": ofSweep(summary),
	"presets":       {Needs: present.Unfitted, Build: presets},
}

func ofSweep[T any](build func(*cube, []measure, section.Question) T) present.View {
	return present.View{
		Sweep: plan.Tests,
		Needs: func(base *plan.Study, _ section.Question) ([]plan.Need, error) {
			if len(base.Settings.Sweep) > 0 {
				return []plan.Need{base.Unfitted()}, nil
			}
			return []plan.Need{{Settings: base.Settings, Detail: plan.Tests}}, nil
		},
		Build: func(results []*report.Result, q section.Question) (any, error) {
			r := results[0]
			c, unit := newCube(r, r.Settings.Sweep), r.Unit()
			if len(c.records) > 0 { // a series held alone need not be in the portfolio's unit
				unit = unitOf(c.records[0])
			}
			return build(c, measuresFor(unit), q), nil
		},
	}
}

func unitOf(r record) section.Unit {
	if r.Data.Unit == "money" {
		return section.Unit{Format: chart.Money}
	}
	return section.Unit{Format: chart.Percent}
}

var drawings = []section.Option{{Value: "table", Label: "Table"}, {Value: "lines", Label: "Lines"}, {Value: "heatmap", Label: "Heat map"}}

func builder(c *cube, measures []measure, q section.Question) *section.Section {
	s := section.New("Sweeps")
	drawing := drawings[s.Choose(q, "draw", "Show as", drawings, 0)].Value
	l, notes := chooseLayout(s, q, c, measures, drawing != "table"), c.notes()
	s.Warnings(notes)
	switch {
	case len(l.measures) == 0 && len(c.records) > 0:
		s.Note(export.Plain, "None of the chosen figures is defined for these runs.")
	case drawing == "table":
		s.Table(l.table(c))
	default:
		l.draw(&s.Blocks, c, drawing == "heatmap")
	}
	if warned := c.forecastWarnings(); len(warned) > 0 {
		s.Details("Why a next forecast is marked"+warnedMark+" and not to be trusted", func(b *section.Blocks) { b.Warnings(warned) })
	}
	s.Text("A p-value is the one that decides its test, and is marked where the test rejects. Among many backtests, even a right model fails some by chance.")
	s.RoutineNotes(notes)
	for _, combination := range c.combinations {
		if combination.Pending {
			s.Pending = append(s.Pending, c.name(&combination))
		}
	}
	return s
}

// notes lists each note once. One that does not hold for all combinations starts with the names of its own.
func (c *cube) notes() (notes []notice.Note) {
	holders := map[string][]string{}
	for _, combination := range c.combinations {
		own := []notice.Note{notice.Warnf("sweep", "Not run. %s", combination.Reason)}
		if combination.Data != nil {
			own = combination.Data.Notes
		}
		for _, note := range own {
			if holders[note.Message] == nil {
				notes = append(notes, note)
			}
			holders[note.Message] = append(holders[note.Message], c.name(&combination))
		}
	}
	for i, note := range notes {
		if names := holders[note.Message]; len(names) < len(c.combinations) {
			notes[i].Message = notice.ListedOf(names[:min(len(names), 3)], len(names), "; ") + ": " + note.Message
		}
	}
	return notes
}

func (c *cube) forecastWarnings() (warnings []notice.Note) {
	for _, r := range c.records {
		for _, warning := range r.level.Next.Warnings {
			subject := strings.TrimPrefix(c.name(r.Combination)+", "+r.at[modelKey], ", ")
			warning.Message = subject + " at " + present.LevelAndSide(r.level) + ": " + warning.Message
			warnings = append(warnings, warning)
		}
	}
	return warnings
}

// summary is the usual table for a terminal, with the next forecasts and every warning.
func summary(c *cube, measures []measure, q section.Question) present.Text {
	l := chooseLayout(section.New(""), q.With("figures", usualMeasures+",nextVarMoney,nextVarShare,nextEsMoney,nextEsShare"), c, measures, false)
	text := l.table(c).Plain()
	for _, note := range slices.Concat(c.notes(), c.forecastWarnings()) {
		if note.Severity == notice.Warning {
			text += "\nWarning: " + export.OneLine(note.Message)
		}
	}
	return present.Text{Text: text}
}

// longTable has a row for each record and a column for each figure, with bare values that a program can read.
func longTable(c *cube, measures []measure, _ section.Question) present.Text {
	measures = slices.DeleteFunc(measures, func(m measure) bool { return m.key == "verdict" })
	table := export.NewTable("sweep", "", list.Mapped(c.axes, func(a settings.Axis) string { return a.Key })...)
	table.AddColumns(modelKey, levelKey, sideKey)
	table.AddColumns(list.Mapped(measures, func(m measure) string { return m.key })...)
	table.AddColumns("verdict", "esVerdict", "doubts", "warnings")
	axesOf := func(combination *report.Combination) []export.Cell {
		return list.Mapped(c.axes, func(axis settings.Axis) export.Cell {
			return section.TextCell(present.AxisValue("", combination.At[axis.Key]))
		})
	}
	for _, r := range c.records {
		cells := append(axesOf(r.Combination), section.TextCell(r.at[modelKey]), section.NumberCell(r.level.Level), section.TextCell(r.level.Side))
		cells = append(cells, list.Mapped(measures, func(m measure) export.Cell { return m.cell(r) })...)
		doubts := strings.Join(r.level.Doubts, " ")
		words := []string{string(r.level.Verdict), string(r.level.ESVerdict), doubts, present.NextWarnings(r.level)}
		table.Add(append(cells, list.Mapped(words, section.TextCell)...)...)
	}
	for _, combination := range c.combinations {
		if combination.Reason != "" {
			table.Add(axesOf(&combination)...)
			table.Rows[len(table.Rows)-1][len(table.Columns)-1].Text = combination.Reason
		}
	}
	return present.Text{Text: table.CSV()}
}
