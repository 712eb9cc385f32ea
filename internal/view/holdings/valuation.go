package holdings

import (
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/book/attribution"
	"varlab/internal/book/instrument"
	"varlab/internal/book/portfolio"
	"varlab/internal/model"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

var valuationLabels = map[portfolio.Valuation]string{portfolio.Delta: "Delta", portfolio.DeltaGamma: "Delta-gamma", portfolio.Full: "Full revaluation"}

// methodsOf returns the user's models that can tell the valuations apart, each once and without a
// valuation or a label of its own. Historical simulation comes first, as it assumes least.
func methodsOf(models []settings.Model) []settings.Model {
	historical := settings.HistoricalSimulation()
	var methods []settings.Model
	for _, m := range models {
		m.Options = maps.Clone(m.Options)
		delete(m.Options, model.Valuation.Key)
		delete(m.Options, model.Label.Key)
		onlyDeltas := slices.ContainsFunc(m.Cells(), func(c model.Cell) bool { return c.Volatility.MultiAsset() && !c.Shock.Simulates })
		if !m.ReadsFile() && !onlyDeltas && !slices.ContainsFunc(methods, func(other settings.Model) bool { return reflect.DeepEqual(m, other) }) {
			methods = append(methods, m)
		}
	}
	i := slices.IndexFunc(methods, func(m settings.Model) bool { return m.Name == historical })
	if i < 0 {
		return slices.Insert(methods, 0, settings.Model{Name: historical})
	}
	return slices.Concat(methods[i:i+1], methods[:i], methods[i+1:])
}

func chooseMethod(s *section.Section, q section.Question, models []settings.Model) settings.Model {
	methods := methodsOf(models)
	options := make([]section.Option, len(methods))
	for i, label := range settings.Labels(methods) {
		options[i] = section.Option{Value: strconv.Itoa(i), Label: label}
	}
	return methods[s.Choose(q, "method", "Model", options, 0)]
}

// eachValuation returns settings whose models are the chosen one under each valuation.
func eachValuation(asked settings.Settings, q section.Question) settings.Settings {
	method := chooseMethod(new(section.Section), q, asked.Models)
	asked.Models = list.Mapped(portfolio.Valuations, func(v portfolio.Valuation) settings.Model {
		return method.With(model.Valuation.Key, string(v))
	})
	return asked
}

// valuationNeeds also asks for the user's own study, whose models are offered.
func valuationNeeds(base *plan.Study, q section.Question) ([]plan.Need, error) {
	return []plan.Need{{Settings: base.Settings}, {Settings: eachValuation(base.Settings, q)}}, nil
}

// valuations sets the VaR by delta, delta-gamma and full revaluation side by side.
func valuations(results []*report.Result, q section.Question) (any, error) {
	s, r := section.New("Delta, gamma and full revaluation"), results[1]
	if !r.Book.Nonlinear() {
		s.Text("These holdings gain in proportion to their prices, so every valuation gives the same figures. They differ for options, bonds and foreign assets.")
		return s, nil
	}
	chooseMethod(s, q, results[0].Settings.Models)
	index := present.ChooseLevel(s, q, r.Settings)
	delta, deltaGamma, full := r.Report.Models[0].Levels[index], r.Report.Models[1].Levels[index], r.Report.Models[2].Levels[index]
	unit := r.Unit()
	s.Headline("By full revaluation the %s VaR for %s is %s. Delta gives %s, and delta-gamma %s.", present.LevelAndSide(full), present.NextSpan(r.Study),
		section.Amount(unit, full.Next.VaR), against(unit, float64(delta.Next.VaR), float64(full.Next.VaR)), against(unit, float64(deltaGamma.Next.VaR), float64(full.Next.VaR)))
	s.Table(valuationTable(r, index))
	for i, valuation := range portfolio.Valuations {
		s.Notes(present.NextNotes(valuationLabels[valuation], r.Report.Models[i].Levels[index:index+1]))
	}
	s.Text("Each is tested against the true change in value. Delta draws a straight line through today's value; for a bond that is duration. Delta-gamma bends it into a parabola; for a bond that adds convexity.")
	if r.Book.Ages() {
		s.Text("Both add theta for the time that passes, and so does the chart, which is of one %s.", r.Noun())
	}
	if scaling := r.Settings.ScalingOf(r.Settings.Models[0]); scaling != "" && scaling != settings.Simulate && scaling != settings.Actual {
		s.Note(export.Warn, "These are one-%s figures, scaled up. Over %s the moves are larger and the curvature counts for more: simulate the horizon to see it.", r.Noun(), present.Span(r.Study))
	}
	profile(s, q, r.Study)
	return s, nil
}

// against words a figure beside the right one: "120 (24% less)".
func against(unit section.Unit, value, right float64) string {
	switch gap := fractionOf(value-right, right); {
	case math.IsNaN(gap):
		return section.Amount(unit, value)
	case math.Abs(gap) < 0.0005:
		return section.Amount(unit, value) + " (within 0.05%)"
	case gap < 0:
		return fmt.Sprintf("%s (%s less)", section.Amount(unit, value), figure.Percent(-gap, 1))
	default:
		return fmt.Sprintf("%s (%s more)", section.Amount(unit, value), figure.Percent(gap, 1))
	}
}

func valuationTable(r *report.Result, index int) *export.Table {
	unit, first := r.Unit(), r.Report.Models[0].Levels[index]
	title := r.Report.Models[2].Label + " at " + present.LevelAndSide(first) + ", under each valuation"
	table := export.NewTable("valuations", title, "Valuation", "VaR", "ES")
	table.AddColumnsIf(first.Days > 0, "Violations", "Expected", "Verdict")
	for i, valuation := range portfolio.Valuations {
		level := r.Report.Models[i].Levels[index]
		row := append([]export.Cell{section.TextCell(valuationLabels[valuation])}, present.NextCells(unit, level)...)
		row = append(row, section.CountCell(level.Violations), section.FixedCell(level.Expected, 1), present.ConclusionCell(level.Result))
		table.Add(row...)
	}
	return present.WithWarnings(table, func(row int) []*report.LevelReport { return r.Report.Models[row].Levels[index : index+1] })
}

// A driver is a move that the profit and loss can be drawn against.
type driver struct {
	name    string
	factors []int
	// reach is the least that the chart shows either way, so that the curvature can be seen.
	reach float64
}

// driversOf lists the options' underlyings, then the curves, then every other risk factor.
func driversOf(book *portfolio.Book) (drivers []driver) {
	const priceReach, yieldReach = 0.05, 0.015
	add := func(name string, reach float64, factors ...int) {
		if !slices.ContainsFunc(drivers, func(other driver) bool { return slices.Equal(other.factors, factors) }) {
			drivers = append(drivers, driver{name, factors, reach})
		}
	}
	for _, p := range book.Positions() {
		if derivative, ok := p.Derivative(); ok {
			underlying := book.FactorIndex(derivative.Factors()[0])
			add(book.Names[underlying], priceReach, underlying)
		}
	}
	for _, curve := range book.Curves() {
		name := "the yield "
		if len(curve.Points) > 1 {
			name = "all yields of "
		}
		add(name+curve.Name, yieldReach, list.Mapped(curve.Points, book.FactorIndex)...)
	}
	for i, factor := range book.Factors() {
		if factor.Role != instrument.Yield {
			add(book.Names[i], priceReach, i)
		}
	}
	return drivers
}

func profile(s *section.Section, q section.Question, st *plan.Study) {
	drivers := driversOf(st.Book)
	options := section.NamedOptions(list.Mapped(drivers, func(d driver) string { return d.name }))
	d := drivers[s.Choose(q, "move", "Chart against", options, 0)]
	p := attribution.ProfileOf(st.Book, d.factors, st.WindowStart(), d.reach)
	x := chart.Axis{Name: "Move in " + d.name, Format: chart.Percent}
	if st.Book.Factors()[d.factors[0]].Role == instrument.Yield {
		x.Name += ", in percentage points"
	}
	about := chart.About{
		ID: "profile", Title: "Profit and loss against a move in " + d.name,
		Description: fmt.Sprintf("A line for each valuation. The bars show how often such a move came in the last %s.", lastWindow(st)),
	}
	s.Chart(chart.XY(about, x, p.Moves, report.UnitOf(st.Book).Axis("Profit")).
		Line(valuationLabels[portfolio.Full], p.Gains[portfolio.Full], chart.Ink).
		Line(valuationLabels[portfolio.DeltaGamma], p.Gains[portfolio.DeltaGamma], chart.Accent, chart.Dashed, chart.Front).
		Line(valuationLabels[portfolio.Delta], p.Gains[portfolio.Delta], chart.Bad, chart.Dashed).
		Backdrop("Share of past "+st.Noun()+"s", p.Shares, chart.Muted))
	s.Text("%s An approximation is good enough if it stays with the full line as far out as the bars go.", about.Description)
	if len(d.factors) < len(st.Book.Names) {
		s.Text("The other risk factors stand still in this chart, though not in the VaR.")
	}
}
