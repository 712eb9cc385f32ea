package volatility

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/stats/mle"
)

// A statedLikelihood is the objective when the user has stated some of the parameters.
//
// A stated parameter need not be one of the optimiser's coordinates x: GJR's α is the difference of two. So this is a
// function of y, the textbook's other parameters on the standardised sample, and takes its derivatives from those by x.
type statedLikelihood struct {
	*likelihood
	ofX    mle.Objective
	free   []parameter  // those that are not stated
	values coefficients // of those that are
	moved  coefficients // scratch
}

func newStatedLikelihood(l *likelihood, ofX mle.Objective) *statedLikelihood {
	s := &statedLikelihood{likelihood: l, ofX: ofX, free: l.spec.free()}
	for _, p := range l.parameters {
		s.values[p.slot] = l.spec.Stated[p.name]
	}
	for i, p := range l.family.Parameters {
		s.values[tail+i] = p.Coordinate(s.values[tail+i])
	}
	return s
}

// coordinates returns the x of the free parameters y.
func (s *statedLikelihood) coordinates(y []float64) []float64 {
	c := &s.moved
	*c = s.values
	for i, p := range s.free {
		c[p.slot] = y[i]
	}
	s.model.fromTextbook(c)
	s.toData(c, &s.sample) // μ and ω alone have units, and are stated in those of the data
	for _, p := range s.parameters {
		if (p.slot == mu || p.slot == omega) && s.spec.states(p.name) {
			c[p.slot] = s.values[p.slot]
		}
	}
	s.fromData(c, &s.sample)
	return list.Mapped(s.parameters, func(p parameter) float64 { return c[p.slot] })
}

// jacobian returns the derivatives of x, in a row for each of the free parameters y.
func (s *statedLikelihood) jacobian(y []float64) (rows [][]float64) {
	for i := range y {
		rows = append(rows, mle.Slopes(s.coordinates, y, i, 1e-5))
	}
	return rows
}

// times multiplies a matrix by a vector.
func times(rows [][]float64, v []float64) []float64 {
	return list.Mapped(rows, func(row []float64) float64 { return floats.Dot(row, v) })
}

// Evaluate implements [mle.Objective].
func (s *statedLikelihood) Evaluate(y, byY []float64) float64 {
	byX := make([]float64, len(s.parameters))
	value := s.ofX.Evaluate(s.coordinates(y), byX)
	copy(byY, times(s.jacobian(y), byX))
	return value
}

// Hessian implements [mle.Objective]. It is JHJ′, with J the jacobian and H the Hessian by x. That leaves out the
// little by which x bends, which the optimiser's secant updates make up for.
func (s *statedLikelihood) Hessian(y, hessian []float64) {
	n := len(s.parameters)
	byX := make([]float64, n*n)
	s.ofX.Hessian(s.coordinates(y), byX)
	j, h := s.jacobian(y), slices.Collect(slices.Chunk(byX, n))
	for i, row := range j {
		copy(hessian[i*len(y):], times(j, times(h, row)))
	}
}

// restate returns a region of x in terms of y. Its limits are exact but for APARCH, where they are tangents at y.
func (s *statedLikelihood) restate(ofX mle.Region, y []float64) (region mle.Region) {
	for i, p := range s.parameters {
		if slices.Contains(s.free, p) {
			region.Lower, region.Upper = append(region.Lower, ofX.Lower[i]), append(region.Upper, ofX.Upper[i])
		}
	}
	x, jacobian := s.coordinates(y), s.jacobian(y)
	for _, limit := range ofX.Limits {
		weights, room := times(jacobian, limit.Weights), limit.Max-floats.Dot(limit.Weights, x)
		region.Limits = append(region.Limits, mle.Limit{Weights: weights, Max: room + floats.Dot(weights, y)})
	}
	return region
}

// enter moves s.c to a point of the region nearby that has the stated parameters, and returns its y.
func (s *statedLikelihood) enter(ofX mle.Region) []float64 {
	s.model.toTextbook(&s.c)
	y := list.Mapped(s.free, func(p parameter) float64 { return s.c[p.slot] })
	for range 3 {
		if region := s.restate(ofX, y); !region.Enter(y) {
			break
		}
	}
	s.moveTo(s.coordinates(y))
	return y
}

// ascend is that of a search, for a Maximizer of x. A full climb of APARCH goes on until new tangents gain nothing.
// Each round may go half as far as the last, since on a curved limit the rounds could otherwise swing to and fro.
func (s *statedLikelihood) ascend(ofX *mle.Maximizer, tolerance, goal float64, memory *mle.Memory) mle.Result {
	_, curved := s.model.(aparch)
	gained := 0.0
	for reach := 100.0; reach > 1e-8; reach /= 2 {
		y := s.enter(ofX.Region) // a climb along a tangent may have left the region
		region := s.restate(ofX.Region, y)
		for i, at := range y {
			region.Lower[i], region.Upper[i] = max(region.Lower[i], at-reach), min(region.Upper[i], at+reach)
		}
		m := mle.NewMaximizer(region)
		m.Abandon = ofX.Abandon
		result := m.Resume(s, y, tolerance, goal, memory)
		s.moveTo(s.coordinates(y))
		gained += result.Gain
		if !curved || !math.IsNaN(goal) || !result.Converged || result.Gain < warmTolerance {
			return mle.Result{Value: result.Value, Gain: gained, Converged: result.Converged}
		}
	}
	return mle.Result{}
}

// CheckStated says why no model has the stated parameters, whatever the others are; nil if one does.
// It allows what an estimate may only come near: ω = 0, and a persistence of 1.
func (s Spec) CheckStated() error {
	l := newStatedLikelihood(newLikelihood(s), nil)
	for _, p := range l.parameters {
		value, stated := s.Stated[p.name]
		switch {
		case !stated || p.slot == mu || p.slot >= tail: // a shock checks its own
		case p.slot == omega && p.lower > 0 && value < 0:
			return errors.New("omega may not be negative")
		case p.slot != omega && (value < p.lower || value > max(p.upper, 1) || p.slot < omega && value > p.upper):
			return fmt.Errorf("%s must lie between %g and %g", p.name, p.lower, p.upper)
		}
	}
	region := l.region()
	for i, limit := range region.Limits {
		if limit.Max == MaxPersistence {
			region.Limits[i].Max = 1
		}
	}
	l.scale = 1
	l.start(0, &l.c)
	x := l.coordinates(l.enter(region))
	for _, limit := range region.Limits {
		switch used := floats.Dot(limit.Weights, x); {
		case limit.Max == 0 && used > 1e-7:
			return errors.New("the variance could turn negative")
		case used > 1+1e-7 && limit.Max == maxRoot || !s.Mean.admits(&l.c):
			return errors.New("the mean would explode, since its ARMA terms have a root inside the unit circle")
		case used > 1+1e-7:
			return errors.New("the forecast would explode, since its persistence (α + β in GARCH) is above 1")
		}
	}
	return nil
}
