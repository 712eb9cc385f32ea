package shocks

import (
	"varlab/internal/base/figure"
	"varlab/internal/model"
	"varlab/internal/render/section"
)

// MonteCarlo draws normal returns, or t returns if it is told ν or to fit it.
var MonteCarlo = &model.Shock{
	About: model.About{
		Name: "montecarlo", Label: "Monte Carlo",
		Options: []model.Option{Nu},
		Params:  []model.Param{nuParam},
		Sources: []string{"Jorion, P. (2007). Value at Risk: The New Benchmark for Managing Financial Risk (3rd ed.). McGraw-Hill."},
		Help: section.Help{
			Summary: "The quantile of simulated losses, from correlated normal or t returns valued as a real day would be.",
			Formula: `r = \mu + A z, \quad A A^T = \Sigma`,
			Assumes: "Returns are jointly normal, or jointly t.",
			Fails:   "It adds sampling noise, and is no better than the distribution it draws from.",
		},
	},
	Simulates: true,
	Law: func(o model.Options, _ *model.Volatility) model.Law {
		if o.Has(Nu) {
			return studentLaw(o, false)
		}
		return normalLaw
	},
	Explain: func(w model.Working, q float64) []string {
		w.Sampled("draws of z")
		exact, _ := w.Shock.Risk(w.Level)
		w.Text("With ever more draws, q would tend to %s.", figure.Significant(exact, section.WorkedDigits))
		w.Worked("q", q)
		return nil
	},
}
