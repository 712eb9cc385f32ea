package engine

import (
	"cmp"
	"reflect"
	"slices"
	"strconv"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/base/strict"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view/present"
)

// A job is a question resolved against the dataset. Planning it and answering
// it may fall to different workers, so each builds it anew.
type job struct {
	spec
	view     present.View
	base     *plan.Study
	plans    []*plan.Plan
	analyses []plan.Step

	steps    []Step
	planned  map[string]bool   // the keys of steps
	readings map[string]string // the key of the step that reads each dataset
}

func (e *Engine) open(s spec) (*job, error) {
	asked, err := settings.Parse(s.Settings)
	if err != nil {
		return nil, err
	}
	j := &job{spec: s, view: s.view(), planned: map[string]bool{}, readings: map[string]string{e.data.Key: s.Data}}
	j.base, err = plan.New(e.data, asked)
	return j, err
}

// planNeeds finds the studies and the analyses that the view wants.
func (j *job) planNeeds() error {
	needs, err := j.view.Needs(j.base, *j.Question)
	if err != nil {
		return err
	}
	for _, need := range needs {
		needed := j.base
		if !reflect.DeepEqual(need.Settings, j.base.Settings) {
			if needed, err = plan.New(j.base.Data, need.Settings); err != nil {
				return err
			}
		}
		plan := needed.PlanFor(need)
		if first, err := strconv.Atoi(j.Question.Value(present.LastOnShow)); err == nil {
			plan.First = &first
		}
		j.plans, j.analyses = append(j.plans, plan), append(j.analyses, need.Analyses...)
	}
	return nil
}

// models returns the indices, ascending, of the so many models that a plan runs first; of all for 0.
func models(p *plan.Plan, quickest int) []int {
	order := p.RunningOrder()
	return slices.Sorted(slices.Values(order[:cmp.Or(quickest, len(order))]))
}

// answerStep returns a step that answers with the quickest so many models (0 for all), and the first so many combinations of the sweep.
func (j *job) answerStep(quickest, combinations int) Step {
	keys := list.Mapped(j.analyses, func(analysis plan.Step) string { return analysis.Key })
	for _, p := range j.plans {
		keys = append(keys, p.Inputs(models(p, quickest))...)
	}
	for _, outline := range j.Sweep[:combinations] {
		keys = append(keys, outline.Keys...)
	}
	slices.Sort(keys)
	answer, partial := j.spec, quickest > 0 || combinations < len(j.Sweep)
	answer.Op, answer.Quickest, answer.Inputs = "answer", quickest, slices.Compact(keys)
	return Step{Spec: answer.String(), Data: j.Data, Inputs: answer.Inputs, Cost: 20, Partial: partial}
}

func (e *Engine) plan(s spec, inputs map[string][]byte) (any, error) {
	if v := s.view(); v.OfData != nil {
		return v.OfData(e.data), nil
	}
	j, err := e.open(s)
	switch {
	case err != nil && len(e.data.Doubts) > 0: // which may be the cause
		return nil, notice.Ask(e.data.Doubts)
	case err != nil:
		return nil, err
	case j.view.OfStudy != nil:
		return j.view.OfStudy(j.base), nil
	}
	if question := j.base.Question(); question != nil {
		return nil, question
	}
	if err := j.planNeeds(); err != nil {
		return nil, err
	}
	j.add(j.analyses)
	for _, p := range j.plans {
		j.addModels(p)
	}
	if err := j.addSweep(inputs); err != nil {
		return nil, err
	}
	warning := warn(j.steps, j.base.Settings.Refit)
	j.steps = append(j.steps, j.answerStep(0, len(j.Sweep)))
	memory, err := j.budget()
	return Plan{j.steps, warning, memory}, err
}

// add plans those of some steps that are not yet planned, and returns their cost.
func (j *job) add(steps []plan.Step) (cost float64) {
	for _, s := range steps {
		if j.planned[s.Key] {
			continue
		}
		j.planned[s.Key], cost = true, cost+s.Cost
		if held := s.Task.Position; held != nil {
			if s.Inputs = append(slices.Clip(s.Inputs), held.HoldingsKey); !j.planned[held.HoldingsKey] {
				j.planned[held.HoldingsKey] = true
				keeping := spec{Op: "holdings", Settings: strict.JSON(held.Holdings)}
				j.steps = append(j.steps, Step{Key: held.HoldingsKey, Spec: keeping.String(), Cost: 1})
			}
		}
		j.steps = append(j.steps, Step{
			Key: s.Key, Spec: spec{Op: "task", Task: &s.Task, Inputs: s.Inputs}.String(), Data: j.readings[s.Data],
			Inputs: s.Inputs, Blocks: s.Blocks, Cost: s.Cost, stage: s.Task.Stage, size: s.Size, scratch: s.Scratch,
		})
	}
	return cost
}

// addModels plans the models of a study, with partial answers between them.
func (j *job) addModels(p *plan.Plan) {
	const showEvery = 100.0 // the estimated milliseconds of work that are worth a partial answer before them
	order, unshown, gap := p.RunningOrder(), 0.0, showEvery
	for done, model := range order {
		before := len(j.steps)
		cost := j.add(p.Steps(model))
		// Each partial answer waits for twice the work of the last, so that together they cost little.
		// The first model's own work does not count. The headline is shown as soon as it is done.
		if done == 0 || !j.view.Progressive || j.view.Sweep != 0 || len(j.plans) > 1 {
			continue
		}
		afterHeadline := order[done-1] == p.Settings.Headline()
		if unshown += cost; unshown > gap || afterHeadline {
			j.steps, unshown, gap = slices.Insert(j.steps, before, j.answerStep(done, 0)), cost, 2*gap
		}
		if afterHeadline { // the rest only add rows to a table, and are in no hurry
			gap = 20 * showEvery
		}
	}
}

// addSweep plans the combinations of the sweep, with early answers between them.
func (j *job) addSweep(inputs map[string][]byte) error {
	asked, _ := settings.Parse(j.Settings) // as they were given, since each combination has its own defaults
	variants, readings, err := readVariants(j.spec, asked)
	if len(variants) == 0 {
		return err
	}
	datasets, decoded := make([]plan.Reading, len(variants)), map[string]plan.Reading{}
	for i, reading := range readings {
		found, known := decoded[reading.Key]
		if !known {
			if found.Data, found.Err = plan.Decode(inputs[reading.Key]); found.Err == nil {
				j.readings[found.Data.Key] = reading.Key
			}
		}
		datasets[i], decoded[reading.Key] = found, found
	}
	runs, err := j.base.Sweep(variants, datasets, j.view.Sweep)
	if err != nil {
		return err
	}

	// Each early answer carries every outline, so there are only so many.
	const mostEarlyAnswers = 10
	j.Sweep = list.Mapped(runs, report.NewOutline)
	for done, run := range runs {
		if j.view.Progressive && done > 0 && done%(1+len(variants)/mostEarlyAnswers) == 0 {
			j.steps = append(j.steps, j.answerStep(0, done))
		}
		j.add(run.Steps())
	}
	return nil
}

func (e *Engine) answer(s spec, inputs map[string][]byte) (any, error) {
	j, err := e.open(s)
	if err == nil {
		err = j.planNeeds()
	}
	if err != nil {
		return nil, err
	}
	results := make([]*report.Result, len(j.plans))
	for i, p := range j.plans {
		if results[i], err = report.Assemble(p, models(p, s.Quickest), inputs); err != nil {
			return nil, err
		}
		results[i].Asked = j.base
	}
	for _, outline := range s.Sweep {
		combination, err := outline.Finish(inputs)
		if err != nil {
			return nil, err
		}
		results[0].Report.Sweep = append(results[0].Report.Sweep, combination)
	}
	answer, err := j.view.Build(results, *s.Question)
	if instead, ok := answer.(present.Instead); ok {
		return e.plan(spec{Files: s.Files, Data: s.Data, Settings: s.Settings, Question: &instead.Question}, nil)
	}
	return answer, err
}
