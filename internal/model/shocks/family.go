package shocks

import (
	"math"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/model"
	"varlab/internal/stats/shock"
)

// minShapeWindow is the fewest residuals from which the shape of a distribution is estimated.
const minShapeWindow = 20

// familyLaw is the law of a parametric shock. If the volatility model has not fitted it jointly, it is fitted to the
// residuals on refit days.
func familyLaw(family *shock.Family, o model.Options, joint bool) model.Law {
	if joint {
		return model.Law{At: func(w model.Window, _ []float64) shock.Distribution { return w.FittedShock() }}
	}
	stated := list.Mapped(family.Names(), o.Stated)
	if !slices.ContainsFunc(stated, math.IsNaN) {
		at := func(w model.Window, _ []float64) shock.Distribution { return family.Distribution(stated, w.Sign()) }
		return model.Law{At: at}
	}
	fit := func(w model.Window, params []float64) bool { return family.Fit(w.Residuals(), params, stated...) }
	return onRefits(fit, model.Law{
		Names: family.Names(),
		At: func(w model.Window, params []float64) shock.Distribution {
			return family.Distribution(params, w.Sign())
		},
		StdErrors: func(w model.Window, params []float64) (plain, robust []float64) {
			return family.StdErrors(w.Residuals(), params, stated...)
		},
	})
}

// onRefits gives a law an Estimate that fits on refit days alone. A failure is held between refits too.
func onRefits(fit func(w model.Window, params []float64) bool, law model.Law) model.Law {
	var flags model.Flags
	law.HeldBetweenRefits, law.MinWindow = true, minShapeWindow
	law.Estimate = func(w model.Window, params []float64) model.Flags {
		if w.Refits() {
			flags = model.ShockFailed.If(!fit(w, params))
		}
		return flags
	}
	return law
}

func namesOf(params []model.Param) []string {
	return list.Mapped(params, func(p model.Param) string { return p.Name })
}

// statedOn returns what the user has stated for each parameter, in the unit of a window's residuals, and NaN for the
// rest.
func statedOn(w model.Window, o model.Options, params []model.Param) []float64 {
	return list.Mapped(params, func(p model.Param) float64 {
		shift, factor := w.UnitOf(p.Unit)
		return (o.Stated(p.Name) - shift) / factor
	})
}
