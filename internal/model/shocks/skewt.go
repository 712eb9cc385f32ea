package shocks

import (
	"math"

	"varlab/internal/base/figure"
	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/shock"
)

// SkewT is Hansen's skewed t. Its skew is reported as that of the returns, whichever side it serves.
var SkewT = &model.Shock{
	About: model.About{
		Name: "skewt", Label: "skewed t",
		Options: []model.Option{Nu},
		Params:  []model.Param{nuParam, {Name: "skew", Symbol: "η", Meaning: "skew", Within: model.Range{Least: -1, Most: 1}}},
		Sources: []string{"Hansen, B. E. (1994). Autoregressive conditional density estimation. International Economic Review, 35(3), 705–730."},
		Help: section.Help{
			Summary: "Hansen's t, in which one tail may be longer than the other.",
			Formula: `\mathrm{VaR} = -\mu - \sigma F_{\nu,\eta}^{-1}(1 - c)`,
			Assumes: "Both tails decay at one rate, on different scales.",
			Fails:   "The skew is estimated from the whole window, and the far tail may not share it.",
		},
	},
	Family: shock.SkewTFamily, LikelihoodCost: 150,
	Law: func(o model.Options, vol *model.Volatility) model.Law {
		law := familyLaw(shock.SkewTFamily, o, vol.Joint)
		law.FitCost, law.LevelCost = 80, tQuantileCost
		return law
	},
	Explain: explainSkewT,
}

func explainSkewT(w model.Working, q float64) []string {
	d := w.Shock.(shock.SkewT)
	level, nu, eta := w.Level, d.Nu, d.Skew
	peak := shock.Student{Nu: nu}.PDF(0)
	a := 4 * eta * peak * (nu - 2) / (nu - 1)
	b := math.Sqrt(1 + 3*eta*eta - a*a)
	stretch, p, symbols := 1+eta, 1-(1-level)/(1+eta), [2]string{`1 + \eta`, `1 - \frac{1 - c}{1 + \eta}`}
	if level < (1-eta)/2 {
		stretch, p, symbols = 1-eta, level/(1-eta), [2]string{`1 - \eta`, `\frac{c}{1 - \eta}`}
	}
	x := plainT(nu).Quantile(p)
	w.Text("Hansen's skewed t has ν = %s and, for the %s, the skew η = %s. It stretches each half of a unit-variance t, "+
		"whose density at zero is k; a and b restore zero mean and unit variance.",
		figure.Significant(nu, section.WorkedDigits), w.Side, figure.Significant(eta, section.WorkedDigits))
	w.Worked("a", a, `4 \eta k \frac{\nu - 2}{\nu - 1}`, section.Put(`4 \times @ \times @ \times \frac{@ - 2}{@ - 1}`, eta, peak, nu, nu))
	w.Worked("b", b, `\sqrt{1 + 3 \eta^2 - a^2}`, section.Put(`\sqrt{1 + 3 \times @^2 - @^2}`, eta, a))
	w.Worked("x", x, `t_\nu^{-1}\left(`+symbols[1]+`\right)`, section.Put(`t_\nu^{-1}(@)`, p))
	w.Worked("q", q, `\frac{(`+symbols[0]+`) \sqrt{\frac{\nu - 2}{\nu}} \, x - a}{b}`,
		section.Put(`\frac{@ \times \sqrt{\frac{@ - 2}{@}} \times @ - @}{@}`, stretch, nu, nu, x, a, b))
	return nil
}
