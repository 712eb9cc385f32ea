package plan

import "varlab/internal/study/settings"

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
	Settings settings.Settings
	Detail   Detail
	// Focus, if set, is the only one of ModelReport.Levels with a backtest and day-by-day figures. The others have Next alone.
	Focus *int
	// Recorded are the models whose full records the answer reads. Name few: the records of one model
	// take about as much memory as the daily VaR and ES of all.
	Recorded []int
	// Analyses are steps from Analysis.Step.
	Analyses []Step
}

// Unfitted is the need of a view that wants the study's data and none of its forecasts.
func (s *Study) Unfitted() Need {
	asked := s.Settings
	asked.Models, asked.Horizon = settings.DefaultModels()[:1], 1
	return Need{Settings: asked, Detail: VerdictsOnly}
}
