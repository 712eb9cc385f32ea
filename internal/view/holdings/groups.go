package holdings

import (
	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/book/attribution"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/report"
)

// showGroups adds up the parts by the user's groups, if there are several, and sets each group's own forecast beside that.
func showGroups(h headline, m measure, parts *attribution.Breakdown) {
	groups := h.Groups(h.everyLevel(), func(int) *attribution.Breakdown { return parts })
	if len(groups) < 2 || parts == nil || !figure.Defined(m.of(parts.Total)) {
		return
	}
	s, unit, title, total := h.s, h.Unit(), m.titleAt(h.level), m.of(parts.Total)
	names := list.Mapped(groups, func(g report.GroupReport) string { return g.Name })
	components := list.Mapped(groups, func(g report.GroupReport) float64 { return m.of(g.Levels[h.index].Component) })
	alone := list.Mapped(groups, func(g report.GroupReport) float64 { return m.of(g.Levels[h.index].StandAlone) })

	s.Heading("By group")
	if top := floats.MaxIdx(components); figure.Defined(fractionOf(components[top], total)) {
		s.Headline("%s contributes most: %s of the %s.", names[top], figure.Percent(components[top]/total, 0), title)
	}
	shown := bySize(components)[:min(mostBars, len(groups))]
	about := chart.About{ID: "group-contributions", Title: "Each group's component of the " + title, Description: "A bar for each group's component, largest first, and one for its risk alone."}
	s.Chart(chart.Categories(about, "Group", list.Picked(names, shown), unit.Axis(m.name)).
		Bars("Component", list.Picked(components, shown), chart.Accent).Bars("Stand-alone", list.Picked(alone, shown), chart.Muted))

	table, value := export.NewTable("groups", "The "+title+" by group", "Group", "Value", "Component", "Share", "Stand-alone"), figure.Number(0)
	add := func(name string, value figure.Number, component, alone float64) {
		table.Add(section.TextCell(name), section.AmountCell(unit, value), section.AmountCell(unit, component),
			section.PercentCell(fractionOf(component, total), 1), section.AmountCell(unit, alone))
	}
	for i, g := range groups {
		add(g.Name, g.Value, components[i], alone[i])
		value += g.Value
	}
	add("Total", value, total, floats.Sum(alone))
	s.Table(table)
	s.Text("For a stand-alone figure the model is fitted to that group alone. So it may differ from the rough one of a holding, and even lie below the component.")
	for _, g := range groups {
		if reason := g.Levels[h.index].Reason; reason != "" {
			s.Note(export.Plain, "%s by itself: %s", g.Name, reason)
		}
	}
}
