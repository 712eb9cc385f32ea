// Package present holds what the sections of the page share: the shape of a
// view, the choice of a model and a level, and the wording of a study.
package present

import (
	"encoding/json"
	"strconv"

	"varlab/internal/input/market"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
)

// A View answers one kind of question. The engine goes through its functions in the order below,
// doing more work before each, and stops at the first that answers. Most views have only Needs and Build.
type View struct {
	// WithoutData answers from the question and the JSON that came as the settings. It may return nil to ask for the data.
	WithoutData func(given json.RawMessage, q section.Question) (any, error)
	// OfFiles answers from the files as they are, even if they cannot be read.
	OfFiles func(files []market.File, request market.Request) any
	// OfData answers from the series that were read.
	OfData func(data *plan.Dataset) any
	// OfStudy answers before anything is fitted, and before the user has settled any doubt about the data.
	OfStudy func(base *plan.Study) any

	// Needs returns the studies to run. Nothing of base has been fitted, and Build may run on another worker.
	Needs func(base *plan.Study, q section.Question) ([]plan.Need, error)
	// Build gets one result for each need, and usually returns a *Section.
	Build func(results []*report.Result, q section.Question) (any, error)
	// Progressive says that Build also accepts a result of the quick models alone.
	Progressive bool
	// Textual says that the answer writes out every day's figures, which takes much memory.
	Textual bool
	// Sweep, unless 0, is the detail at which the sweep in the settings is run for the first result's Report.
	Sweep plan.Detail
	// Topics are what a report must explain of it, besides the data and the models.
	Topics []Topic
	// Basis returns the settings behind the table or chart that the question's "exhibit" names. Without it they are the user's own.
	Basis func(base settings.Settings, q section.Question) settings.Settings
	// Method tells a report how the figures of that table or chart are made. It gives "" if they rest on the forecasts.
	Method func(*plan.Study, section.Question) string
}

// Static makes a view that needs nothing but its question.
func Static[T any](answer func(section.Question) (T, error)) View {
	return View{WithoutData: func(_ json.RawMessage, q section.Question) (any, error) { return answer(q) }}
}

// Simple makes a view of the user's own settings at some detail.
func Simple[T any](detail plan.Detail, build func(*report.Result, section.Question) T) View {
	return View{
		Needs: func(base *plan.Study, _ section.Question) ([]plan.Need, error) {
			return []plan.Need{{Settings: base.Settings, Detail: detail}}, nil
		},
		Build: func(results []*report.Result, q section.Question) (any, error) { return build(results[0], q), nil },
	}
}

// Unfitted is the Needs of a view that uses the data and the settings, and no forecast.
func Unfitted(base *plan.Study, _ section.Question) ([]plan.Need, error) {
	return []plan.Need{base.Unfitted()}, nil
}

// AtLevel is the need of a view that shows one level at a time.
func AtLevel(asked settings.Settings, detail plan.Detail, q section.Question) plan.Need {
	return plan.Need{Settings: asked, Detail: detail, Focus: new(LevelAsked(q, asked))}
}

// OfOneLevel is Simple for a view that shows one level at a time.
func OfOneLevel[T any](detail plan.Detail, build func(*report.Result, section.Question) T) View {
	view := Simple(detail, build)
	view.Needs = func(base *plan.Study, q section.Question) ([]plan.Need, error) {
		return []plan.Need{AtLevel(base.Settings, detail, q)}, nil
	}
	return view
}

// OfOneModel is OfOneLevel with the daily records of the model that ChooseModel gives. The recommended model
// is known only once all have run, so the view guesses it first, and asks again if the guess was wrong.
func OfOneModel[T any](detail plan.Detail, build func(*report.Result, section.Question) T) View {
	return View{
		Needs: func(base *plan.Study, q section.Question) ([]plan.Need, error) {
			need := AtLevel(base.Settings, detail|plan.Recommendation, q)
			need.Recorded = []int{likelyModel(q, base.Settings)}
			return []plan.Need{need}, nil
		},
		Build: func(results []*report.Result, q section.Question) (any, error) {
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

// WithCompanions gives a view's first result the forecasts of some companions, under the model that FollowModel gives.
func WithCompanions(view View, of func(*plan.Study, section.Question) []plan.Companion) View {
	needs, build := view.Needs, view.Build
	view.Needs = func(base *plan.Study, q section.Question) ([]plan.Need, error) {
		own, err := needs(base, q)
		if err != nil {
			return nil, err
		}
		models := base.Contenders()
		if chosen := ModelAsked(q, "model", base.Settings, -1); chosen >= 0 {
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

// WithAnalyses adds some steps to a view's first need.
func WithAnalyses(view View, steps func(*plan.Study, section.Question) []plan.Step) View {
	needs := view.Needs
	view.Needs = func(base *plan.Study, q section.Question) ([]plan.Need, error) {
		all, err := needs(base, q)
		if err == nil {
			all[0].Analyses = append(all[0].Analyses, steps(base, q)...)
		}
		return all, err
	}
	return view
}

// WithAskedIntervals gives a view's first result the intervals of every model, if the settings ask for them.
func WithAskedIntervals(view View) View {
	build := view.Build
	view.Build = func(results []*report.Result, q section.Question) (any, error) {
		results[0].AddAskedIntervals()
		return build(results, q)
	}
	return WithAnalyses(view, func(base *plan.Study, _ section.Question) []plan.Step { return base.AskedIntervals() })
}
