package study

import (
	"slices"

	"varlab/internal/backtest"
	"varlab/internal/diagnose"
)

// Recommended returns the model whose figures to quote at a level, as an index
// into Report.Models. It is the same at every Detail but VerdictsOnly, which lacks it.
func (r *Result) Recommended(level int) backtest.Recommendation {
	return backtest.Recommend(r.candidates(level))
}

func (r *Result) compare() {
	r.Report.Comparisons = make([]ComparisonReport, r.levelCount())
	for _, i := range r.plan.followed() {
		level := r.Report.Models[0].Levels[i]
		r.Report.Comparisons[i] = ComparisonReport{level.Level, level.Side, backtest.Compare(r.candidates(i), r.Options())}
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
		tests := backtest.Joint(series, r.Options())
		if i > 0 {
			report.GainTests = tests
			continue
		}
		report.Tests = tests
		if side == Loss && r.TestedNoun() == "day" && slices.Contains(levels, backtest.BaselLevel) {
			report.Basel = new(backtest.Basel(series...))
		}
	}
}

// TestedNoun is what one loss of the backtest spans: "day" or "month", say, and "period" over a longer horizon.
func (s *Study) TestedNoun() string {
	if s.Settings.Horizon > 1 {
		return "period"
	}
	return s.Noun()
}
