package study

import (
	"encoding/json"
	"fmt"

	"varlab/internal/book/portfolio"
)

// An Analysis is a statistic of the book that a view wants beside the forecasts.
// It runs as a step of its own, and is kept by the position and by In. In and
// Out travel as JSON, so a figure that may be undefined is a figure.Number or a figure.Column.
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

// Step returns the step to list in a Need with the study's settings.
func (a Analysis[In, Out]) Step(s *Study, in In) Step { return a.stepOn(s, s.position, in) }

// stepOn is Step for a part or another valuation of the book.
func (a Analysis[In, Out]) stepOn(s *Study, held position, in In) Step {
	task := Task{Stage: AnalysisStage, Position: &held, Analysis: a.name, Argument: mustMarshal(in)}
	return Step{Key: Hash(s.Data.Key, task), Task: task, Data: s.Data.Key, Cost: a.cost(held.of(s.unit), in)}
}

// Of returns what that step computed.
func (a Analysis[In, Out]) Of(r *Result, in In) Out { return a.from(r, a.Step(r.Study, in)) }

func (a Analysis[In, Out]) from(r *Result, step Step) Out {
	var out Out
	if err := json.Unmarshal(r.results[step.Key], &out); err != nil {
		panic(fmt.Sprintf("the analysis %s was not among the view's needs: %v", a.name, err))
	}
	return out
}

func mustMarshal(value any) []byte {
	text, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return text
}
