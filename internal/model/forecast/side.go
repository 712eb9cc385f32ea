package forecast

import (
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
	atRefit       *side     // under ResidualsAtRefit, once asked for
	turned        []float64 // the whole series, of a book that does not drift
}

// A ranking is a window of outcomes and their order, each as of the day it was last asked for.
type ranking struct {
	values             []float64
	ranker             shock.Ranker
	sample             shock.Sample
	valuesOn, sampleOn int
}

func (w *rollingWindow) newSide(sign float64) *side {
	never := ranking{valuesOn: -1, sampleOn: -1}
	return &side{rollingWindow: w, sign: sign, standard: never, raw: never}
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

func (s *side) UnitOf(unit model.Unit) (shift, factor float64) {
	return unitOf(unit, s.vol, s.sign, s.mean, s.sigma)
}

func (s *side) FittedShock() shock.Distribution { return s.spec.Distribution(s.fit.Params, s.sign) }

func (s *side) Random() *rand.Rand { return s.random(drawShocks) }

// Outcomes returns the window's standardised outcomes, oldest first.
func (s *side) Outcomes() []float64 {
	r := &s.standard
	if r.valuesOn != s.day {
		r.values, r.valuesOn = turn(r.values, s.sign, s.Residuals()), s.day
	}
	return r.values
}

// sampled returns the side whose residuals a shock reads: s itself, or under ResidualsAtRefit the same side on the day of the last refit.
func (s *side) sampled() *side {
	if !s.group.ResidualsAtRefit {
		return s
	}
	if s.atRefit == nil {
		s.atRefit = s.group.newWindow(s.book, s.fits).newSide(s.sign)
	}
	if day := s.group.Schedule.lastRefit(s.day); s.atRefit.day != day {
		s.atRefit.moveTo(day)
	}
	return s.atRefit
}

// Sample returns the standardised outcomes in order.
func (s *side) Sample() shock.Sample {
	s = s.sampled()
	r := &s.standard
	if r.sampleOn != s.day {
		r.sample, r.sampleOn = r.ranker.Rank(s.Outcomes(), s.day-r.sampleOn), s.day
	}
	return r.sample
}

// rawSample returns the window's outcomes in order, as they are.
func (s *side) rawSample() shock.Sample {
	r := &s.raw
	switch {
	case r.sampleOn == s.day:
	case r.sampleOn == s.day-1 && !s.book.Drifts() && s.group.Overlap == 0:
		if s.turned == nil {
			s.turned = turn(nil, s.sign, s.book.Series())
		}
		r.sample = r.ranker.Slide(s.turned[s.start():s.day])
	default:
		r.values = turn(r.values, s.sign, s.returns())
		r.sample = r.ranker.Rank(r.values, s.day-r.sampleOn)
	}
	r.sampleOn = s.day
	return r.sample
}
