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

// A ranking lists the distinct peaks that could become the highest, best first.
type ranking struct {
	model Variance
	list  []peak
}

func (r *ranking) best() *peak { return &r.list[0] }

func (r *ranking) add(p *peak) {
	list := r.list
	i := r.near(&p.standard, sameRadius)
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
	r.list = list
}

// near returns the index of a peak within a radius of c, or −1.
func (r *ranking) near(c *coefficients, radius float64) int {
	for i := range r.list {
		p := &r.list[i].standard
		if r.model.near(p, c, radius) && within(p[:omega], c[:omega], radius/2) && within(p[extra:], c[extra:], radius/2) {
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
