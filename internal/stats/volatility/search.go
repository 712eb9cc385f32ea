package volatility

import (
	"math"
	"slices"

	"varlab/internal/stats/mle"
	"varlab/internal/stats/shock"
)

// A climb, which is one run of the optimiser, ends when its next step would gain less log-likelihood than this.
const (
	coldTolerance  = 1e-9
	warmTolerance  = 2e-5
	roughTolerance = 3e-3 // enough to see that a point is below the best
	// For bootstrap replicates. Being one standard error from the maximum costs 0.5, and the last step recovers most of
	// what remains.
	replicateTolerance = 0.2
)

// These constants set how often a search checks for a higher maximum. Gaps and drifts are in units of log-likelihood.
// They were chosen on daily returns of shares, indices and a currency.
const (
	// The drift measures how much the likelihood has changed since the last window. It is dailyDrift + √g + jumpDrift ×
	// g, where g is what the best peak gained in its new climb. We assume that the gap from the best peak to another
	// point shrinks by at most catchUp × drift. The factor is levelCatchUp for EWMA, whose β also sets the level of the
	// variance.
	dailyDrift   = 0.05
	jumpDrift    = 5
	catchUp      = 3
	levelCatchUp = 12
	// A point within closeGap of the best is climbed in full.
	closeGap = 0.02
	// Restarts for each unit of drift. The rate is clearRate + weakRate/(1 + (evidence/clearEvidence)²), because a
	// nearly constant volatility gives more local maxima. A model that extends another has several whatever the
	// evidence, so its rate is at least extensionRate.
	weakRate      = 2
	clearRate     = 0.08
	extensionRate = 0.6
	clearEvidence = 12
	// Above strongEvidence a second peak is rare, and the bands of β are not updated. While they are updated, the rate
	// of restarts is multiplied by shareWithBands, or by shareWithDelta if δ is estimated too.
	strongEvidence = 60
	shareWithBands = 0.4
	shareWithDelta = 0.75
	// In a window of longWindow days or more, one new day seldom changes which band of β is the best.
	longWindow = 750
	// A climb is given up if its point is not plausible after this many steps.
	maxImplausibleSteps = 15
)

// A search follows the highest peak, or local maximum, of a likelihood from window to window.
//
// The likelihood of a short window has several peaks, and their order changes as the window moves. So the search also
// keeps the lower peaks. It climbs one of them again when the likelihood has changed enough for that peak to be the
// highest. It finds new peaks in two ways: it follows the highest point in each betaBand, and from time to time it
// restarts from one of the standard starts.
type search struct {
	*likelihood
	objective mle.Objective
	maximizer *mle.Maximizer
	x         []float64
	steps     int // of the current climb

	stated  *statedLikelihood // climbed in place of the objective, if any of its parameters is stated
	special *search           // of the model's special case, if it names one

	peaks       []peak // the distinct ones that could become the highest, best first
	lastPeaks   []peak
	bands       []betaBand
	found       peak
	restarts    int     // made so far
	restartsDue float64 // a restart is due when this reaches 1
	evidence    float64 // the best peak's log-likelihood, less that of a constant volatility
}

func newSearch(spec Spec) *search {
	s := &search{likelihood: newLikelihood(spec)}
	s.objective, s.maximizer = s.newObjective(), mle.NewMaximizer(s.region())
	s.x, s.maximizer.Abandon = make([]float64, len(s.parameters)), s.shouldAbandon
	isStated := func(p parameter) bool { return spec.states(p.name) }
	if slices.ContainsFunc(s.parameters, isStated) {
		s.stated = newStatedLikelihood(s.likelihood, s.objective)
	}
	if s.extends() && !slices.ContainsFunc(s.model.parameters(), isStated) {
		spec.Variance = s.model.(*defined).Nests
		s.special = newSearch(spec)
	}
	return s
}

// extends reports whether the model contains a simpler one, its special case.
func (s *search) extends() bool {
	d, isDefined := s.model.(*defined)
	return isDefined && d.Nests != nil
}

// highestPeak returns the highest peak on the loaded sample, or nil if it finds none.
func (s *search) highestPeak() *peak {
	if s.scale == 0 {
		return nil
	}
	s.lastPeaks, s.peaks = s.peaks, s.lastPeaks[:0]
	if len(s.lastPeaks) > 0 && s.warmSearch() {
		s.matchSpecialCase(warmTolerance)
		return s.best()
	}
	if s.spec.hasShape() && s.mostlyZero() {
		return nil
	}
	return s.coldSearch()
}

// coldSearch climbs from seeds, which are in the data's units, and from every start. It returns the best peak.
func (s *search) coldSearch(seeds ...coefficients) *peak {
	for _, s.c = range seeds {
		s.fromData(&s.c, &s.sample)
		s.climb(coldTolerance, nil)
	}
	for n := range s.startCount() {
		s.c = coefficients{}
		s.start(n, &s.c)
		s.climb(coldTolerance, nil)
	}
	s.matchSpecialCase(coldTolerance)
	if len(s.peaks) > 0 {
		s.updateEvidence()
	}
	return s.best()
}

// matchSpecialCase climbs from the special case's maximum if that is above every peak.
func (s *search) matchSpecialCase(tolerance float64) {
	if s.special == nil {
		return
	}
	s.special.load(s.returns)
	special := s.special.highestPeak()
	matched := func() bool { return len(s.peaks) > 0 && s.best().value > special.value-tolerance }
	if special == nil || matched() {
		return
	}
	s.c = special.standard
	s.model.(*defined).fromSpecialCase(&s.c)
	from := s.c
	if s.climb(tolerance, nil); !matched() {
		s.c = from
		s.rank(special.value, nil)
	}
}

// warmSearch climbs from the last window's peaks. It reports false if the climb from the best one fails.
func (s *search) warmSearch() bool {
	s.startFrom(&s.lastPeaks[0])
	result := s.climb(warmTolerance, s.lastPeaks[0].memory)
	if len(s.peaks) == 0 {
		return false
	}
	// How far the best peak had moved shows how much the window has changed.
	gain := max(result.Gain, 0)
	drift := dailyDrift + math.Sqrt(gain) + jumpDrift*gain
	reach := catchUp * drift
	if !s.traits.ownLevel && s.estimates(beta) {
		reach = levelCatchUp * drift
	}
	for i := range s.lastPeaks[1:] {
		other := &s.lastPeaks[1+i]
		if gap := s.lastPeaks[0].value - other.value - reach; gap > 0 {
			other.value = result.Value - gap
			s.add(other)
		} else {
			s.revisit(other)
		}
	}
	if s.settled() {
		reach = drift
	}
	s.restartsDue += drift * s.restartRate(s.updateBands(reach))
	s.restart()
	return true
}

// settled reports whether a long window has one clear peak, so that the bands can be updated less often.
func (s *search) settled() bool {
	return len(s.returns) >= longWindow && len(s.peaks) == 1 && s.evidence > clearEvidence && s.traits.ownLevel
}

func (s *search) restartRate(withBands bool) float64 {
	clarity := max(s.evidence, 0) / clearEvidence
	rate := clearRate + weakRate/(1+clarity*clarity)
	switch {
	case s.extends():
		return max(rate, extensionRate)
	case !withBands:
		return rate
	case s.estimates(extra):
		return shareWithDelta * rate
	}
	return shareWithBands * rate
}

// restart climbs from as many of the standard starts as are due, taking them in turn.
func (s *search) restart() {
	if s.restartsDue < 1 {
		return
	}
	for s.restartsDue = min(s.restartsDue, float64(s.startCount())); s.restartsDue >= 1; s.restartsDue-- {
		s.c = s.best().standard
		s.start(s.restarts%s.startCount(), &s.c)
		s.restarts++
		s.climb(warmTolerance, nil)
	}
	s.updateEvidence()
}

func (s *search) updateEvidence() {
	s.evidence = s.best().value + float64(len(s.returns))*(1+math.Log(2*math.Pi))/2
	if s.spec.hasShape() {
		s.c = s.best().standard
		s.spec.Mean.residuals(&s.c, &s.sample, &s.trajectory)
		for t := range s.points {
			s.points[t].Z = (s.source[t] - s.origin) * s.unit
		}
		constant, _ := s.density.Score(s.c.shape(), s.points)
		s.evidence = s.best().value - constant
	}
}

// revisit climbs a lower peak roughly, and to full precision only if it comes close to the best.
func (s *search) revisit(p *peak) {
	s.startFrom(p)
	if result := s.approach(s.maximizer, p.memory); result.Converged && result.Value < s.best().value-closeGap {
		s.rank(result.Value, p.memory)
	} else {
		s.climb(warmTolerance, p.memory)
	}
}

// approach moves s.c far enough uphill to tell whether it leads close to the best peak.
func (s *search) approach(m *mle.Maximizer, memory *mle.Memory) mle.Result {
	return s.ascend(m, roughTolerance, s.best().value-closeGap, memory)
}

// ascend runs the optimiser from s.c, and leaves s.c where that ends.
func (s *search) ascend(m *mle.Maximizer, tolerance, goal float64, memory *mle.Memory) mle.Result {
	s.steps = 0
	if s.stated != nil {
		return s.stated.ascend(m, tolerance, goal, memory)
	}
	s.pack(&s.c, s.x)
	result := m.Resume(s.objective, s.x, tolerance, goal, memory)
	s.moveTo(s.x)
	return result
}

func (s *search) startFrom(p *peak) {
	s.c = p.c
	s.fromData(&s.c, &s.sample)
	if p.memory == nil {
		p.memory = new(mle.Memory)
	}
}

// climb climbs from s.c and ranks the peak that it reaches.
func (s *search) climb(tolerance float64, memory *mle.Memory) mle.Result {
	result := s.ascend(s.maximizer, tolerance, math.NaN(), memory)
	if result.Converged && s.plausible() {
		s.rank(result.Value, memory)
	}
	return result
}

// plausible reports whether the last point evaluated could be an estimate.
func (s *search) plausible() bool {
	if _, keepsNoDays := s.objective.(*garchKernel); keepsNoDays {
		// A normal shock cannot degenerate, and Filter.Run judges the rest later.
		if !s.spec.hasShape() {
			return true
		}
		if _, sound := s.peek(); sound && 1/s.c[tail] > shock.PeakedNu {
			return true
		}
		s.run()
	}
	if model, ok := s.model.(egarch); ok && !model.isStable(&s.c, s.points) {
		return false
	}
	return s.sound() && !s.degenerate()
}

// shouldAbandon reports whether a climb is so near a known peak that it would end there, or has gone on for long among
// parameters that are not plausible.
func (s *search) shouldAbandon(value float64) bool {
	if i := s.near(&s.c, basinRadius); i >= 0 && value < s.peaks[i].value {
		return true
	}
	s.steps++
	return s.steps > maxImplausibleSteps && !s.plausible()
}
