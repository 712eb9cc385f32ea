package shocks

import (
	"cmp"

	"varlab/internal/model"
	"varlab/internal/stats/shock"
)

// minShapeWindow is the fewest residuals from which the shape of a distribution is estimated.
const minShapeWindow = 20

// familyLaw is the law of a parametric shock, whose first parameter is held unless that is 0.
// If the volatility model has not fitted it jointly, it is fitted to the residuals on refit days.
func familyLaw(family *shock.Family, held float64, joint bool) model.Law {
	var law model.Law
	names := family.Names()
	if held != 0 {
		law.Given = []model.Value{{Name: names[0], Value: held}}
	}
	switch {
	case joint:
		law.At = func(w model.Window, _ []float64) shock.Distribution { return w.FittedShock() }
		return law
	case len(law.Given) == len(names):
		law.At = fixedLaw(family.Distribution([]float64{held}, 1)).At
		return law
	}
	var flags model.Flags // a failure is held between refits too
	law.Names, law.HeldBetweenRefits, law.MinWindow = names, true, minShapeWindow
	law.Estimate = func(w model.Window, params []float64) model.Flags {
		if w.Refits() {
			params[0] = cmp.Or(held, params[0])
			flags = model.ShockFailed.If(!family.Fit(w.Outcomes(), w.Sign(), params, held != 0))
		}
		return flags
	}
	law.At = func(w model.Window, params []float64) shock.Distribution {
		return family.Distribution(params, w.Sign())
	}
	law.StdErrors = func(w model.Window, params []float64) (plain, robust []float64) {
		return family.StdErrors(w.Residuals(), params, held != 0)
	}
	return law
}
