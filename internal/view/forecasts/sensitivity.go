package forecasts

import (
	"fmt"
	"slices"

	"varlab/internal/catalogue"
	"varlab/internal/chart"
	"varlab/internal/export"
	"varlab/internal/notice"
	"varlab/internal/section"
	"varlab/internal/study"
	"varlab/internal/view/present"
)

// A sweep is a choice that the sensitivity view varies, with all else held.
type sweep struct {
	key    string // the model's option, or "level"
	axis   chart.Axis
	values []float64
	lesson string
}

var sweeps = []sweep{
	{"level", chart.Axis{Name: "Level", Format: chart.Percent}, []float64{0.9, 0.925, 0.95, 0.975, 0.99, 0.995, 0.999},
		"Models tend to agree near 95% and to part further out, where the shape of the tail decides."},
	{"window", chart.Axis{Name: "Window", Format: chart.Integer}, []float64{50, 100, 250, 500, 750, 1000, 2000},
		"A short window follows the market but is noisy. A long one is steady but slow."},
	{"lambda", chart.Axis{Name: "Decay λ", Format: chart.Number}, []float64{0.8, 0.85, 0.9, 0.94, 0.97, 0.99},
		"A lower λ reacts faster to a shock, and forgets it sooner."},
	{"nu", chart.Axis{Name: "Degrees of freedom ν", Format: chart.Number}, []float64{3, 4, 5, 7, 10, 15, 30},
		"The variance is held, so a lower ν raises ES and the VaR at high levels, but lowers the VaR near 95%."},
}

func chooseSweep(s *section.Section, q section.Question) sweep {
	options := make([]section.Option, len(sweeps))
	for i, sweep := range sweeps {
		options[i] = section.Option{Value: sweep.key, Label: sweep.axis.Name}
	}
	return sweeps[s.Choose(q, "against", "Against", options, 0)]
}

// sensitivityNeeds asks for the user's own study and, unless the model's
// forecasts are given, for the sweep.
func sensitivityNeeds(base *study.Study, q section.Question) ([]study.Need, error) {
	needs := []study.Need{{Settings: base.Settings}}
	sweep, model := chooseSweep(new(section.Section), q), base.Settings.Models[present.ChosenModel(q, base.Settings)]
	if model.ReadsFile() {
		return needs, nil
	}
	settings := present.Narrowed(q, base.Settings)
	values := sweep.values
	switch sweep.key {
	case "level":
		settings.Levels, settings.Models = including(values, settings.Levels[0]), []study.Model{model}
		return append(needs, study.Need{Settings: settings, Detail: study.VerdictsOnly}), nil
	case "window":
		values = windowsFor(model, *settings.Window, base.Book.Days(), values)
		settings.Window = new(int(slices.Max(values)))
	default:
		model = withOption(model, sweep.key)
		if own, ok := model.Options[sweep.key].(float64); ok {
			values = including(values, own)
		}
	}
	settings.Models = nil
	for _, value := range values {
		settings.Models = append(settings.Models, model.With(sweep.key, value))
	}
	return append(needs, study.Need{Settings: settings, Detail: study.VerdictsOnly}), nil
}

func including(values []float64, value float64) []float64 {
	return slices.Compact(slices.Sorted(slices.Values(append(slices.Clip(values), value))))
}

// windowsFor goes up to twice the present window, while half of the days are left to test.
func windowsFor(model study.Model, present, days int, candidates []float64) []float64 {
	longest := max(present, min(2*present, days/2))
	return slices.DeleteFunc(including(candidates, float64(present)), func(window float64) bool {
		return int(window) < model.MinWindow() || int(window) > longest
	})
}

// withOption returns the model if it has the option, and otherwise the first cell that has: with its row or its shock if possible.
func withOption(model study.Model, key string) study.Model {
	own := model.Entry()
	if _, has := own.Option(key); has {
		return model
	}
	cells := slices.DeleteFunc(slices.Clone(catalogue.Entries()), func(e catalogue.Entry) bool {
		_, has := e.Option(key)
		return !has
	})
	nearest := slices.IndexFunc(cells, func(e catalogue.Entry) bool { return e.Direct == nil && (e.Row == own.Row || e.Shock == own.Shock) })
	return study.Model{Name: cells[max(nearest, 0)].Name}
}

func sensitivity(results []*study.Result, q section.Question) (any, error) {
	s := section.New("Sensitivity")
	sweep, model := chooseSweep(s, q), present.OfferChosenModel(s, q, results[0])
	if sweep.key == "level" {
		present.ChooseSide(s, q, results[0].Settings)
	} else {
		present.ChooseLevel(s, q, results[0].Settings)
	}
	if len(results) == 1 {
		s.Note(export.Plain, "Given forecasts have no choices to vary. Pick another model.")
		return s, nil
	}
	r := results[1]
	points := sweep.points(r)
	label := model.Label
	if swept := r.Settings.Models[0].Name; swept != model.Model {
		entry, _ := catalogue.Lookup(swept)
		s.Note(export.Plain, "%s has no such choice, so this shows %s.", label, entry.Label)
		label = entry.Label
	}
	if sweep.key != "level" {
		label += " at " + section.LevelText(points.levels[0].Level)
	}
	s.Text("%s", sweep.lesson)
	s.Chart(points.riskChart(r, label, chart.Model(model.Index)))
	if days := points.levels[0].Days; days > 0 {
		s.Chart(points.rateChart(label, chart.Model(model.Index)))
		s.Text("Every row is tested on the same %s, from %s.", section.Counted(days, r.TestedNoun()), r.Book.DayName(r.Periods[0]))
	}
	s.Table(present.WithWarnings(points.table(r, label), func(row int) []*study.LevelReport { return points.levels[row : row+1] }))
	for i, level := range points.levels {
		s.Warnings(present.NextNotes(sweep.axis.Name+" "+points.valueText(i), []*study.LevelReport{level}))
	}
	s.Notes(slices.DeleteFunc(r.Report.Data.Notes, func(note notice.Note) bool {
		return slices.ContainsFunc(results[0].Report.Data.Notes, note.Same)
	}))
	return s, nil
}

// sweepPoints hold the result at each value of a sweep.
type sweepPoints struct {
	sweep
	levels []*study.LevelReport
}

func (s sweep) points(r *study.Result) sweepPoints {
	p := sweepPoints{sweep: s}
	if s.key == "level" {
		p.values, p.levels = r.Settings.Levels, r.Report.Models[0].Levels
		return p
	}
	p.values = nil
	for i, model := range r.Report.Models {
		p.values, p.levels = append(p.values, r.Settings.Models[i].Options[s.key].(float64)), append(p.levels, model.Levels[0])
	}
	return p
}

func (p sweepPoints) each(figure func(*study.LevelReport) float64) []float64 {
	values := make([]float64, len(p.levels))
	for i, level := range p.levels {
		values[i] = figure(level)
	}
	return values
}

func (p sweepPoints) riskChart(r *study.Result, label string, color chart.Color) *chart.Chart {
	about := chart.About{
		ID: "sensitivity-risk", Title: "VaR and ES of " + label,
		Description: fmt.Sprintf("The forecast for %s at each value of: %s.", present.NextSpan(r.Study), p.axis.Name),
	}
	c := chart.XY(about, p.axis, p.values, present.UnitOf(r.Book).Axis(present.OutcomeName(p.levels[0].Side)))
	c.Line("Next VaR", p.each(func(l *study.LevelReport) float64 { return float64(l.Next.VaR) }), color, chart.Dotted)
	c.Line("Next ES", p.each(func(l *study.LevelReport) float64 { return float64(l.Next.ES) }), color, chart.Dotted, chart.Dashed)
	if p.levels[0].Days > 0 {
		c.Line("Average past VaR", p.each(func(l *study.LevelReport) float64 { return float64(l.MeanVaR) }), chart.Muted, chart.Dotted, chart.Thin)
	}
	return c
}

func (p sweepPoints) rateChart(label string, color chart.Color) *chart.Chart {
	rate := func(violations func(*study.LevelReport) int) []float64 {
		return p.each(func(l *study.LevelReport) float64 { return float64(violations(l)) / float64(l.Days) })
	}
	about := chart.About{
		ID: "sensitivity-rate", Title: "Violation rate of " + label,
		Description: "The share of forecasts that were exceeded, and the range that chance allows, at each value of: " + p.axis.Name + ".",
	}
	return chart.XY(about, p.axis, p.values, chart.Axis{Name: "Violation rate", Format: chart.Percent}).
		Line("Observed", rate(func(l *study.LevelReport) int { return l.Violations }), color, chart.Dotted).
		Line("Expected", p.each(func(l *study.LevelReport) float64 { return 1 - l.Level }), chart.Muted, chart.Dashed, chart.Thin).
		Band("Within chance", rate(func(l *study.LevelReport) int { return l.Band.Low }), rate(func(l *study.LevelReport) int { return l.Band.High }), chart.Muted)
}

func (p sweepPoints) table(r *study.Result, label string) *export.Table {
	u := present.UnitOf(r.Book)
	table := export.NewTable("sensitivity", "Sensitivity of "+label,
		p.axis.Name, "Next VaR", "Next ES", "Average past VaR", "Violations", "Expected", "Violation rate", "Verdict")
	for i, level := range p.levels {
		next := present.NextCells(u, level)
		table.Add(section.TextCell(p.valueText(i)), next[0], next[1], section.AmountCell(u, level.MeanVaR),
			section.CountCell(level.Violations), section.FixedCell(level.Expected, 1),
			section.PercentCell(float64(level.Violations)/float64(level.Days), 2), present.ConclusionCell(level.Result))
	}
	return table
}

func (p sweepPoints) valueText(i int) string {
	if p.axis.Format == chart.Percent {
		return section.LevelText(p.values[i])
	}
	return section.Short(p.values[i])
}
