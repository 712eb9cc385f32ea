package overview

import (
	"fmt"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/render/chart"
	"varlab/internal/render/section"
	"varlab/internal/stats/backtest"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

const (
	mainChart    = "violations"
	companionKey = "with"
	bothTails    = "tails"
)

// A companion is a second VaR in the main chart: at another level, or of the other tail.
type companion struct {
	level  *report.LevelReport
	series backtest.Series
}

// otherTailNeeds asks for the side that the settings leave out, if the chart is to show it. The fits are shared.
func otherTailNeeds(base *plan.Study, q section.Question) []plan.Need {
	asked := base.Settings
	if q.Value(companionKey) != bothTails || asked.Side == settings.Both {
		return nil
	}
	asked.Side = present.OtherSide(asked.Side)
	return []plan.Need{{Settings: asked}}
}

// chooseCompanion offers each other level of the side on show, and the other tail.
func (f *focus) chooseCompanion(s *section.Section, q section.Question, results []*report.Result) {
	if !f.tested() {
		return
	}
	options, indices := []section.Option{{Value: "", Label: "One level"}}, []int{f.index}
	for i, level := range f.model.Levels {
		if level.Side == f.level.Side && i != f.index {
			options = append(options, section.Option{Value: strconv.FormatFloat(level.Level, 'f', -1, 64), Label: "With " + figure.LevelText(level.Level)})
			indices = append(indices, i)
		}
	}
	// A forecast in the user's file is of one tail.
	if !f.Settings.Models[f.model.Index].ReadsFile() {
		options = append(options, section.Option{Value: bothTails, Label: "Both tails"})
		indices = append(indices, (f.index+len(f.Settings.Levels))%len(f.model.Levels))
	}
	chosen, from := s.Choose(q, companionKey, "Shown in the chart", options, 0), f.Result
	if len(options) > 1 {
		s.Choosers[len(s.Choosers)-1].Chart = mainChart
	}
	if options[chosen].Value == bothTails {
		from = results[len(results)-1]
	}
	for _, model := range from.Report.Models {
		if chosen > 0 && model.Index == f.model.Index {
			f.companion = &companion{model.Levels[indices[chosen]], from.Series(model.Index, indices[chosen])}
		}
	}
}

func (c *companion) retitled(about chart.About, f focus) chart.About {
	level, other := figure.LevelText(f.level.Level), figure.LevelText(c.level.Level)
	about.Title = fmt.Sprintf("%s against the %s and the %s VaR", present.Plural(f.level.Side), level, other)
	if c.level.Side != f.level.Side {
		about.Title = fmt.Sprintf("Losses and gains against the %s VaR of each tail", level)
	}
	about.Description = fmt.Sprintf("The VaR of %s was violated in %s of %s at %s, and in %s at %s.", f.model.Label,
		notice.Grouped(f.level.Violations), notice.Counted(f.level.Days, f.TestedNoun()), present.LevelAndSide(f.level),
		notice.Grouped(c.level.Violations), present.LevelAndSide(c.level))
	return about
}

// draw puts the other tail below zero, where its outcomes are.
func (c *companion) draw(on *chart.Chart, f focus, outcomes []float64) {
	name := " at " + figure.LevelText(c.level.Level)
	label, line := "VaR"+name, c.series.VaR
	if c.level.Side != f.level.Side {
		name = " by a " + c.level.Side
		label, line = "−VaR of the "+c.level.Side, floats.ScaleTo(make([]float64, len(line)), -1, line)
	}
	on.Line(label, line, chart.Ink, chart.Thin, chart.Front)
	on.Marks("Violation"+name, outcomes, c.series.Violated(), chart.Warn, chart.Thin)
}
