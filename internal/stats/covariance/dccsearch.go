package covariance

import (
	"math"
	"slices"

	"varlab/internal/base/figure"
	"varlab/internal/stats/mle"
	"varlab/internal/stats/volatility"
)

// dccStarts are starting values of a and b, with which a shock lasts about a year, a month, some days and one day.
var dccStarts = [...][2]float64{{0.001, 0.997}, {0.01, 0.96}, {0.03, 0.7}, {0.03, 0.05}}

// A dccSearch follows the maxima of DCC's likelihood from window to window.
type dccSearch struct {
	likelihood dccLikelihood
	region     mle.Region
	maximizer  *mle.Maximizer
	last       [2]float64 // the last good a and b
	warm       bool
	fits       int
}

func newDCCSearch(stated []float64) *dccSearch {
	s := &dccSearch{region: mle.Region{Lower: []float64{0, 0}, Upper: []float64{1, 1}}}
	s.region.Hold(s.last[:], stated...)
	s.region.Limits = []mle.Limit{{Weights: []float64{1, 1}, Max: max(volatility.MaxPersistence, s.last[0]+s.last[1])}}
	s.maximizer = mle.NewMaximizer(s.region)
	return s
}

func (s *dccSearch) fit(z [][]float64) (gain float64, status volatility.Status) {
	s.likelihood.load(z)
	best, gain := s.last, math.Inf(-1)
	climb := func(x [2]float64) {
		s.region.Enter(x[:])
		if result := s.maximizer.Maximize(&s.likelihood, x[:], 1e-3); result.Converged && result.Value > gain {
			best, gain = x, result.Value
		}
	}
	if s.warm {
		climb(s.last)
	}
	// A start from the last estimates can stay on a local maximum that is no longer the highest. So every few windows
	// one of dccStarts is tried too.
	const restartEvery = 5
	cold := math.IsInf(gain, -1)
	for i, start := range dccStarts {
		if cold || s.fits%(restartEvery*len(dccStarts)) == i*restartEvery {
			climb(start)
		}
	}
	s.fits++

	switch {
	case !math.IsInf(gain, -1):
		if s.last, s.warm = best, true; best[0] == 0 || len(s.likelihood.groups) == 0 {
			s.last = [2]float64(s.region.Lower) // without a, b has no effect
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

// describe gives the errors of the second step, which take the assets' own
// parameters and Q̄ as known.
func (s *dccSearch) describe(x []float64, z [][]float64) []volatility.Estimate {
	l := dccLikelihood{scores: make([][2]float64, len(z[0]))}
	l.load(z)
	l.Evaluate(x, make([]float64, 2))
	hessian, outer := make([]float64, 4), make([]float64, 4)
	l.Hessian(x, hessian)
	for _, score := range l.scores {
		for i := range outer {
			outer[i] += score[i/2] * score[i%2]
		}
	}
	plain, robust, concave := mle.StandardErrors(s.region, x, hessian, outer, slices.Clone)

	estimates := make([]volatility.Estimate, 2)
	for i, name := range dccNames {
		e := volatility.Estimate{Name: name, Value: figure.Number(x[i]), StdError: figure.Undefined(), RobustStdError: figure.Undefined()}
		switch {
		case len(l.groups) == 0:
			e.Reason = "there are no two distinct assets to correlate"
		case x[i] == 0 || concave && plain[i] == 0:
			e.Reason = "the estimate is on a bound"
		case !concave:
			e.Reason = "the likelihood has no strict maximum here"
		case Composite(len(z), len(z[0])):
			e.RobustStdError, e.Reason = figure.Number(robust[i]), "a composite likelihood has only robust errors"
		default:
			e.StdError, e.RobustStdError = figure.Number(plain[i]), figure.Number(robust[i])
		}
		estimates[i] = e
	}
	return estimates
}
