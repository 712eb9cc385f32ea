package plan

import (
	"maps"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/study/settings"
)

// JudgeStep returns the step that backtests a model's forecasts.
func (p *Plan) JudgeStep(model int) Step {
	// The bytes were measured on a million days. All the p-values take ten times as long as the verdicts alone.
	const bytesADay, bytesAForecast, allTests = 100, 30, 10
	cost := float64(len(p.Periods)*len(p.Settings.Levels)) / 2000
	if p.Detail&Tests != 0 {
		cost *= allTests
	}
	narrowed, index := p.settingsToJudge(model)
	step := p.Data.NewStep(Task{
		Stage: JudgeStage, Settings: &narrowed, Model: index, Detail: p.Detail &^ ofAllModels, Focus: p.Focus,
		EveryDay: narrowed.EveryDay, Forecasts: keys(p.forecastSteps(model)),
	}, 0, cost)
	step.Size, step.Scratch = 8*len(p.Periods)*p.dailyColumns(), len(p.Periods)*(bytesADay+bytesAForecast*p.Settings.LevelCount())
	return step
}

// settingsToJudge leaves out of the settings whatever has no effect on one model, so that a change there does not
// judge it again. The models that share a fit with it stay, since they share its records. It also returns the model's new index.
func (s *Study) settingsToJudge(model int) (narrowed settings.Settings, index int) {
	sharing := map[int]bool{model: true}
	if c := s.CellsOf(model); c != nil {
		for _, p := range c.Parts {
			maps.Copy(sharing, p.Group.models)
		}
	}
	kept := slices.Sorted(maps.Keys(sharing))
	narrowed = s.Settings.Bare()
	narrowed.Models, narrowed.Interval, narrowed.Portfolio.Groups = list.Picked(s.Settings.Models, kept), nil, nil
	narrowed.WarmUp = s.Schedule.First // which a model that was left out may have set
	return narrowed, slices.Index(kept, model)
}

// Recommends reports whether the plan's detail asks for the recommended model.
func (p *Plan) Recommends() bool { return p.Detail&(Recommendation|Comparison) != 0 }

// contested reports whether the recommendation depends on the models' backtests.
func (p *Plan) contested() bool {
	return p.Recommends() && len(p.Models) > 1 && p.Settings.Headline() < 0
}

// Trials returns the plan of the backtests that choose among the models. They are at every level and
// one day ahead, since a longer horizon leaves too few periods to tell the models apart.
// It is nil if there is nothing to choose, or if the plan's own backtests will do.
func (p *Plan) Trials() *Plan {
	// Forecasts in the file are for the horizon alone.
	longer := p.Settings.Horizon > 1 && !slices.ContainsFunc(p.Settings.Models, settings.Model.ReadsFile)
	if p.trial != nil || !p.contested() || !longer && len(p.DailyLevels()) == p.Settings.LevelCount() {
		return p.trial
	}
	tried := p.Study
	if longer {
		oneDay := p.Settings
		oneDay.Horizon = 1
		// Only a limit on the number of forecasts could refuse it, and then the horizon's own periods must do.
		if daily, err := New(p.Data, oneDay); err == nil {
			tried = daily
		}
	}
	p.trial = tried.PlanFor(Need{Detail: VerdictsOnly})
	return p.trial
}
