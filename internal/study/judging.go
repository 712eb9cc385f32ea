package study

import "varlab/internal/book/attribution"

// What the tests of one model take, as measured on a million days.
const judgeBytesADay, judgeBytesAForecast = 100, 30

// testsFactor is how many times longer every p-value takes than the verdicts alone.
const testsFactor = 10

func (p *Plan) verdictsCost() float64 { return float64(len(p.Periods)*len(p.Settings.Levels)) / 2000 }

// testsApart reports whether each level's tests are a step of their own, since a lone model's would
// leave all other workers idle. A sweep, which asks for VerdictsOnly, has its combinations to share out.
func (p *Plan) testsApart() bool {
	return len(p.models) == 1 && p.Detail&(Tests|VerdictsOnly) == Tests && testsFactor*p.verdictsCost() > splitAbove
}

// judgingSteps returns the steps that turn a model's forecasts into its report.
func (p *Plan) judgingSteps(model int) (steps []Step) {
	if p.testsApart() {
		for _, level := range p.followed() {
			steps = append(steps, p.testStep(model, level))
		}
	}
	return append(steps, p.judgeStep(model))
}

func (p *Plan) judgeStep(model int) Step {
	// The other models bear on the result only through its inputs: cells that share a fit share their records.
	alone := p.Settings
	alone.Sweep = nil
	alone.Interval = nil
	alone.Models, alone.Periods, alone.Stress = alone.Models[model:model+1], nil, attribution.Scenarios{}
	inputs := keys(p.forecastSteps(model))
	step := Step{
		Key:     Hash(p.Data.Key, inputs, alone, p.Detail&^ofAllModels, p.Focus, p.schedule, p.testsApart()),
		Task:    Task{Stage: JudgeStage, Settings: &p.Settings, Model: model, Detail: p.Detail, Focus: p.Focus},
		Data:    p.Data.Key,
		Inputs:  inputs,
		Cost:    p.verdictsCost(),
		Size:    8 * len(p.Periods) * p.dailyColumns(),
		Scratch: len(p.Periods) * (judgeBytesADay + judgeBytesAForecast*p.levelCount()),
	}
	if p.Detail&Tests != 0 && !p.testsApart() {
		step.Cost *= testsFactor
	}
	return step
}

func (p *Plan) testStep(model, level int) Step {
	step := p.judgeStep(model)
	step.Key, step.Task.Stage, step.Task.Level = Hash(step.Key, level), TestStage, level
	step.Cost, step.Size = testsFactor*p.verdictsCost()/float64(len(p.followed())), 0
	return step
}
