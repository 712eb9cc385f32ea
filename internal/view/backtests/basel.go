package backtests

import (
	"slices"

	"gonum.org/v1/gonum/stat"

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

// oneDayLosses returns settings that forecast one-day losses at a level, and
// the indices of the models that can: a given model has only its own columns.
func oneDayLosses(base settings.Settings, level float64) (asked settings.Settings, kept []int) {
	asked = base
	asGiven := base.Horizon == 1 && base.Side != settings.Gain
	if !asGiven || !slices.Contains(base.Levels, level) {
		asked.Levels, asked.Horizon = []float64{level}, 1
	}
	if base.Side == settings.Gain {
		asked.Side = settings.Loss
	}
	asked.Models = nil
	for i, m := range base.Models {
		if !m.ReadsFile() || asGiven && m.Forecasts(level) {
			asked.Models, kept = append(asked.Models, m), append(kept, i)
		}
	}
	if kept == nil {
		return base, nil
	}
	return asked, kept
}

func baselNeeds(base *plan.Study, q section.Question) ([]plan.Need, error) {
	needs := []plan.Need{present.AtLevel(base.Settings, plan.Recommendation, q)}
	if !base.Period().IsDay() {
		return needs, nil
	}
	for _, level := range []float64{backtest.BaselLevel, backtest.BaselESLevel} {
		asked, _ := oneDayLosses(base.Settings, level)
		needs = append(needs, plan.Need{Settings: asked, Focus: new(max(0, slices.Index(asked.Levels, level)))})
	}
	return needs, nil
}

// baselBasis returns the settings behind one table or chart, with the levels that it shows.
func baselBasis(base settings.Settings, q section.Question) settings.Settings {
	levels := []float64{backtest.BaselLevel}
	switch q.Value("exhibit") {
	case rulesTable:
		levels = []float64{backtest.BaselESLevel, backtest.BaselLevel}
	case shortfallTable:
		levels = []float64{backtest.BaselESLevel}
	}
	asked, _ := oneDayLosses(base, slices.Max(levels))
	if !slices.ContainsFunc(asked.Models, settings.Model.ReadsFile) { // a forecast from a file keeps its levels
		asked.Levels, asked.Side = levels, settings.Loss
	}
	return asked
}

// The ids of the tables that have figures at 97.5%.
const (
	rulesTable     = "basel-rules"
	shortfallTable = "basel-es"
)

// A supervised model has one-day forecasts at one of the Basel levels. It keeps
// the label and index that it has in the user's own settings.
type supervised struct {
	*report.ModelReport
	level  *report.LevelReport
	series backtest.Series
}

// supervise finds the models of base in a run of oneDayLosses, and says which are missing.
func supervise(b *section.Blocks, base, run *report.Result, level float64) []supervised {
	_, kept := oneDayLosses(base.Settings, level)
	at := slices.Index(run.Settings.Levels, level)
	var models []supervised
	for i, m := range base.Report.Models {
		if place := slices.Index(kept, i); place >= 0 {
			models = append(models, supervised{m, run.Report.Models[place].Levels[at], run.Series(place, at)})
		} else {
			b.Note(export.Plain, "%s is left out here: it has no column of one-day VaR for losses at %s.", m.Label, figure.LevelText(level))
		}
	}
	return models
}

func basel(results []*report.Result, q section.Question) (any, error) {
	base, s := results[0], section.New("Basel")
	if !base.Period().IsDay() {
		s.Note(export.Plain, "The Basel rules judge daily forecasts, and each row of this data spans a %s. Open daily data to apply them.", base.Noun())
		return s, nil
	}
	run := results[1]
	if present.LacksBacktest(s, run) {
		return s, nil
	}
	u := base.Unit()
	s.Text("Supervisors count the violations of the one-day 99%% VaR for losses, whatever level and horizon you have chosen. " +
		"The more there were in the last 250 days, the more capital a bank must hold. The rules of 1996 base that capital " +
		"on the VaR, and those of 2019 on the ES.")
	at99 := supervise(&s.Blocks, base, run, backtest.BaselLevel)
	at975 := supervise(&s.Blocks, base, results[2], backtest.BaselESLevel)
	if len(at99) > 0 {
		standings(&s.Blocks, at99, at975)
		trafficLight(&s.Blocks, run, at99)
		capital(&s.Blocks, at99, u)
		chosen := present.ChooseModel(s, q, base)
		capitalChart(&s.Blocks, run, at99[max(0, placeOf(at99, chosen))], u)
	}
	if len(at975) > 0 {
		baselShortfall(&s.Blocks, at975, u)
	}
	return s, nil
}

func placeOf(models []supervised, m *report.ModelReport) int {
	return slices.IndexFunc(models, func(other supervised) bool { return other.Index == m.Index })
}

// standings sets the two sets of rules side by side, on the last 250 days.
func standings(b *section.Blocks, at99, at975 []supervised) {
	days := min(at99[0].level.Days, backtest.BaselDays)
	t := b.NewTable(rulesTable, "The last "+notice.Counted(days, "day")+" under the rules of 1996 and of 2019",
		"Model", "Basel zone", "Violations at 99%", "Multiplier, 1996", "Multiplier, 2019", "Violations at 97.5%", "Desk test, 2019")
	var remarks section.Remarks
	for _, m := range at99 {
		levels := []backtest.Series{m.series}
		if place := placeOf(at975, m.ModelReport); place >= 0 {
			levels = append(levels, at975[place].series)
		}
		c := backtest.Basel(levels...)
		t.Add(present.ModelCell(m.ModelReport), section.ZoneCell(string(c.Zone)), section.CountCell(c.Violations), section.FixedCell(c.Multiplier, 2),
			section.FixedCell(c.Rules2019.Multiplier, 2), section.FixedCell(c.Rules2019.Violations975, 0), present.TestVerdictCell(c.Rules2019.Desk))
		remarks.Add(m.Label, c.Rules2019.Reason)
	}
	b.Remarks(remarks)
	b.Text("The two multipliers cannot be compared: that of 1996 scales a VaR, and that of 2019 an ES from a period of stress. "+
		"Under the rules of 2019 a trading desk loses the use of its model after more than %d violations at 99%%, or more than %d at 97.5%%.",
		backtest.DeskLimit99, backtest.DeskLimit975)
	b.Details("The zones and their multipliers", multipliers)
}

func multipliers(b *section.Blocks) {
	t := b.NewTable("multipliers", "The multiplier", "Violations in 250 days", "Zone", "1996", "2019")
	lights := backtest.LightsFor(backtest.BaselDays, backtest.BaselLevel)
	for violations := lights.Yellow - 1; violations <= lights.Red; violations++ {
		zone := lights.Zone(violations)
		name := notice.Grouped(violations) + map[backtest.Zone]string{backtest.Green: " or fewer", backtest.Red: " or more"}[zone]
		of1996, of2019 := backtest.Multipliers(violations)
		t.Add(section.TextCell(name), section.ZoneCell(string(zone)),
			section.FixedCell(of1996, 2), section.FixedCell(of2019, 2))
	}
	b.Text("The rules of 1996 are the Basel Committee's market risk amendment and its framework for backtesting. " +
		"Those of 2019 are its Fundamental Review of the Trading Book, in chapter MAR32 of the Basel Framework, " +
		"which calls the yellow zone amber.")
}

func trafficLight(b *section.Blocks, run *report.Result, models []supervised) {
	days := models[0].level.Days
	b.Heading("The traffic light over time")
	t := b.NewTable("traffic-light", "Violations of the 99% VaR",
		"Model", "All "+notice.Counted(days, "day"), "Traffic light on all those", "Time in yellow", "Time in red")
	lights := backtest.LightsFor(backtest.BaselDays, backtest.BaselLevel)
	rolling := chart.Days(chart.About{
		ID: "rolling-light", Title: "Violations in the last 250 days",
		Description: "Each model's rolling count of violations, against the counts at which the yellow and red zones begin.",
	}, present.PeriodLabels(run.Study), chart.Axis{Name: "Violations", Format: chart.Integer}).
		Level("Yellow from", float64(lights.Yellow), chart.Warn, chart.Dashed).
		Level("Red from", float64(lights.Red), chart.Bad, chart.Dashed)
	moves := false
	for _, m := range models {
		yellow, red := section.TextCell(figure.Missing), section.TextCell(figure.Missing)
		if days >= backtest.BaselDays {
			counts := backtest.RollingViolations(m.series)
			yellow = section.PercentCell(lights.Share(backtest.Yellow, counts), 0)
			red = section.PercentCell(lights.Share(backtest.Red, counts), 0)
			rolling.Line(m.Label, counts, chart.Model(m.Index), chart.Stepped)
			moves = moves || figure.Varies(counts)
		}
		zone := section.ZoneCell(string(m.level.Zone))
		t.Add(present.ModelCell(m.ModelReport), section.CountCell(m.level.Violations), zone, yellow, red)
	}
	whole := backtest.LightsFor(days, backtest.BaselLevel)
	if slices.ContainsFunc(models, func(m supervised) bool { return m.level.Zone != "" }) {
		b.Text("In %s, yellow begins at %s and red at %s: the first counts that a true model stays within 95%% and 99.99%% of the time.",
			notice.Counted(days, "day"), notice.Counted(whole.Yellow, "violation"), notice.Grouped(whole.Red))
	}
	switch {
	case days <= backtest.BaselDays:
		b.Note(export.Plain, "The rolling chart needs more than 250 days of forecasts, and there are %s.", notice.Grouped(days))
	case moves:
		b.Chart(rolling)
	default:
		b.Text("No model's count of violations in the last 250 days ever changed.")
	}
}

func baselShortfall(b *section.Blocks, models []supervised, u section.Unit) {
	b.Heading("The ES of the rules of 2019")
	b.Text("These rules measure risk by the ES at 97.5%%. For a normal distribution that is almost exactly the 99%% VaR; with fat " +
		"tails it is more. Their charge also needs a period of stress and the liquidity of each position, so none is given here. " +
		"Supervisors do not backtest the ES; the verdict is VaRlab's own, as under Tests.")
	t := b.NewTable(shortfallTable, "One-day ES at 97.5%",
		"Model", "Verdict", "Next ES", "Mean ES", "Violations at 97.5%", "Expected")
	var remarks section.Remarks
	for _, m := range models {
		t.Add(present.ModelCell(m.ModelReport), present.ConclusionCell(m.level.Result), section.AmountCell(u, m.level.Next.ES),
			section.AmountCell(u, stat.Mean(m.level.ES.Values, nil)), section.CountCell(m.level.Violations), section.FixedCell(m.level.Expected, 1))
		remarks.Add(m.Label, m.level.Next.Reason)
		remarks.Add(m.Label, m.level.ESReason)
		for _, warning := range m.level.Next.Warnings {
			b.Notice(warning.On(m.Index, m.Label))
		}
	}
	b.Remarks(remarks)
}

func capital(b *section.Blocks, models []supervised, u section.Unit) {
	b.Heading("Capital under the rules of 1996")
	t := b.NewTable("capital", "Capital charge", "Model", "Last charge", "Mean charge", "Largest charge",
		"Worst 10-day loss / charge", "10-day losses above the charge")
	var remarks section.Remarks
	for _, m := range models {
		c := backtest.Basel(m.series)
		breaches := section.TextCell(figure.Missing)
		if c.Breaches > 0 {
			breaches = section.CountCell(c.Breaches).Toned(export.Bad)
		} else if c.Periods > 0 {
			breaches = section.FigureCell(0.0, "none").Toned(export.Good)
		}
		t.Add(present.ModelCell(m.ModelReport), section.AmountCell(u, c.Last), section.AmountCell(u, c.Mean),
			section.AmountCell(u, c.Max), section.PercentCell(c.WorstUse, 0), breaches)
		remarks.Add(m.Label, c.Reason)
	}
	b.Remarks(remarks)
	b.Details("How the charge is set", func(b *section.Blocks) {
		b.Formula(`C_t = \sqrt{10}\,\max\left(\mathrm{VaR}_t,\; \frac{k_t}{60}\sum_{i=0}^{59}\mathrm{VaR}_{t-i}\right)`)
		b.Text("The VaR is the one-day forecast known on the eve of the day. The multiplier k follows the violations " +
			"in the 250 days before, or in as many as there are. The 10-day loss adds that day's loss to the next " +
			"nine; these periods overlap, so one crash can exceed the charge in up to ten of them.")
	})
}

func capitalChart(b *section.Blocks, run *report.Result, m supervised, u section.Unit) {
	path := backtest.DailyCapital(m.series)
	if !figure.Defined(path.Charge[len(path.Charge)-1]) {
		return
	}
	breached := make([]bool, len(path.Charge))
	for t, charge := range path.Charge {
		breached[t] = path.TenDayLoss[t] > charge
	}
	b.Chart(chart.Days(chart.About{
		ID: "daily-capital", Title: "Capital charge and 10-day losses: " + m.Label,
		Description: "The daily capital charge, above the loss over the ten days that began on each day.",
	}, present.PeriodLabels(run.Study), u.Axis("Loss")).
		Line("10-day loss", path.TenDayLoss, chart.Muted, chart.Thin).
		Line("Capital charge", path.Charge, chart.Model(m.Index)).
		Marks("Above the charge", path.TenDayLoss, breached, chart.Bad).
		Listed("Multiplier", path.Multiplier, chart.Number))
}
