package volatility

import (
	"math"
	"slices"

	"varlab/internal/stats/shock"
)

// Status says where the parameters of a Fit come from.
type Status int

const (
	// Converged parameters maximise the window's likelihood.
	Converged Status = iota
	// KeptLast parameters are those of the last window whose fit converged.
	KeptLast
	// Simplified parameters come from the normal likelihood, with the tail from the
	// kurtosis, or else are typical dynamics at the window's own level.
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
	normal   *search // the same model with normal shocks, made when first needed
}

// NewEstimator returns an Estimator whose first fit starts cold.
func NewEstimator(spec Spec) *Estimator {
	return &Estimator{search: newSearch(spec), filter: NewFilter(spec)}
}

// Borrow swaps working memory with another Estimator of the same model. That memory is as long as the window and holds
// nothing between fits, so the estimators of many series can share one.
func (e *Estimator) Borrow(other *Estimator) {
	e.trajectory, other.trajectory = other.trajectory, e.trajectory
	e.rows, other.rows = other.rows, e.rows
	e.filter, other.filter = other.filter, e.filter
}

// Fit estimates the parameters on a window. Here and elsewhere, ranges are those of its days, if the data has any.
func (e *Estimator) Fit(window []float64, ranges ...Range) Fit {
	e.load(window, ranges...)
	if len(e.parameters) == 0 || e.stated != nil && len(e.stated.free) == 0 {
		return e.substitute(make([]float64, len(e.parameters)), window, Converged)
	}
	if best := e.highestPeak(); best != nil {
		e.c = best.c
		fit := Fit{Params: e.toTextbook(&e.c), LogLikelihood: best.value - e.logScale()}
		e.lastGood = append(e.lastGood[:0], fit.Params...)
		if len(e.spec.Stated) > 0 {
			return e.substitute(fit.Params, window, Converged)
		}
		return fit
	}
	if e.lastGood != nil && e.holds(e.lastGood, window) {
		return e.substitute(slices.Clone(e.lastGood), window, KeptLast)
	}
	if params := e.quasiFit(window); params != nil {
		return e.substitute(params, window, Simplified)
	}
	return e.substitute(e.typical(), window, Simplified)
}

// FitNear is Fit for a window that was simulated from params, and so has its maximum a few standard errors from them.
// It climbs from there alone, and stops once the distance left is a small part of a standard error.
func (e *Estimator) FitNear(params, window []float64, ranges ...Range) Fit {
	if len(e.parameters) > 0 && len(e.spec.Stated) == 0 && e.prepare(params, window, ranges) {
		if result := e.ascend(e.maximizer, replicateTolerance, math.Inf(-1), nil); result.Converged && e.plausible() {
			e.toData(&e.c, &e.sample)
			return Fit{Params: e.toTextbook(&e.c), LogLikelihood: result.Value - e.logScale()}
		}
	}
	return e.Fit(window, ranges...)
}

// holds reports whether old parameters still make sense of a window.
func (e *Estimator) holds(params, window []float64) bool {
	if e.filter.Run(params, window, nil, e.ranges...).Substituted {
		return false
	}
	return e.scale == 0 || !e.filter.own.degenerate()
}

// quasiFit is the fallback when a fit with a non-normal shock fails. It maximises the normal likelihood, and takes the
// tail parameter from the kurtosis of the residuals. It returns nil if that fails too.
func (e *Estimator) quasiFit(window []float64) []float64 {
	if !e.spec.hasShape() {
		return nil
	}
	if e.normal == nil {
		spec := e.spec
		spec.Shock = nil
		e.normal = newSearch(spec)
	}
	normal := e.normal
	normal.load(window, e.ranges...)
	best := normal.highestPeak()
	if best == nil {
		return nil
	}
	normal.c = best.standard
	normal.run()
	e.c = best.c
	e.c[tail] = e.family.Parameters[0].Coordinate(e.family.TailFromKurtosis(shock.ExcessKurtosis(normal.points)))
	e.deriveRest(&e.c)
	e.c[omega] += e.c.sum(alpha) * (e.c[extra] - normal.c[extra]) // EGARCH's E|z| has changed
	return e.toTextbook(&e.c)
}

// substitute returns the Fit of params, in which it sets those that are stated to their very values.
func (e *Estimator) substitute(params, window []float64, status Status) Fit {
	for i, p := range e.parameters {
		if e.spec.states(p.name) {
			params[i] = e.spec.Stated[p.name]
		}
	}
	e.filter.Run(params, window, nil, e.ranges...)
	return Fit{params, e.filter.LogLikelihood(), status}
}

// typical returns the model's first start, in the data's units.
func (e *Estimator) typical() []float64 {
	e.c = coefficients{}
	e.start(0, &e.c)
	e.scale = max(e.scale, 1e-30) // ω needs some level
	if e.stated != nil {
		e.stated.enter(e.region())
	}
	e.toData(&e.c, &e.sample)
	return e.toTextbook(&e.c)
}
