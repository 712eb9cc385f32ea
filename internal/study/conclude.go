package study

import (
	"varlab/internal/backtest"
)

// Recommended returns the model whose figures to quote at a level, as an index
// into Report.Models. It is the same at every Detail but VerdictsOnly, which lacks it.
func (r *Result) Recommended(level int) backtest.Recommendation {
	return backtest.Recommend(r.candidates(level))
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

// TestedNoun is what one loss of the backtest spans: "day" or "month", say, and "period" over a longer horizon.
func (s *Study) TestedNoun() string {
	if s.Settings.Horizon > 1 {
		return "period"
	}
	return s.Noun()
}
