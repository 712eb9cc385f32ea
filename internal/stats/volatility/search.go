package volatility

import (
	"math"

	"varlab/internal/stats/mle"
	"varlab/internal/stats/shock"
)

// Gains in log-likelihood below which a climb takes its last step.
const (
	coldTolerance  = 1e-9
	warmTolerance  = 2e-5
	roughTolerance = 3e-3 // for a point that need only be told from the best
	// An error of one standard error costs 0.5, and the last step removes most of what is left.
	replicateTolerance = 0.2
)

// How a search guards against a local maximum, in units of log-likelihood. They
// were chosen on daily returns of shares, indices and a currency; docs/volatility.md has the results.
const (
	// A window's drift is dailyDrift + √g + jumpDrift × g, where g is what the best
	// peak gained by moving. Another point may gain catchUp times that on the best,
	// or levelCatchUp times where β sets the level of the variance too.
	dailyDrift   = 0.05
	jumpDrift    = 5
	catchUp      = 3
	levelCatchUp = 12
	// A point within closeGap of the best is climbed in full.
	closeGap = 0.02
	// Probes for each unit of drift: weakRate where the volatility is close to
	// constant, half of it at clearEvidence, and never fewer than clearRate. An
	// extension has rival peaks however clear the evidence.
	weakRate      = 2
	clearRate     = 0.08
	extensionRate = 0.6
	clearEvidence = 12
	// Scouts rest above strongEvidence, where a rival is rare. At work they leave
	// the probes a share of their rate, a larger one if peaks differ in δ too.
	strongEvidence = 60
	scoutedShare   = 0.4
	powerShare     = 0.75
	// From longWindow days on, one day seldom reorders the bands.
	longWindow = 750
	// patience is the number of steps after which a climb must be on sound ground.
	patience = 15
)

// A search follows the highest peak of a likelihood from window to window.
//
// Short windows have several peaks, which rise and sink as days come and go. So
// the search remembers the runners-up and climbs each again before it could have
// caught up. To find new ones it keeps scouts, and now and then probes from a fresh start.
type search struct {
	*likelihood
	objective   mle.Objective
	keepsNoDays bool
	maximizer   *mle.Maximizer
	x           []float64
	trial       coefficients
	steps       int // of the current climb

	special *search // of the model's special case, if it names one

	peaks     ranking
	lastPeaks []peak
	scouts    []scout
	scouted   bool // newScouts has been asked
	found     peak
	probes    int     // made so far
	probesDue float64 // a probe is due at 1
	evidence  float64 // the best peak's lead over a constant volatility
}

func newSearch(spec Spec) *search {
	s := &search{likelihood: newLikelihood(spec)}
	s.objective, s.maximizer = s.newObjective(), mle.NewMaximizer(s.region())
	s.x, s.maximizer.Abandon = make([]float64, len(s.parameters)), s.shouldAbandon
	_, s.keepsNoDays = s.objective.(*garchKernel)
	s.peaks.model = s.model
	if model, ok := s.model.(extension); ok && model.specialCase() != nil {
		spec.Variance = model.specialCase()
		s.special = newSearch(spec)
	}
	return s
}

// highestPeak returns the highest peak on the loaded sample, or nil if it finds none.
func (s *search) highestPeak() *peak {
	s.lastPeaks, s.peaks.list = s.peaks.list, s.lastPeaks[:0]
	if len(s.lastPeaks) > 0 && s.warmSearch() {
		s.matchSpecialCase(warmTolerance)
		return s.peaks.best()
	}
	if s.spec.hasShape() && s.mostlyZero() {
		return nil
	}
	if s.coldSearch(); len(s.peaks.list) == 0 {
		return nil
	}
	return s.peaks.best()
}

// coldSearch climbs from seeds, which are in the data's units, and from every start.
func (s *search) coldSearch(seeds ...coefficients) {
	for _, s.c = range seeds {
		s.fromData(&s.c, &s.sample)
		s.climb(coldTolerance, nil)
	}
	for n := range s.startCount() {
		s.c = coefficients{}
		s.start(n, &s.c)
		s.climb(coldTolerance, nil)
	}
	if s.matchSpecialCase(coldTolerance); len(s.peaks.list) > 0 {
		s.weighEvidence()
	}
}

// matchSpecialCase climbs from the special case's maximum if that is above every peak.
func (s *search) matchSpecialCase(tolerance float64) {
	if s.special == nil {
		return
	}
	s.special.load(s.returns)
	special := s.special.highestPeak()
	matched := func() bool { return len(s.peaks.list) > 0 && s.peaks.best().value > special.value-tolerance }
	if special == nil || matched() {
		return
	}
	s.c = special.standard
	s.model.(extension).fromSpecialCase(&s.c)
	from := s.c
	if s.climb(tolerance, nil); !matched() {
		s.c = from
		s.rank(special.value, nil)
	}
}

// warmSearch climbs from the last window's peaks, and reports whether the best held.
func (s *search) warmSearch() bool {
	s.standOn(&s.lastPeaks[0])
	result := s.climb(warmTolerance, s.lastPeaks[0].memory)
	if len(s.peaks.list) == 0 {
		return false
	}
	// How far the best peak had moved shows how much the window has changed.
	gain := max(result.Value-result.Start, 0)
	drift := dailyDrift + math.Sqrt(gain) + jumpDrift*gain
	reach := catchUp * drift
	if !s.traits.ownLevel && s.estimates(beta) {
		reach = levelCatchUp * drift
	}
	for i := range s.lastPeaks[1:] {
		rival := &s.lastPeaks[1+i]
		if gap := s.lastPeaks[0].value - rival.value - reach; gap > 0 {
			rival.value = result.Value - gap
			s.peaks.add(rival)
		} else {
			s.revisit(rival)
		}
	}
	if s.settled() {
		reach = drift
	}
	s.probesDue += drift * s.probeRate(s.moveScouts(reach))
	s.probe()
	return true
}

// settled reports whether a long window has one clear peak, so that scouts may move less often.
func (s *search) settled() bool {
	return len(s.returns) >= longWindow && len(s.peaks.list) == 1 && s.evidence > clearEvidence && s.traits.ownLevel
}

func (s *search) probeRate(scouted bool) float64 {
	clarity := max(s.evidence, 0) / clearEvidence
	rate := clearRate + weakRate/(1+clarity*clarity)
	switch {
	case s.special != nil:
		return max(rate, extensionRate)
	case !scouted:
		return rate
	case s.estimates(extra):
		return powerShare * rate
	}
	return scoutedShare * rate
}

// probe tries the starts that are due, in turn.
func (s *search) probe() {
	if s.probesDue < 1 {
		return
	}
	for s.probesDue = min(s.probesDue, float64(s.startCount())); s.probesDue >= 1; s.probesDue-- {
		s.c = s.peaks.best().standard
		s.start(s.probes%s.startCount(), &s.c)
		s.probes++
		s.climb(warmTolerance, nil)
	}
	s.weighEvidence()
}

func (s *search) weighEvidence() {
	s.evidence = s.peaks.best().value + float64(len(s.returns))*(1+math.Log(2*math.Pi))/2
	if s.spec.hasShape() {
		s.c = s.peaks.best().standard
		s.deriveRest(&s.c)
		s.spec.Mean.residuals(&s.c, &s.sample, &s.trajectory)
		for t := range s.points {
			s.points[t].Z = (s.source[t] - s.origin) * s.unit
		}
		constant, _ := s.density.Score(s.c.shape(), s.points)
		s.evidence = s.peaks.best().value - constant
	}
}

// revisit climbs a runner-up in full only if it comes close to the best.
func (s *search) revisit(p *peak) {
	s.standOn(p)
	if result := s.approach(s.maximizer, p.memory); result.Converged && result.Value < s.peaks.best().value-closeGap {
		s.rank(result.Value, p.memory)
	} else {
		s.climb(warmTolerance, p.memory)
	}
}

// approach moves s.c far enough uphill to tell whether it leads close to the best peak.
func (s *search) approach(m *mle.Maximizer, memory *mle.Memory) mle.Result {
	s.pack(&s.c, s.x)
	s.steps = 0
	result := m.Approach(s.objective, s.x, roughTolerance, s.peaks.best().value-closeGap, memory)
	s.unpack(s.x, &s.c)
	return result
}

func (s *search) standOn(p *peak) {
	s.c = p.c
	s.fromData(&s.c, &s.sample)
	if p.memory == nil {
		p.memory = new(mle.Memory)
	}
}

// climb climbs from s.c and ranks the peak that it reaches.
func (s *search) climb(tolerance float64, memory *mle.Memory) mle.Result {
	s.pack(&s.c, s.x)
	s.steps = 0
	result := s.maximizer.Resume(s.objective, s.x, tolerance, memory)
	if result.Converged && s.plausible() {
		s.unpack(s.x, &s.c)
		s.rank(result.Value, memory)
	}
	return result
}

// rank takes s.c for a peak.
func (s *search) rank(value float64, memory *mle.Memory) {
	p := &s.found
	*p = peak{standard: s.c, value: value, memory: memory}
	s.toData(&s.c, &s.sample)
	p.c = s.c
	s.peaks.add(p)
}

// plausible reports whether the last point evaluated could be an estimate.
func (s *search) plausible() bool {
	if s.keepsNoDays {
		// A normal shock cannot degenerate, and Filter.Run judges the rest later.
		if !s.spec.hasShape() {
			return true
		}
		if _, sound := s.peek(); sound && 1/s.c[tail] > shock.PeakedNu {
			return true
		}
		s.run()
	}
	if model, ok := s.model.(fragile); ok && !model.isStable(&s.c, s.points) {
		return false
	}
	return s.sound() && !s.degenerate()
}

// shouldAbandon reports whether a climb has come onto a known peak's slope, or
// has wandered off to where the likelihood grows without meaning.
func (s *search) shouldAbandon(x []float64, value float64) bool {
	s.unpack(x, &s.trial)
	if i := s.peaks.near(&s.trial, slopeRadius); i >= 0 && value < s.peaks.list[i].value {
		return true
	}
	s.steps++
	return s.steps > patience && !s.plausible()
}
