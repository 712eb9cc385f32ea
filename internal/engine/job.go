package engine

import (
	"reflect"
	"slices"
	"strconv"

	"varlab/internal/base/notice"
	"varlab/internal/base/strict"
	"varlab/internal/study/plan"
	"varlab/internal/study/report"
	"varlab/internal/study/settings"
	"varlab/internal/view"
	"varlab/internal/view/present"
)

// A job is a question resolved against the dataset. Planning it and answering
// it may fall to different workers, so each builds it anew.
type job struct {
	spec
	view     present.View
	plans    []*plan.Plan
	analyses []plan.Step
	readings map[string]string // the key of the step that reads each dataset
}

func (e *Engine) open(s spec) (*plan.Study, error) {
	settings, err := settings.Parse(s.Settings)
	if err != nil {
		return nil, err
	}
	return plan.New(e.data, settings)
}

func newJob(s spec, v present.View, base *plan.Study) (*job, error) {
	j := &job{spec: s, view: v, readings: map[string]string{base.Data.Key: s.Data}}
	needs, err := j.view.Needs(base, *s.Question)
	if err != nil {
		return nil, err
	}
	for _, need := range needs {
		needed := base
		if !reflect.DeepEqual(need.Settings, base.Settings) {
			if needed, err = plan.New(base.Data, need.Settings); err != nil {
				return nil, err
			}
		}
		plan := needed.PlanFor(need)
		if first, err := strconv.Atoi(s.Question.Value(present.LastOnShow)); err == nil {
			plan.First = &first
		}
		j.plans, j.analyses = append(j.plans, plan), append(j.analyses, need.Analyses...)
	}
	return j, nil
}

// models returns the indices, ascending, of the so many models that a plan runs first; of all for 0.
func models(p *plan.Plan, quickest int) []int {
	order := p.RunningOrder()
	if quickest > 0 {
		order = order[:quickest]
	}
	return slices.Sorted(slices.Values(order))
}

func (j *job) inputs(quickest, combinations int) []string {
	var keys []string
	for _, p := range j.plans {
		keys = append(keys, p.Inputs(models(p, quickest))...)
	}
	for _, analysis := range j.analyses {
		keys = append(keys, analysis.Key)
	}
	for _, outline := range j.Sweep[:combinations] {
		keys = append(keys, outline.Keys...)
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// answerStep returns a step that answers with the quickest so many models (0 for all), and the first so many combinations of the sweep.
func (j *job) answerStep(quickest, combinations int) step {
	answer := spec{Op: "answer", Files: j.Files, Data: j.Data, Settings: j.Settings, Question: j.Question, Quickest: quickest, Sweep: j.Sweep, Inputs: j.inputs(quickest, combinations)}
	return step{Spec: answer.String(), Data: j.Data, Inputs: answer.Inputs, Cost: 20, Partial: quickest > 0 || combinations < len(j.Sweep)}
}

// showEvery is the estimated milliseconds of work that are worth a partial answer before them.
const showEvery = 100

func (e *Engine) plan(s spec, inputs map[string][]byte) (Reply, error) {
	v, _ := view.Find(*s.Question) // start has found it
	if v.OfData != nil {
		return answerWith(v.OfData(e.data), nil)
	}
	base, err := e.open(s)
	if err != nil && len(e.data.Doubts) > 0 { // which may be the cause
		return Reply{}, notice.Ask(e.data.Doubts)
	} else if err != nil {
		return Reply{}, err
	}
	if v.OfStudy != nil {
		return answerWith(v.OfStudy(base), nil)
	}
	if question := base.Question(); question != nil {
		return Reply{}, question
	}
	j, err := newJob(s, v, base)
	if err != nil {
		return Reply{}, err
	}
	planned, unshown, gap := map[string]bool{}, 0.0, float64(showEvery)
	steps, _ := j.freshSteps(j.analyses, planned)
	for _, p := range j.plans {
		order := p.RunningOrder()
		for done, model := range order {
			fresh, cost := j.freshSteps(p.Steps(model), planned)
			// Each partial answer waits for twice the work of the last, so that together they cost little.
			// The first model's own work does not count. The headline is shown as soon as it is done.
			if done > 0 {
				unshown += cost
			}
			afterHeadline := done > 0 && order[done-1] == p.Settings.Headline()
			if j.view.Progressive && j.view.Sweep == 0 && len(j.plans) == 1 && (unshown > gap || afterHeadline) {
				steps, unshown, gap = append(steps, j.answerStep(done, 0)), cost, 2*gap
				if afterHeadline { // the rest only add rows to a table, and are in no hurry
					gap = 20 * showEvery
				}
			}
			steps = append(steps, fresh...)
		}
	}
	swept, err := j.sweepSteps(base, inputs, planned)
	if err != nil {
		return Reply{}, err
	}
	steps = append(steps, swept...)
	whole := workPlan{Warning: warn(steps, base.Settings.Refit), Steps: append(steps, j.answerStep(0, len(j.Sweep)))}
	needs := j.demand(base)
	if err := whole.budget(needs); err != nil {
		return Reply{}, err
	}
	// A large answer is slow to draw and takes much memory, so only the first partial one is kept.
	early := slices.IndexFunc(whole.Steps, func(s step) bool { return s.Partial })
	whole.Steps = append(whole.Steps[:early+1], slices.DeleteFunc(whole.Steps[early+1:], func(s step) bool { return s.Partial && needs.answer > largeStep })...)
	return Reply{Kind: "plan", value: whole}, nil
}

// freshSteps returns the steps that are not yet planned, and their cost.
func (j *job) freshSteps(steps []plan.Step, planned map[string]bool) (fresh []step, cost float64) {
	for _, s := range steps {
		if !planned[s.Key] {
			planned[s.Key], cost = true, cost+s.Cost
			if held := s.Task.Position; held != nil {
				if s.Inputs = append(slices.Clip(s.Inputs), held.HoldingsKey); !planned[held.HoldingsKey] {
					planned[held.HoldingsKey] = true
					fresh = append(fresh, step{Key: held.HoldingsKey, Spec: spec{Op: "holdings", Settings: strict.JSON(held.Holdings)}.String(), Cost: 1})
				}
			}
			task := spec{Op: "task", Task: &s.Task, Inputs: s.Inputs}
			fresh = append(fresh, step{Key: s.Key, Spec: task.String(), Data: j.readings[s.Data], Inputs: s.Inputs, Blocks: s.Blocks, Cost: s.Cost, stage: s.Task.Stage, size: s.Size, scratch: s.Scratch})
		}
	}
	return fresh, cost
}

func (e *Engine) answer(s spec, inputs map[string][]byte) (Reply, error) {
	base, err := e.open(s)
	if err != nil {
		return Reply{}, err
	}
	v, _ := view.Find(*s.Question)
	j, err := newJob(s, v, base)
	if err != nil {
		return Reply{}, err
	}
	results := make([]*report.Result, len(j.plans))
	for i, p := range j.plans {
		if results[i], err = report.Assemble(p, models(p, s.Quickest), inputs); err != nil {
			return Reply{}, err
		}
		results[i].Asked = base
	}
	if results[0].Report.Sweep, err = finishSweep(s.Sweep, inputs); err != nil {
		return Reply{}, err
	}
	answer, err := j.view.Build(results, *s.Question)
	if instead, ok := answer.(present.Instead); ok {
		return e.plan(spec{Files: s.Files, Data: s.Data, Settings: s.Settings, Question: &instead.Question}, nil)
	}
	return answerWith(answer, err)
}
