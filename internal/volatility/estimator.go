package volatility

import "slices"

// Status says where the parameters of a Fit come from.
type Status int

const (
	// Converged parameters maximise the window's likelihood.
	Converged Status = iota
	// KeptLast parameters are those of the last window whose fit converged.
	KeptLast
	// Simplified parameters are typical dynamics at the window's own level.
	Simplified
)

// A Fit is always usable. Its Status tells whether it is a maximum.
type Fit struct {
	Params        []float64 // in the data's units and the order of Names
	LogLikelihood float64   // NaN for a constant window
	Status        Status
}

// An Estimator fits one model to a run of similar windows, each from the last.
type Estimator struct {
	*search
	filter   *Filter
	lastGood []float64
}

// NewEstimator returns an Estimator whose first fit starts cold.
func NewEstimator(spec Spec) *Estimator {
	return &Estimator{search: newSearch(spec), filter: NewFilter(spec)}
}

// Fit estimates the parameters on a window.
func (e *Estimator) Fit(window []float64) Fit {
	if len(e.parameters) == 0 {
		return e.substitute(nil, window, Converged)
	}
	if e.load(window); e.scale != 0 {
		if best := e.climb(); best != nil {
			e.c = best.c
			fit := Fit{Params: e.publish(&e.c), LogLikelihood: best.value - e.logScale()}
			e.lastGood = append(e.lastGood[:0], fit.Params...)
			return fit
		}
	}
	if e.lastGood != nil && !e.filter.Run(e.lastGood, window, nil).Substituted {
		return e.substitute(slices.Clone(e.lastGood), window, KeptLast)
	}
	return e.substitute(e.typical(), window, Simplified)
}

func (e *Estimator) substitute(params, window []float64, status Status) Fit {
	e.filter.Run(params, window, nil)
	return Fit{params, e.filter.LogLikelihood(), status}
}

// typical returns the model's first start, in the data's units.
func (e *Estimator) typical() []float64 {
	e.c = coefficients{}
	e.start(0)
	at := e.sample
	at.scale = max(at.scale, 1e-30) // ω needs some level
	e.toData(&e.c, &at)
	return e.publish(&e.c)
}
