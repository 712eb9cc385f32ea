package study

import (
	"cmp"
	"math/bits"
	"slices"

	"varlab/internal/model/forecast"
	"varlab/internal/stats/backtest"
)

// Detail says how much of a Report is wanted. The zero value gives each day's
// VaR and ES and every conclusion of their backtests, which is all that the first screen needs.
type Detail int

// The details, to be combined with |.
const (
	Fits           Detail = 1 << iota // ModelReport.Fit, and Monte Carlo standard errors
	Tests                             // every test's p-value, ModelReport.Tests and Basel, and all the probability transforms
	Comparison                        // Report.Comparisons
	Diagnostics                       // Report.Diagnostics
	Attribution                       // Report.Decomposition and Report.Stress
	ResidualTests                     // ModelReport.Residuals, without their Fits
	ResidualFits                      // those too
	Likelihoods                       // ModelReport.LogLikelihoods
	Volatilities                      // Result.Sigmas
	Tails                             // Series.DeepVaR and PIT, without which the ES of a part of the days cannot be judged
	Recommendation                    // Result.Recommended
	VerdictsOnly                      // leaves out every day-by-day series, which saves time and memory on many models

	Everything = Fits | Likelihoods | Tests | ofAllModels
	// ofAllModels are the details that no model's judge step depends on.
	ofAllModels = Recommendation | Comparison | Diagnostics | Attribution
)

// A Need is a study that a view wants run.
type Need struct {
	Settings Settings
	Detail   Detail
	// Focus, if set, is the only one of ModelReport.Levels with a backtest and day-by-day figures. The others have Next alone.
	Focus *int
	// Recorded are the models whose records the answer reads. Those of one take as much memory as the figures of all.
	Recorded []int
	// Analyses are steps from Analysis.Step.
	Analyses []Step
}

// Unfitted is the need of a view that wants the study's data and none of its forecasts.
func (s *Study) Unfitted() Need {
	settings := s.Settings
	settings.Models, settings.Horizon = defaultModels()[:1], 1
	return Need{Settings: settings, Detail: VerdictsOnly}
}

// A Step is a piece of work whose result is kept under Key.
type Step struct {
	Key    string
	Task   Task
	Data   string // the Dataset.Key that it runs on
	Inputs []string
	Blocks int     // 0 if the step is one call
	Cost   float64 // estimated milliseconds
	// The estimated bytes of its result, and of what it needs on the way there beside its inputs.
	Size, Scratch int
}

// splitAbove is the cost in milliseconds from which a step is worth sharing between workers.
const splitAbove = 25

// request adds a deeper level to each, which tells the tests of ES the shape of the tail.
func (s *Study) request(detail Detail) forecast.Request {
	request := forecast.Request{Levels: s.Settings.Levels, Horizon: s.horizon(), PIT: detail&Tests != 0}
	for _, level := range s.Settings.Levels {
		request.Deep = append(request.Deep, backtest.DeepLevel(level))
	}
	return request
}

// requestOf leaves out the levels that are not in focus, where that saves time.
func (p *Plan) requestOf(g *group) forecast.Request {
	request := p.request(p.Detail)
	if p.Focus == nil || !g.CostsByLevel(g.book, request.Horizon) {
		return request
	}
	_, level := p.split(*p.Focus)
	return request.Only(level)
}

// blocked returns the step of a task on the days of a schedule, in blocks if it is long.
func (s *Study) blocked(task Task, schedule forecast.Schedule, cost float64, size int) Step {
	step := Step{Task: task, Data: s.Data.Key, Cost: cost, Size: size}
	// A block is sent only its own windows. A blend's few long runs are what the headline waits for.
	if cost > splitAbove || task.Windows != "" || schedule.RunDays > 0 {
		step.Blocks = schedule.Blocks()
	}
	inputs := []string{task.Windows, task.Fits, task.Predictions}
	for _, member := range task.Members {
		inputs = append(inputs, member.Fits, member.Predictions)
	}
	for _, key := range inputs {
		if key != "" && !slices.Contains(step.Inputs, key) {
			step.Inputs = append(step.Inputs, key)
		}
	}
	step.Key = Hash(s.Data.Key, task, step.Blocks)
	return step
}

// groupSteps fill a forecast.Roll. A volatility model with nothing to estimate has the zero Step for its fit,
// and a group whose windows are not shared has it for revalue.
type groupSteps struct{ revalue, fit, prediction, risk Step }

func (g *groupSteps) estimates() []Step {
	if g.fit.Key == "" {
		return []Step{g.prediction}
	}
	return []Step{g.fit, g.prediction}
}

func (g *groupSteps) all() []Step { return append(g.estimates(), g.risk) }

// mostSharedFigures is 16 MB of repriced windows. Beyond that they would crowd
// the cache, and each worker reprices those that it needs.
const mostSharedFigures = 2 << 20

func (p *Plan) stepsOf(g *group) *groupSteps {
	if steps := p.steps[g]; steps != nil {
		return steps
	}
	steps, request := &groupSteps{}, p.requestOf(g)
	cost, unseeded := g.Cost(g.book, request), g.Group
	unseeded.Seed = 0
	fitSize, predictionSize, riskSize := g.Sizes(g.book, request)
	switch schedule := g.Schedule; {
	case cost.Revalue > splitAbove && schedule.Even() && schedule.Days()*schedule.Window <= mostSharedFigures:
		steps.revalue = p.blocked(Task{Stage: RevalueStage, Position: &g.position, Group: &forecast.Group{Schedule: schedule}}, schedule, cost.Revalue, 8*schedule.Days()*schedule.Window)
	case g.parameters > 0:
		cost.Fit += cost.Revalue
	default:
		cost.Predict += cost.Revalue
	}
	windows, scratch := steps.revalue.Key, g.Scratch(g.book)
	if g.parameters > 0 {
		steps.fit = p.blocked(Task{Stage: FitStage, Windows: windows, Position: &g.position, Group: &forecast.Group{Volatility: g.Volatility, Schedule: g.Schedule}}, g.Schedule, cost.Fit, fitSize)
		steps.fit.Scratch = scratch
	}
	steps.prediction = p.blocked(Task{Stage: PredictStage, Windows: windows, Position: &g.position, Group: &unseeded, Fits: steps.fit.Key}, g.Schedule, cost.Predict, predictionSize)
	steps.prediction.Scratch = scratch
	steps.risk = p.blocked(Task{Stage: RiskStage, Windows: windows, Position: &g.position, Group: &g.Group, Request: &request, Fits: steps.fit.Key, Predictions: steps.prediction.Key}, g.Schedule, cost.Risk, riskSize)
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
	steps     map[*group]*groupSteps
	averaging map[*cells]Step
	trial     *Plan // once asked for
}

// PlanFor lays out the work for a need, whose settings are the study's.
func (s *Study) PlanFor(need Need) *Plan {
	const fewLevels = 2
	p := s.Plan(need.Detail)
	p.Focus, p.Recorded = need.Focus, need.Recorded
	// A contest tests every level anyway, and the daily figures of a few cost less than a second run.
	if p.contested() && s.Settings.Horizon == 1 && s.levelCount() <= fewLevels {
		p.Focus = nil
	}
	return p
}

// Plan lays out the work for a detail.
func (s *Study) Plan(detail Detail) *Plan {
	return &Plan{Study: s, Detail: detail, steps: map[*group]*groupSteps{}, averaging: map[*cells]Step{}}
}

func (p *Plan) forecastSteps(model int) []Step { return p.models[model].steps(p) }

// followed returns the indices of the ModelReport.Levels that have day-by-day figures.
func (p *Plan) followed() (levels []int) {
	for level := range p.levelCount() {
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
	return ofLevel*len(p.followed()) + bits.OnesCount(uint(p.Detail&(Likelihoods|Volatilities)))
}

// Figures returns about how many day-by-day figures an answer holds.
func (p *Plan) Figures() int {
	columns := p.dailyColumns() * len(p.models)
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
		if own := p.steps[g]; own != nil && own.revalue.Key != "" && slices.ContainsFunc(results, func(s Step) bool { return s.Key == own.prediction.Key }) {
			steps = append(steps, own.revalue)
		}
	}
	if trial := p.trials(); trial != nil {
		results = append(results, trial.Steps(model)...)
	}
	return append(steps, results...)
}

// resultSteps leaves out the repricing of windows, which only other steps read.
func (p *Plan) resultSteps(model int) []Step {
	return append(p.forecastSteps(model), p.judgingSteps(model)...)
}

// Inputs returns the keys of the results that Assemble needs for these models.
func (p *Plan) Inputs(models []int) []string {
	var inputs []string
	for _, model := range models {
		if slices.Contains(p.Recorded, model) {
			inputs = append(inputs, keys(p.resultSteps(model))...)
		} else {
			inputs = append(inputs, keys(p.judgingSteps(model))...)
		}
		if trial := p.trials(); trial != nil {
			inputs = append(inputs, trial.judgeStep(model).Key)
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

// longestAwaited is the most milliseconds of work for which the other models wait for Plan.First.
const longestAwaited = 2000

// RunningOrder returns the models' indices: First unless it is slow, the headline, and then the quickest first.
func (p *Plan) RunningOrder() []int {
	order, costs := make([]int, len(p.models)), make([]float64, len(p.models))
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
