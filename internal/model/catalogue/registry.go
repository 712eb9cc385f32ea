package catalogue

import (
	"varlab/internal/model"
	"varlab/internal/model/direct"
	"varlab/internal/model/shocks"
	"varlab/internal/model/volatilities"
)

// The registry: every definition, in the order of the page.
var (
	Volatilities = []*model.Volatility{
		volatilities.Constant,
		volatilities.EWMA,
		volatilities.GARCH,
		volatilities.GJR,
		volatilities.EGARCH,
		volatilities.APARCH,
		volatilities.CGARCH,
		volatilities.Range,
		volatilities.CCC,
		volatilities.DCC,
		volatilities.SumDiff,
		volatilities.Factor,
		volatilities.Copula,
	}
	Shocks = []*model.Shock{
		shocks.Normal,
		shocks.Student,
		shocks.SkewT,
		shocks.GED,
		shocks.CornishFisher,
		shocks.Empirical,
		shocks.Age,
		shocks.Bootstrap,
		shocks.Pareto,
		shocks.GEV,
		shocks.MonteCarlo,
	}
	Directs = []*model.Direct{
		direct.Blend,
		direct.Given,
		direct.Switching,
		direct.CAViaR,
	}
)

// Default names the models that run when none is asked for, the simplest first.
var Default = []string{
	model.Cell{Volatility: volatilities.Constant, Shock: shocks.Normal}.Name(),
	model.Cell{Volatility: volatilities.Constant, Shock: shocks.Empirical}.Name(),
	model.Cell{Volatility: volatilities.EWMA, Shock: shocks.Normal}.Name(),
	model.Cell{Volatility: volatilities.GARCH, Shock: shocks.Student}.Name(),
	model.Cell{Volatility: volatilities.GARCH, Shock: shocks.Pareto}.Name(),
	direct.Blend.Name,
}

// Reserve is the volatility model that answers when another's parameters break down on a window.
var Reserve = volatilities.EWMA

var textbookNames = map[*model.Volatility]map[*model.Shock]string{
	volatilities.Constant: {
		shocks.Normal:     "Variance-covariance",
		shocks.Empirical:  "Historical simulation",
		shocks.Age:        "Age-weighted HS",
		shocks.Bootstrap:  "Bootstrapped HS",
		shocks.Pareto:     "Peaks over threshold",
		shocks.GEV:        "Block maxima",
		shocks.MonteCarlo: "Monte Carlo",
	},
	volatilities.EWMA: {
		shocks.Normal:    "RiskMetrics",
		shocks.Empirical: "Hull-White",
	},
	volatilities.GARCH: {
		shocks.Normal:    "Normal GARCH",
		shocks.Student:   "t-GARCH",
		shocks.Empirical: "Volatility-weighted HS",
		shocks.Bootstrap: "Filtered HS",
		shocks.Pareto:    "Conditional POT",
	},
}
