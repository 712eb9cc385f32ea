package shocks

import (
	"gonum.org/v1/gonum/stat/distuv"

	"varlab/internal/base/figure"
	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/shock"
)

// CornishFisher bends the normal quantile by the window's skewness and kurtosis.
var CornishFisher = &model.Shock{
	About: model.About{
		Name: "cornish-fisher", Label: "Cornish-Fisher",
		Params: []model.Param{
			{Name: "skewness", Symbol: "S", Meaning: "skewness", Unit: model.Pure},
			{Name: "excessKurtosis", Symbol: "K", Meaning: "excess kurtosis", Unit: model.Pure},
		},
		Sources: []string{"Cornish, E. A., & Fisher, R. A. (1938). Moments and cumulants in the specification of distributions. Revue de l'Institut International de Statistique, 5(4), 307–320."},
		Help: section.Help{
			Summary: "The normal quantile x, corrected for the skewness S and excess kurtosis K of the standardised losses.",
			Formula: `\mathrm{VaR} = -\mu + \sigma [x + \frac{S}{6}(x^2 - 1) + \frac{K}{24}(x^3 - 3x) - \frac{S^2}{36}(2x^3 - 5x)]`,
			Assumes: "The distribution is not far from normal.",
			Fails:   "One outlier inflates the kurtosis, and the expansion stops being a valid quantile function.",
		},
	},
	Law: func(model.Options, *model.Volatility) model.Law {
		return model.Law{
			Names: []string{"skewness", "excessKurtosis"},
			Estimate: func(w model.Window, params []float64) model.Flags {
				fitted := shock.FitCornishFisher(w.Outcomes())
				params[0], params[1] = w.Sign()*fitted.Skew, fitted.ExcessKurtosis
				return model.Shrunk.If(!fitted.Valid())
			},
			At: func(w model.Window, params []float64) shock.Distribution {
				return shock.NewCornishFisher(w.Sign()*params[0], params[1])
			},
			MinWindow: minShapeWindow, FitCost: 5,
		}
	},
	Explain: explainCornishFisher,
}

func explainCornishFisher(w model.Working, q float64) []string {
	d := w.Shock.(shock.CornishFisher)
	shrinkage := d.Shrinkage()
	skew, kurtosis, x := shrinkage*d.Skew, shrinkage*d.ExcessKurtosis, distuv.UnitNormal.Quantile(w.Level)
	w.Text("The window's z have the skewness S = %s and the excess kurtosis K = %s, both with divisor n. They bend the normal quantile x, NORM.S.INV(c).",
		figure.Significant(d.Skew, section.WorkedDigits), figure.Significant(d.ExcessKurtosis, section.WorkedDigits))
	if shrinkage < 1 {
		w.Text("With those the expansion would not rise with the level, so both are multiplied by %s.", figure.Significant(shrinkage, section.WorkedDigits))
	}
	if _, s := d.Risk(w.Level); s == q {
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
