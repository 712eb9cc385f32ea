package holdings

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/book/attribution"
	"varlab/internal/render/chart"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

func portfolioView() present.View {
	groups := func(s *plan.Study, _ section.Question) []plan.Companion { return report.GroupCompanions(s) }
	view := present.Progressive(ofHeadline(portfolioRisk, "Where the risk comes from", groups))
	view = present.WithAnalyses(view, func(s *plan.Study, q section.Question) []plan.Step {
		if len(s.Book.Names) == 1 || s.Book.Positions() != nil {
			return nil
		}
		return []plan.Step{covarianceStep(s, q)}
	})
	view.Topics = []present.Topic{tells("The components divide the forecast by Euler's rule, so they add up to it. A group's stand-alone figure is a forecast of its own.")}
	view.Method = func(s *plan.Study, q section.Question) string {
		if dividesForecast(q) {
			return ""
		}
		return fmt.Sprintf("%s The parametric ones take the gains to be normal, and the historical ones use the quantile rule “%s”.", basis(s), s.Settings.QuantileRule())
	}
	view.Basis = func(asked settings.Settings, q section.Question) settings.Settings {
		if dividesForecast(q) {
			return asked
		}
		return oneRow(asked)
	}
	return view
}

// dividesForecast reports whether the table or chart that a report asks about is one of the model's forecast.
func dividesForecast(q section.Question) bool {
	exhibit := q.Value("exhibit")
	return exhibit == "contributions" || strings.HasPrefix(exhibit, "parts") || strings.HasPrefix(exhibit, "group")
}

// portfolioRisk says which holdings the risk comes from, and how they have fared.
func portfolioRisk(h headline, q section.Question) {
	s, book := h.s, h.Book
	if book.Positions() == nil && len(book.Names) == 1 {
		s.Choosers = nil
		s.Text("There is one asset, so all the risk is its own. Load several series to see how each contributes.")
		history(&s.Blocks, h.Study)
		return
	}
	measure := measures[s.Choose(q, "measure", "Measure", []section.Option{{Value: "var", Label: "VaR"}, {Value: "es", Label: "ES"}}, 0)]
	kind := chooseKind(s, q, h.Study)
	sources := riskSources{measure: measure, book: book, unit: h.Unit(), kind: kind, level: h.level}
	parts := forecastParts(h, sources)
	if book.Positions() != nil {
		positions(&s.Blocks, book)
	}
	if kind.noun == byFactor.noun {
		parts = h.Division(h.model, attribution.ByPart).At(h.index)
	}
	showGroups(h, measure, parts)
	textbook(h, q, sources)
	history(&s.Blocks, h.Study)
}

func chooseKind(s *section.Section, q section.Question, st *plan.Study) sourceKind {
	if st.Book.Positions() == nil {
		return assets
	}
	usual := 0
	if len(st.Book.Positions()) == 1 {
		usual = 1
	}
	options := []section.Option{{Value: "position", Label: "Position"}, {Value: "factor", Label: "Risk factor"}}
	return []sourceKind{byPosition, byFactor}[s.Choose(q, "by", "Divided by", options, usual)]
}

// forecastParts shows the breakdown of the model's forecast, and returns it. That is nil if there is no forecast.
func forecastParts(h headline, sources riskSources) *attribution.Breakdown {
	s, division := h.s, h.Division(h.model, sources.kind.divider)
	parts := division.At(h.index)
	if parts == nil || math.IsNaN(sources.of(parts.Total)) {
		s.Note(export.Plain, "%s has no %s to divide. %s", h.model.Label, sources.name, h.level.Next.Reason)
		return parts
	}
	sources.names, sources.exposures = division.Names, division.Exposures
	s.Headline("%s", sources.sentence(*parts))
	s.Warnings(h.level.Next.Warnings)
	s.Text("The components add up to the Overview's figure, %s.", h.basis())
	if len(sources.names) == 1 {
		return parts
	}
	c, shown := sources.bars("contributions", "A bar for each "+sources.kind.noun+", largest first.", *parts)
	s.Chart(c.Bars("Component", list.Picked(sources.components(*parts), shown), chart.Accent))
	if sources.kind.noun == byFactor.noun && h.Book.Nonlinear() {
		s.Text("Each risk factor moves by itself, and cross effects are whatever they do together beyond that. Its exposure is its delta in money: a move of 1%%, or of one percentage point in a yield, gains about a hundredth of it.")
		if h.Book.Ages() {
			s.Text("%s is the part that needs no move, and is the same in every scenario.", attribution.Time)
		}
	}
	sources.caveat = ", roughly"
	sources.breakdown(&s.Blocks, "parts", "The", *parts)
	s.Details("How to read these figures", sourcesGuide)
	return parts
}

// lastWindow gives the length of the last window in words: "500 days".
func lastWindow(s *plan.Study) string { return notice.Counted(s.Book.Days()-s.WindowStart(), s.Noun()) }

func basis(st *plan.Study) string {
	return fmt.Sprintf("These are one-%s figures for the holdings after %s, from the last %s.",
		st.Noun(), st.Book.DayName(st.Book.Days()-1), lastWindow(st))
}

// bySize orders the indices of values by their absolute size, largest first.
func bySize(values []float64) []int {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	size := func(place int) float64 { return math.Abs(values[order[place]]) }
	sort.SliceStable(order, func(i, j int) bool { return cmp.Less(size(j), size(i)) })
	return order
}

// largest returns the indices of the values of largest size, in their own order.
func largest(values []float64, most int) []int {
	return slices.Sorted(slices.Values(bySize(values)[:min(most, len(values))]))
}
