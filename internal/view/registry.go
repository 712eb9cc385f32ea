// Package view finds the view that a question names. Each section of the page
// has a sub-package, and package present holds what they share.
package view

import (
	"varlab/internal/section"
	"varlab/internal/view/backtests"
	"varlab/internal/view/diagnostics"
	"varlab/internal/view/explain"
	"varlab/internal/view/files"
	"varlab/internal/view/forecasts"
	"varlab/internal/view/holdings"
	"varlab/internal/view/overview"
	"varlab/internal/view/present"
)

// What the engine needs to ask a view.
type (
	// A View answers one kind of question.
	View = present.View
	// A Question names a view and holds the values of its choosers.
	Question = section.Question
)

var registry = []map[string]View{
	overview.Views,
	explain.Views,
	forecasts.Views,
	backtests.Views,
	diagnostics.Views,
	holdings.Views,
	files.Views,
}

// Find returns the view with the given name.
func Find(name string) (View, bool) {
	for _, views := range registry {
		if view, ok := views[name]; ok {
			return view, true
		}
	}
	return View{}, false
}

// Help answers {"view": "help", "model": name}, which needs no data.
func Help(q Question) (*section.Section, error) { return explain.Help(q) }

// Export answers {"view": "export"}, which needs no data.
func Export(q Question) (files.Text, error) { return files.Export(q) }

// Glossary answers {"view": "glossary"}, which needs no data.
func Glossary() []section.Term { return section.Glossary() }
