package catalogue

import (
	"varlab/internal/model"
	"varlab/internal/model/direct"
	"varlab/internal/model/rows"
	"varlab/internal/model/shocks"
)

// The registry: every definition, in the order of the page.
var (
	Rows = []*model.Row{
		rows.Constant,
		rows.EWMA,
		rows.GARCH,
		rows.GJR,
		rows.EGARCH,
		rows.APARCH,
		rows.CGARCH,
		rows.Range,
		rows.CCC,
		rows.DCC,
		rows.SumDiff,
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
	model.Cell{Row: rows.Constant, Shock: shocks.Normal}.Name(),
	model.Cell{Row: rows.Constant, Shock: shocks.Empirical}.Name(),
	model.Cell{Row: rows.EWMA, Shock: shocks.Normal}.Name(),
	model.Cell{Row: rows.GARCH, Shock: shocks.Student}.Name(),
	model.Cell{Row: rows.GARCH, Shock: shocks.Pareto}.Name(),
	direct.Blend.Name,
}

// Reserve is the row that answers when another's parameters break down on a window.
var Reserve = rows.EWMA

var textbookNames = map[*model.Row]map[*model.Shock]string{
	rows.Constant: {
		shocks.Normal:     "Variance-covariance",
		shocks.Empirical:  "Historical simulation",
		shocks.Age:        "Age-weighted HS",
		shocks.Bootstrap:  "Bootstrapped HS",
		shocks.Pareto:     "Peaks over threshold",
		shocks.MonteCarlo: "Monte Carlo",
	},
	rows.EWMA: {
		shocks.Normal:    "RiskMetrics",
		shocks.Empirical: "Hull-White",
	},
	rows.GARCH: {
		shocks.Normal:    "Normal GARCH",
		shocks.Student:   "t-GARCH",
		shocks.Empirical: "Volatility-weighted HS",
		shocks.Bootstrap: "Filtered HS",
		shocks.Pareto:    "Conditional POT",
	},
}
