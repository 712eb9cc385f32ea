package overview

import (
	"fmt"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/stats/backtest"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// trust answers "Can I trust it?".
func (f focus) trust(b *section.Blocks, with *companion) {
	const title = "Can I trust it?"
	if !f.tested() {
		b.Pane(title, []export.Cell{section.TextCell("not tested")}, func(b *section.Blocks) {
			b.Text("The data cannot say, since no forecast could be set against its outcome. A shorter window, or more data, would allow a backtest.")
		})
		return
	}
	verdicts := []export.Cell{present.ConclusionCell(f.level.Result)}
	if len(f.level.Next.Warnings) > 0 {
		verdicts = append([]export.Cell{section.TextCell("this forecast carries a warning").Toned(export.Warn)}, verdicts...)
	}
	b.Pane(title, verdicts, func(b *section.Blocks) {
		b.Text("%s", f.record())
		if f.level.Days > 1 {
			b.Chart(f.violationChart(with))
		}
	})
}

// record tells how the model did in the backtest, with any reasons not to rely on a pass.
func (f focus) record() string {
	// Below this, Kupiec's test misses a VaR that is violated twice as often as promised about half of the time or more.
	const fewExpected = 5
	said := f.level.Wording().Text
	if f.level.Verdict != backtest.Pass {
		return said
	}
	if f.level.Expected < fewExpected {
		said += " With so few violations expected, a pass is weak evidence."
	}
	if !present.Supervised(f.Result, f.level) {
		return said
	}
	if zone := backtest.BaselZone(f.Series(f.model.Index, f.index)); zone != "" && zone != backtest.Green {
		said += " On the last 250 days, the Basel zone is " + string(zone) + "."
	}
	return said
}

// violationChart draws one model, and keeps the VaR of the others a click away.
func (f focus) violationChart(with *companion) *chart.Chart {
	const height = 204
	model, level, series := f.model, f.level, f.Series(f.model.Index, f.index)
	outcome, color := present.Capitalised(level.Side), chart.Model(model.Index)
	about := chart.About{
		ID:    mainChart,
		Title: fmt.Sprintf("%s against the %s VaR", present.Plural(level.Side), figure.LevelText(level.Level)),
		Description: fmt.Sprintf("The %s went above the VaR of %s in %s of %s.",
			level.Side, model.Label, notice.Grouped(level.Violations), notice.Counted(level.Days, f.TestedNoun())),
	}
	if with != nil {
		about.Title, about.Description = with.titles(f)
	}
	if f.Settings.Horizon > 1 {
		about.Title += ", over " + present.Span(f.Study)
	}
	c := chart.Days(about, present.PeriodLabels(f.Study), f.unit.Axis(outcome)).Explainable().Height(height)
	c.Line(outcome, series.Loss, chart.Muted, chart.Thin, chart.Faint)
	c.Line(model.Label+" VaR", series.VaR, color, chart.Front)
	c.Marks("Violation", series.Loss, series.Violated(), chart.Bad)
	if with != nil {
		with.draw(c, f, series.Loss)
	}
	if series.ES != nil {
		c.Line(model.Label+" ES", series.ES, color, chart.Thin, chart.Dashed, chart.Front, chart.Hidden)
	}
	if limit := f.limit(); limit != nil {
		present.DrawLimit(c, limit, series.VaR)
	}
	present.MarkFailedFits(c, model, series.VaR)
	for _, other := range f.Report.Models {
		if other != model {
			c.Line(other.Label+" VaR", other.Levels[f.index].VaR.Values, chart.Model(other.Index), present.RivalStyle(f.Result))
		}
	}
	return c
}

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
func (f focus) chooseCompanion(s *section.Section, q section.Question, results []*report.Result) *companion {
	if !f.tested() {
		return nil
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
			return &companion{model.Levels[indices[chosen]], from.Series(model.Index, indices[chosen])}
		}
	}
	return nil
}

func (c *companion) titles(f focus) (title, description string) {
	level, other := figure.LevelText(f.level.Level), figure.LevelText(c.level.Level)
	title = fmt.Sprintf("%s against the %s and the %s VaR", present.Plural(f.level.Side), level, other)
	if c.level.Side != f.level.Side {
		title = fmt.Sprintf("Losses and gains against the %s VaR of each tail", level)
	}
	return title, fmt.Sprintf("The VaR of %s was violated in %s of %s at %s, and in %s at %s.", f.model.Label,
		notice.Grouped(f.level.Violations), notice.Counted(f.level.Days, f.TestedNoun()), present.LevelAndSide(f.level),
		notice.Grouped(c.level.Violations), present.LevelAndSide(c.level))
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
