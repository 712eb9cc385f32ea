package direct

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/model"
	"varlab/internal/render/section"
	"varlab/internal/stats/caviar"
	"varlab/internal/stats/shock"
)

var caviarForm = model.Option{
	Key: "form", Label: "Form", Kind: model.Choice, Words: []string{"asymmetric", "symmetric", "indirect"}, Default: "asymmetric",
	Help: "How yesterday's return moves the VaR: by one slope for gains and one for losses, by its size, or by its square as in GARCH.", Tag: model.Tagged("%v"),
}

var caviarForms = map[string]caviar.Form{"asymmetric": caviar.Asymmetric, "symmetric": caviar.Symmetric, "indirect": caviar.Indirect}

// CAViaR is the conditional autoregressive VaR of Engle and Manganelli.
var CAViaR = &model.Direct{
	About: model.About{
		Name: "caviar", Label: "CAViaR",
		Options: []model.Option{caviarForm, model.Params, model.Valuation, model.OwnWindow},
		Params: []model.Param{
			{Name: "beta1", Symbol: "β₁", Meaning: "intercept", Unit: model.InState("return, squared in the indirect form")},
			{Name: "beta2", Symbol: "β₂", Meaning: "persistence", Unit: model.Pure},
			{Name: "beta3", Symbol: "β₃", Meaning: "reaction; to a good day if there is a β₄", Unit: model.Pure},
			{Name: "beta4", Symbol: "β₄", Meaning: "reaction to a bad day", Unit: model.Pure},
		},
		Sources: []string{"Engle, R. F., & Manganelli, S. (2004). CAViaR: Conditional autoregressive value at risk by regression quantiles. Journal of Business & Economic Statistics, 22(4), 367–381."},
		Help: section.Help{
			Summary: "The VaR follows its own last value and the last return. It is fitted for each level, with no distribution.",
			Formula: `\mathrm{VaR}_t = \beta_1 + \beta_2 \mathrm{VaR}_{t-1} + \beta_3 \max(r_{t-1}, 0) + \beta_4 \max(-r_{t-1}, 0)`,
			Assumes: "The window holds enough violations to show what moves the quantile. With fewer than ten, the parameters are held to a narrower range.",
			Fails:   "At high levels a few days decide the fit, so it jumps from one window to the next, and two levels can cross.",
		},
	},
	Method: quantileRecursion{},
}

type quantileRecursion struct{}

func formOf(o model.Options) caviar.Form { return caviarForms[o.Word(caviarForm)] }

// recursionOf returns the model with some parameters, and false if they are those of no fit.
func recursionOf(o model.Options, params []float64) (caviar.Model, bool) {
	m := caviar.Model{Form: formOf(o)}
	copy(m.Beta[:], params)
	return m, !math.IsNaN(params[0])
}

// historical stands in on a window that has no fit.
func historical(outcomes []float64, level float64) (valueAtRisk, shortfall float64) {
	return shock.Empirical{Sorted: slices.Sorted(slices.Values(outcomes))}.Risk(level)
}

func (quantileRecursion) Names(o model.Options) []string {
	return []string{"beta1", "beta2", "beta3", "beta4"}[:formOf(o).Params()]
}

func (q quantileRecursion) Check(o model.Options) error {
	for i, name := range q.Names(o) {
		switch value := o.Stated(name); {
		case value < 0 && (i != 2 || formOf(o) != caviar.Asymmetric):
			return fmt.Errorf("cannot have a negative %s, with which the VaR could turn negative", name)
		case i == 1 && value >= 1:
			return errors.New("would explode unless beta2 is below 1")
		}
	}
	return nil
}

func (quantileRecursion) MinWindow(model.Options) int { return 100 }

func (quantileRecursion) Cost(model.Options) (fit, forecast float64) { return 4000, 100 }

func (q quantileRecursion) Estimator(o model.Options, level float64) func([]float64) ([]float64, float64) {
	form, fitter := formOf(o), caviar.Fitter{Stated: list.Mapped(q.Names(o), o.Stated)}
	return func(outcomes []float64) ([]float64, float64) {
		m, ok := fitter.Fit(form, outcomes, level)
		if !ok {
			return list.NaNs(form.Params()), math.NaN()
		}
		return m.Beta[:form.Params()], caviar.Loss(outcomes, m.Forecast(outcomes, level).Path, level)
	}
}

func (quantileRecursion) Forecast(o model.Options, level float64, params, outcomes []float64) (
	valueAtRisk, shortfall float64, flags model.Flags) {
	if m, fitted := recursionOf(o, params); fitted {
		f := m.Forecast(outcomes, level)
		return f.VaR, f.VaR * f.TailRatio, 0
	}
	valueAtRisk, shortfall = historical(outcomes, level)
	flags = model.Simplified | model.Flat.If(!figure.Varies(outcomes))
	return valueAtRisk + 0, shortfall + 0, flags // adding 0 turns -0 into 0
}

// Simulator takes −outcome/VaR for the residuals, so that a bad day is negative; without a fit, −outcome.
func (quantileRecursion) Simulator(o model.Options, level float64, params, outcomes []float64) (
	residuals []float64, simulate func([]float64)) {
	const mostGrowth = 100 // a rare path could overflow
	m, fitted := recursionOf(o, params)
	residuals = floats.ScaleTo(make([]float64, len(outcomes)), -1, outcomes)
	if !fitted {
		return residuals, func(run []float64) { floats.Scale(-1, run) }
	}
	f := m.Forecast(outcomes, level)
	floats.Div(residuals, f.Path[:len(outcomes)])
	return residuals[1:], func(run []float64) {
		v := f.VaR
		for t := range run {
			run[t] *= -v
			v = min(max(m.Next(v, run[t]), f.Floor), mostGrowth*f.VaR)
		}
	}
}

func (quantileRecursion) Explain(w model.Working) {
	const valueAtRisk, shortfall, last = `\mathrm{VaR}`, `\mathrm{ES}`, `\mathrm{VaR}_{t-1}`
	outcomes := floats.ScaleTo(make([]float64, len(w.Window)), w.Sign, w.Window)
	m, fitted := recursionOf(w.Options, w.Values())
	if !fitted {
		q, s := historical(outcomes, w.Level)
		w.Text("The window of the fit has too few days with a %s for a VaR above zero, so historical simulation stands in.", w.Side)
		w.Worked(valueAtRisk, q)
		w.Worked(shortfall, s)
		return
	}
	f, n, beta := m.Forecast(outcomes, w.Level), len(outcomes), m.Beta
	w.Text("%s The quantile loss adds up c times the %s beyond the VaR on each violation, and 1 − c times the room that was left on every other %s. Here it is %s.",
		w.Refitted("by least quantile loss"), w.Side, w.Noun, figure.Significant(caviar.Loss(outcomes, f.Path, w.Level), section.WorkedDigits))
	if region := caviar.RegionFor(n, w.Level); region == caviar.Narrow {
		w.Text("The window expects fewer than %d violations, so β₂ is held between %g and %g, and no slope may be negative.",
			caviar.FewViolations, region.LeastPersistence, region.MostPersistence)
	}
	w.Text("The recursion starts at %s, the quantile of the window's first %s, and takes in each %s's %s x. This is its last step.",
		figure.Significant(f.Path[0], section.WorkedDigits), notice.Counted(min(n, caviar.StartDays), w.Noun), w.Noun, w.Side)
	v, x := f.Path[n-1], outcomes[n-1]
	var terms section.Sum
	terms.Add(`\beta_1`, "@", beta[0])
	switch m.Form {
	case caviar.Asymmetric:
		terms.Add(`\beta_2 `+last, `@ \times @`, beta[1], v)
		terms.Add(`\beta_3 \max(-x_{t-1}, 0)`, `@ \times @`, beta[2], max(-x, 0))
		terms.Add(`\beta_4 \max(x_{t-1}, 0)`, `@ \times @`, beta[3], max(x, 0))
	case caviar.Symmetric:
		terms.Add(`\beta_2 `+last, `@ \times @`, beta[1], v)
		terms.Add(`\beta_3 |x_{t-1}|`, `@ \times |@|`, beta[2], x)
	case caviar.Indirect:
		terms.Add(`\beta_2 `+last+`^2`, `@ \times @^2`, beta[1], v)
		terms.Add(`\beta_3 x_{t-1}^2`, `@ \times @^2`, beta[2], x)
	}
	switch {
	case m.Form == caviar.Indirect:
		w.Worked(valueAtRisk+"^2", f.VaR*f.VaR, terms.Lines()...)
		w.Worked(valueAtRisk, f.VaR, section.Put(`\sqrt{@}`, f.VaR*f.VaR))
	case f.VaR == f.Floor:
		w.Text("The negative β₃ would take the VaR below its floor, %g of the window's quantile, so the floor holds.", caviar.LowestDip)
		w.Worked(valueAtRisk, f.VaR)
	default:
		w.Worked(valueAtRisk, f.VaR, terms.Lines()...)
	}
	if f.Violations == 0 {
		w.Text("No %s in the window passed its VaR, so there is nothing to estimate an ES from.", w.Side)
		return
	}
	w.Text("The window has %s. There the %s was on average m times the VaR.", notice.Counted(f.Violations, "violation"), w.Side)
	w.Worked(shortfall, f.VaR*f.TailRatio, `m \, `+valueAtRisk, section.Put(`@ \times @`, f.TailRatio, f.VaR))
}
