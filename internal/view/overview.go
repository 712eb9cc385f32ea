package view

import (
	"fmt"
	"slices"
	"strings"

	"varlab/internal/backtest"
	"varlab/internal/chart"
	"varlab/internal/export"
	"varlab/internal/study"
)

// overview is the first screen: the answer in a sentence, then its track record.
func overview(r *study.Result, q Question) *Section {
	s := newSection("Overview")
	s.Pending = r.Pending
	model := s.chooseModel(q, r)
	index := s.chooseLevel(q, r.Settings)
	level, tested := model.Levels[index], len(r.Periods) > 1

	if level.Next.VaR.Defined() {
		s.headline("%s", riskSentence(unitOf(r.Book), r.Settings.Horizon, level))
	} else {
		s.headline("%s", level.Finding)
	}
	s.source(r, model, level)
	if tested {
		s.chart(violationChart(r, model, index))
	} else {
		s.chart(nextChart(r, index))
	}
	s.nextTable(r, index)
	if tested {
		s.table(verdictTable(r, index))
		s.details("How to read these figures", readingGuide)
	}
	if notes := r.Report.Data.Notes; len(notes) > 0 {
		s.heading("Notes")
		s.notes(notes)
		s.text("A setting that begins with “input.” has its control in the Data section.")
	}
	return s
}

// source says whose figures the headline gives, and how far to trust them.
func (b *Blocks) source(r *study.Result, model *study.ModelReport, level *study.LevelReport) {
	if !level.Next.VaR.Defined() {
		b.text("That is the backtest of %s at %s. %s", model.Label, levelText(level.Level), level.Next.Reason)
		return
	}
	said := fmt.Sprintf("These are the %s VaR and ES of %s for %s after %s.",
		levelText(level.Level), model.Label, strings.Replace(nextPeriod(r.Settings.Horizon), "next ", "", 1), r.Book.DayName(r.Book.Days()-1))
	if slices.Contains(model.FallbackDays, len(r.Periods)-1) {
		b.note(export.Warn, "The fit for this forecast failed, and a stand-in made it. The notes below say which.")
	}
	switch level.Verdict {
	case backtest.Pass:
		b.text("%s It passes its backtest, with %s", said, level.Finding)
	case backtest.Reject:
		b.note(export.Warn, "%s It fails its backtest. %s", said, level.Finding)
	default:
		b.text("%s", said)
	}
}

// backgroundStyle is that of the models not chosen. More than five lines cannot be told apart, so then they start hidden.
func backgroundStyle(r *study.Result) chart.Style {
	if len(r.Settings.Models) > 5 {
		return chart.Thin | chart.Hidden
	}
	return chart.Thin
}

// violationChart draws one model in full, and the VaR of the others behind it.
func violationChart(r *study.Result, model *study.ModelReport, index int) *chart.Chart {
	level, series := model.Levels[index], r.Series(model.Index, index)
	outcome, color := outcomeName(level.Side), chart.Model(model.Index)
	about := chart.About{
		ID:    "violations",
		Title: fmt.Sprintf("%s against the %s VaR and ES", plural(level.Side), levelText(level.Level)),
		Description: fmt.Sprintf("The %s went above the VaR of %s in %s of %s.",
			level.Side, model.Label, count(level.Violations), counted(level.Days, periodNoun(r.Settings))),
	}
	if horizon := r.Settings.Horizon; horizon > 1 {
		about.Title += fmt.Sprintf(", over %d days", horizon)
	}
	c := chart.Days(about, periodLabels(r.Study), unitOf(r.Book).axis(outcome)).Explainable()
	c.Line(outcome, series.Loss, chart.Muted, chart.Thin, chart.Faint)
	c.Line(model.Label+" VaR", series.VaR, color, chart.Front)
	if series.ES != nil {
		c.Line(model.Label+" ES", series.ES, color, chart.Thin, chart.Dashed, chart.Front)
	}
	c.Marks("Violation", series.Loss, flags(level.Days, series.Violations()), chart.Bad)
	if fallbacks := flags(level.Days, model.FallbackDays); slices.Contains(fallbacks, true) {
		c.Marks("Fit failed", series.VaR, fallbacks, chart.Warn, chart.Triangle)
	}
	for _, other := range r.Report.Models {
		if other != model {
			c.Line(other.Label+" VaR", other.Levels[index].VaR.Values, chart.Model(other.Index), backgroundStyle(r))
		}
	}
	return c
}

// flags marks those of the indices that are below n.
func flags(n int, indices []int) []bool {
	marked := make([]bool, n)
	for _, i := range indices {
		if i < n {
			marked[i] = true
		}
	}
	return marked
}

func outcomeName(side string) string {
	if side == study.Gain {
		return "Gain"
	}
	return "Loss"
}

func periodNoun(settings study.Settings) string {
	if settings.Horizon > 1 {
		return "period"
	}
	return "day"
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
		Title:       fmt.Sprintf("The %s VaR and ES for %s", levelText(level.Level), nextPeriod(r.Settings.Horizon)),
		Description: "A pair of bars for each model.",
	}
	return chart.Categories(about, "Model", labels, unitOf(r.Book).axis(outcomeName(level.Side))).
		Bars("VaR", valueAtRisk, chart.Accent).Bars("ES", shortfall, chart.Muted)
}

// nextTable lists the next period's VaR and ES at every level on the side of
// the given one, or at that level alone if they would not fit.
func (b *Blocks) nextTable(r *study.Result, index int) {
	const mostLevels = 4
	from, to := index, index+1
	if n := len(r.Settings.Levels); n <= mostLevels {
		from = index - index%n
		to = from + n
	}
	shown := r.Report.Models[0].Levels[from:to]
	columns := []string{"Model"}
	for _, level := range shown {
		columns = append(columns, "VaR "+levelText(level.Level), "ES "+levelText(level.Level))
	}
	title := fmt.Sprintf("Forecast %s for %s", shown[0].Side, nextPeriod(r.Settings.Horizon))
	table, u := export.NewTable("next", title, columns...), unitOf(r.Book)
	var reasons []string
	for _, model := range r.Report.Models {
		row := []export.Cell{modelCell(model)}
		for _, level := range model.Levels[from:to] {
			row = append(row, amountCell(u, level.Next.VaR), amountCell(u, level.Next.ES))
			if level.Next.Reason != "" {
				reasons = append(reasons, model.Label+": "+level.Next.Reason)
			}
		}
		table.Add(row...)
	}
	b.table(table)
	for _, reason := range slices.Compact(reasons) {
		b.note(export.Plain, "%s", reason)
	}
}

func verdictTable(r *study.Result, index int) *export.Table {
	first := r.Report.Models[0].Levels[index]
	title := fmt.Sprintf("Backtest of the %s VaR on %s", levelText(first.Level), counted(first.Days, periodNoun(r.Settings)))
	table := export.NewTable("verdicts", title, "Model", "Violations", "Expected", "Kupiec p (exact)", "Basel zone", "Verdict")
	for _, model := range r.Report.Models {
		level := model.Levels[index]
		table.Add(modelCell(model), countCell(level.Violations), fixedCell(level.Expected, 1),
			pCell(level.Tests.Kupiec.DecidingP()), resultZoneCell(level.Result), conclusionCell(level.Result))
	}
	return table
}

// resultZoneCell leaves the zone uncoloured where the tests do not apply.
func resultZoneCell(result backtest.Result) export.Cell {
	if result.Verdict == backtest.Untested {
		return zoneCell(string(result.Zone)).Toned(export.Plain)
	}
	return zoneCell(string(result.Zone))
}

// conclusionCell gives the verdict of a backtest in a word or two. A VaR that is
// merely too careful is a lesser fault than one that is too bold.
func conclusionCell(result backtest.Result) export.Cell {
	switch {
	case result.Verdict == backtest.Pass && result.Expected < 1:
		return textCell("too few days")
	case result.Verdict == backtest.Pass:
		return textCell("passes").Toned(export.Good)
	case result.Verdict == backtest.Untested:
		return textCell("no verdict")
	case result.Fault == backtest.TooMany:
		return textCell(string(result.Fault)).Toned(export.Bad)
	}
	return textCell(string(result.Fault)).Toned(export.Warn)
}

func readingGuide(b *Blocks) {
	b.text("Value-at-Risk (VaR) at 99%% is the loss that should be exceeded one time in 100. " +
		"Expected Shortfall (ES) is the average loss when it is. Both are positive for a loss.")
	b.text("Each past forecast was made from the days before it alone. A violation is a loss above its VaR.")
	b.text("Kupiec's p is the chance that a correct model would miss the expected number of violations by this much. " +
		"It is exact for this number of days; the Backtest section also gives the usual χ² approximation.")
	b.text("The Basel zone turns yellow, and then red, as the violations become too many to be bad luck.")
	b.text("The verdict also counts too few violations against a model, and violations that come in clusters.")
}
