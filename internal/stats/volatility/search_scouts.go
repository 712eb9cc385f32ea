package volatility

import (
	"slices"

	"varlab/internal/stats/mle"
)

// bandEdges cut the range of β where the memory 1/(1 − β) about doubles.
var bandEdges = []float64{0, 0.3, 0.6, 0.78, 0.88, 0.94, 0.972, 0.99, 0.997, 1}

// lostGap makes a scout whose climb failed wait some windows before it starts afresh.
const lostGap = 3

// A scout follows the highest point within one band of β.
//
// Peaks differ most in their memory, and a new one cannot overtake the best
// without lifting the scout of its band. Moving a scout takes about one pass
// over the window, where a climb from a fresh start takes twenty.
type scout struct {
	lower, upper float64
	maximizer    *mle.Maximizer
	memory       mle.Memory

	placed bool
	c      coefficients // in the data's units
	gap    float64      // the least by which it can lie below the best peak
}

// newScouts returns none unless the model's memory is one estimated β.
func (l *parameterization) newScouts() []scout {
	index := slices.IndexFunc(l.parameters, func(p parameter) bool { return p.slot == beta })
	if _, q := l.model.orders(); q != 1 || index < 0 || l.traits.numerical {
		return nil
	}
	var scouts []scout
	for i, edge := range bandEdges[1:] {
		region := l.region()
		lower, upper := max(region.Lower[index], bandEdges[i]), min(region.Upper[index], edge)
		if lower < upper {
			region.Lower[index], region.Upper[index] = lower, upper
			scouts = append(scouts, scout{lower: lower, upper: upper, maximizer: mle.NewMaximizer(region)})
		}
	}
	return scouts
}

// moveScouts moves those that could have caught up, and reports whether there are any at work.
func (s *search) moveScouts(drift float64) bool {
	for i := range s.scouts {
		s.scouts[i].gap -= drift
	}
	if s.evidence > strongEvidence {
		return false
	}
	if !s.scouted {
		s.scouts, s.scouted = s.newScouts(), true
	}
	for i := range s.scouts {
		band, best := &s.scouts[i], s.peaks.best()
		if band.lower <= best.c[beta] && best.c[beta] <= band.upper {
			band.placed, band.c, band.gap = true, best.c, 0
		} else if band.gap <= 0 {
			s.moveScout(band)
		}
	}
	return len(s.scouts) > 0
}

// moveScout climbs within the band, and beyond it if that leads level with the best peak.
func (s *search) moveScout(band *scout) {
	best := s.peaks.best()
	if band.placed {
		s.c = band.c
		s.fromData(&s.c, &s.sample)
	} else {
		s.c = best.standard
		middle := (band.lower + band.upper) / 2
		s.model.setStart(start{size: min(0.12, 0.4*(1-middle)), beta: middle, level: 1, lean: 0.3, power: best.c[extra]}, &s.c)
	}
	result := s.approach(band.maximizer, &band.memory)
	if band.placed = result.Converged; !band.placed {
		band.gap = lostGap
		return
	}
	band.c, band.gap = s.c, best.value-result.Value
	s.toData(&band.c, &s.sample)
	if band.gap < -roughTolerance || band.gap < closeGap && s.peaks.near(&s.c, 2*sameRadius) < 0 {
		s.climb(warmTolerance, nil)
	}
}
