package forecast

import (
	"cmp"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/model"
	"varlab/internal/stats/shock"
)

// A side is one tail of a rolling window. It implements model.Window.
type side struct {
	*rollingWindow
	sign float64 // outcome = sign × return

	standard, raw ranking
	outcomes      []float64
	atRefit       *side      // under ResidualsAtRefit, once asked for
	turned        []float64  // the whole series, of a book that does not drift
	replicate     *rand.Rand // the stream of a resampled window
}

// A ranking is the order of a window's outcomes, as of the day it was last asked for.
type ranking struct {
	ranker shock.Ranker
	sample shock.Sample
	day    int
}

func (w *rollingWindow) newSide(sign float64) *side {
	return &side{rollingWindow: w, sign: sign, standard: ranking{day: never}, raw: ranking{day: never}}
}

func turn(into []float64, sign float64, returns []float64) []float64 {
	return floats.ScaleTo(list.Sized(into, len(returns)), sign, returns)
}

func (s *side) Sign() float64 { return s.sign }

func (s *side) Standardise(outcome float64) float64 {
	if s.sigma == 0 {
		return outcome
	}
	return (outcome/s.book.Scale(s.day) - s.sign*s.mean) / s.sigma
}

// UnitOf takes a shock's parameter back from standard deviations to returns, where one volatility holds for the whole
// window.
func (s *side) UnitOf(unit model.Unit) (shift, factor float64) {
	switch {
	case !s.vol.ConstantVolatility || s.sigma == 0:
	case unit == model.ShockLocation:
		return s.sign * s.mean, s.sigma
	case unit == model.ShockCentre:
		return s.mean, s.sigma
	case unit == model.ShockSpread:
		return 0, s.sigma
	}
	return 0, 1
}

func (s *side) FittedShock() shock.Distribution { return s.spec.Distribution(s.fit.Params, s.sign) }

func (s *side) Random() *rand.Rand { return cmp.Or(s.replicate, s.random(drawShocks)) }

// Outcomes returns the window's standardised outcomes, oldest first. They are valid until the side is next used.
func (s *side) Outcomes() []float64 {
	s.outcomes = turn(s.outcomes, s.sign, s.Residuals())
	return s.outcomes
}

// sampled returns the side whose residuals a shock reads: s itself, or under ResidualsAtRefit the same side on the day of the last refit.
func (s *side) sampled() *side {
	if !s.group.ResidualsAtRefit {
		return s
	}
	if s.atRefit == nil {
		s.atRefit = s.group.newWindow(s.book, s.fits).newSide(s.sign)
	}
	s.atRefit.moveTo(s.group.Schedule.lastRefit(s.day))
	return s.atRefit
}

// Sample returns the standardised outcomes in order.
func (s *side) Sample() shock.Sample {
	s = s.sampled()
	r := &s.standard
	if r.day != s.day {
		r.sample, r.day = r.ranker.Rank(s.Outcomes(), s.day-r.day), s.day
	}
	return r.sample
}

// rawSample returns the window's outcomes in order, as they are.
func (s *side) rawSample() shock.Sample {
	r := &s.raw
	switch {
	case r.day == s.day:
	case r.day == s.day-1 && !s.book.Drifts() && s.group.Overlap == 0:
		if s.turned == nil {
			s.turned = turn(nil, s.sign, s.book.Series())
		}
		r.sample = r.ranker.Slide(s.turned[s.start():s.day])
	default:
		s.outcomes = turn(s.outcomes, s.sign, s.returns())
		r.sample = r.ranker.Rank(s.outcomes, s.day-r.day)
	}
	r.day = s.day
	return r.sample
}
