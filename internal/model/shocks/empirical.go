package shocks

import (
	"varlab/internal/model"
	"varlab/internal/section"
	"varlab/internal/shock"
)

var quantileRule = model.Option{
	Key: "quantile", Label: "Quantile rule", Kind: model.Choice, Words: []string{shock.Lower, shock.Interpolated, shock.Conservative}, Default: shock.Lower,
	Help: "Which ordered loss is the VaR: of 1,000 at 99%, the 11th largest, between the two, or the 10th.", Tag: model.Tagged("%v"),
}

// Empirical is historical simulation.
var Empirical = &model.Shock{
	About: model.About{
		Name: "empirical", Label: "empirical",
		Options: []model.Option{quantileRule},
		Sources: []string{
			"Jorion, P. (2007). Value at Risk: The New Benchmark for Managing Financial Risk (3rd ed.). McGraw-Hill.",
			"Hull, J., & White, A. (1998). Incorporating volatility updating into the historical simulation method for value-at-risk. Journal of Risk, 1(1), 5–19.",
		},
		Help: section.Help{
			Summary: "The window's own standardised losses, in order.",
			Formula: `\mathrm{VaR} = -\mu + \sigma z_{(k)}, \quad k = \text{the least whole number} \ge c n`,
			Assumes: "The window holds enough bad days to stand for the future.",
			Fails:   "At high levels it rests on a few days, and never forecasts worse than the worst of them.",
		},
	},
	Law: func(o model.Options, _ *model.Row) model.Law {
		rule := o.Word(quantileRule)
		return sampleLaw(func(_ model.Window, sample shock.Sample) shock.Distribution {
			return shock.Empirical{Sorted: sample.Sorted, Rule: rule}
		})
	},
	Exact: orderStatistics,
	Explain: func(w model.Working, q float64) []string {
		r := rank(w)
		orderStatistic(w, r, w.Options.Word(quantileRule), q)
		return r.tailMean(w.Level)
	},
}
