package volatility

import (
	"math"
	"slices"

	"varlab/internal/mle"
)

// Gains in log-likelihood below which a climb takes its last step.
const (
	coldTolerance = 1e-9
	warmTolerance = 1e-4
)

var (
	maxPeaks     = 4
	maxGap       = 8.0
	sameDistance = 0.03
	driftBase    = 0.05
	driftGain    = 1.0
	probeRate    = 0.5
	probeEvid    = 10.0
	probeMin     = 0.02
	probeFor     = 8
)

// A peak is a local maximum of the likelihood.
type peak struct {
	c     coefficients // in the data's units
	x     [nSlots]float64
	value float64 // standardised, when it was last climbed
	gap   float64 // how far below the best it may be assumed to lie
}

// A search follows the highest peak of a likelihood from window to window.
//
// Short windows have several peaks, which rise and sink as days come and go. So
// the search remembers the runners-up and climbs each again before it could have
// caught up, and now and then it sets out from a fresh start to find new ones.
type search struct {
	*likelihood
	objective mle.Objective
	maximizer *mle.Maximizer
	abandon   func(x []float64, value float64) bool
	x         []float64

	peaks  []peak // the best first
	rivals []peak
	probes int     // fresh starts made so far
	unrest float64 // a fresh start is due at 1
	steps  int
}

func newSearch(spec Spec) *search {
	s := &search{likelihood: newLikelihood(spec)}
	s.objective, s.maximizer = s.fastest(), mle.NewMaximizer(s.region())
	s.x, s.abandon = make([]float64, len(s.parameters)), s.leadsNowhere
	return s
}

// climb returns the highest peak on the loaded sample, or nil if it finds none.
func (s *search) climb() *peak {
	s.rivals = append(s.rivals[:0], s.peaks...)
	s.peaks = s.peaks[:0]
	if len(s.rivals) == 0 || !s.follow() {
		s.survey()
	}
	if len(s.peaks) == 0 {
		return nil
	}
	return &s.peaks[0]
}

// survey climbs from every start, and from seeds in the data's units.
func (s *search) survey(seeds ...coefficients) {
	for _, s.c = range seeds {
		s.fromData(&s.c, &s.sample)
		s.ascend(coldTolerance, false)
	}
	for n := range s.startCount() {
		s.c = coefficients{}
		s.start(n)
		s.ascend(coldTolerance, false)
	}
}

// follow climbs from the last window's peaks, and reports whether the best held.
func (s *search) follow() bool {
	result := s.resume(&s.rivals[0], false)
	if len(s.peaks) == 0 {
		return false
	}
	moved := math.Sqrt(result.Value - result.Start)
	drift := driftBase + driftGain*moved
	for i := 1; i < len(s.rivals); i++ {
		rival := &s.rivals[i]
		if rival.gap -= drift; rival.gap > 0 {
			rival.value = result.Value - rival.gap
			s.peaks = append(s.peaks, *rival)
		}
	}
	for i := 1; i < len(s.rivals); i++ {
		if s.rivals[i].gap <= 0 {
			s.resume(&s.rivals[i], true)
		}
	}
	evidence := max(0, s.evidence()) / probeEvid
	s.unrest = min(s.unrest+drift*(probeMin+probeRate/(1+evidence*evidence)), float64(s.startCount()))
	for ; s.unrest >= 1; s.unrest-- {
		s.c = s.peaks[0].c
		s.fromData(&s.c, &s.sample)
		s.start(s.probes % s.startCount())
		s.probes++
		s.ascend(warmTolerance, true)
	}
	return true
}

// evidence is how much better the best peak is than a constant normal variance.
func (s *search) evidence() float64 {
	return s.peaks[0].value + float64(len(s.returns))*(1+math.Log(2*math.Pi))/2
}

func (s *search) resume(p *peak, guard bool) mle.Result {
	s.c = p.c
	s.fromData(&s.c, &s.sample)
	return s.ascend(warmTolerance, guard)
}

// ascend climbs from s.c and records the peak that it reaches.
func (s *search) ascend(tolerance float64, guard bool) mle.Result {
	s.gather(&s.c, s.x)
	s.maximizer.Abandon, s.steps = nil, 0
	if guard {
		s.maximizer.Abandon = s.abandon
	}
	result := s.maximizer.Maximize(s.objective, s.x, tolerance)
	if result.Converged && s.endsSound() {
		s.record(result.Value)
	}
	return result
}

func (s *search) record(value float64) {
	found := peak{value: value}
	copy(found.x[:], s.x)
	s.scatter(s.x, &s.c)
	s.toData(&s.c, &s.sample)
	found.c = s.c
	if i := s.near(s.x); i < 0 {
		s.peaks = append(s.peaks, found)
	} else if value > s.peaks[i].value {
		s.peaks[i] = found
	}
	slices.SortStableFunc(s.peaks, func(a, b peak) int { return int(math.Copysign(1, b.value-a.value)) })
	for i := range s.peaks {
		s.peaks[i].gap = s.peaks[0].value - s.peaks[i].value
		if i == maxPeaks || s.peaks[i].gap > maxGap {
			s.peaks = s.peaks[:i]
			break
		}
	}
}

// near returns the index of a known peak next to x, or −1.
func (s *search) near(x []float64) int {
	for i := range s.peaks {
		distance := 0.0
		for j, value := range x {
			distance = max(distance, math.Abs(value-s.peaks[i].x[j]))
		}
		if distance < sameDistance/10 {
			return i
		}
	}
	return -1
}

// leadsNowhere reports whether a climb is about to reach a known peak.
func (s *search) leadsNowhere(x []float64, value float64) bool {
	i := s.near(x)
	return i >= 0 && value < s.peaks[i].value
}

// startCount is the number of different starts.
func (s *search) startCount() int {
	p, q := s.model.orders()
	count := len(s.model.starts())
	if p > 1 || q > 1 || s.spec.Mean.AR > 0 && s.spec.Mean.MA > 0 {
		count *= 2
	}
	return count
}

// start writes the n-th start into s.c, keeping any μ and shape that are there.
// The second round moves most of the weight to the last lags.
func (s *search) start(n int) {
	c, starts := &s.c, s.model.starts()
	s.model.begin(starts[n%len(starts)], c)
	s.spec.Mean.begin(n, c)
	if c[invNu] == 0 {
		c[invNu] = 1. / 8
	}
	if p, q := s.model.orders(); n >= len(starts) {
		shift := func(from, to int, share float64) {
			moved := share * c[from]
			c[from] -= moved
			c[to] += moved
		}
		shift(size, size+p-1, 0.5)
		shift(sign, sign+p-1, 0.5)
		shift(beta, beta+max(q-1, 0), 0.9)
	}
}

// endsSound reports whether the filter is sound at s.x.
func (s *search) endsSound() bool {
	return s.fastest() != mle.Objective(s.likelihood) || s.sound()
}
