// Package analysis holds the statistics that a view wants beside the forecasts. Each runs as a step, and so is cached.
package analysis

import (
	"encoding/json"
	"fmt"

	"varlab/internal/base/strict"
	"varlab/internal/book/portfolio"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
)

// An Analysis is one such statistic of a book. In and Out travel as JSON, so
// a figure that may be undefined is a figure.Number or a figure.Column.
type Analysis[In, Out any] struct {
	name string
	cost func(*portfolio.Book, In) float64
}

// analyses holds them by name, since any worker may be handed the step.
var analyses = map[string]func(book *portfolio.Book, in json.RawMessage) (any, error){}

// newAnalysis registers one. The cost is in milliseconds, and the book is of unit size.
func newAnalysis[In, Out any](name string, run func(*portfolio.Book, In) Out, cost func(*portfolio.Book, In) float64) Analysis[In, Out] {
	analyses[name] = func(book *portfolio.Book, text json.RawMessage) (any, error) {
		var in In
		if err := json.Unmarshal(text, &in); err != nil {
			return nil, err
		}
		return run(book, in), nil
	}
	return Analysis[In, Out]{name, cost}
}

// Run runs a task of the AnalysisStage.
func Run(data *plan.Dataset, task plan.Task) ([]byte, error) {
	book, _, err := data.Open(*task.Position)
	if err != nil {
		return nil, err
	}
	out, err := analyses[task.Analysis](book, task.Argument)
	if err != nil {
		return nil, err
	}
	return json.Marshal(out)
}

// Step returns the step to list in a Need with the study's settings.
func (a Analysis[In, Out]) Step(s *plan.Study, in In) plan.Step {
	return s.Data.NewStep(plan.Task{Stage: plan.AnalysisStage, Position: &s.Position, Analysis: a.name, Argument: strict.JSON(in)}, 0, a.cost(s.UnitBook, in))
}

// Of returns what that step computed.
func (a Analysis[In, Out]) Of(r *report.Result, in In) (out Out) {
	if err := json.Unmarshal(r.Results[a.Step(r.Study, in).Key], &out); err != nil {
		panic(fmt.Sprintf("the analysis %s was not among the view's needs: %v", a.name, err))
	}
	return out
}
