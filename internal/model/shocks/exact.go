package shocks

import (
	"varlab/internal/model"
	"varlab/internal/stats/interval"
	"varlab/internal/stats/shock"
)

var exactlyNormal = model.Exact{
	VaR: func(e model.Estimation) interval.Limits {
		quantile, _ := shock.Normal{}.Risk(e.Level)
		return normalLimits(e, quantile)
	},
	ES: func(e model.Estimation) interval.Limits {
		_, shortfall := shock.Normal{}.Risk(e.Level)
		return normalLimits(e, shortfall)
	},
	Method: "exact if the returns are independent and normal",
}

// normalLimits are those of μ + kσ.
func normalLimits(e model.Estimation, k float64) interval.Limits {
	limits := interval.Normal
	if e.KnownMean {
		limits = interval.NormalKnownMean
	}
	return limits(k, len(e.Sorted), e.Coverage).Map(e.Mean, e.Sigma)
}

var orderStatistics = model.Exact{
	VaR: func(e model.Estimation) interval.Limits {
		return interval.OrderStatistics(e.Sorted, e.Level, e.Coverage)
	},
	Method: "two of the window's ordered outcomes, which holds for independent returns of any distribution",
}
