package backtests

import (
	"slices"

	"gonum.org/v1/gonum/stat"

	"varlab/internal/backtest"
	"varlab/internal/chart"
	"varlab/internal/export"
	"varlab/internal/section"
	"varlab/internal/study"
	"varlab/internal/view/present"
)

// baselESLevel is that of the revised market risk rules.
const baselESLevel = 0.975

// oneDayLosses returns settings that forecast one-day losses at a level, and
// the indices of the models that can: a given model has only its own columns.
func oneDayLosses(base study.Settings, level float64) (settings study.Settings, kept []int) {
	settings = base
	asGiven := base.Horizon == 1 && base.Side != study.Gain
	if !asGiven || !slices.Contains(base.Levels, level) {
		settings.Levels, settings.Horizon = []float64{level}, 1
	}
	if base.Side == study.Gain {
		settings.Side = study.Loss
	}
	settings.Models = nil
	for i, m := range base.Models {
		if !m.ReadsFile() || asGiven && m.Forecasts(level) {
			settings.Models, kept = append(settings.Models, m), append(kept, i)
		}
	}
	if kept == nil {
		return base, nil
	}
	return settings, kept
}

func baselNeeds(base *study.Study, _ section.Question) ([]study.Need, error) {
	forVaR, _ := oneDayLosses(base.Settings, backtest.BaselLevel)
	forES, _ := oneDayLosses(base.Settings, baselESLevel)
	return []study.Need{{Settings: base.Settings}, {Settings: forVaR}, {Settings: forES, Detail: study.Tests}}, nil
}

// A supervised model has one-day forecasts at one of the Basel levels. It keeps
// the label and index that it has in the user's own settings.
type supervised struct {
	*study.ModelReport
	level  *study.LevelReport
	series backtest.Series
}

// supervise finds the models of base in a run of oneDayLosses, and says which are missing.
func supervise(b *section.Blocks, base, run *study.Result, level float64) []supervised {
	_, kept := oneDayLosses(base.Settings, level)
	at := slices.Index(run.Settings.Levels, level)
	var models []supervised
	for i, m := range base.Report.Models {
		if place := slices.Index(kept, i); place >= 0 {
			models = append(models, supervised{m, run.Report.Models[place].Levels[at], run.Series(place, at)})
		} else {
			b.Note(export.Plain, "%s is left out here: it has no column of one-day VaR for losses at %s.", m.Label, section.LevelText(level))
		}
	}
	return models
}

func basel(results []*study.Result, q section.Question) (any, error) {
	base, run, s := results[0], results[1], section.New("Basel")
	if present.LacksBacktest(s, run) {
		return s, nil
	}
	u := present.UnitOf(base.Book)
	s.Text("Supervisors count the violations of the one-day 99%% VaR for losses, whatever level and horizon you have chosen. " +
		"The more there were in the last 250 days, the more capital a bank must hold.")
	if models := supervise(&s.Blocks, base, run, backtest.BaselLevel); len(models) > 0 {
		trafficLight(&s.Blocks, run, models)
		capital(&s.Blocks, models, u)
		chosen := present.ChooseModel(s, q, base)
		place := max(0, slices.IndexFunc(models, func(m supervised) bool { return m.Index == chosen.Index }))
		capitalChart(&s.Blocks, run, models[place], u)
	}
	s.Heading("Expected shortfall at 97.5%%")
	if models := supervise(&s.Blocks, base, results[2], baselESLevel); len(models) > 0 {
		baselShortfall(&s.Blocks, models, u)
	}
	return s, nil
}

func trafficLight(b *section.Blocks, run *study.Result, models []supervised) {
	days := models[0].level.Days
	b.Heading("Traffic light")
	t := export.NewTable("traffic-light", "Violations of the 99% VaR", "Model", "All "+section.Counted(days, "day"), "Zone", "Last 250 days", "Zone now", "Time in yellow", "Time in red")
	lights := backtest.LightsFor(backtest.BaselDays, backtest.BaselLevel)
	rolling := chart.Days(chart.About{
		ID: "rolling-light", Title: "Violations in the last 250 days",
		Description: "Each model's rolling count of violations, against the counts at which the yellow and red zones begin.",
	}, present.PeriodLabels(run.Study), chart.Axis{Name: "Violations", Format: chart.Integer}).
		Level("Yellow from", float64(lights.Yellow), chart.Warn, chart.Dashed).
		Level("Red from", float64(lights.Red), chart.Bad, chart.Dashed)
	for _, m := range models {
		row := []export.Cell{present.ModelCell(m.ModelReport), section.CountCell(m.level.Violations), section.ZoneCell(string(m.level.Zone))}
		if days >= backtest.BaselDays {
			counts := backtest.RollingViolations(m.series)
			now, shares := int(counts[days-1]), lights.Shares(counts)
			row = append(row, section.CountCell(now), section.ZoneCell(string(lights.Zone(now))), section.PercentCell(shares[backtest.Yellow], 0), section.PercentCell(shares[backtest.Red], 0))
			rolling.Line(m.Label, counts, chart.Model(m.Index), chart.Stepped)
		} else {
			row = append(row, slices.Repeat([]export.Cell{section.TextCell(export.Missing)}, 4)...)
		}
		t.Add(row...)
	}
	b.Table(t)
	whole := backtest.LightsFor(days, backtest.BaselLevel)
	b.Text("In %s, yellow begins at %s and red at %s: the first counts that a true model stays within 95%% and 99.99%% of the time.",
		section.Counted(days, "day"), section.Counted(whole.Yellow, "violation"), section.Count(whole.Red))
	if days <= backtest.BaselDays {
		b.Note(export.Plain, "The rolling chart needs more than 250 days of forecasts, and there are %s.", section.Count(days))
		return
	}
	b.Chart(rolling)
}

func capital(b *section.Blocks, models []supervised, u section.Unit) {
	b.Heading("Capital")
	t := export.NewTable("capital", "Capital charge", "Model", "Multiplier now", "Last charge", "Mean charge", "Largest charge",
		"Worst 10-day loss / charge", "10-day losses above the charge")
	var remarks section.Remarks
	for _, m := range models {
		c := backtest.Basel(m.series)
		breaches := section.TextCell(export.Missing)
		if c.Breaches > 0 {
			breaches = section.CountCell(c.Breaches).Toned(export.Bad)
		} else if c.Periods > 0 {
			breaches = section.FigureCell(0.0, "none").Toned(export.Good)
		}
		t.Add(present.ModelCell(m.ModelReport), section.FixedCell(c.Multiplier, 2), section.AmountCell(u, c.Last), section.AmountCell(u, c.Mean), section.AmountCell(u, c.Max),
			section.PercentCell(c.WorstUse, 0), breaches)
		remarks.Add(m.Label, c.Reason)
	}
	b.Table(t)
	b.Remarks(remarks)
	b.Details("How the charge is set", func(b *section.Blocks) {
		b.Formula(`C_t = \sqrt{10}\,\max\left(\mathrm{VaR}_t,\; \frac{k_t}{60}\sum_{i=0}^{59}\mathrm{VaR}_{t-i}\right)`)
		b.Text("The VaR is the one-day forecast known on the eve of the day. The multiplier k follows the violations in the " +
			"250 days before, or in as many as there are. The 10-day loss adds that day's loss to the next nine; these " +
			"periods overlap, so one crash can exceed the charge in up to ten of them.")
		b.Table(multiplierTable())
	})
}

func multiplierTable() *export.Table {
	t := export.NewTable("multipliers", "The multiplier", "Violations in 250 days", "Zone", "Multiplier")
	lights := backtest.LightsFor(backtest.BaselDays, backtest.BaselLevel)
	for violations := lights.Yellow - 1; violations <= lights.Red; violations++ {
		zone := lights.Zone(violations)
		name := section.Count(violations) + map[backtest.Zone]string{backtest.Green: " or fewer", backtest.Red: " or more"}[zone]
		t.Add(section.TextCell(name), section.ZoneCell(string(zone)), section.FixedCell(backtest.Multiplier(violations), 2))
	}
	return t
}

func capitalChart(b *section.Blocks, run *study.Result, m supervised, u section.Unit) {
	path := backtest.DailyCapital(m.series)
	if !section.Defined(path.Charge[len(path.Charge)-1]) {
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

func baselShortfall(b *section.Blocks, models []supervised, u section.Unit) {
	b.Text("The revised market risk rules measure risk by ES at 97.5%% instead. For a normal distribution that is almost " +
		"exactly the 99%% VaR; with fat tails it is more. The test asks whether the violations cost more than the ES promised.")
	t := export.NewTable("basel-es", "One-day ES at 97.5%", "Model", "Next ES", "Mean ES", "Violations at 97.5%", "Expected", "Acerbi-Szekely Z₂", "p-value", "Verdict")
	var remarks section.Remarks
	for _, m := range models {
		test, mean := m.level.Tests.AcerbiSzekelyUnconditional, stat.Mean(m.level.ES.Values, nil)
		t.Add(present.ModelCell(m.ModelReport), section.AmountCell(u, m.level.Next.ES), section.AmountCell(u, mean), section.CountCell(m.level.Violations),
			section.FixedCell(m.level.Expected, 1), section.FixedCell(test.Statistic, 2), present.DecidingCell(test), present.TestVerdictCell(test.Verdict))
		for _, text := range []string{m.level.Next.Reason, m.level.ESReason, test.Reason, test.Note} {
			remarks.Add(m.Label, text)
		}
	}
	b.Table(t)
	b.Remarks(remarks)
}
