// Package report reads the results of a plan's steps, backtests the forecasts, and builds the Report. It holds no formula.
package report

import (
	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/book/attribution"
	"varlab/internal/book/portfolio"
	"varlab/internal/stats/backtest"
	"varlab/internal/stats/diagnose"
	"varlab/internal/study/plan"
	"varlab/internal/study/settings"
)

// A Report is the result of a study. docs/report.md describes each key. The
// keys are a contract with users' programs: add freely, and rename nothing.
type Report struct {
	Version  int               `json:"version"`
	Settings settings.Settings `json:"settings"`
	Data     DataReport        `json:"data"`
	// Dates are the first days of the periods tested; null without dates.
	Dates       []string           `json:"dates"`
	Loss        figure.Column      `json:"loss"`
	Diagnostics *diagnose.Summary  `json:"diagnostics,omitempty"`
	Models      []*ModelReport     `json:"models"`
	Comparisons []ComparisonReport `json:"comparisons,omitempty"`
	// Sweep has every combination of the setting sweep.
	Sweep []Combination `json:"sweep,omitempty"`
	// Positions are those of the settings, in their order, on the last day.
	Positions []portfolio.PositionReport `json:"positions,omitempty"`
	// Curves are those that bonds are priced on.
	Curves []attribution.CurveRisk `json:"curves,omitempty"`
	// Decomposition is there for positions, and for more than one asset.
	Decomposition *attribution.Decomposition `json:"decomposition,omitempty"`
	Stress        *attribution.Stress        `json:"stress,omitempty"`
	Drawdown      *attribution.Drawdown      `json:"drawdown,omitempty"`
	// The rest are there if the settings ask for them, and are forecast by the recommended model.
	Groups       []GroupReport       `json:"groups,omitempty"`
	Alternatives []AlternativeReport `json:"alternatives,omitempty"`
	Benchmark    *BenchmarkReport    `json:"benchmark,omitempty"`
	Limit        *LimitReport        `json:"limit,omitempty"`
}

// A DataReport describes the returns, after cleaning and aligning.
type DataReport struct {
	Assets       []string `json:"assets"`
	Kind         string   `json:"kind"`
	Unit         string   `json:"unit"`               // of losses: "money" or "return"
	Period       string   `json:"period"`             // what one row spans
	Currency     string   `json:"currency,omitempty"` // of losses, if positions name one
	Observations int      `json:"observations"`
	First        *string  `json:"first"`
	Last         *string  `json:"last"`
	// Notes are those on the files, the holdings, the settings and each model.
	Notes []notice.Note `json:"notes"`
}

// A ModelReport holds one model's forecasts and tests.
type ModelReport struct {
	Model string `json:"model"`
	Label string `json:"label"`
	// Index is the model's place in the settings.
	Index int `json:"-"`
	// Residuals is there at the detail ResidualTests, if the model has any.
	Residuals *Diagnosis `json:"-"`
	// Transforms count each side's probability transforms, at the detail Tests. A side that lacks some has no counts.
	Transforms []diagnose.Histogram `json:"-"`
	// Fit is that of the first side, and GainFit that of the gain side under side "both".
	Fit     *Fit `json:"fit,omitempty"`
	GainFit *Fit `json:"gainFit,omitempty"`
	// Chances answer the setting lossAbove on the first side, and GainChances on the gain side under side "both".
	Chances     []Chance `json:"chances,omitempty"`
	GainChances []Chance `json:"gainChances,omitempty"`
	// Members are those that a blend averages for the next period.
	Members        []MemberReport `json:"members,omitempty"`
	LogLikelihoods *figure.Column `json:"logLikelihoods,omitempty"`
	// LogLikelihoodsReason says why some are undefined.
	LogLikelihoodsReason string `json:"logLikelihoodsReason,omitempty"`
	// Fallbacks counts the forecasts, tomorrow's included, whose fit failed and was replaced.
	Fallbacks int `json:"fallbacks"`
	// FallbackDays index the Report's loss; its length stands for tomorrow.
	FallbackDays []int `json:"fallbackDays"`
	// Levels holds each level of the loss side, then each of the gain side, as far as they were asked for.
	Levels []*LevelReport `json:"levels"`
	// Tests span the levels of the first side, and GainTests those of the gain side under side "both".
	Tests     backtest.JointTests `json:"tests,omitempty"`
	GainTests backtest.JointTests `json:"gainTests,omitempty"`
	// Basel is there when the data is daily and one-day losses were forecast at 99%.
	Basel *backtest.Capital `json:"basel,omitempty"`
}

// A MemberReport is one of the forecasts in a blend.
type MemberReport struct {
	Model string `json:"model"`
	Label string `json:"label"`
	// Window is the number of returns that it sees.
	Window  int  `json:"window"`
	Fit     *Fit `json:"fit"`
	GainFit *Fit `json:"gainFit,omitempty"`
}

// A LevelReport holds one model's figures at one level, on one side.
type LevelReport struct {
	Level float64       `json:"level"`
	Side  string        `json:"side"`
	VaR   figure.Column `json:"var,omitzero"`
	ES    figure.Column `json:"es,omitzero"`
	// ESReason says why ES is undefined on some days.
	ESReason string `json:"esReason,omitempty"`
	Next     Next   `json:"next"`
	// Fit is there for a model that is fitted for each level.
	Fit *LevelFit `json:"fit,omitempty"`
	backtest.Result
}

// Next is the forecast for the period after the data.
type Next struct {
	VaR figure.Number `json:"var"`
	ES  figure.Number `json:"es"`
	// The sampling errors of a simulated forecast.
	VaRStdError *figure.Number `json:"varStdError,omitempty"`
	ESStdError  *figure.Number `json:"esStdError,omitempty"`
	// Intervals are there under the setting interval.
	*Intervals
	// Reason says why a figure is undefined.
	Reason string `json:"reason,omitempty"`
	// Warnings are the reasons to distrust this forecast.
	Warnings []notice.Note `json:"warnings"`
}

// A ComparisonReport ranks the models at one level, on one side.
type ComparisonReport struct {
	Level float64 `json:"level"`
	Side  string  `json:"side"`
	backtest.Comparison
}

// DescribeData reports on a study's data, with the notes that precede any forecast.
func DescribeData(s *plan.Study) DataReport {
	data := DataReport{Assets: s.Book.Names, Kind: s.Data.Kind, Unit: unitName(s.Book), Currency: s.Book.Currency, Period: s.Noun(), Observations: s.Book.Days(), Notes: append([]notice.Note{}, s.Notes...)}
	if dates := s.Book.Dates; len(dates) > 0 {
		data.First, data.Last = &dates[0], &dates[len(dates)-1]
	}
	return data
}

func unitName(book *portfolio.Book) string {
	if book.Money {
		return "money"
	}
	return "return"
}

// losses returns what was lost in each period that is tested.
func losses(s *plan.Study) []float64 {
	return list.Mapped(s.Periods[:len(s.Periods)-1], func(day int) float64 { return s.Book.Loss(day, s.Settings.Horizon) })
}
