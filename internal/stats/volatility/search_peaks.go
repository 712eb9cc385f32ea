package volatility

import (
	"math"
	"slices"
	"sort"

	"varlab/internal/stats/mle"
)

const (
	maxPeaks = 5
	maxGap   = 6 // a peak further below the best is forgotten
	// Two points within sameRadius are one peak. A climb that comes within basinRadius of a peak would end on it.
	sameRadius  = 0.05
	basinRadius = 0.25
	// Peaks whose log-likelihoods differ by less than sameValue are also one peak. The first one found is kept, unless
	// the new one is higher by more than roundingValue.
	sameValue     = 1e-4
	roundingValue = 1e-7
	// finestScale keeps a radius from vanishing at the edge of the region.
	finestScale = 0.005
)

// A peak is a local maximum of the likelihood.
type peak struct {
	c        coefficients // in the data's units
	standard coefficients // for the standardised sample on which it was last climbed
	value    float64      // the log-likelihood; an upper estimate if the peak was not climbed on this window
	memory   *mle.Memory
}

// best returns the highest peak, or nil if there is none.
func (s *search) best() *peak {
	if len(s.peaks) == 0 {
		return nil
	}
	return &s.peaks[0]
}

// rank adds s.c to the peaks.
func (s *search) rank(value float64, memory *mle.Memory) {
	s.found = peak{c: s.c, standard: s.c, value: value, memory: memory}
	s.toData(&s.found.c, &s.sample)
	s.add(&s.found)
}

func (s *search) add(p *peak) {
	list, i := s.peaks, s.near(&p.standard, sameRadius)
	if i < 0 { // a parameter without effect makes a ridge of one peak
		i = slices.IndexFunc(list, func(other peak) bool { return math.Abs(other.value-p.value) < sameValue })
	}
	if i >= 0 {
		if p.value <= list[i].value+roundingValue {
			return
		}
		list = slices.Delete(list, i, i+1)
	}
	place := sort.Search(len(list), func(i int) bool { return list[i].value < p.value })
	list = slices.Insert(list, place, *p)
	for len(list) > maxPeaks || list[len(list)-1].value < list[0].value-maxGap {
		list = list[:len(list)-1]
	}
	s.peaks = list
}

// near returns the index of a peak within a radius of c, or −1.
func (s *search) near(c *coefficients, radius float64) int {
	for i := range s.peaks {
		p := &s.peaks[i].standard
		if s.model.near(p, c, radius) &&
			within(p[:omega], c[:omega], radius/2) && within(p[extra:], c[extra:], radius/2) {
			return i
		}
	}
	return -1
}

func within(a, b []float64, distance float64) bool {
	for i, value := range a {
		if math.Abs(value-b[i]) > distance {
			return false
		}
	}
	return true
}
