package study

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"varlab/internal/attribution"
	"varlab/internal/backtest"
	"varlab/internal/figure"
	"varlab/internal/forecast"
)

// Detail says how much of a Report is wanted. The zero value gives the
// forecasts and the quick backtests, which is all that the first screen needs.
type Detail int

// The details, to be combined with |.
const (
	Fits        Detail = 1 << iota // ModelReport.Fit, and Monte Carlo standard errors
	Tests                          // every backtest, ModelReport.Tests and Basel, and the probability transforms
	Comparison                     // Report.Comparisons
	Diagnostics                    // Report.Diagnostics
	Attribution                    // Report.Decomposition and Report.Stress
	// VerdictsOnly, alone, leaves out every day-by-day series, which saves time and memory on many models.
	VerdictsOnly

	Everything = Fits | Tests | Comparison | Diagnostics | Attribution
)

// A Need is a study that a view wants run.
type Need struct {
	Settings Settings
	Detail   Detail
}

// A Step is a piece of work whose result is kept under Key.
type Step struct {
	Key    string
	Task   Task
	Inputs []string
	Blocks int     // 0 if the step is one call
	Cost   float64 // estimated milliseconds
}

// A Task tells Dataset.Run what to compute.
type Task struct {
	Stage string
	// For the stages fit, shape and risk.
	Position *position         `json:",omitempty"`
	Group    *forecast.Group   `json:",omitempty"`
	Request  *forecast.Request `json:",omitempty"`
	// For the stage judge.
	Settings *Settings `json:",omitempty"`
	Model    int       `json:",omitempty"`
	Detail   Detail    `json:",omitempty"`
}

// splitAbove is the cost in milliseconds from which a step is worth sharing between workers.
const splitAbove = 25

func (s *Study) request(detail Detail) forecast.Request {
	request := forecast.Request{Levels: s.Settings.Levels, Horizon: s.horizon(), PIT: detail&Tests != 0}
	if detail&Tests != 0 {
		request.Levels = slices.Clone(request.Levels)
		for _, level := range s.Settings.Levels {
			request.Levels = append(request.Levels, backtest.DeepLevel(level))
		}
	}
	return request
}

// groupSteps returns the steps that fill a forecast.Roll: fit, if there is
// anything to fit, then shape and risk. Each takes those before it as inputs.
func (s *Study) groupSteps(g *group, detail Detail) []Step {
	request := s.request(detail)
	cost := g.Cost(g.book, request)
	var steps []Step
	add := func(stage string, group forecast.Group, request *forecast.Request, cost float64) {
		step := Step{Task: Task{Stage: stage, Position: &g.position, Group: &group, Request: request}, Cost: cost}
		if cost > splitAbove {
			step.Blocks = g.Schedule.Blocks()
		}
		for _, before := range steps {
			step.Inputs = append(step.Inputs, before.Key)
		}
		step.Key = Hash(s.Data.Key, step.Task, step.Blocks)
		steps = append(steps, step)
	}
	if g.parameters > 0 {
		add("fit", forecast.Group{Row: g.Row, Schedule: g.Schedule}, nil, cost.Fit)
	}
	unseeded := g.Group
	unseeded.Seed = 0
	add("shape", unseeded, nil, cost.Shape)
	add("risk", g.Group, &request, cost.Risk)
	return steps
}

// A Plan is a study's steps at some detail.
type Plan struct {
	*Study
	Detail Detail
	steps  map[*group][]Step
}

// Plan lays out the work for a detail.
func (s *Study) Plan(detail Detail) *Plan {
	return &Plan{Study: s, Detail: detail, steps: map[*group][]Step{}}
}

func (p *Plan) stepsOf(g *group) []Step {
	if p.steps[g] == nil {
		p.steps[g] = p.groupSteps(g, p.Detail)
	}
	return p.steps[g]
}

func (p *Plan) forecastSteps(model int) []Step {
	var steps []Step
	for _, part := range p.models[model].parts {
		steps = append(steps, p.stepsOf(part.group)...)
	}
	return steps
}

// judged reports whether each model gets a step of its own for its slower figures.
func (p *Plan) judged() bool { return p.Detail&(Fits|Tests|VerdictsOnly) != 0 }

func (p *Plan) judgeStep(model int) Step {
	// The key leaves out the other models, which have no bearing on the result.
	alone := p.Settings
	alone.Models, alone.Periods, alone.Stress = alone.Models[model:model+1], nil, attribution.Scenarios{}
	step := Step{
		Key:    Hash(p.Data.Key, alone, p.Detail&(Fits|Tests), p.schedule),
		Task:   Task{Stage: "judge", Settings: &p.Settings, Model: model, Detail: p.Detail},
		Inputs: keys(p.forecastSteps(model)),
		Cost:   float64(len(p.Periods)*len(p.Settings.Levels)) / 2000,
	}
	if p.Detail&Tests != 0 {
		step.Cost *= 10
	}
	return step
}

// Steps returns the steps of one model, each after those it needs. Models that share a fit list the same steps.
func (p *Plan) Steps(model int) []Step {
	if p.judged() {
		return append(p.forecastSteps(model), p.judgeStep(model))
	}
	return p.forecastSteps(model)
}

// Inputs returns the keys of the results that Assemble needs for these models.
func (p *Plan) Inputs(models []int) []string {
	var inputs []string
	for _, model := range models {
		if p.Detail == VerdictsOnly {
			inputs = append(inputs, p.judgeStep(model).Key)
		} else {
			inputs = append(inputs, keys(p.Steps(model))...)
		}
	}
	return inputs
}

func keys(steps []Step) []string {
	list := make([]string, len(steps))
	for i, step := range steps {
		list[i] = step.Key
	}
	return list
}

// QuickestFirst returns the models' indices in the order in which to run them.
func (p *Plan) QuickestFirst() []int {
	order, costs := make([]int, len(p.models)), make([]float64, len(p.models))
	for model := range order {
		order[model] = model
		for _, step := range p.forecastSteps(model) {
			costs[model] += step.Cost
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(costs[a], costs[b]) })
	return order
}

// Run computes a task, or one block of it, from the results of its step's inputs.
func (d *Dataset) Run(task Task, block int, inputs [][]byte) ([]byte, error) {
	if task.Stage == "judge" {
		return d.judge(task, inputs)
	}
	opened, err := d.open(*task.Position)
	if err != nil {
		return nil, err
	}
	g, book := task.Group, opened.book
	var records []float64
	switch task.Stage {
	case "fit":
		for _, span := range g.Schedule.Spans(block) {
			records = append(records, g.Row.Fit(book, g.Schedule, span)...)
		}
	case "shape":
		fits := fromEnd(inputs, 1)
		for _, span := range g.Schedule.Spans(block) {
			records = append(records, g.Shape(book, span, fits)...)
		}
	case "risk":
		records = g.Risk(book, g.Schedule.Block(block), fromEnd(inputs, 2), fromEnd(inputs, 1), *task.Request)
	default:
		return nil, fmt.Errorf("unknown stage %q", task.Stage)
	}
	return figure.AppendFloats(nil, records), nil
}

// fromEnd decodes the n-th result from the end, or gives nil: the fit, which comes first, may be absent.
func fromEnd(results [][]byte, n int) []float64 {
	if n > len(results) {
		return nil
	}
	return figure.Floats(results[len(results)-n])
}

func (d *Dataset) judge(task Task, inputs [][]byte) ([]byte, error) {
	s, err := New(d, *task.Settings)
	if err != nil {
		return nil, err
	}
	plan, results := s.Plan(task.Detail), map[string][]byte{}
	for i, step := range plan.forecastSteps(task.Model) {
		results[step.Key] = inputs[i]
	}
	return json.Marshal(plan.newResult(results).judge(task.Model))
}
