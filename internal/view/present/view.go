// Package present holds what the sections of the page share: the shape of a
// view, the choice of a model and a level, and the wording of a study.
package present

import (
	"strconv"

	"varlab/internal/render/section"
	"varlab/internal/study"
)

// A View answers one kind of question in two calls, which may fall to different workers.
type View struct {
	// Needs returns the studies to run. Nothing of base has been fitted.
	Needs func(base *study.Study, q section.Question) ([]study.Need, error)
	// Build gets one result for each need, and usually returns a *Section.
	Build func(results []*study.Result, q section.Question) (any, error)
	// Progressive says that Build also accepts a result of the quick models alone.
	Progressive bool
	// Textual says that the answer writes out every day's figures, which takes much memory.
	Textual bool
	// Sweep, unless 0, is the detail at which the sweep in the settings is run for the first result's Report.
	Sweep study.Detail
	// Topics are what a report must explain of it, besides the data and the models.
	Topics []Topic
	// Basis returns the settings behind the table or chart that the question's "exhibit" names. Without it they are the user's own.
	Basis func(base study.Settings, q section.Question) study.Settings
	// Method tells a report how the figures are made, in a view that rolls no forecasts.
	Method func(*study.Study) string
}

// Simple makes a view of the user's own settings at some detail.
func Simple[T any](detail study.Detail, build func(*study.Result, section.Question) T) View {
	return View{
		Needs: func(base *study.Study, _ section.Question) ([]study.Need, error) {
			return []study.Need{{Settings: base.Settings, Detail: detail}}, nil
		},
		Build: func(results []*study.Result, q section.Question) (any, error) { return build(results[0], q), nil },
	}
}

// AtLevel is the need of a view that shows one level at a time.
func AtLevel(settings study.Settings, detail study.Detail, q section.Question) study.Need {
	return study.Need{Settings: settings, Detail: detail, Focus: new(ChooseLevel(new(section.Section), q, settings))}
}

// OfOneLevel is Simple for such a view.
func OfOneLevel[T any](detail study.Detail, build func(*study.Result, section.Question) T) View {
	view := Simple(detail, build)
	view.Needs = func(base *study.Study, q section.Question) ([]study.Need, error) {
		return []study.Need{AtLevel(base.Settings, detail, q)}, nil
	}
	return view
}

// OfOneModel is OfOneLevel with the records of the model that ChooseModel gives. Which is recommended
// is known only once all have run, so it goes by the one last on show, and asks again if that was wrong.
func OfOneModel[T any](detail study.Detail, build func(*study.Result, section.Question) T) View {
	return View{
		Needs: func(base *study.Study, q section.Question) ([]study.Need, error) {
			need := AtLevel(base.Settings, detail|study.Recommendation, q)
			need.Recorded = []int{likelyModel(q, base.Settings)}
			return []study.Need{need}, nil
		},
		Build: func(results []*study.Result, q section.Question) (any, error) {
			r := results[0]
			if chosen := ChooseModel(new(section.Section), q, r).Index; chosen != likelyModel(q, r.Settings) {
				return Instead{q.With("model", strconv.Itoa(chosen))}, nil
			}
			return build(r, q), nil
		},
	}
}

// Instead is what Build returns to have another question answered.
type Instead struct{ Question section.Question }

func Progressive(view View) View {
	view.Progressive = true
	return view
}

func Textual(view View) View {
	view.Textual = true
	return view
}

// Text is the answer of the views that make a file.
type Text struct {
	Text string `json:"text"`
}
