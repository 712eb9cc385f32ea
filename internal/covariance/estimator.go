package covariance

import (
	"math"

	"varlab/internal/mle"
	"varlab/internal/volatility"
)

// An Estimator fits one model to a run of similar windows, each from the last.
// The fit does not depend on the holdings.
type Estimator struct {
	spec       Spec
	series     []series
	estimators []*volatility.Estimator
	buffer     []float64
	margins    margins
	dcc        dccSearch
}

// NewEstimator returns an Estimator whose first fit starts cold.
func NewEstimator(spec Spec, assets int) *Estimator {
	e := &Estimator{spec: spec, series: spec.series(assets)}
	if spec.Model == CCC || spec.Model == DCC {
		e.margins = newMargins(spec, assets)
	}
	for range e.series {
		e.estimators = append(e.estimators, volatility.NewEstimator(spec.Margin()))
	}
	return e
}

// Fit estimates the parameters, in the order of Names. The status is the worst
// among its steps. The log-likelihood is that of Filter.LogLikelihood.
func (e *Estimator) Fit(window [][]float64) volatility.Fit {
	var fit volatility.Fit
	for i, one := range e.series {
		part := e.estimators[i].Fit(one.values(window, &e.buffer))
		fit.Params = append(fit.Params, part.Params...)
		fit.LogLikelihood += part.LogLikelihood
		if !math.IsNaN(part.LogLikelihood) { // a constant series has no variance, whatever its parameters
			fit.Status = max(fit.Status, part.Status)
		}
	}
	switch e.spec.Model {
	case CCC:
		e.margins.filter(fit.Params, window)
		fit.LogLikelihood += constantGain(e.margins.z)
	case DCC:
		e.margins.filter(fit.Params, window)
		gain, status := e.dcc.fit(e.margins.z)
		fit.Params = append(fit.Params, e.dcc.last[:]...)
		fit.LogLikelihood += gain
		fit.Status = max(fit.Status, status)
	default:
		fit.LogLikelihood = math.NaN()
	}
	return fit
}

var dccRegion = mle.Region{
	Lower: []float64{0, 0}, Upper: []float64{1, 1},
	Limits: []mle.Limit{{Weights: []float64{1, 1}, Max: 0.9999}},
}

// dccStarts have memories of a year, a month, some days and one day.
var dccStarts = [...][2]float64{{0.001, 0.997}, {0.01, 0.96}, {0.03, 0.7}, {0.03, 0.05}}

// A dccSearch follows the maxima of DCC's likelihood from window to window.
type dccSearch struct {
	likelihood dccLikelihood
	maximizer  *mle.Maximizer
	last       [2]float64 // the last good a and b
	warm       bool
	fits       int
}

func (s *dccSearch) fit(z [][]float64) (gain float64, status volatility.Status) {
	if s.maximizer == nil {
		s.maximizer = mle.NewMaximizer(dccRegion)
	}
	s.likelihood.load(z)
	best, gain := s.last, math.Inf(-1)
	climb := func(x [2]float64) {
		if result := s.maximizer.Maximize(&s.likelihood, x[:], 1e-3); result.Converged && result.Value > gain {
			best, gain = x, result.Value
		}
	}
	if s.warm {
		climb(s.last)
	}
	// A warm start can stay on a maximum that another has overtaken, so one of
	// the other starts is tried every few windows.
	const probeEvery = 5
	cold := math.IsInf(gain, -1)
	for i, start := range dccStarts {
		if cold || s.fits%(probeEvery*len(dccStarts)) == i*probeEvery {
			climb(start)
		}
	}
	s.fits++

	switch {
	case !math.IsInf(gain, -1):
		if s.last, s.warm = best, true; best[0] == 0 || len(s.likelihood.groups) == 0 {
			s.last = [2]float64{} // without a, b has no effect
		}
	case s.warm:
		gain, status = dynamicGain(z, s.last[0], s.last[1]), volatility.KeptLast
	default:
		gain, status = constantGain(z), volatility.Simplified
	}
	if !s.likelihood.joint {
		gain = math.NaN()
	}
	return gain, status
}
