package volatility

import (
	"cmp"
	"slices"

	"varlab/internal/base/list"
	"varlab/internal/stats/shock"
)

// MaxOrder is the largest number of lags of any kind.
const MaxOrder = 5

// Mean is the model of the mean: ARMA about a constant, or about zero.
type Mean struct {
	Zero bool `json:"zero,omitempty"`
	// Clear takes the window's average, times its Clarity. It has no ARMA terms.
	Clear bool `json:"clear,omitempty"`
	// Removed takes the residuals about a constant, and leaves that constant out of the forecast.
	Removed bool `json:"removed,omitempty"`
	AR      int  `json:"ar,omitempty"`
	MA      int  `json:"ma,omitempty"`
}

// A Spec composes a model. The caller checks its ranges.
type Spec struct {
	Variance Variance
	Mean     Mean
	Shock    *shock.Family // of the likelihood; nil is normal
	Tail     float64       // the Shock's tail parameter, such as ν; 0 is fitted
	// Stated are parameters that are not estimated, by their names and in the data's units. They keep their places
	// among Names.
	Stated map[string]float64
}

// Names lists the estimated parameters. It is empty if none needs an optimiser.
func (s Spec) Names() []string {
	return list.Mapped(newParameterization(s).parameters, func(p parameter) string { return p.name })
}

// Stateable lists every parameter that a Summary of the model has.
func (s Spec) Stateable() []string {
	summary := Summary{}
	summary.addClosedForms(s, []float64{0})
	return append(s.Names(), list.Mapped(summary.Estimates, func(e Estimate) string { return e.Name })...)
}

// free lists those of the parameters in Names that are not stated.
func (s Spec) free() []parameter {
	return slices.DeleteFunc(newParameterization(s).parameters, func(p parameter) bool { return s.states(p.name) })
}

func (s Spec) states(name string) bool {
	_, stated := s.Stated[name]
	return stated
}

// MinWindow is the fewest returns to which the model may be fitted.
func (s Spec) MinWindow() int {
	count := len(s.free())
	switch {
	case count == 0:
		return 2
	case s.Variance.traits().ownLevel:
		return max(100, 10*count)
	}
	return max(30, 10*count)
}

// ShockParams returns all the parameters of the Shock, given or among params.
func (s Spec) ShockParams(params []float64) []float64 {
	count := len(s.family().Parameters)
	if s.givesTail() {
		return append([]float64{s.Tail}, params[len(params)-count+1:]...)
	}
	return params[len(params)-count:]
}

// Distribution returns that of sign × shock in the likelihood at params.
func (s Spec) Distribution(params []float64, sign float64) shock.Parametric {
	return s.family().Distribution(s.ShockParams(params), sign)
}

func (s Spec) family() *shock.Family { return cmp.Or(s.Shock, shock.NormalFamily) }

// averagesMean reports whether μ comes from the window's average, and not from the likelihood.
func (s Spec) averagesMean() bool {
	return s.Mean.Clear || !s.Variance.traits().ownLevel && !s.Mean.Zero && !s.Mean.isARMA() && !s.states("mu")
}

func (s Spec) hasShape() bool { return len(s.family().Parameters) > 0 }

func (s Spec) givesTail() bool { return s.hasShape() && s.Tail != 0 }
