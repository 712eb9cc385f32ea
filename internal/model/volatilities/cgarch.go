package volatilities

import (
	"math"

	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/mle"
	"varlab/internal/stats/volatility"
)

// CGARCH is the component model of Engle and Lee.
var CGARCH = &model.Volatility{
	About: model.About{
		Name: "cgarch", Label: "Component GARCH",
		Params: []model.Param{
			omega(model.InVariance),
			{Name: "rho", Symbol: "ρ", Meaning: "memory of the long-run level", Unit: model.Pure},
			{Name: "phi", Symbol: "φ", Meaning: "reaction of the long-run level", Unit: model.Pure},
			alpha, beta,
		},
		Sources: []string{"Engle, R. F., & Lee, G. G. J. (1999). A long-run and short-run component model of stock return volatility. In R. F. Engle & H. White (Eds.), Cointegration, Causality, and Forecasting (pp. 475–497). Oxford University Press."},
		Help: section.Help{
			Summary: "GARCH about a long-run level that itself moves, slowly: part of a shock fades in days and part lasts for months.",
			Formula: `q_t = \omega + \rho q_{t-1} + \varphi (\epsilon_{t-1}^2 - \sigma_{t-1}^2), \quad ` +
				`\sigma_t^2 = q_t + \alpha (\epsilon_{t-1}^2 - q_{t-1}) + \beta (\sigma_{t-1}^2 - q_{t-1})`,
			Assumes: "Volatility has a fast and a slow part, and gains and losses raise both equally.",
			Fails:   "It takes years of data to tell the two parts apart. On a short window it is often plain GARCH, with noisier estimates.",
		},
	},
	Variance: func(model.Options) volatility.Variance { return components },
	Joint:    true,
	FitCost:  1500, FilterCost: 12,
	Explain: explainComponents,
}

// components has the parameters (ω, ρ, φ, α, β) and the state (h, q). Its limits
// keep h positive and make q the slower part.
var components = volatility.Define(volatility.Definition{
	Label: "Component GARCH",
	Parameters: []volatility.Parameter{
		{Name: "omega", Lower: volatility.MinOmega, Upper: volatility.MaxOmega},
		{Name: "rho", Upper: volatility.MaxPersistence},
		{Name: "phi", Upper: 1},
		{Name: "alpha1", Upper: 1},
		{Name: "beta1", Upper: 1},
	},
	Limits: []mle.Limit{
		{Weights: []float64{0, -1, 0, 1, 1}}, // α + β ≤ ρ
		{Weights: []float64{0, 0, 1, 0, -1}}, // φ ≤ β
	},
	// Both parts at three speeds of the fast one, then the fast part about a level
	// that is steady, trends down or trends up.
	Starts: [][]float64{
		{0.01, 0.99, 0.03, 0.07, 0.75},
		{0.02, 0.98, 0.05, 0.08, 0.1},
		{0.003, 0.997, 0.01, 0.05, 0.91},
		{0.1, 0.9, 0.01, 0.12, 0.4},
		{0.0001, 0.998, 0, 0.1, 0.6},
		{0.0015, 0.9995, 0, 0.1, 0.3},
	},
	Rescale: func(p []float64, factor float64) { p[0] *= factor * factor },

	States: []string{"h", "q"}, // the variance, and its long-run level
	First: func(p []float64, s2 float64) volatility.State { // the day before has e² = h = q = s²
		q := p[0] + p[1]*s2
		return volatility.State{q, q}
	},
	Run: func(p []float64, x volatility.State, residuals, variances []float64) volatility.State {
		omega, rho, phi, alpha, beta := p[0], p[1], p[2], p[3], p[4]
		h, q := x[0], x[1]
		for t, e := range residuals {
			variances[t] = h
			level := omega + rho*q + phi*(e*e-h)
			h, q = level+(alpha*(e*e-q)+beta*(h-q)), level
		}
		return volatility.State{h, q}
	},
	LongRun: func(p []float64) (persistence, sigma float64) {
		omega, rho, phi, alpha, beta := p[0], p[1], p[2], p[3], p[4]
		if persistence = rho; phi == 0 && alpha > 0 { // no shock reaches the slow part
			persistence = alpha + beta
		}
		return persistence, math.Sqrt(omega / (1 - rho))
	},

	// With α = 0, h is q, which is a GARCH(1,1), and β has no effect.
	Nests: volatility.GARCH(1, 1),
	FromNested: func(garch []float64) []float64 {
		omega, alpha, beta := garch[0], garch[1], garch[2]
		return []float64{omega, alpha + beta, alpha, 0, alpha + beta/2}
	},
})

func explainComponents(w model.Working) {
	w.Text("The variance is a long-run level q plus a part that fades faster. Both follow from the %s before, where ε is a return less its mean. %s",
		w.Noun, w.Refitted(byLikelihood))
	e, h, q := w.Past("e", 1), w.Past("h", 1), w.Past("q", 1)
	omega, rho, phi := w.Input("omega"), w.Input("rho"), w.Input("phi")
	level := omega + rho*q + phi*(e*e-h)

	var slow, whole section.Sum
	slow.Add(`\omega`, "@", omega)
	slow.Add(`\rho q_{t-1}`, `@ \times @`, rho, q)
	slow.Add(`\varphi (\epsilon_{t-1}^2 - \sigma_{t-1}^2)`, `@ \times (@^2 - @)`, phi, e, h)
	w.Worked("q_t", level, slow.Lines()...)
	whole.Add("q_t", "@", level)
	whole.Add(`\alpha (\epsilon_{t-1}^2 - q_{t-1})`, `@ \times (@^2 - @)`, w.Lagged("alpha", 1), e, q)
	whole.Add(`\beta (\sigma_{t-1}^2 - q_{t-1})`, `@ \times (@ - @)`, w.Lagged("beta", 1), h, q)
	w.Worked(`\sigma^2`, w.Sigma*w.Sigma, whole.Lines()...)
	explainRoot(w)
}
