package shocks

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"varlab/internal/base/figure"
	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/shock"
)

var shrink = model.Option{
	Key: "shrink", Label: "Keep it valid", Kind: model.Boolean, Default: true,
	Help: "Shrinks a skewness and a kurtosis with which the expansion would not rise with the level. " +
		"If off, the plain formula is used, with a warning.",
	Tag: func(any) string { return "plain formula" },
}

var momentParams = []model.Param{
	{Name: "skewness", Symbol: "S", Meaning: "skewness"},
	{Name: "excessKurtosis", Symbol: "K", Meaning: "excess kurtosis", Within: model.Range{Least: -2, Most: math.Inf(1)}},
}

// CornishFisher bends the normal quantile by the window's skewness and kurtosis.
var CornishFisher = &model.Shock{
	About: model.About{
		Name: "cornish-fisher", Label: "Cornish-Fisher",
		Options: []model.Option{shrink},
		Params:  momentParams,
		Sources: []string{"Cornish, E. A., & Fisher, R. A. (1938). Moments and cumulants in the specification of distributions. Revue de l'Institut International de Statistique, 5(4), 307–320."},
		Help: section.Help{
			Summary: "The normal quantile x, corrected for the skewness S and excess kurtosis K of the standardised losses.",
			Formula: `\mathrm{VaR} = -\mu + \sigma [x + \frac{S}{6}(x^2 - 1) + \frac{K}{24}(x^3 - 3x) - \frac{S^2}{36}(2x^3 - 5x)]`,
			Assumes: "The distribution is not far from normal.",
			Fails:   "One outlier inflates the kurtosis, and the expansion stops being a valid quantile function.",
		},
	},
	Law: func(o model.Options, _ *model.Volatility) model.Law {
		plain := o[shrink.Key] == false
		law := model.Law{
			Names: namesOf(momentParams),
			Estimate: func(w model.Window, params []float64) model.Flags {
				fitted := shock.FitCornishFisher(w.Residuals())
				params[0], params[1] = fitted.Skew, fitted.ExcessKurtosis
				for i, value := range statedOn(w, o, momentParams) {
					if !math.IsNaN(value) {
						params[i] = value
					}
				}
				valid := shock.CornishFisher{Skew: params[0], ExcessKurtosis: params[1]}.Valid()
				return model.Shrunk.If(!valid && !plain) | model.Unshrunk.If(!valid && plain)
			},
			At: func(w model.Window, params []float64) shock.Distribution {
				return shock.NewCornishFisher(w.Sign()*params[0], params[1], plain)
			},
			FitCost: 5,
		}
		if !o.StatesAll(momentParams) {
			law.MinWindow = minShapeWindow
		}
		return law
	},
	Explain: explainCornishFisher,
}

func explainCornishFisher(w model.Working, q float64) []string {
	d := w.Shock.(shock.CornishFisher)
	shrinkage := d.Shrinkage()
	skew, kurtosis, x := shrinkage*d.Skew, shrinkage*d.ExcessKurtosis, distuv.UnitNormal.Quantile(w.Level)
	w.Text("The z have the skewness S = %s and the excess kurtosis K = %s, which unless stated are the window's, with divisor n. "+
		"They bend the normal quantile x, NORM.S.INV(c).",
		figure.Significant(d.Skew, section.WorkedDigits), figure.Significant(d.ExcessKurtosis, section.WorkedDigits))
	if shrinkage < 1 {
		w.Text("With those the expansion would not rise with the level, so both are multiplied by %s.", figure.Significant(shrinkage, section.WorkedDigits))
	}
	if _, s := d.Risk(w.Level); s == q && !d.Plain {
		w.Text("This far out the expansion has turned down, so q is held at its highest value.")
		w.Worked("q", q)
		return nil
	}
	var terms section.Sum
	terms.Add("x", "@", x)
	terms.Add(`\frac{S}{6} (x^2 - 1)`, `\frac{@}{6} \times (@^2 - 1)`, skew, x)
	terms.Add(`\frac{K}{24} (x^3 - 3x)`, `\frac{@}{24} \times (@^3 - 3 \times @)`, kurtosis, x, x)
	terms.Add(`\frac{S^2}{36} (5x - 2x^3)`, `\frac{@^2}{36} \times (5 \times @ - 2 \times @^3)`, skew, x, x)
	w.Worked("q", q, terms.Lines()...)
	return nil
}
