package shocks

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"varlab/internal/base/figure"
	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/shock"
)

var gedShape = model.Option{
	Key: "shape", Label: "Shape", Kind: model.Number, Min: shock.MinGEDShape, Max: shock.MaxGEDShape, Words: []string{model.Fitted},
	Help: "2 is normal and 1 is Laplace; smaller means heavier tails. It is fitted unless given.", Tag: model.Tagged("shape %v"),
}

// GED is the generalised error distribution with unit variance.
var GED = &model.Shock{
	About: model.About{
		Name: "ged", Label: "GED",
		Options: []model.Option{gedShape},
		Params:  []model.Param{{Name: "shape", Symbol: "κ", Meaning: "shape", Unit: model.Pure}},
		Sources: []string{"Nelson, D. B. (1991). Conditional heteroskedasticity in asset returns: A new approach. Econometrica, 59(2), 347–370."},
		Help: section.Help{
			Summary: "The generalised error distribution: a bell curve whose exponent is fitted instead of being 2.",
			Formula: `f(z) \propto \exp(-|z / b|^{\kappa}), \quad b^2 = \Gamma(1/\kappa) / \Gamma(3/\kappa)`,
			Assumes: "Both tails are equally heavy, and one number describes them and the peak.",
			Fails:   "Its far tails are thinner than a t's, and days without a price change make it too peaked.",
		},
	},
	Family: shock.GEDFamily, LikelihoodCost: 130,
	Law: func(o model.Options, vol *model.Volatility) model.Law {
		law := familyLaw(shock.GEDFamily, o, vol.Joint)
		law.FitCost, law.LevelCost = 60, 3000
		return law
	},
	Explain: explainGED,
}

func explainGED(w model.Working, q float64) (tailMean []string) {
	kappa := w.Shock.(shock.GED).Shape
	first, second, third := math.Gamma(1/kappa), math.Gamma(2/kappa), math.Gamma(3/kappa)
	b := math.Sqrt(first / third)
	y := math.Pow(q/b, kappa)
	w.Text("The GED has the shape κ = %s, and b scales it to unit variance. |z/b| to the power κ has a gamma distribution G: "+
		"in a spreadsheet y is GAMMA.INV(2c − 1, 1/κ, 1), and G(y; 2/κ) is GAMMA.DIST(y, 2/κ, 1, TRUE).", figure.Significant(kappa, section.WorkedDigits))
	w.Worked("b", b, `\sqrt{\frac{\Gamma(1/\kappa)}{\Gamma(3/\kappa)}}`, section.Put(`\sqrt{\frac{@}{@}}`, first, third))
	w.Worked("y", y, `G^{-1}(2c - 1; 1/\kappa)`)
	w.Worked("q", q, `b \, y^{1/\kappa}`, section.Put(`@ \times @^{\frac{1}{@}}`, b, y, kappa))
	return []string{
		`b \, \frac{\Gamma(2/\kappa)}{\Gamma(1/\kappa)} \, \frac{1 - G(y; 2/\kappa)}{2 (1 - c)}`,
		section.Put(`@ \times \frac{@}{@} \times \frac{@}{2 \times (1 - @)}`, b, second, first, mathext.GammaIncRegComp(2/kappa, y), w.Level),
	}
}
