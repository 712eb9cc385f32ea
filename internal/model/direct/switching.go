package direct

import (
	"slices"

	"varlab/internal/model"
	"varlab/internal/model/shocks"
	"varlab/internal/model/volatilities"
	"varlab/internal/render/section"
	"varlab/internal/stats/diagnose"
)

// Switching uses a Pareto tail after turbulent days, and a t otherwise.
var Switching = &model.Direct{
	About: model.About{
		Name: "switching", Label: "Regime switching",
		Options: slices.Concat([]model.Option{model.Mean}, volatilities.GARCH.Options, []model.Option{shocks.Nu}, shocks.Pareto.Options, []model.Option{model.Params, model.Paths, model.Valuation, model.OwnWindow}),
		Params:  slices.Concat(model.MeanParams, volatilities.GARCH.Params, shocks.Student.Params, shocks.Pareto.Params),
		Help: section.Help{
			Summary: "Conditional POT after a turbulent fortnight, and t-GARCH otherwise. It uses no hindsight.",
			Formula: `\text{turbulent if } |r - \bar{r}_{252}| > 1.96 s_{252} \text{ on 3 of the last 10 days}`,
			Assumes: "Turbulence lasts, and calls for a separate model of the tail.",
			Fails:   "It switches only after the first large days of a crisis.",
		},
	},
	Method: regimeSwitch{},
}

type regimeSwitch struct{}

// The regimes, as indices into Cells.
const (
	calm = iota
	turbulent
)

func (regimeSwitch) Cells() []model.Cell {
	return []model.Cell{calm: {Volatility: volatilities.GARCH, Shock: shocks.Student}, turbulent: {Volatility: volatilities.GARCH, Shock: shocks.Pareto}}
}

func (regimeSwitch) Choose(returns []float64) []int {
	regimes := make([]int, len(returns)+1)
	for day, extreme := range diagnose.Turbulent(returns) {
		if extreme {
			regimes[day] = turbulent
		}
	}
	return regimes
}

func (regimeSwitch) Why(regime int, noun string) string {
	if regime == turbulent {
		return "The ten " + noun + "s before were turbulent, so the model used Conditional POT."
	}
	return "The ten " + noun + "s before were calm, so the model used t-GARCH."
}
