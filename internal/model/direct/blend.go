package direct

import (
	"varlab/internal/model"
	"varlab/internal/model/shocks"
	"varlab/internal/model/volatilities"
	"varlab/internal/render/section"
	"varlab/internal/stats/shock"
	"varlab/internal/stats/volatility"
)

var (
	ownResiduals = model.Options{shocks.QuantileRule.Key: shock.Extended}
	clearMean    = volatility.Mean{Clear: true}
)

// Blend is the headline forecast. docs/blend.md gives the reasons for its members.
var Blend = &model.Direct{
	About: model.About{
		Name: "blend", Label: "Blend",
		Options: []model.Option{model.History, model.Paths, model.Valuation, model.Of},
		Sources: []string{
			"Lo, A. W., & MacKinlay, A. C. (1988). Stock market prices do not follow random walks: Evidence from a simple specification test. Review of Financial Studies, 1(1), 41–66.",
			"Barone-Adesi, G., Giannopoulos, K., & Vosper, L. (1999). VaR without correlations for portfolios of derivative securities. Journal of Futures Markets, 19(5), 583–602.",
		},
		Help: section.Help{
			Summary: "The average of a few forecasts, level by level. Its own are fat-tailed and follow the volatility, by highs and lows where the data has them, " +
				"and never take it for less than two thirds of RiskMetrics'. " +
				"Over several days it lets the volatility return to its long-run level, and allows for returns that clearly follow each other. " +
				"For options and bonds it forecasts the risk factors, and prices the positions again.",
			Formula: `\mathrm{VaR} = \frac{1}{m} \sum_{j=1}^{m} \mathrm{VaR}_j, \quad \mathrm{ES} = \frac{1}{m} \sum_{j=1}^{m} \mathrm{ES}_j`,
			Assumes: "The members err in different ways, so that part of their errors cancels.",
			Fails:   "No member sees a jump coming. What they all get wrong, the average gets wrong too.",
		},
	},
	Method: model.Blend{
		Members: []model.Member{
			{Label: "Range GARCH, long", Cell: model.Cell{Volatility: volatilities.Range, Shock: shocks.Empirical}, Options: ownResiduals, Mean: clearMean, Likelihood: shocks.Student},
			{Label: "GJR-GARCH, long", Cell: model.Cell{Volatility: volatilities.GJR, Shock: shocks.Empirical}, Options: ownResiduals, Mean: clearMean, Likelihood: shocks.Student},
			{Label: "Range GARCH, recent", Cell: model.Cell{Volatility: volatilities.Range, Shock: shocks.Student}, Mean: clearMean, Window: 500},
		},
		Reserve: model.Member{
			Label: "EWMA with Student t", Cell: model.Cell{Volatility: volatilities.EWMA, Shock: shocks.Student}, Options: model.Options{shocks.Nu.Key: 5.0}, Mean: clearMean,
		},
		Refit: 50, Rows: 2500,
	},
}
