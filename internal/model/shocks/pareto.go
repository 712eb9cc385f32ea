package shocks

import (
	"math"

	"varlab/internal/base/figure"
	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/shock"
)

// The three ways to say where the tail starts.
var (
	tailFraction = model.Option{
		Key: "tail", Label: "Tail fraction", Kind: model.Number, Min: 0.001, Max: 0.5, Default: 0.1, OneOf: "tail",
		Help: "The share of the window that lies in the fitted tail.", Tag: model.Tagged("tail %v"),
	}
	exceedances = model.Option{
		Key: "exceedances", Label: "Exceedances", Kind: model.Integer, Min: 10, Max: 500_000, OneOf: "tail",
		Help: "The number of losses in the fitted tail, instead of a fraction.", Tag: model.Tagged("%.0f exceedances"),
	}
	threshold = model.Option{
		Key: "threshold", Label: "Threshold", Kind: model.Number, Min: -1e15, Max: 1e15, OneOf: "tail", IsLoss: true,
		Help: "A fixed start of the tail: a loss under constant volatility, and else a number of standard deviations.", Tag: model.Tagged("over %v"),
	}
)

var tailShape = model.Param{Name: "xi", Symbol: "ξ", Meaning: "tail shape", Within: model.Range{Least: -1, Most: 5}}

var paretoParams = []model.Param{
	tailShape,
	{Name: "tailScale", Symbol: "β", Meaning: "tail scale", Unit: model.ShockSpread, Within: model.Positive},
	{Name: "threshold", Symbol: "u", Meaning: "threshold", Unit: model.ShockLocation},
	{Name: "tailShare", Symbol: "k/n", Meaning: "share in the tail", Within: model.Range{Most: 1}},
}

// Pareto is peaks over threshold: a generalised Pareto tail on an empirical body.
var Pareto = &model.Shock{
	About: model.About{
		Name: "gpd", Label: "Pareto tail",
		Options: []model.Option{tailFraction, exceedances, threshold},
		Params:  paretoParams,
		Sources: []string{
			"Pickands, J. (1975). Statistical inference using extreme order statistics. Annals of Statistics, 3(1), 119–131.",
			"McNeil, A. J., & Frey, R. (2000). Estimation of tail-related risk measures for heteroscedastic financial time series: An extreme value approach. Journal of Empirical Finance, 7(3–4), 271–300.",
		},
		Help: section.Help{
			Summary: "A generalised Pareto distribution fitted to the k standardised losses above a threshold u.",
			Formula: `\mathrm{VaR} = -\mu + \sigma (u + \frac{\beta}{\xi} [(\frac{n (1 - c)}{k})^{-\xi} - 1])`,
			Assumes: "The threshold is high enough for extreme value theory to hold.",
			Fails:   "A high threshold leaves few points and a low one biases the fit. With ξ ≥ 1 there is no finite ES.",
		},
	},
	Law:     paretoLaw,
	Explain: explainPareto,
}

func paretoLaw(o model.Options, vol *model.Volatility) model.Law {
	asked := shock.Tail{Fraction: o.Number(tailFraction), Count: o.Count(exceedances), Threshold: o.Number(threshold), Fixed: o.Has(threshold)}
	if o.States("tailShare") && !asked.Fixed {
		asked = shock.Tail{Fraction: o.Stated("tailShare")}
	}
	shortest := max(minShapeWindow, asked.Count+1)
	switch {
	case o.StatesAll(paretoParams[:2]):
		shortest = asked.Count + 1
	case asked.Fraction > 0 && !o.States("threshold"):
		shortest = int(math.Ceil(shock.MinExcesses/asked.Fraction - 1e-9))
	}
	cost := 25.0
	if o.States("xi") != o.States("tailScale") { // the other one is then sought numerically
		cost = 150
	}
	return model.Law{
		Names: namesOf(paretoParams),
		Estimate: func(w model.Window, params []float64) model.Flags {
			tail, stated := asked, paretoTail(statedOn(w, o, paretoParams))
			if tail.Fixed && vol.ConstantVolatility {
				tail.Threshold = w.Standardise(tail.Threshold)
			}
			if !math.IsNaN(stated.Threshold) {
				tail = shock.Tail{Threshold: stated.Threshold, Fixed: true}
			}
			if tail.Fixed && vol.ConstantVolatility { // an outcome equal to the threshold must not become an excess by rounding
				tail.Threshold += 1e-13 * (1 + math.Abs(tail.Threshold))
			}
			fitted, ok := shock.FitGPD(w.Sample().Sorted, tail, paretoTail(params))
			fitted, ok = fitted.Holding(w.Sample().Sorted, stated, ok)
			params[0], params[1], params[2], params[3] = fitted.Xi, fitted.Scale, fitted.Threshold, fitted.Share
			return model.ShockFailed.If(!ok)
		},
		At: func(w model.Window, params []float64) shock.Distribution {
			return paretoTail(params).Over(func() []float64 { return w.Sample().Sorted })
		},
		StdErrors: func(w model.Window, params []float64) (plain, robust []float64) {
			return paretoTail(params).StdErrors(w.Sample().Sorted, paretoTail(statedOn(w, o, paretoParams)))
		},
		OwnScale: true, MinWindow: shortest, FitCost: cost,
	}
}

func paretoTail(params []float64) shock.GPD {
	return shock.GPD{Xi: params[0], Scale: params[1], Threshold: params[2], Share: params[3]}
}

func explainPareto(w model.Working, q float64) []string {
	xi, beta, u, share := w.Input("xi"), w.Input("tailScale"), w.Input("threshold"), w.Input("tailShare")
	level, n := w.Level, float64(len(w.Window))
	k := shock.TailCount(len(w.Window), 1-share)
	w.Text("The tail above the threshold u has the weight of k = %s of the window's z. "+
		"Its excesses have a generalised Pareto distribution with scale β and shape ξ.", figure.Short(k))
	if shock.TailCount(len(w.Window), level) > k {
		w.Text("The level lies below that tail, so q is read off the window itself, up to u. The tail enters only s.")
		orderStatistic(w, rank(w), shock.Lower, q)
		return nil
	}
	return explainTail(w, shock.GPD{Xi: xi, Scale: beta, Threshold: u}, k, n, q)
}

// explainTail works out a quantile within a Pareto tail that holds k of n.
func explainTail(w model.Working, tail shock.GPD, k, n, q float64) (tailMean []string) {
	xi, beta, u, level := tail.Xi, tail.Scale, tail.Threshold, w.Level
	if xi == 0 {
		w.Worked("q", q, `u + \beta \ln \frac{k}{n (1 - c)}`, section.Put(`@ + @ \times \ln\left(\frac{@}{@ \times (1 - @)}\right)`, u, beta, k, n, level))
	} else {
		w.Worked("q", q, `u + \frac{\beta}{\xi} \left[\left(\frac{k}{n (1 - c)}\right)^\xi - 1\right]`,
			section.Put(`@ + \frac{@}{@} \times \left[\left(\frac{@}{@ \times (1 - @)}\right)^{@} - 1\right]`, u, beta, xi, k, n, level, xi))
	}
	if xi >= 1 {
		w.Text("With ξ ≥ 1 the tail has no finite average.")
		return nil
	}
	return []string{`\frac{q + \beta - \xi u}{1 - \xi}`, section.Put(`\frac{@ + @ - @ \times @}{1 - @}`, q, beta, xi, u, xi)}
}
