package volatility

import (
	"math"

	"varlab/internal/mle"
)

// Gains in log-likelihood below which a climb takes its last step.
const (
	coldTolerance = 1e-9
	warmTolerance = 2e-5
)

// How a search guards against a local maximum, in units of log-likelihood. With
// these, under 1 in 100 fits to 250 days of a share or an index ends on a lower
// peak than a search from 19 starts.
const (
	// A rival peak may gain dailyDrift + √g + jumpDrift × g on the best in one
	// window, where g is what the best gained by moving.
	dailyDrift = 0.05
	jumpDrift  = 5
	// Probes for each unit of drift: weakRate where the volatility is close to
	// constant, half of it at clearEvidence, and never fewer than clearRate.
	weakRate      = 2
	clearRate     = 0.08
	clearEvidence = 12
	// patience is the number of steps after which a climb must be on sound ground.
	patience = 15
)

// A search follows the highest peak of a likelihood from window to window.
//
// Short windows have several peaks, which rise and sink as days come and go. So
// the search remembers the runners-up and climbs each again before it could have
// caught up, and now and then it probes from a fresh start to find new ones.
type search struct {
	*likelihood
	objective mle.Objective
	maximizer *mle.Maximizer
	x         []float64
	steps     int // of the current climb

	peaks, lastPeaks ranking
	probes           int     // made so far
	unrest           float64 // a probe is due at 1
	evidence         float64 // the best peak's lead over a constant volatility
}

func newSearch(spec Spec) *search {
	s := &search{likelihood: newLikelihood(spec)}
	s.objective, s.maximizer = s.fastest(), mle.NewMaximizer(s.region())
	s.x, s.maximizer.Abandon = make([]float64, len(s.parameters)), s.leadsNowhere
	return s
}

// climb returns the highest peak on the loaded sample, or nil if it finds none.
func (s *search) climb() *peak {
	s.lastPeaks, s.peaks = s.peaks, s.lastPeaks[:0]
	if len(s.lastPeaks) > 0 && s.follow() {
		return &s.peaks[0]
	}
	if s.spec.hasShape() && s.mostlyZero() {
		return nil
	}
	if s.survey(); len(s.peaks) == 0 {
		return nil
	}
	return &s.peaks[0]
}

// survey climbs from seeds, which are in the data's units, and from every start.
func (s *search) survey(seeds ...coefficients) {
	for _, s.c = range seeds {
		s.fromData(&s.c, &s.sample)
		s.ascend(coldTolerance, nil)
	}
	for n := range s.startCount() {
		s.c = coefficients{}
		s.start(n, &s.c)
		s.ascend(coldTolerance, nil)
	}
	if len(s.peaks) > 0 {
		s.weighEvidence()
	}
}

// follow climbs from the last window's peaks, and reports whether the best held.
func (s *search) follow() bool {
	result := s.resume(&s.lastPeaks[0])
	if len(s.peaks) == 0 {
		return false
	}
	// How far the best peak had moved shows how much the window has changed.
	gain := max(result.Value-result.Start, 0)
	drift := dailyDrift + math.Sqrt(gain) + jumpDrift*gain
	for i := range s.lastPeaks[1:] {
		rival := &s.lastPeaks[1+i]
		if gap := s.lastPeaks[0].value - rival.value - drift; gap > 0 {
			rival.value = result.Value - gap
			s.peaks.add(rival)
		} else {
			s.resume(rival)
		}
	}
	clarity := max(s.evidence, 0) / clearEvidence
	s.unrest += drift * (clearRate + weakRate/(1+clarity*clarity))
	s.probe()
	return true
}

// probe tries the starts that are due, in turn.
func (s *search) probe() {
	if s.unrest < 1 {
		return
	}
	for s.unrest = min(s.unrest, float64(s.startCount())); s.unrest >= 1; s.unrest-- {
		s.c = s.peaks[0].standard
		s.start(s.probes%s.startCount(), &s.c)
		s.probes++
		s.ascend(warmTolerance, nil)
	}
	s.weighEvidence()
}

func (s *search) weighEvidence() {
	s.evidence = s.peaks[0].value + float64(len(s.returns))*(1+math.Log(2*math.Pi))/2
	if s.spec.hasShape() {
		s.c = s.peaks[0].standard
		s.model.begin(start{level: 1, power: 2}, &s.c)
		s.gather(&s.c, s.x)
		s.evidence = s.peaks[0].value - s.Evaluate(s.x, s.shifted)
	}
}

func (s *search) resume(p *peak) mle.Result {
	s.c = p.c
	s.fromData(&s.c, &s.sample)
	if p.memory == nil {
		p.memory = new(mle.Memory)
	}
	return s.ascend(warmTolerance, p.memory)
}

// ascend climbs from s.c and ranks the peak that it reaches.
func (s *search) ascend(tolerance float64, memory *mle.Memory) mle.Result {
	s.gather(&s.c, s.x)
	s.steps = 0
	result := s.maximizer.Resume(s.objective, s.x, tolerance, memory)
	if result.Converged && s.plausible() {
		s.scatter(s.x, &s.c)
		standard := s.c
		s.toData(&s.c, &s.sample)
		s.peaks.add(&peak{c: s.c, standard: standard, value: result.Value, memory: memory})
	}
	return result
}

// plausible reports whether the last point evaluated could be an estimate.
// normalKernel keeps no track to judge, and Filter.Run judges it later.
func (s *search) plausible() bool {
	if _, trackless := s.fastest().(normalKernel); trackless {
		return true
	}
	if model, ok := s.model.(fragile); ok && !model.forgets(&s.c, s.points) {
		return false
	}
	return s.sound() && !s.degenerate()
}

// leadsNowhere reports whether a climb has come onto a known peak's slope, or
// has wandered off to where the likelihood grows without meaning.
func (s *search) leadsNowhere(x []float64, value float64) bool {
	var c coefficients
	s.scatter(x, &c)
	if i := s.peaks.near(&c, slopeRadius); i >= 0 && value < s.peaks[i].value {
		return true
	}
	s.steps++
	return s.steps > patience && !s.plausible()
}
