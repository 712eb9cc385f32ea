package present

import (
	"varlab/internal/render/chart"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
)

// WithCompanions gives a view's first result the forecasts of some companions, under the model that FollowModel gives.
func WithCompanions(view View, of func(*plan.Study, section.Question) []plan.Companion) View {
	needs, build := view.Needs, view.Build
	view.Needs = func(base *plan.Study, q section.Question) ([]plan.Need, error) {
		own, err := needs(base, q)
		if err != nil {
			return nil, err
		}
		models := base.Contenders()
		if chosen := q.Pick("model", modelNumbers(base.Settings), -1); chosen >= 0 {
			models = []int{chosen}
		}
		others, err := base.NeedsOf(of(base, q), models)
		return append(own, others...), err
	}
	view.Build = func(results []*report.Result, q section.Question) (any, error) {
		results[0].Companions = results[1:]
		return build(results, q)
	}
	return view
}

// DrawLimit adds a limit and its breaches to a chart of the figures that it is on. The next one has no place there.
func DrawLimit(c *chart.Chart, m *report.Monitor, figures []float64) {
	past := m.Days - 1
	c.Line("Limit", m.Limits[:past], chart.Ink, chart.Dashed, chart.Front)
	c.Marks("Breach", figures[:past], m.Above[:past], chart.Warn, chart.Thin)
}
