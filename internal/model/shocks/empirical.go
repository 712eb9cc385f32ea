package shocks

import (
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/shock"
)

// QuantileRule says how a quantile is read off a sample.
var QuantileRule = model.Option{
	Key: "quantile", Label: "Quantile rule", Kind: model.Choice, Words: []string{shock.Lower, shock.Interpolated, shock.Conservative, shock.Extended}, Default: shock.Lower,
	Help: "Which ordered loss is the VaR: of 1,000 at 99%, the 11th largest, between the two, or the 10th. Extended adds a Pareto tail beyond the worst loss, with the weight of one more day.", Tag: model.Tagged("%v"),
}

// Empirical is historical simulation.
var Empirical = &model.Shock{
	About: model.About{
		Name: "empirical", Label: "empirical",
		Options: []model.Option{QuantileRule},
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
	Law: func(o model.Options, _ *model.Volatility) model.Law {
		rule := o.Word(QuantileRule)
		law := sampleLaw(func(_ model.Window, sample shock.Sample) shock.Distribution { return shock.ByRule(sample.Sorted, rule) })
		law.Unbounded = rule == shock.Extended
		return law
	},
	Exact: orderStatistics,
	Explain: func(w model.Working, q float64) []string {
		r, rule := rank(w), w.Options.Word(QuantileRule)
		if rule == shock.Extended {
			return explainExtended(w, r, q)
		}
		orderStatistic(w, r, rule, q)
		return r.tailMean(w.Level)
	},
}

func explainExtended(w model.Working, r ranking, q float64) (tailMean []string) {
	tail, n := shock.Extension(slices.Sorted(slices.Values(r.z))), float64(len(r.z))
	u, beta, xi := tail.Threshold, tail.Scale, tail.Xi
	if beta > 0 {
		w.Text("A new z may be worse than all n. So a Pareto tail of the shape ξ = %s begins at the worst, u, with the weight of one more %s. "+
			"Its scale β is ξ times the distance from the median to u. It ranks first, at its mean u + β/(1 − ξ).", figure.Short(xi), w.Noun)
		r = ranking{slices.Insert(r.z, 0, tail.MeanAbove(u)), slices.Repeat([]float64{tail.Share}, len(r.z)+1), slices.Insert(r.ages, 0, noDay)}
	}
	if q <= u {
		orderStatistic(w, r, shock.Lower, q)
		return r.tailMean(w.Level)
	}
	w.Text("The level lies within that tail, which is k = 1 of now n = %s.", figure.Fixed(n+1, 0))
	return explainTail(w, tail, 1, n+1, q)
}
