package plan

import (
	"cmp"
	"math/bits"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/model/forecast"
	"varlab/internal/stats/backtest"
)

// splitAbove is the cost in milliseconds from which a step is worth sharing between workers.
const splitAbove = 25

// request asks for the levels of the settings, and for a deeper one beside each. From that VaR the tests of ES learn how heavy the forecast tail is.
func (s *Study) request(detail Detail) forecast.Request {
	levels := s.Settings.Levels
	return forecast.Request{Levels: levels, Deep: list.Mapped(levels, backtest.DeepLevel), Horizon: s.Horizon(), PIT: detail&Tests != 0}
}

// RequestOf returns the figures that are wanted of a group. It leaves out the levels that are not in focus, where that saves time.
func (p *Plan) RequestOf(g *Group) forecast.Request {
	request := p.request(p.Detail)
	if p.Focus == nil || !g.CostsByLevel(g.Book, request.Horizon) {
		return request
	}
	_, level := p.Settings.SideAndLevel(*p.Focus)
	return request.Only(level)
}

// blocked returns the step of a task on the days of a schedule, in blocks if it is long.
func (s *Study) blocked(task Task, schedule forecast.Schedule, cost float64, size int) Step {
	blocks := 0
	// A task with repriced windows always has blocks, so that a worker is sent only the windows that it needs.
	// So has a member of a blend, which has its own RunDays: the headline waits for it.
	if cost > splitAbove || task.Windows != "" || schedule.RunDays > 0 {
		blocks = schedule.Blocks()
	}
	step := s.Data.NewStep(task, blocks, cost)
	step.Size = size
	return step
}

// GroupSteps are the steps of one group. The fit is the zero Step if there is nothing to
// estimate, and revalue is the zero Step unless the windows are repriced once for all groups.
type GroupSteps struct{ revalue, Fit, Prediction, Risk Step }

// mostSharedFigures is 16 MB of repriced windows. Beyond that they would crowd
// the cache, and each worker reprices those that it needs.
const mostSharedFigures = 2 << 20

// StepsOf returns the steps of one of the groups.
func (p *Plan) StepsOf(g *Group) *GroupSteps {
	if steps := p.steps[g]; steps != nil {
		return steps
	}
	steps, request := &GroupSteps{}, p.RequestOf(g)
	cost, unseeded := g.Cost(g.Book, request), g.Group
	unseeded.Seed = 0
	fitSize, predictionSize, riskSize := g.Sizes(g.Book, request)
	switch schedule := g.Schedule; {
	case cost.Revalue > splitAbove && schedule.Even() && schedule.Days()*schedule.Window <= mostSharedFigures:
		steps.revalue = p.blocked(Task{Stage: RevalueStage, Position: &g.position, Group: &forecast.Group{Schedule: schedule}}, schedule, cost.Revalue, 8*schedule.Days()*schedule.Window)
	case g.Parameters > 0:
		cost.Fit += cost.Revalue
	default:
		cost.Predict += cost.Revalue
	}
	// Each stage is told only what it needs, so that a change to the rest leaves its key as it is.
	task := Task{Position: &g.position, Windows: steps.revalue.Key}
	if g.Parameters > 0 {
		task.Stage, task.Group = FitStage, &forecast.Group{Volatility: g.Volatility, Schedule: g.Schedule}
		steps.Fit = p.blocked(task, g.Schedule, cost.Fit, fitSize)
	}
	task.Stage, task.Group, task.Fits = PredictStage, &unseeded, steps.Fit.Key
	steps.Prediction = p.blocked(task, g.Schedule, cost.Predict, predictionSize)
	task.Stage, task.Group, task.Predictions, task.Request = RiskStage, &g.Group, steps.Prediction.Key, &request
	steps.Risk = p.blocked(task, g.Schedule, cost.Risk, riskSize)
	steps.Fit.Scratch, steps.Prediction.Scratch = g.Scratch(g.Book), g.Scratch(g.Book)
	p.steps[g] = steps
	return steps
}

// A Plan is a study's steps at some detail.
type Plan struct {
	*Study
	Detail    Detail
	Focus     *int  // as in a Need
	Recorded  []int // the same
	First     *int  // the model on show, if there is one
	steps     map[*Group]*GroupSteps
	averaging map[*Cells]Step
	trial     *Plan // once asked for
}

// PlanFor lays out the work for a need. It takes the study's own settings, not the need's.
func (s *Study) PlanFor(need Need) *Plan {
	const fewLevels = 2
	p := &Plan{Study: s, Detail: need.Detail, Focus: need.Focus, Recorded: need.Recorded}
	p.steps, p.averaging = map[*Group]*GroupSteps{}, map[*Cells]Step{}
	// To choose among the models, every level is tested anyway. Keeping the daily figures of a few levels costs less than a second run.
	if p.contested() && s.Settings.Horizon == 1 && s.Settings.LevelCount() <= fewLevels {
		p.Focus = nil
	}
	return p
}

func (p *Plan) forecastSteps(model int) []Step { return p.Models[model].Forecaster.steps(p) }

// DailyLevels returns the indices of the ModelReport.Levels that have day-by-day figures.
func (p *Plan) DailyLevels() (levels []int) {
	for level := range p.Settings.LevelCount() {
		if p.Focus == nil || *p.Focus == level {
			levels = append(levels, level)
		}
	}
	return levels
}

// dailyColumns returns at most how many day-by-day series a judge step keeps of its model.
func (p *Plan) dailyColumns() int {
	if p.Detail&VerdictsOnly != 0 {
		return 0
	}
	ofLevel := 2 // VaR and ES
	if p.Detail&Tails != 0 {
		ofLevel += 2
	}
	return ofLevel*len(p.DailyLevels()) + bits.OnesCount(uint(p.Detail&(Likelihoods|Volatilities)))
}

// Figures returns about how many day-by-day figures an answer holds.
func (p *Plan) Figures() int {
	columns := p.dailyColumns() * len(p.Models)
	if p.Detail&Fits != 0 {
		// A recorded model's parameters are drawn, each with its own axis of days.
		const usualParameters = 5
		columns += 2 * usualParameters * len(p.Recorded)
	}
	return columns * len(p.Periods)
}

// Steps returns the steps of one model, each after those it needs. Models that share a fit list the same steps.
func (p *Plan) Steps(model int) []Step {
	results := p.resultSteps(model)
	var steps []Step
	for _, g := range p.groups {
		if own := p.steps[g]; own != nil && own.revalue.Key != "" && slices.ContainsFunc(results, func(s Step) bool { return s.Key == own.Prediction.Key }) {
			steps = append(steps, own.revalue)
		}
	}
	if trial := p.Trials(); trial != nil {
		results = append(results, trial.Steps(model)...)
	}
	return append(steps, results...)
}

// resultSteps returns the steps whose results a report may read, which are all but the repricing of windows.
func (p *Plan) resultSteps(model int) []Step {
	return append(p.forecastSteps(model), p.JudgeStep(model))
}

// Inputs returns the keys of the results that a report needs for these models.
func (p *Plan) Inputs(models []int) []string {
	var inputs []string
	for _, model := range models {
		if slices.Contains(p.Recorded, model) {
			inputs = append(inputs, keys(p.resultSteps(model))...)
		} else {
			inputs = append(inputs, p.JudgeStep(model).Key)
		}
		if trial := p.Trials(); trial != nil {
			inputs = append(inputs, trial.JudgeStep(model).Key)
		}
	}
	return inputs
}

func keys(steps []Step) []string { return list.Mapped(steps, func(s Step) string { return s.Key }) }

// longestAwaited is the most milliseconds of work for which the other models wait for Plan.First.
const longestAwaited = 2000

// RunningOrder returns the models' indices: First unless it is slow, the headline, and then the quickest first.
func (p *Plan) RunningOrder() []int {
	order, costs := make([]int, len(p.Models)), make([]float64, len(p.Models))
	for model := range order {
		order[model] = model
		for _, step := range p.forecastSteps(model) {
			costs[model] += step.Cost
		}
		if p.First != nil && *p.First == model && costs[model] <= longestAwaited {
			costs[model] = -2
		} else if model == p.Settings.Headline() {
			costs[model] = -1
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(costs[a], costs[b]) })
	return order
}
