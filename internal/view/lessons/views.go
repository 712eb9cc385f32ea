// Package lessons holds the views that prepare a lesson, and mark the answers to its exercises.
package lessons

import (
	"cmp"
	"encoding/json"

	"varlab/internal/base/list"
	"varlab/internal/base/strict"
	"varlab/internal/render/section"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/teaching/exercise"
	"varlab/internal/view/present"
)

// Views are by the name that a question gives.
var Views = map[string]present.View{
	"lesson":   {WithoutData: prepareLesson},
	"step":     {WithoutData: describeStep},
	"exercise": {WithoutData: markWithoutData, Needs: exerciseNeeds, Build: markOnData},
}

// prepareLesson answers {"view": "lesson", "seed": …}, whose settings are a lesson, with its steps for that seed.
func prepareLesson(lesson json.RawMessage, q section.Question) (any, error) {
	return exercise.Prepare(lesson, q.Value("seed"))
}

// describeStep answers {"view": "step", "step": …} with what a lecturer may vary in it and ask for,
// and with its settings at the largest numbers that a seed can draw.
func describeStep(lesson json.RawMessage, q section.Question) (any, error) {
	step, err := exercise.ReadStep(lesson, q.Raw("step"))
	numbers := step.Numbers()
	step.AtLargest()
	return map[string]any{"numbers": numbers, "figures": step.Figures(), "largest": step.Settings}, err
}

// An attempt is the question {"view": "exercise", "exercise": …, "problem": …, "given": […]}. Its answer is
// an exercise.Key. Without a problem, a figure comes from the files and the settings.
type attempt struct {
	exercise.Exercise
	given []float64
}

func attemptIn(q section.Question) (a attempt, err error) {
	err = cmp.Or(strict.Decode(q.Raw("exercise"), exercise.Version, &a.Exercise),
		strict.Decode(q.Raw("given"), exercise.Version, &a.given))
	return a, err
}

func (a attempt) judged(key *exercise.Key, err error) (*exercise.Key, error) {
	if err == nil {
		key.Judge(a.given)
	}
	return key, err
}

// markWithoutData returns nil for an exercise whose figure comes from the data.
func markWithoutData(_ json.RawMessage, q section.Question) (any, error) {
	switch a, err := attemptIn(q); {
	case err != nil:
		return nil, err
	case a.Figure == "":
		return a.judged(exercise.ChoiceKey(a.Options), nil)
	case q.Raw("problem") != nil:
		return a.judged(a.OfProblem(q.Raw("problem")))
	}
	return nil, nil
}

func exerciseNeeds(base *plan.Study, q section.Question) ([]plan.Need, error) {
	a, _ := attemptIn(q) // markWithoutData has read it
	return a.Needs(base.Settings)
}

func markOnData(results []*report.Result, q section.Question) (any, error) {
	a, _ := attemptIn(q)
	return a.judged(a.OfReports(list.Mapped(results, func(r *report.Result) *report.Report { return r.Report })))
}
