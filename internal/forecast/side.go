package forecast

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/shock"
)

// A side is a cursor's view of one tail, turned so that the bad outcomes are the large ones.
type side struct {
	*cursor
	sign float64 // outcome = sign × return

	standard, raw ranking
	turned        []float64 // the whole series, of a book that does not drift
}

// A ranking is a window of outcomes and their order, each as of the day it was last asked for.
type ranking struct {
	values             []float64
	ranker             shock.Ranker
	sample             shock.Sample
	valuesOn, sampleOn int
}

func (c *cursor) newSide(sign float64) *side {
	never := ranking{valuesOn: -1, sampleOn: -1}
	return &side{cursor: c, sign: sign, standard: never, raw: never}
}

func (s *side) turn(into, returns []float64) []float64 {
	return floats.ScaleTo(slices.Grow(into[:0], len(returns))[:len(returns)], s.sign, returns)
}

// outcomes returns the window's standardised outcomes, oldest first.
func (s *side) outcomes() []float64 {
	r := &s.standard
	if r.valuesOn != s.day {
		r.values, r.valuesOn = s.turn(r.values, s.standardised()), s.day
	}
	return r.values
}

// sample returns the standardised outcomes in order.
func (s *side) sample() shock.Sample {
	r := &s.standard
	if r.sampleOn != s.day {
		r.sample, r.sampleOn = r.ranker.Rank(s.outcomes(), s.day-r.sampleOn), s.day
	}
	return r.sample
}

func (s *side) sorted() []float64 { return s.sample().Sorted }

// rawSample returns the window's outcomes in order, as they are.
func (s *side) rawSample() shock.Sample {
	r := &s.raw
	switch {
	case r.sampleOn == s.day:
	case r.sampleOn == s.day-1 && !s.book.Drifts():
		if s.turned == nil {
			s.turned = s.turn(nil, s.book.Series())
		}
		r.sample = r.ranker.Slide(s.turned[s.start():s.day])
	default:
		r.values = s.turn(r.values, s.window())
		r.sample = r.ranker.Rank(r.values, s.day-r.sampleOn)
	}
	r.sampleOn = s.day
	return r.sample
}
