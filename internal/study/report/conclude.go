package report

import (
	"cmp"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/stats/backtest"
	"varlab/internal/stats/diagnose"
	"varlab/internal/study/settings"
)

// Recommended returns the figures to quote at a level. Its model is an index into Report.Models, and
// is the same at every level of a side. It needs the detail Recommendation or Comparison.
func (r *Result) Recommended(level int) backtest.Recommendation {
	return backtest.Recommend(r.candidates(level), r.choice(level))
}

// readTrial returns the backtests of a model that the choice goes by.
func (r *Result) readTrial(own *ModelReport) ([]*LevelReport, error) {
	trial := r.plan.Trials()
	if trial == nil {
		return own.Levels, nil
	}
	var verdict judgement
	if _, err := figure.Unpack(r.Results[trial.JudgeStep(own.Index).Key], &verdict); err != nil {
		return nil, err
	}
	return verdict.Report.Levels, nil
}

func (r *Result) choice(level int) backtest.Choice {
	if !r.plan.Recommends() {
		panic("a view has asked for the recommendation, which its need does not name")
	}
	headline := r.Settings.Headline()
	if i := slices.IndexFunc(r.Report.Models, func(m *ModelReport) bool { return m.Index == headline }); i >= 0 {
		return backtest.Choice{Model: i, Why: r.Makeup(headline)}
	}
	side, _ := r.Settings.SideAndLevel(level)
	count, highest := len(r.Settings.Levels), slices.Index(r.Settings.Levels, slices.Max(r.Settings.Levels))
	contenders := make([]backtest.Contender, len(r.Report.Models))
	for i, model := range r.Report.Models {
		levels := model.Levels[side*count:][:count]
		contenders[i] = backtest.Contender{
			Label: model.Label, VaR: levels[highest].Next.VaR,
			Warned: slices.ContainsFunc(levels, func(l *LevelReport) bool { return len(l.Next.Warnings) > 0 }),
		}
		for _, trial := range r.trials[i][side*count:][:count] {
			contenders[i].Trials = append(contenders[i].Trials, &trial.Result)
		}
	}
	return backtest.Choose(contenders, cmp.Or(r.plan.Trials(), r.plan).TestedNoun())
}

func (r *Result) compare() {
	r.Report.Comparisons = make([]ComparisonReport, r.Settings.LevelCount())
	for _, i := range r.plan.DailyLevels() {
		level := r.Report.Models[0].Levels[i]
		r.Report.Comparisons[i] = ComparisonReport{level.Level, level.Side, backtest.Compare(r.candidates(i), r.choice(i), r.Settings.TestOptions())}
	}
}

func (r *Result) candidates(level int) []backtest.Candidate {
	candidates := make([]backtest.Candidate, len(r.Report.Models))
	for i, model := range r.Report.Models {
		at := model.Levels[level]
		candidates[i] = backtest.Candidate{
			Label: model.Label, Series: r.Series(model.Index, level), Result: &at.Result,
			VaR: at.Next.VaR, ES: at.Next.ES, Warned: len(at.Next.Warnings) > 0,
		}
	}
	return candidates
}

// testJointly adds what spans a model's levels: the transforms and the joint tests of each side, and the Basel rules.
func (r *Result) testJointly(model int, report *ModelReport) {
	levels := r.Settings.Levels
	for i, side := range r.Settings.Sides() {
		series := make([]backtest.Series, len(levels))
		for j := range levels {
			series[j] = r.Series(model, i*len(levels)+j)
		}
		report.Transforms = append(report.Transforms, diagnose.BinShares(series[0].Transforms()))
		tests := backtest.Joint(series, r.Settings.TestOptions())
		if i > 0 {
			report.GainTests = tests
			continue
		}
		report.Tests = tests
		if side == settings.Loss && r.TestedNoun() == "day" && slices.Contains(levels, backtest.BaselLevel) {
			report.Basel = new(backtest.Basel(series...))
		}
	}
}
