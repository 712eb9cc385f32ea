package view

import (
	"math"

	"varlab/internal/backtest"
	"varlab/internal/export"
	"varlab/internal/study"
)

// lacksBacktest says so when the window leaves nothing to test.
func (s *Section) lacksBacktest(r *study.Result) bool {
	if len(r.Periods) > 1 {
		return false
	}
	s.note(export.Warn, "The window takes up all the data, so no forecast can be set against its outcome. Shorten the window to test the models.")
	return true
}

func levelAndSide(level *study.LevelReport) string {
	if level.Side == study.Gain {
		return levelText(level.Level) + " for gains"
	}
	return levelText(level.Level)
}

func bandText(band backtest.Band) string {
	if band.Low == band.High {
		return count(band.Low)
	}
	return count(band.Low) + " to " + count(band.High)
}

func testVerdictCell(verdict backtest.Verdict) export.Cell {
	switch verdict {
	case backtest.Pass:
		return textCell("pass").Toned(export.Good)
	case backtest.Reject:
		return textCell("reject").Toned(export.Bad)
	}
	return textCell("not tested")
}

// decidingCell shows the p-value on which a verdict rests. One that no
// simulation reached is only an upper bound.
func decidingCell(t backtest.Test) export.Cell {
	p := float64(t.DecidingP())
	if t.Draws > 0 && math.Round(p*float64(t.Draws+1)) == 1 {
		return figureCell(p, "≤ "+fixed(math.Ceil(1000/float64(t.Draws+1))/1000, 3))
	}
	return pCell(p)
}

// judgedCell is decidingCell, marked if the test rejects.
func judgedCell(t backtest.Test) export.Cell {
	if t.Verdict == backtest.Reject {
		return decidingCell(t).Toned(export.Bad)
	}
	return decidingCell(t)
}

// coverageTable starts a table for coverageCells, after the given first columns.
func coverageTable(id, title string, first ...string) *export.Table {
	return export.NewTable(id, title, append(first,
		"Days", "Violations", "Expected", "Ratio", "Kupiec p", "Independence p", "Conditional p", "Zone", "Verdict")...)
}

func coverageCells(r backtest.Result, first ...export.Cell) []export.Cell {
	return append(first, countCell(r.Days), countCell(r.Violations), fixedCell(r.Expected, 1), fixedCell(r.Ratio, 2),
		judgedCell(r.Tests.Kupiec), judgedCell(r.Tests.Independence), judgedCell(r.Tests.Conditional),
		resultZoneCell(r), conclusionCell(r))
}
