package shocks

import (
	"math"

	"varlab/internal/base/figure"
	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/shock"
)

var blockLength = model.Option{
	Key: "block", Label: "Block", Kind: model.Integer, Min: 5, Max: 1000, Default: 21.0,
	Help: "The rows in a block, of which only the largest loss is used. The window must hold ten blocks.",
	Tag:  model.Tagged("blocks of %v"),
}

var gevParams = []model.Param{
	tailShape,
	{Name: "location", Symbol: "m", Meaning: "location of the maxima", Unit: model.ShockLocation},
	{Name: "scale", Symbol: "b", Meaning: "scale of the maxima", Unit: model.ShockSpread, Within: model.Positive},
}

// GEV is the method of block maxima.
var GEV = &model.Shock{
	About: model.About{
		Name: "gev", Label: "block maxima",
		Options: []model.Option{blockLength},
		Params:  gevParams,
		Sources: []string{"Longin, F. M. (2000). From value at risk to stress testing: The extreme value approach. Journal of Banking & Finance, 24(7), 1097–1130."},
		Help: section.Help{
			Summary: "The generalised extreme value distribution (GEV), fitted to the largest standardised loss of each block of k days.",
			Formula: `\mathrm{VaR} = -\mu + \sigma (m + \frac{b}{\xi} [(-k \ln c)^{-\xi} - 1])`,
			Assumes: "Days are independent, and a block is long enough for extreme value theory to hold.",
			Fails:   "It throws away all but one day of each block, so it needs years of data. Where bad days come in clusters, it counts too few of them.",
		},
	},
	Law:     gevLaw,
	Explain: explainGEV,
}

func gevLaw(o model.Options, _ *model.Volatility) model.Law {
	block := o.Count(blockLength)
	gev := func(params []float64) shock.GEV {
		return shock.GEV{Xi: params[0], Location: params[1], Scale: params[2]}
	}
	law := model.Law{
		Names: namesOf(gevParams),
		Estimate: func(w model.Window, params []float64) model.Flags {
			fitted, ok := gev(statedOn(w, o, gevParams)).Fit(shock.BlockMaxima(w.Outcomes(), block))
			params[0], params[1], params[2] = fitted.Xi, fitted.Location, fitted.Scale
			return model.ShockFailed.If(!ok)
		},
		At: func(w model.Window, params []float64) shock.Distribution {
			return gev(params).Daily(block, func() []float64 { return w.Sample().Sorted })
		},
		StdErrors: func(w model.Window, params []float64) (plain, robust []float64) {
			return gev(statedOn(w, o, gevParams)).StdErrors(gev(params), shock.BlockMaxima(w.Outcomes(), block))
		},
		ReturnLevel: func(params []float64, days float64) float64 { return gev(params).ReturnLevel(days / float64(block)) },
		OwnScale:    true, MinWindow: shock.MinBlocks * block, FitCost: 12_000 / float64(block),
	}
	if o.StatesAll(gevParams) {
		law.MinWindow = block
	}
	return law
}

func explainGEV(w model.Working, q float64) (tailMean []string) {
	xi, m, b := w.Input("xi"), w.Input("location"), w.Input("scale")
	block, level := w.Options.Count(blockLength), w.Level
	k := float64(block)
	w.Text("Counted back from its end, the window has %s of k = %d. "+
		"Their largest z have a generalised extreme value distribution with location m, scale b and shape ξ. "+
		"If the z are independent, q is its quantile at c to the power k.",
		notice.Counted(len(w.Window)/block, "block"), block)
	switch {
	case level < shock.GEVFrom:
		w.Text("Maxima say nothing of levels below %s, so q is read off the window itself, and the maxima enter only s.",
			figure.LevelText(shock.GEVFrom))
		w.Worked("q", q)
		return nil
	case math.Abs(xi) < 1e-6:
		w.Worked("q", q, `m - b \ln(-k \ln c)`, section.Put(`@ - @ \times \ln(-@ \times \ln(@))`, m, b, k, level))
		return nil
	}
	w.Worked("q", q, `m + \frac{b}{\xi} \left[(-k \ln c)^{-\xi} - 1\right]`,
		section.Put(`@ + \frac{@}{@} \times \left[(-@ \times \ln(@))^{-@} - 1\right]`, m, b, xi, k, level, xi))
	if xi >= 1 {
		w.Text("With ξ ≥ 1 the tail has no finite average.")
		return nil
	}
	w.Text("In a spreadsheet the incomplete gamma function γ(a, y) is GAMMA(a) × GAMMA.DIST(y, a, 1, TRUE).")
	return []string{`m + \frac{b}{\xi} \left[k^{-\xi} \, \frac{\gamma(1 - \xi, -\ln c)}{1 - c} - 1\right]`}
}
