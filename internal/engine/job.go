package engine

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strconv"

	"varlab/internal/base/notice"
	"varlab/internal/book/instrument"
	"varlab/internal/book/portfolio"
	"varlab/internal/study"
	"varlab/internal/view"
)

// A job is a question resolved against the dataset. Planning it and answering
// it may fall to different workers, so each builds it anew.
type job struct {
	spec
	view     view.View
	plans    []*study.Plan
	analyses []study.Step
	readings map[string]string // the key of the step that reads each dataset
}

var reportView = view.View{
	Needs: func(base *study.Study, _ view.Question) ([]study.Need, error) {
		return []study.Need{{Settings: base.Settings, Detail: study.Everything, Analyses: base.AskedIntervals()}}, nil
	},
	Build: func(results []*study.Result, _ view.Question) (any, error) {
		results[0].AddAskedIntervals()
		return results[0].Report, nil
	},
	Sweep: study.Everything,
}

// resolved is what the page's controls need to know before anything is fitted.
type resolved struct {
	study.DataReport
	Settings study.Settings `json:"settings"`
	Series   []string       `json:"series"`
	// Spare are the other columns of numbers, which a position may also name.
	Spare []string `json:"spare,omitempty"`
	// Yields are the series and spare columns that look like yields.
	Yields []string `json:"yields,omitempty"`
	// Roles say what each of the assets is, if they are the risk factors of positions.
	Roles []instrument.Role `json:"roles,omitempty"`
	// LastPrices are those of the series held, if the data are prices.
	LastPrices map[string]float64 `json:"lastPrices,omitempty"`
	// Quotes are those of the positions on the last day, with null for one that is no option.
	Quotes []*instrument.Quote `json:"quotes,omitempty"`
	// HasRanges says that one asset is held, and has highs and lows.
	HasRanges bool `json:"hasRanges,omitempty"`
	// Question is what every view with figures will ask first.
	Question *notice.Problem `json:"question,omitempty"`
}

// landmarks tell the page what the files hold, and whether that is the data that it had before.
type landmarks struct {
	Series []string `json:"series"`
	Spare  []string `json:"spare,omitempty"`
	Marks  []string `json:"marks,omitempty"`
}

func (e *Engine) open(s spec) (*study.Study, error) {
	settings, err := study.Parse(s.Settings)
	if err != nil {
		return nil, err
	}
	return study.New(e.data, settings)
}

func findView(q view.Question) (view.View, bool) {
	switch q.View {
	case "report":
		return reportView, true
	case "exercise":
		return exerciseView, true
	}
	return view.Find(q)
}

func newJob(s spec, base *study.Study) (*job, error) {
	v, known := findView(*s.Question)
	if !known {
		return nil, fmt.Errorf("unknown view %q", s.Question.View)
	}
	j := &job{spec: s, view: v, readings: map[string]string{base.Data.Key: s.Data}}
	needs, err := j.view.Needs(base, *s.Question)
	if err != nil {
		return nil, err
	}
	for _, need := range needs {
		needed := base
		if !reflect.DeepEqual(need.Settings, base.Settings) {
			if needed, err = study.New(base.Data, need.Settings); err != nil {
				return nil, err
			}
		}
		plan := needed.PlanFor(need)
		if first, err := strconv.Atoi(s.Question.Value(view.LastOnShow)); err == nil {
			plan.First = &first
		}
		j.plans, j.analyses = append(j.plans, plan), append(j.analyses, need.Analyses...)
	}
	return j, nil
}

// models returns the indices of the models that a plan runs first in ascending order; 0 means all of them.
func models(p *study.Plan, quickest int) []int {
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

// answerStep answers with so many of the models, as in models, and of the sweep's combinations.
func (j *job) answerStep(quickest, combinations int) step {
	answer := spec{Op: "answer", Files: j.Files, Data: j.Data, Settings: j.Settings, Question: j.Question, Quickest: quickest, Sweep: j.Sweep, Inputs: j.inputs(quickest, combinations)}
	return step{Spec: answer.String(), Data: j.Data, Inputs: answer.Inputs, Cost: 20, Partial: quickest > 0 || combinations < len(j.Sweep)}
}

// showEvery is the estimated milliseconds of work that are worth a partial answer before them.
const showEvery = 100

func (e *Engine) plan(s spec, inputs map[string][]byte) (Reply, error) {
	if s.Question.View == "landmarks" {
		return encode("answer", landmarks{e.data.Available, e.data.Spare, e.data.Landmarks()})
	}
	base, err := e.open(s)
	if err != nil && len(e.data.Doubts) > 0 { // which may be the cause
		return Reply{}, notice.Ask(e.data.Doubts)
	} else if err != nil {
		return Reply{}, err
	}
	question := base.Question()
	if s.Question.View == "resolved" {
		return encode("answer", resolved{
			base.DataReport(), base.Settings, e.data.Available, e.data.Spare, e.data.Yields,
			base.Book.Roles(), portfolio.LastPrices(e.data.Data), base.Book.Quotes(), base.Book.HasRanges(), question,
		})
	}
	if question != nil {
		return Reply{}, question
	}
	j, err := newJob(s, base)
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
			// The first model's is no reason for one, if quick ones follow it. But the headline waits for none.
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
	whole := plan{Warning: warn(steps, base.Settings.Refit), Steps: append(steps, j.answerStep(0, len(j.Sweep)))}
	needs := j.demand(base)
	if err := whole.budget(needs); err != nil {
		return Reply{}, err
	}
	// A large answer is slow to draw, and its garbage piles up, so one early one will do.
	early := slices.IndexFunc(whole.Steps, func(s step) bool { return s.Partial })
	whole.Steps = append(whole.Steps[:early+1], slices.DeleteFunc(whole.Steps[early+1:], func(s step) bool { return s.Partial && needs.answer > largeStep })...)
	return encode("plan", whole)
}

// freshSteps returns the steps that are not yet planned, and their cost.
func (j *job) freshSteps(steps []study.Step, planned map[string]bool) (fresh []step, cost float64) {
	for _, s := range steps {
		if !planned[s.Key] {
			planned[s.Key], cost = true, cost+s.Cost
			if held := s.Task.Position; held != nil {
				if s.Inputs = append(slices.Clip(s.Inputs), held.HoldingsKey); !planned[held.HoldingsKey] {
					holdings, _ := json.Marshal(held.Holdings) // they came from JSON
					planned[held.HoldingsKey] = true
					fresh = append(fresh, step{Key: held.HoldingsKey, Spec: spec{Op: "holdings", Settings: holdings}.String(), Cost: 1})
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
	j, err := newJob(s, base)
	if err != nil {
		return Reply{}, err
	}
	results := make([]*study.Result, len(j.plans))
	for i, p := range j.plans {
		if results[i], err = p.Assemble(models(p, s.Quickest), inputs); err != nil {
			return Reply{}, err
		}
		results[i].Asked = base
	}
	if results[0].Report.Sweep, err = finishSweep(s.Sweep, inputs); err != nil {
		return Reply{}, err
	}
	answer, err := j.view.Build(results, *s.Question)
	if instead, ok := answer.(view.Instead); ok {
		return e.plan(spec{Files: s.Files, Data: s.Data, Settings: s.Settings, Question: &instead.Question}, nil)
	}
	return answerWith(answer, err)
}
