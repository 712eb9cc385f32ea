package present

import (
	"fmt"

	"varlab/internal/base/figure"
	"varlab/internal/render/export"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
)

// WithAskedIntervals gives a view's first result the intervals of every model, if the settings ask for them.
func WithAskedIntervals(view View) View {
	needs, build := view.Needs, view.Build
	view.Needs = func(base *plan.Study, q section.Question) ([]plan.Need, error) {
		all, err := needs(base, q)
		if err == nil {
			all[0].Analyses = append(all[0].Analyses, base.AskedIntervals()...)
		}
		return all, err
	}
	view.Build = func(results []*report.Result, q section.Question) (any, error) {
		results[0].AddAskedIntervals()
		return build(results, q)
	}
	return view
}

// IntervalTable lists each model's intervals at one level, and says why any limit is missing.
// It is for a result WithAskedIntervals.
func IntervalTable(r *report.Result, index int) (table *export.Table, reasons []string) {
	first, u := r.Report.Models[0].Levels[index], r.Unit()
	title := fmt.Sprintf("%s at %s: %s intervals for the error of estimation", Plural(first.Side), figure.LevelText(first.Level), figure.LevelText(*r.Settings.Interval))
	table = export.NewTable("intervals", title, "Model", "VaR from", "VaR to", "ES from", "ES to")
	for _, model := range r.Report.Models {
		row, found := []export.Cell{ModelCell(model)}, model.Levels[index].Next.Intervals
		for _, limit := range found.Limits() {
			row = append(row, section.AmountCell(u, limit))
		}
		if table.Add(row...); found.IntervalReason != "" {
			reasons = append(reasons, model.Label+": "+found.IntervalReason)
		}
	}
	return table, reasons
}
