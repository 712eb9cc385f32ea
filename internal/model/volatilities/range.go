package volatilities

import (
	"varlab/internal/base/figure"
	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/volatility"
)

// Range is a threshold GARCH that is driven by each day's high and low.
var Range = &model.Volatility{
	About: model.About{
		Name: "range", Label: "Range GARCH",
		Params: []model.Param{omega(model.InReturns), alpha, gamma, beta},
		Sources: []string{
			"Zakoian, J.-M. (1994). Threshold heteroskedastic models. Journal of Economic Dynamics and Control, 18(5), 931–955.",
			"Parkinson, M. (1980). The extreme value method for estimating the variance of the rate of return. Journal of Business, 53(1), 61–65.",
		},
		Help: section.Help{
			Summary: "Volatility follows how far the price rose (2U) and fell (2D) from the last close within the day, which tells more than where it ended. " +
				"A day without a high and a low uses its return.",
			Formula: `\sigma_t = \omega + \alpha (U_{t-1} + D_{t-1}) + \gamma D_{t-1} + \beta \sigma_{t-1}`,
			Assumes: "The highs and lows are prices at which there was trade, and are measured alike throughout the window.",
			Fails:   "A portfolio has no high and low of its own. In thin trade the range understates how far the value moved.",
		},
	},
	Variance: func(model.Options) volatility.Variance { return volatility.RangeGARCH() },
	Joint:    true,
	Ranged:   true,
	FitCost:  110, FilterCost: 8,
	Explain: explainRange,
}

func explainRange(w model.Working) {
	if w.Ranges != nil {
		w.Text("U is half of how far the last %[1]s's high lay above the close before it, and D is half of how far its low lay below that close. "+
			"A %[1]s without a usable high and low has its gain for U, or its loss for D.", w.Noun)
	} else {
		w.Text("There are no highs and lows, so U is the last %s's gain and D its loss. One of them is zero.", w.Noun)
	}
	w.Text("%s", w.Refitted(byLikelihood))
	rise, fall := w.Past("U", 1), w.Past("D", 1)
	var terms section.Sum
	terms.Add(`\omega`, "@", w.Input("omega"))
	terms.Add(`\alpha_1 (U_{t-1} + D_{t-1})`, `@ \times (@ + @)`, w.Lagged("alpha", 1), rise, fall)
	terms.Add(`\gamma_1 D_{t-1}`, `@ \times @`, w.Lagged("gamma", 1), fall)
	terms.Add(`\beta_1 \sigma_{t-1}`, `@ \times @`, w.Lagged("beta", 1), w.Past("σ", 1))
	w.Worked(`\sigma`, w.Sigma, terms.Lines()...)
	w.Text("The last %s's σ comes from the same rule, run through the window from its standard deviation, %s.",
		w.Noun, figure.Significant(w.Input("s"), section.WorkedDigits))
}
