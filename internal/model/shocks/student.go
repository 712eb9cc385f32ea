package shocks

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"varlab/internal/base/figure"
	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/shock"
)

// Nu is the degrees of freedom of a t.
var Nu = model.Option{
	Key: "nu", Label: "Degrees of freedom ν", Kind: model.Number, Min: shock.MinNu, Max: shock.MaxNu, Words: []string{model.Fitted},
	Help: "Smaller means heavier tails. Unless given, t and skewed t fit it, and Monte Carlo draws normal returns.", Tag: model.Tagged("ν %v"),
}

var nuParam = model.Param{Name: "nu", Symbol: "ν", Meaning: "degrees of freedom", Unit: model.Pure}

// tQuantileCost is the nanoseconds of one quantile of a t.
const tQuantileCost = 1700

// Student is the t with unit variance.
var Student = &model.Shock{
	About: model.About{
		Name: "t", Label: "Student t",
		Options: []model.Option{Nu},
		Params:  []model.Param{nuParam},
		Sources: []string{"Bollerslev, T. (1987). A conditionally heteroskedastic time series model for speculative prices and rates of return. Review of Economics and Statistics, 69(3), 542–547."},
		Help: section.Help{
			Summary: "A symmetric distribution with heavy tails, scaled to unit variance.",
			Formula: `\mathrm{VaR} = -\mu + \sigma \sqrt{\frac{\nu - 2}{\nu}} t_\nu^{-1}(c)`,
			Assumes: "Both tails are equally heavy.",
			Fails:   "Where losses have the heavier tail, it understates them and overstates gains.",
		},
	},
	Family: shock.StudentFamily, GivenBy: Nu, LikelihoodCost: 100,
	Law:     func(o model.Options, vol *model.Volatility) model.Law { return studentLaw(o, vol.Joint) },
	Explain: explainStudent,
}

func studentLaw(o model.Options, joint bool) model.Law {
	law := familyLaw(shock.StudentFamily, o.Number(Nu), joint)
	law.FitCost, law.LevelCost = 40, tQuantileCost
	return law
}

// plainT is Student's t as tables and spreadsheets have it, with variance ν/(ν − 2).
func plainT(nu float64) distuv.StudentsT { return distuv.StudentsT{Sigma: 1, Nu: nu} }

func explainStudent(w model.Working, q float64) (tailMean []string) {
	level, nu := w.Level, w.Shock.(shock.Student).Nu
	x := q / math.Sqrt((nu-2)/nu)
	w.Text("Student's t with ν = %s degrees of freedom has the quantile x and the density f. The root scales it to unit variance. "+
		"A spreadsheet's T.INV rounds ν down, so there x is SQRT(ν / BETA.INV(2 − 2c, ν/2, 0.5) − ν).", figure.Significant(nu, section.WorkedDigits))
	w.Worked("x", x, `t_\nu^{-1}(c)`)
	w.Worked("q", q, `\sqrt{\frac{\nu - 2}{\nu}} \, x`, section.Put(`\sqrt{\frac{@ - 2}{@}} \times @`, nu, nu, x))
	return []string{
		`q \, \frac{\nu + x^2}{(\nu - 1) x} \, \frac{f(x)}{1 - c}`,
		section.Put(`@ \times \frac{@ + @^2}{(@ - 1) \times @} \times \frac{@}{1 - @}`, q, nu, x, nu, x, plainT(nu).Prob(x), level),
	}
}
