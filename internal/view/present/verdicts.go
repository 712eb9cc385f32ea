package present

import (
	"fmt"
	"math"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/input/market"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/stats/backtest"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
)

// LacksBacktest says so when the window leaves nothing to test.
func LacksBacktest(s *section.Section, r *report.Result) bool {
	if len(r.Periods) > 1 {
		return false
	}
	s.Note(export.Warn, "The window takes up all the data, so no forecast can be set against its outcome. Shorten the window to test the models.")
	return true
}

func BandText(band backtest.Band) string {
	if band.Low == band.High {
		return notice.Grouped(band.Low)
	}
	return notice.Grouped(band.Low) + " to " + notice.Grouped(band.High)
}

func TestVerdictCell(verdict backtest.Verdict) export.Cell {
	switch verdict {
	case backtest.Pass:
		return section.TextCell("pass").Toned(export.Good)
	case backtest.Reject:
		return section.TextCell("reject").Toned(export.Bad)
	}
	return section.TextCell("not tested")
}

// DecidingCell shows the p-value on which a verdict rests. One that no
// simulation reached is only an upper bound.
func DecidingCell(t backtest.Test) export.Cell {
	p := float64(t.DecidingP())
	if t.Draws > 0 && math.Round(p*float64(t.Draws+1)) == 1 {
		return section.FigureCell(p, "≤ "+figure.Fixed(math.Ceil(1000/float64(t.Draws+1))/1000, 3))
	}
	return section.PCell(p)
}

// JudgedCell is DecidingCell, marked if the test rejects.
func JudgedCell(t backtest.Test) export.Cell {
	return DecidingCell(t).TonedIf(t.Verdict == backtest.Reject, export.Bad)
}

// TestAt returns the outcome of a test at one level of a model. A test of all levels is kept once for each side.
func TestAt(model *report.ModelReport, level *report.LevelReport, d *backtest.Definition) (backtest.Test, bool) {
	var tests map[string]backtest.Test
	switch {
	case d.Role != backtest.Spanning:
		tests = level.Tests
	case level.Side == model.Levels[0].Side:
		tests = model.Tests
	default:
		tests = model.GainTests
	}
	test, found := tests[d.Key]
	return test, found
}

// Tone is the colour of a backtest's conclusions.
func Tone(result backtest.Result) export.Tone {
	return map[backtest.Grade]export.Tone{backtest.Sound: export.Good, backtest.Doubtful: export.Warn, backtest.Unsafe: export.Bad}[result.Wording().Grade]
}

// ConclusionCell gives the verdict with that on the ES, and names the doubts.
func ConclusionCell(result backtest.Result) export.Cell {
	return section.TextCell(result.Wording().Label).Toned(Tone(result))
}

// ShortConclusionCell is ConclusionCell for a table with a verdict in every column.
func ShortConclusionCell(result backtest.Result) export.Cell {
	return section.TextCell(result.Wording().Short).Toned(Tone(result))
}

// VerdictTable lists each model's conclusions and its violations.
func VerdictTable(r *report.Result, index int) *export.Table {
	first := r.Report.Models[0].Levels[index]
	title := fmt.Sprintf("Backtest at %s on %s", LevelAndSide(first), notice.Counted(first.Days, r.TestedNoun()))
	table := export.NewTable("verdicts", title, "Model", "Verdict", "Violations", "Expected", "Kupiec p (exact)")
	table.AddColumnsIf(Supervised(r, first), "Basel zone, last 250 days")
	for _, model := range r.Report.Models {
		level, zone := model.Levels[index], backtest.BaselZone(r.Series(model.Index, index))
		table.Add(ModelCell(model), ConclusionCell(level.Result), section.CountCell(level.Violations),
			section.FixedCell(level.Expected, 1), DecidingCell(level.Tests[backtest.Kupiec.Key]),
			section.ZoneCell(string(zone)))
	}
	return table
}

// Supervised reports whether a level has a Basel zone, which is of one-day losses at 99%.
func Supervised(r *report.Result, level *report.LevelReport) bool {
	return r.TestedNoun() == market.Day && level.Level == backtest.BaselLevel && level.Side == settings.Loss
}

// CoverageTable starts a table for CoverageCells, after a first column. Only one-day forecasts have a traffic light.
func CoverageTable(r *report.Result, id, title, first string) *export.Table {
	table := export.NewTable(id, title, first, "Verdict", Capitalised(r.TestedNoun())+"s", "Violations", "Expected")
	for _, d := range backtest.WithRole(backtest.CoreVaR) {
		table.AddColumns(d.Name + " p")
	}
	table.AddColumnsIf(r.TestedNoun() == market.Day, "Traffic light")
	return table
}

// CoverageCells makes a row of the result of backtest.Coverage.
func CoverageCells(first export.Cell, result backtest.Result) []export.Cell {
	row := []export.Cell{first, ConclusionCell(result), section.CountCell(result.Days), section.CountCell(result.Violations),
		section.FixedCell(result.Expected, 1)}
	for _, d := range backtest.WithRole(backtest.CoreVaR) {
		row = append(row, JudgedCell(result.Tests[d.Key]))
	}
	return append(row, section.ZoneCell(string(result.Zone)))
}
