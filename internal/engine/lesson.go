package engine

import (
	"encoding/json"

	"varlab/internal/base/strict"
	"varlab/internal/study"
	"varlab/internal/teaching/exercise"
	"varlab/internal/view"
)

// prepareLesson answers {"view": "lesson", "seed": …}, whose settings are a lesson, with its steps for that seed.
func prepareLesson(s spec) (Reply, error) {
	return answerWith(exercise.Prepare(s.Settings, s.Question.Value("seed")))
}

// describeStep answers {"view": "step", "step": …} with what a lecturer may vary in it and ask for,
// and with its settings at the largest numbers that a seed can draw.
func describeStep(s spec) (Reply, error) {
	step, err := exercise.ReadStep(s.Settings, s.Question.Raw("step"))
	numbers := step.Numbers()
	step.AtLargest()
	return answerWith(map[string]any{"numbers": numbers, "figures": step.Figures(), "largest": step.Settings}, err)
}

// An attempt is the question {"view": "exercise", "exercise": …, "problem": …, "given": […]}. Its answer is
// an exercise.Key. Without a problem, a figure comes from the files and the settings.
type attempt struct {
	exercise.Exercise
	problem json.RawMessage
	given   []float64
}

func attemptIn(q view.Question) (attempt, error) {
	a := attempt{problem: q.Raw("problem")}
	if err := strict.Decode(q.Raw("exercise"), exercise.Version, &a.Exercise); err != nil {
		return a, err
	}
	return a, strict.Decode(q.Raw("given"), exercise.Version, &a.given)
}

func (a attempt) needsData() bool { return a.Figure != "" && a.problem == nil }

func (a attempt) judged(key *exercise.Key, err error) (*exercise.Key, error) {
	if err == nil {
		key.Judge(a.given)
	}
	return key, err
}

func (a attempt) withoutData() (*exercise.Key, error) {
	if a.Figure == "" {
		return a.judged(a.OwnKey(), nil)
	}
	return a.judged(a.OfProblem(a.problem))
}

var exerciseView = view.View{
	Needs: func(base *study.Study, q view.Question) ([]study.Need, error) {
		a, _ := attemptIn(q) // start has read it
		return a.Needs(base.Settings)
	},
	Build: func(results []*study.Result, q view.Question) (any, error) {
		a, _ := attemptIn(q)
		reports := make([]*study.Report, len(results))
		for i, result := range results {
			reports[i] = result.Report
		}
		return a.judged(a.OfReports(reports))
	},
}
