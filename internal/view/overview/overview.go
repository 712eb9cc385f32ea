package overview

import (
	"fmt"
	"slices"
	"strings"

	"varlab/internal/backtest"
	"varlab/internal/chart"
	"varlab/internal/export"
	"varlab/internal/section"
	"varlab/internal/study"
	"varlab/internal/view/present"
)

// overview is the first screen: the answer in a sentence, then its track record.
func overview(r *study.Result, q section.Question) *section.Section {
	s := section.New("Overview")
	s.Pending = r.Pending
	model := present.ChooseModel(s, q, r)
	index := present.ChooseLevel(s, q, r.Settings)
	level, tested := model.Levels[index], len(r.Periods) > 1

	if level.Next.VaR.Defined() {
		s.Headline("%s", riskSentence(present.UnitOf(r.Book), r.Settings.Horizon, level))
	} else {
		s.Headline("%s", level.Finding)
	}
	s.Warnings(r.Report.Data.Notes)
	source(&s.Blocks, r, model, level)
	if tested {
		s.Chart(violationChart(r, model, index))
	} else {
		s.Chart(nextChart(r, index))
	}
	nextTable(&s.Blocks, r, index)
	if tested {
		s.Table(present.VerdictTable(r, index))
		s.Details("How to read these figures", readingGuide)
	}
	s.RoutineNotes(r.Report.Data.Notes)
	return s
}

// source says whose figures the headline gives, and how far to trust them.
func source(b *section.Blocks, r *study.Result, model *study.ModelReport, level *study.LevelReport) {
	if !level.Next.VaR.Defined() {
		b.Text("That is the backtest of %s at %s. %s", model.Label, section.LevelText(level.Level), level.Next.Reason)
		return
	}
	said := fmt.Sprintf("These are the %s VaR and ES of %s for %s after %s.",
		section.LevelText(level.Level), model.Label, strings.Replace(present.NextSpan(r.Study), "next ", "", 1), r.Book.DayName(r.Book.Days()-1))
	if slices.Contains(model.FallbackDays, len(r.Periods)-1) {
		b.Note(export.Warn, "The fit for this forecast failed, and a stand-in made it. The notes below say which.")
	}
	switch level.Verdict {
	case backtest.Pass:
		b.Text("%s It passes its backtest, with %s", said, level.Finding)
	case backtest.Reject:
		b.Note(export.Warn, "%s It fails its backtest. %s", said, level.Finding)
	default:
		b.Text("%s", said)
	}
}

// violationChart draws one model in full, and the VaR of the others behind it.
func violationChart(r *study.Result, model *study.ModelReport, index int) *chart.Chart {
	level, series := model.Levels[index], r.Series(model.Index, index)
	outcome, color := present.OutcomeName(level.Side), chart.Model(model.Index)
	about := chart.About{
		ID:    "violations",
		Title: fmt.Sprintf("%s against the %s VaR and ES", present.Plural(level.Side), section.LevelText(level.Level)),
		Description: fmt.Sprintf("The %s went above the VaR of %s in %s of %s.",
			level.Side, model.Label, section.Count(level.Violations), section.Counted(level.Days, present.TestedNoun(r.Study))),
	}
	if horizon := r.Settings.Horizon; horizon > 1 {
		about.Title += fmt.Sprintf(", over %d days", horizon)
	}
	c := chart.Days(about, present.PeriodLabels(r.Study), present.UnitOf(r.Book).Axis(outcome)).Explainable()
	c.Line(outcome, series.Loss, chart.Muted, chart.Thin, chart.Faint)
	c.Line(model.Label+" VaR", series.VaR, color, chart.Front)
	if series.ES != nil {
		c.Line(model.Label+" ES", series.ES, color, chart.Thin, chart.Dashed, chart.Front)
	}
	c.Marks("Violation", series.Loss, present.Flags(level.Days, series.Violations()), chart.Bad)
	if fallbacks := present.Flags(level.Days, model.FallbackDays); slices.Contains(fallbacks, true) {
		c.Marks("Fit failed", series.VaR, fallbacks, chart.Warn, chart.Triangle)
	}
	for _, other := range r.Report.Models {
		if other != model {
			c.Line(other.Label+" VaR", other.Levels[index].VaR.Values, chart.Model(other.Index), present.BackgroundStyle(r))
		}
	}
	return c
}

// nextChart compares the models when there is no history of forecasts to draw.
func nextChart(r *study.Result, index int) *chart.Chart {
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
		Title:       fmt.Sprintf("The %s VaR and ES for %s", section.LevelText(level.Level), present.NextSpan(r.Study)),
		Description: "A pair of bars for each model.",
	}
	return chart.Categories(about, "Model", labels, present.UnitOf(r.Book).Axis(present.OutcomeName(level.Side))).
		Bars("VaR", valueAtRisk, chart.Accent).Bars("ES", shortfall, chart.Muted)
}

// nextTable lists the next period's VaR and ES at every level on the side of
// the given one, or at that level alone if they would not fit.
func nextTable(b *section.Blocks, r *study.Result, index int) {
	const mostLevels = 4
	from, to := index, index+1
	if n := len(r.Settings.Levels); n <= mostLevels {
		from = index - index%n
		to = from + n
	}
	shown := r.Report.Models[0].Levels[from:to]
	columns := []string{"Model"}
	for _, level := range shown {
		columns = append(columns, "VaR "+section.LevelText(level.Level), "ES "+section.LevelText(level.Level))
	}
	title := fmt.Sprintf("Forecast %s for %s", shown[0].Side, present.NextSpan(r.Study))
	table, u := export.NewTable("next", title, columns...), present.UnitOf(r.Book)
	var reasons []string
	for _, model := range r.Report.Models {
		row := []export.Cell{present.ModelCell(model)}
		for _, level := range model.Levels[from:to] {
			row = append(row, section.AmountCell(u, level.Next.VaR), section.AmountCell(u, level.Next.ES))
			if level.Next.Reason != "" {
				reasons = append(reasons, model.Label+": "+level.Next.Reason)
			}
		}
		table.Add(row...)
	}
	b.Table(table)
	for _, reason := range slices.Compact(reasons) {
		b.Note(export.Plain, "%s", reason)
	}
}

func readingGuide(b *section.Blocks) {
	b.Text("Value-at-Risk (VaR) at 99%% is the loss that should be exceeded one time in 100. " +
		"Expected Shortfall (ES) is the average loss when it is. Both are positive for a loss.")
	b.Text("Each past forecast was made from the days before it alone. A violation is a loss above its VaR.")
	b.Text("Kupiec's p is the chance that a correct model would miss the expected number of violations by this much. " +
		"It is exact for this number of days; the Backtest section also gives the usual χ² approximation.")
	b.Text("The Basel zone turns yellow, and then red, as the violations become too many to be bad luck.")
	b.Text("The verdict also counts too few violations against a model, and violations that come in clusters.")
}
