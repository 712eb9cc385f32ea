// Package shocks defines the columns of the grid, one file each. In their formulas
// c is the confidence level, and z₍₁₎ ≤ … ≤ z₍ₙ₎ are the window's standardised losses.
package shocks

import (
	"gonum.org/v1/gonum/stat/distuv"

	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/shock"
)

// Normal is the bell curve.
var Normal = &model.Shock{
	About: model.About{
		Name: "normal", Label: "normal",
		Help: section.Help{
			Summary: "The bell curve.",
			Formula: `\mathrm{VaR} = -\mu + \sigma \Phi^{-1}(c), \quad \mathrm{ES} = -\mu + \sigma \frac{\phi(\Phi^{-1}(c))}{1 - c}`,
			Assumes: "Shocks are symmetric, and extreme ones very rare.",
			Fails:   "Real tails are heavier, so it understates risk at 99% and beyond.",
		},
	},
	Law:   func(model.Options, *model.Volatility) model.Law { return normalLaw },
	Exact: exactlyNormal,
	Explain: func(w model.Working, q float64) []string {
		w.Text("For the normal distribution q is NORM.S.INV(c), and φ is the density.")
		w.Worked("q", q, `\Phi^{-1}(c)`)
		return []string{`\frac{\phi(q)}{1 - c}`, section.Put(`\frac{@}{1 - @}`, distuv.UnitNormal.Prob(q), w.Level)}
	},
}

var normalLaw = model.Law{At: func(model.Window, []float64) shock.Distribution { return shock.Normal{} }}
