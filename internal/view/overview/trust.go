package overview

import (
	"fmt"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/stats/backtest"
	"varlab/internal/view/present"
)

// trust answers "Can I trust it?".
func (f focus) trust(b *section.Blocks) {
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
			b.Chart(f.violationChart())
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
func (f focus) violationChart() *chart.Chart {
	const height = 204
	model, level, series := f.model, f.level, f.Series(f.model.Index, f.index)
	outcome, color := present.Capitalised(level.Side), chart.Model(model.Index)
	about := chart.About{
		ID:    mainChart,
		Title: fmt.Sprintf("%s against the %s VaR", present.Plural(level.Side), figure.LevelText(level.Level)),
		Description: fmt.Sprintf("The %s went above the VaR of %s in %s of %s.",
			level.Side, model.Label, notice.Grouped(level.Violations), notice.Counted(level.Days, f.TestedNoun())),
	}
	if f.companion != nil {
		about = f.companion.retitled(about, f)
	}
	if f.Settings.Horizon > 1 {
		about.Title += ", over " + present.Span(f.Study)
	}
	c := chart.Days(about, present.PeriodLabels(f.Study), f.unit.Axis(outcome)).Explainable().Height(height)
	c.Line(outcome, series.Loss, chart.Muted, chart.Thin, chart.Faint)
	c.Line(model.Label+" VaR", series.VaR, color, chart.Front)
	c.Marks("Violation", series.Loss, series.Violated(), chart.Bad)
	if f.companion != nil {
		f.companion.draw(c, f, series.Loss)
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
