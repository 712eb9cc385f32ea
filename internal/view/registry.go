// Package view finds the view that a question names. Each section of the page
// has a sub-package, and package present holds what they share.
package view

import (
	"varlab/internal/render/section"
	"varlab/internal/study/report"
	"varlab/internal/view/backtests"
	"varlab/internal/view/calculation"
	"varlab/internal/view/data"
	"varlab/internal/view/diagnostics"
	"varlab/internal/view/explain"
	"varlab/internal/view/files"
	"varlab/internal/view/forecasts"
	"varlab/internal/view/holdings"
	"varlab/internal/view/lessons"
	"varlab/internal/view/methods"
	"varlab/internal/view/overview"
	"varlab/internal/view/present"
	"varlab/internal/view/sweeps"
)

// Registry has every view by its name, apart from the one of a report's methods.
var Registry = []map[string]present.View{
	overview.Views,
	explain.Views,
	forecasts.Views,
	backtests.Views,
	diagnostics.Views,
	holdings.Views,
	calculation.Views,
	sweeps.Views,
	files.Views,
	lessons.Views,
	data.Views,
}

// Find returns the view that a question names.
func Find(q section.Question) (present.View, bool) {
	if q.View == "methods" { // it tells of another view
		of, _ := named(q.Value("of"))
		return methods.View(of), true
	}
	return named(q.View)
}

func named(name string) (present.View, bool) {
	for _, views := range Registry {
		if view, ok := views[name]; ok {
			return inPeriod(view), true
		}
	}
	return present.View{}, false
}

// inPeriod words the help in a view's section by the period of the data.
func inPeriod(view present.View) present.View {
	build := view.Build
	if build == nil {
		return view
	}
	view.Build = func(results []*report.Result, q section.Question) (any, error) {
		answer, err := build(results, q)
		if s, ok := answer.(*section.Section); ok && err == nil {
			s.InPeriod(results[0].Noun())
		}
		return answer, err
	}
	return view
}
