package volatility

import (
	"slices"

	"varlab/internal/stats/mle"
)

// bandEdges cut the range of β where the memory 1/(1 − β) about doubles.
var bandEdges = []float64{0, 0.3, 0.6, 0.78, 0.88, 0.94, 0.972, 0.99, 0.997, 1}

// gapAfterFailure is the gap of a band whose climb failed. It delays the next attempt by some windows.
const gapAfterFailure = 3

// A betaBand follows the highest point of the likelihood within one interval of β.
//
// Peaks differ mostly in β, so a new highest peak shows as a rise in one of the bands. Updating a band takes about one
// pass over the window, where a restart takes twenty.
type betaBand struct {
	lower, upper float64
	maximizer    *mle.Maximizer
	memory       mle.Memory

	started bool
	c       coefficients // in the data's units
	gap     float64      // the least by which it can lie below the best peak
}

// newBands returns none unless the model has exactly one β, which is estimated with exact derivatives.
func (l *parameterization) newBands() []betaBand {
	index := slices.IndexFunc(l.parameters, func(p parameter) bool { return p.slot == beta && !l.spec.states(p.name) })
	if _, q := l.model.orders(); q != 1 || index < 0 || l.traits.numerical {
		return nil
	}
	var bands []betaBand
	for i, edge := range bandEdges[1:] {
		region := l.region()
		lower, upper := max(region.Lower[index], bandEdges[i]), min(region.Upper[index], edge)
		if lower < upper {
			region.Lower[index], region.Upper[index] = lower, upper
			bands = append(bands, betaBand{lower: lower, upper: upper, maximizer: mle.NewMaximizer(region)})
		}
	}
	return bands
}

// updateBands lowers the gap of each band by the drift, and climbs again in those whose gap has reached zero. It
// reports whether any bands are in use.
func (s *search) updateBands(drift float64) bool {
	for i := range s.bands {
		s.bands[i].gap -= drift
	}
	if s.evidence > strongEvidence {
		return false
	}
	if s.bands == nil {
		s.bands = s.newBands()
	}
	for i := range s.bands {
		band, best := &s.bands[i], s.best()
		if band.lower <= best.c[beta] && best.c[beta] <= band.upper {
			band.started, band.c, band.gap = true, best.c, 0
		} else if band.gap <= 0 {
			s.updateBand(band)
		}
	}
	return len(s.bands) > 0
}

// updateBand climbs within the band. If it comes close to the best peak, the climb goes on without the bounds of the
// band.
func (s *search) updateBand(band *betaBand) {
	best := s.best()
	if band.started {
		s.c = band.c
		s.fromData(&s.c, &s.sample)
	} else {
		s.c = best.standard
		middle := (band.lower + band.upper) / 2
		from := start{alpha: min(0.12, 0.4*(1-middle)), beta: middle, level: 1, asymmetry: 0.3, delta: best.c[extra]}
		s.model.setStart(from, &s.c)
	}
	result := s.approach(band.maximizer, &band.memory)
	if band.started = result.Converged; !band.started {
		band.gap = gapAfterFailure
		return
	}
	band.c, band.gap = s.c, best.value-result.Value
	s.toData(&band.c, &s.sample)
	if band.gap < -roughTolerance || band.gap < closeGap && s.near(&s.c, 2*sameRadius) < 0 {
		s.climb(warmTolerance, nil)
	}
}
