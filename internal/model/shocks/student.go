package shocks

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"varlab/internal/base/figure"
	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/shock"
)

// Nu is the degrees of freedom of a t.
var Nu = model.Option{
	Key: "nu", Label: "Degrees of freedom ν", Kind: model.Number, Min: shock.MinNu, Max: shock.MaxNu, Words: []string{model.Fitted},
	Help: "Smaller means heavier tails. Unless given, t, skewed t and the t copula fit it, and Monte Carlo draws normal returns.", Tag: model.Tagged("ν %v"),
}

var nuParam = model.Param{Name: "nu", Symbol: "ν", Meaning: "degrees of freedom", Unit: model.Pure}

var ownScale = model.Option{
	Key: "scale", Label: "Location and scale", Kind: model.Choice, Words: []string{"sample", model.Fitted},
	Default: "sample", OfResiduals: true,
	Help: "Whether the t keeps the mean and the volatility, as in the textbooks, or has its location and scale fitted together with ν.",
	Tag:  func(any) string { return "fitted in full" },
}

var locatedParams = []model.Param{
	{Name: "location", Symbol: "m", Meaning: "location", Unit: model.ShockCentre},
	{Name: "scale", Symbol: "b", Meaning: "scale", Unit: model.ShockSpread, Within: model.Positive},
	nuParam,
}

// tQuantileCost is the nanoseconds of one quantile of a t.
const tQuantileCost = 1700

// Student is the t with unit variance.
var Student = &model.Shock{
	About: model.About{
		Name: "t", Label: "Student t",
		Options: []model.Option{Nu, ownScale},
		Params:  locatedParams,
		Sources: []string{"Bollerslev, T. (1987). A conditionally heteroskedastic time series model for speculative prices and rates of return. Review of Economics and Statistics, 69(3), 542–547."},
		Help: section.Help{
			Summary: "A symmetric distribution with heavy tails, scaled to unit variance.",
			Formula: `\mathrm{VaR} = -\mu + \sigma \sqrt{\frac{\nu - 2}{\nu}} t_\nu^{-1}(c)`,
			Assumes: "Both tails are equally heavy.",
			Fails:   "Where losses have the heavier tail, it understates them and overstates gains.",
		},
	},
	Family: shock.StudentFamily, LikelihoodCost: 100,
	Law: func(o model.Options, vol *model.Volatility) model.Law {
		if o.Word(ownScale) == model.Fitted {
			return locatedLaw(o)
		}
		return studentLaw(o, vol.Joint)
	},
	Explain: explainStudent,
}

func studentLaw(o model.Options, joint bool) model.Law {
	law := familyLaw(shock.StudentFamily, o, joint)
	law.FitCost, law.LevelCost = 40, tQuantileCost
	return law
}

// locatedLaw fits a t to the residuals. A mean that is zero or removed holds its location at zero.
func locatedLaw(o model.Options) model.Law {
	student := func(params []float64) shock.LocatedStudent {
		return shock.LocatedStudent{Location: params[0], Scale: params[1], Nu: params[2]}
	}
	stated := func(w model.Window) shock.LocatedStudent {
		held := student(statedOn(w, o, locatedParams))
		if math.IsNaN(held.Location) && o.Mean().Zero {
			held.Location = 0
		}
		return held
	}
	fit := func(w model.Window, params []float64) bool {
		fitted, ok := stated(w).Fit(w.Residuals())
		params[0], params[1], params[2] = fitted.Location, fitted.Scale, fitted.Nu
		return ok
	}
	law := onRefits(fit, model.Law{
		Names: namesOf(locatedParams),
		At: func(w model.Window, params []float64) shock.Distribution {
			return student([]float64{w.Sign() * params[0], params[1], params[2]})
		},
		StdErrors: func(w model.Window, params []float64) (plain, robust []float64) {
			return stated(w).StdErrors(student(params), w.Residuals())
		},
		Likelihood: func(w model.Window, params []float64) (float64, int) {
			held := stated(w)
			estimated := floats.Count(math.IsNaN, []float64{held.Location, held.Scale, held.Nu})
			return student(params).LogLikelihood(w.Residuals()), estimated
		},
		OwnScale: true, FitCost: 900, LevelCost: tQuantileCost,
	})
	// These are stated in returns, so in the unit of the residuals they move between refits too.
	if o.States("location") || o.States("scale") {
		law.HeldBetweenRefits = false
		law.Estimate = func(w model.Window, params []float64) model.Flags { return model.ShockFailed.If(!fit(w, params)) }
	}
	return law
}

// plainT is Student's t as tables and spreadsheets have it, with variance ν/(ν − 2).
func plainT(nu float64) distuv.StudentsT { return distuv.StudentsT{Sigma: 1, Nu: nu} }

func explainStudent(w model.Working, q float64) (tailMean []string) {
	if d, located := w.Shock.(shock.LocatedStudent); located {
		return explainLocated(w, d, q)
	}
	level, nu := w.Level, w.Shock.(shock.Student).Nu
	x := q / math.Sqrt((nu-2)/nu)
	w.Text("Student's t with ν = %s degrees of freedom has the quantile x and the density f. The root scales it to unit variance. %s",
		figure.Significant(nu, section.WorkedDigits), inSpreadsheet)
	w.Worked("x", x, `t_\nu^{-1}(c)`)
	w.Worked("q", q, `\sqrt{\frac{\nu - 2}{\nu}} \, x`, section.Put(`\sqrt{\frac{@ - 2}{@}} \times @`, nu, nu, x))
	return []string{
		`q \, \frac{\nu + x^2}{(\nu - 1) x} \, \frac{f(x)}{1 - c}`,
		section.Put(`@ \times \frac{@ + @^2}{(@ - 1) \times @} \times \frac{@}{1 - @}`, q, nu, x, nu, x, plainT(nu).Prob(x), level),
	}
}

const inSpreadsheet = "A spreadsheet's T.INV rounds ν down, so there x is SQRT(ν / BETA.INV(2 − 2c, ν/2, 0.5) − ν)."

func explainLocated(w model.Working, d shock.LocatedStudent, q float64) (tailMean []string) {
	m, b, nu := d.Location, d.Scale, d.Nu
	x := (q - m) / b
	w.Text("The z have a t with the location m, the scale b and ν = %s, which unless stated are fitted by maximum "+
		"likelihood. The plain t has the quantile x and the density f. %s",
		figure.Significant(nu, section.WorkedDigits), inSpreadsheet)
	w.Worked("x", x, `t_\nu^{-1}(c)`)
	w.Worked("q", q, `m + b \, x`, section.Put(`@ + @ \times @`, m, b, x))
	return []string{
		`m + b \, \frac{\nu + x^2}{\nu - 1} \, \frac{f(x)}{1 - c}`,
		section.Put(`@ + @ \times \frac{@ + @^2}{@ - 1} \times \frac{@}{1 - @}`, m, b, nu, x, nu, plainT(nu).Prob(x), w.Level),
	}
}
