package view

import (
	"slices"

	"gonum.org/v1/gonum/stat"

	"varlab/internal/backtest"
	"varlab/internal/chart"
	"varlab/internal/export"
	"varlab/internal/study"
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
		if m.Name != "given" || asGiven && m.Columns("var")[level] != "" {
			settings.Models, kept = append(settings.Models, m), append(kept, i)
		}
	}
	if kept == nil {
		return base, nil
	}
	return settings, kept
}

func baselNeeds(base *study.Study, _ Question) ([]study.Need, error) {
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
func (b *Blocks) supervise(base, run *study.Result, level float64) []supervised {
	_, kept := oneDayLosses(base.Settings, level)
	at := slices.Index(run.Settings.Levels, level)
	var models []supervised
	for i, m := range base.Report.Models {
		if place := slices.Index(kept, i); place >= 0 {
			models = append(models, supervised{m, run.Report.Models[place].Levels[at], run.Series(place, at)})
		} else {
			b.note(export.Plain, "%s is left out here: it has no column of one-day VaR for losses at %s.", m.Label, levelText(level))
		}
	}
	return models
}

func basel(results []*study.Result, q Question) (any, error) {
	base, run, s := results[0], results[1], newSection("Basel")
	if s.lacksBacktest(run) {
		return s, nil
	}
	u := unitOf(base.Book)
	s.text("Supervisors count the violations of the one-day 99%% VaR for losses, whatever level and horizon you have chosen. " +
		"The more there were in the last 250 days, the more capital a bank must hold.")
	if models := s.supervise(base, run, backtest.BaselLevel); len(models) > 0 {
		s.trafficLight(run, models)
		s.capital(models, u)
		chosen := s.chooseModel(q, base)
		place := max(0, slices.IndexFunc(models, func(m supervised) bool { return m.Index == chosen.Index }))
		s.capitalChart(run, models[place], u)
	}
	s.heading("Expected shortfall at 97.5%%")
	if models := s.supervise(base, results[2], baselESLevel); len(models) > 0 {
		s.baselShortfall(models, u)
	}
	return s, nil
}

func (b *Blocks) trafficLight(run *study.Result, models []supervised) {
	days := models[0].level.Days
	b.heading("Traffic light")
	t := export.NewTable("traffic-light", "Violations of the 99% VaR", "Model", "All "+counted(days, "day"), "Zone", "Last 250 days", "Zone now", "Time in yellow", "Time in red")
	lights := backtest.LightsFor(backtest.BaselDays, backtest.BaselLevel)
	rolling := chart.Days(chart.About{
		ID: "rolling-light", Title: "Violations in the last 250 days",
		Description: "Each model's rolling count of violations, against the counts at which the yellow and red zones begin.",
	}, periodLabels(run.Study), chart.Axis{Name: "Violations", Format: chart.Integer}).
		Level("Yellow from", float64(lights.Yellow), chart.Warn, chart.Dashed).
		Level("Red from", float64(lights.Red), chart.Bad, chart.Dashed)
	for _, m := range models {
		row := []export.Cell{modelCell(m.ModelReport), countCell(m.level.Violations), zoneCell(string(m.level.Zone))}
		if days >= backtest.BaselDays {
			counts := backtest.RollingViolations(m.series)
			now, shares := int(counts[days-1]), lights.Shares(counts)
			row = append(row, countCell(now), zoneCell(string(lights.Zone(now))), percentCell(shares[backtest.Yellow], 0), percentCell(shares[backtest.Red], 0))
			rolling.Line(m.Label, counts, chart.Model(m.Index), chart.Stepped)
		} else {
			row = append(row, slices.Repeat([]export.Cell{textCell(export.Missing)}, 4)...)
		}
		t.Add(row...)
	}
	b.table(t)
	whole := backtest.LightsFor(days, backtest.BaselLevel)
	b.text("In %s, yellow begins at %s and red at %s: the first counts that a true model stays within 95%% and 99.99%% of the time.",
		counted(days, "day"), counted(whole.Yellow, "violation"), count(whole.Red))
	if days <= backtest.BaselDays {
		b.note(export.Plain, "The rolling chart needs more than 250 days of forecasts, and there are %s.", count(days))
		return
	}
	b.chart(rolling)
}

func (b *Blocks) capital(models []supervised, u unit) {
	b.heading("Capital")
	t := export.NewTable("capital", "Capital charge", "Model", "Multiplier now", "Last charge", "Mean charge", "Largest charge",
		"Worst 10-day loss / charge", "10-day losses above the charge")
	var remarks remarks
	for _, m := range models {
		c := backtest.Basel(m.series)
		breaches := textCell(export.Missing)
		if c.Breaches > 0 {
			breaches = countCell(c.Breaches).Toned(export.Bad)
		} else if c.Periods > 0 {
			breaches = figureCell(0.0, "none").Toned(export.Good)
		}
		t.Add(modelCell(m.ModelReport), fixedCell(c.Multiplier, 2), amountCell(u, c.Last), amountCell(u, c.Mean), amountCell(u, c.Max),
			percentCell(c.WorstUse, 0), breaches)
		remarks.add(m.Label, c.Reason)
	}
	b.table(t)
	b.remarks(remarks)
	b.details("How the charge is set", func(b *Blocks) {
		b.formula(`C_t = \sqrt{10}\,\max\left(\mathrm{VaR}_t,\; \frac{k_t}{60}\sum_{i=0}^{59}\mathrm{VaR}_{t-i}\right)`)
		b.text("The VaR is the one-day forecast known on the eve of the day. The multiplier k follows the violations in the " +
			"250 days before, or in as many as there are. The 10-day loss adds that day's loss to the next nine; these " +
			"periods overlap, so one crash can exceed the charge in up to ten of them.")
		b.table(multiplierTable())
	})
}

func multiplierTable() *export.Table {
	t := export.NewTable("multipliers", "The multiplier", "Violations in 250 days", "Zone", "Multiplier")
	lights := backtest.LightsFor(backtest.BaselDays, backtest.BaselLevel)
	for violations := lights.Yellow - 1; violations <= lights.Red; violations++ {
		zone := lights.Zone(violations)
		name := count(violations) + map[backtest.Zone]string{backtest.Green: " or fewer", backtest.Red: " or more"}[zone]
		t.Add(textCell(name), zoneCell(string(zone)), fixedCell(backtest.Multiplier(violations), 2))
	}
	return t
}

func (b *Blocks) capitalChart(run *study.Result, m supervised, u unit) {
	path := backtest.DailyCapital(m.series)
	if !defined(path.Charge[len(path.Charge)-1]) {
		return
	}
	breached := make([]bool, len(path.Charge))
	for t, charge := range path.Charge {
		breached[t] = path.TenDayLoss[t] > charge
	}
	b.chart(chart.Days(chart.About{
		ID: "daily-capital", Title: "Capital charge and 10-day losses: " + m.Label,
		Description: "The daily capital charge, above the loss over the ten days that began on each day.",
	}, periodLabels(run.Study), u.axis("Loss")).
		Line("10-day loss", path.TenDayLoss, chart.Muted, chart.Thin).
		Line("Capital charge", path.Charge, chart.Model(m.Index)).
		Marks("Above the charge", path.TenDayLoss, breached, chart.Bad).
		Listed("Multiplier", path.Multiplier, chart.Number))
}

func (b *Blocks) baselShortfall(models []supervised, u unit) {
	b.text("The revised market risk rules measure risk by ES at 97.5%% instead. For a normal distribution that is almost " +
		"exactly the 99%% VaR; with fat tails it is more. The test asks whether the violations cost more than the ES promised.")
	t := export.NewTable("basel-es", "One-day ES at 97.5%", "Model", "Next ES", "Mean ES", "Violations at 97.5%", "Expected", "Acerbi-Szekely Z₂", "p-value", "Verdict")
	var remarks remarks
	for _, m := range models {
		test, mean := m.level.Tests.AcerbiSzekelyUnconditional, stat.Mean(m.level.ES.Values, nil)
		t.Add(modelCell(m.ModelReport), amountCell(u, m.level.Next.ES), amountCell(u, mean), countCell(m.level.Violations),
			fixedCell(m.level.Expected, 1), fixedCell(test.Statistic, 2), decidingCell(test), testVerdictCell(test.Verdict))
		for _, text := range []string{m.level.Next.Reason, m.level.ESReason, test.Reason, test.Note} {
			remarks.add(m.Label, text)
		}
	}
	b.table(t)
	b.remarks(remarks)
}
