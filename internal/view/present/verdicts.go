package present

import (
	"fmt"
	"math"

	"varlab/internal/backtest"
	"varlab/internal/export"
	"varlab/internal/section"
	"varlab/internal/study"
)

// LacksBacktest says so when the window leaves nothing to test.
func LacksBacktest(s *section.Section, r *study.Result) bool {
	if len(r.Periods) > 1 {
		return false
	}
	s.Note(export.Warn, "The window takes up all the data, so no forecast can be set against its outcome. Shorten the window to test the models.")
	return true
}

func BandText(band backtest.Band) string {
	if band.Low == band.High {
		return section.Count(band.Low)
	}
	return section.Count(band.Low) + " to " + section.Count(band.High)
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
		return section.FigureCell(p, "≤ "+section.Fixed(math.Ceil(1000/float64(t.Draws+1))/1000, 3))
	}
	return section.PCell(p)
}

// JudgedCell is decidingCell, marked if the test rejects.
func JudgedCell(t backtest.Test) export.Cell {
	if t.Verdict == backtest.Reject {
		return DecidingCell(t).Toned(export.Bad)
	}
	return DecidingCell(t)
}

// CoverageTable starts a table for coverageCells, after the given first columns.
func CoverageTable(id, title string, first ...string) *export.Table {
	return export.NewTable(id, title, append(first,
		"Days", "Violations", "Expected", "Ratio", "Kupiec p", "Independence p", "Conditional p", "Zone", "Verdict")...)
}

func CoverageCells(r backtest.Result, first ...export.Cell) []export.Cell {
	return append(first, section.CountCell(r.Days), section.CountCell(r.Violations), section.FixedCell(r.Expected, 1), section.FixedCell(r.Ratio, 2),
		JudgedCell(r.Tests.Kupiec), JudgedCell(r.Tests.Independence), JudgedCell(r.Tests.Conditional),
		ResultZoneCell(r), ConclusionCell(r))
}

func VerdictTable(r *study.Result, index int) *export.Table {
	first := r.Report.Models[0].Levels[index]
	title := fmt.Sprintf("Backtest of the %s VaR on %s", section.LevelText(first.Level), section.Counted(first.Days, PeriodNoun(r.Settings)))
	table := export.NewTable("verdicts", title, "Model", "Violations", "Expected", "Kupiec p (exact)", "Basel zone", "Verdict")
	for _, model := range r.Report.Models {
		level := model.Levels[index]
		table.Add(ModelCell(model), section.CountCell(level.Violations), section.FixedCell(level.Expected, 1),
			section.PCell(level.Tests.Kupiec.DecidingP()), ResultZoneCell(level.Result), ConclusionCell(level.Result))
	}
	return table
}

// ResultZoneCell leaves the zone uncoloured where the tests do not apply.
func ResultZoneCell(result backtest.Result) export.Cell {
	if result.Verdict == backtest.Untested {
		return section.ZoneCell(string(result.Zone)).Toned(export.Plain)
	}
	return section.ZoneCell(string(result.Zone))
}

// ConclusionCell gives the verdict of a backtest in a word or two. A VaR that is
// merely too careful is a lesser fault than one that is too bold.
func ConclusionCell(result backtest.Result) export.Cell {
	switch {
	case result.Verdict == backtest.Pass && result.Expected < 1:
		return section.TextCell("too few days")
	case result.Verdict == backtest.Pass:
		return section.TextCell("passes").Toned(export.Good)
	case result.Verdict == backtest.Untested:
		return section.TextCell("no verdict")
	case result.Fault == backtest.TooMany:
		return section.TextCell(string(result.Fault)).Toned(export.Bad)
	}
	return section.TextCell(string(result.Fault)).Toned(export.Warn)
}
