package volatility

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/stats/mle"
)

// A statedSearch estimates what is left of a model when the user has stated some of its parameters.
//
// A stated parameter need not be one of the optimiser's coordinates x: GJR's α is the difference of two. So this search
// moves y, the textbook's parameters of the standardised sample, and takes the gradient from x by the chain rule.
type statedSearch struct {
	*search
	free   []int        // the indexes of the parameters that are not stated
	values coefficients // of those that are
	last   []float64    // the last maximum, or nil
	byX    []float64    // the gradient at the last point evaluated
}

func newStatedSearch(s *search) *statedSearch {
	stated := &statedSearch{search: s, byX: make([]float64, len(s.parameters))}
	for i, p := range s.parameters {
		if stated.values[p.slot] = s.spec.Stated[p.name]; !s.spec.states(p.name) {
			stated.free = append(stated.free, i)
		}
	}
	for i, p := range s.family.Parameters {
		stated.values[tail+i] = p.Coordinate(stated.values[tail+i])
	}
	return stated
}

// coordinates returns the x of the free parameters y.
func (s *statedSearch) coordinates(y []float64) []float64 {
	c := &s.trial
	*c = s.values
	for i, index := range s.free {
		c[s.parameters[index].slot] = y[i]
	}
	s.model.fromTextbook(c)
	s.toData(c, &s.sample) // μ and ω alone have units, and are stated in those of the data
	for _, p := range s.parameters {
		if (p.slot == mu || p.slot == omega) && s.spec.states(p.name) {
			c[p.slot] = s.values[p.slot]
		}
	}
	s.fromData(c, &s.sample)
	x := make([]float64, len(s.parameters))
	s.pack(c, x)
	return x
}

// slopes returns the derivatives of x by each of the free parameters y.
func (s *statedSearch) slopes(y []float64) (slopes [][]float64) {
	for i := range y {
		slopes = append(slopes, mle.Slopes(s.coordinates, y, i, 1e-5))
	}
	return slopes
}

// byFree turns derivatives by x into those by y.
func byFree(slopes [][]float64, byX []float64) (byY []float64) {
	for _, ofX := range slopes {
		byY = append(byY, floats.Dot(byX, ofX))
	}
	return byY
}

// regionAt returns the model's region in terms of y. Its limits are exact but for APARCH, where they are tangents at y.
func (s *statedSearch) regionAt(y []float64, mostPersistence float64) (region mle.Region) {
	for _, index := range s.free {
		p := s.parameters[index]
		region.Lower, region.Upper = append(region.Lower, p.lower), append(region.Upper, p.upper)
	}
	x, slopes := s.coordinates(y), s.slopes(y)
	for _, limit := range s.region().Limits {
		if limit.Max == MaxPersistence {
			limit.Max = mostPersistence
		}
		weights := byFree(slopes, limit.Weights)
		room := limit.Max - floats.Dot(limit.Weights, x)
		region.Limits = append(region.Limits, mle.Limit{Weights: weights, Max: room + floats.Dot(weights, y)})
	}
	return region
}

// startAt returns the point of the region that is near the model's n-th start.
func (s *statedSearch) startAt(n int, mostPersistence float64) (y []float64) {
	var c coefficients
	s.start(n, &c)
	s.model.toTextbook(&c)
	for _, index := range s.free {
		y = append(y, c[s.parameters[index].slot])
	}
	for range 3 {
		region := s.regionAt(y, mostPersistence)
		region.Enter(y)
	}
	return y
}

// Evaluate implements [mle.Objective].
func (s *statedSearch) Evaluate(y, byY []float64) float64 {
	value := s.objective.Evaluate(s.coordinates(y), s.byX)
	copy(byY, byFree(s.slopes(y), s.byX))
	return value
}

// Hessian implements [mle.Objective]. It is J′HJ, with J the slopes of x by y and H the Hessian by x. That leaves out
// the little by which x bends, which the optimiser's secant updates make up for.
func (s *statedSearch) Hessian(y, hessian []float64) {
	n := len(s.byX)
	byX := make([]float64, n*n)
	s.objective.Hessian(s.coordinates(y), byX)
	slopes := s.slopes(y)
	for i := range y {
		product := make([]float64, n)
		for k, slope := range slopes[i] {
			floats.AddScaled(product, slope, byX[k*n:][:n])
		}
		for j := range i + 1 {
			hessian[i*len(y)+j] = floats.Dot(product, slopes[j])
			hessian[j*len(y)+i] = hessian[i*len(y)+j]
		}
	}
}

// climbFrom moves y to a maximum. It returns the log-likelihood there, or −∞ if it finds none, and what it gained.
func (s *statedSearch) climbFrom(y []float64) (value, gain float64) {
	for range 20 { // until new tangents gain nothing
		result := mle.NewMaximizer(s.regionAt(y, MaxPersistence)).Maximize(s, y, 1e-7)
		if !result.Converged || !s.plausible() {
			break
		}
		if gain += result.Value - result.Start; result.Value-result.Start < 1e-5 {
			return result.Value, gain
		}
	}
	return math.Inf(-1), math.Inf(1)
}

// fit returns all the parameters for the loaded sample. It climbs from the last maximum, or at first from all the
// starts. A further start is due the sooner, the more the maximum has moved. If no climb succeeds it reports false,
// and takes the first point.
func (s *statedSearch) fit() (params []float64, ok bool) {
	const restartsAGain = 2
	rate := clearRate
	if s.special != nil { // an extension has several maxima
		rate = extensionRate
	}
	best, highest, gain := slices.Clone(s.last), math.Inf(-1), math.Inf(1)
	if s.last == nil {
		best = s.startAt(0, MaxPersistence)
	} else if highest, gain = s.climbFrom(best); highest == math.Inf(-1) {
		best = s.last
	}
	starts := 1
	dynamic := func(i int) bool { return s.parameters[i].slot != mu && s.parameters[i].slot < tail }
	if slices.ContainsFunc(s.free, dynamic) {
		starts = s.startCount()
	}
	s.restartsDue = min(s.restartsDue+rate+restartsAGain*gain, float64(starts))
	for ; len(best) > 0 && s.restartsDue >= 1; s.restartsDue, s.restarts = s.restartsDue-1, s.restarts+1 {
		y := s.startAt(s.restarts%starts, MaxPersistence)
		if value, _ := s.climbFrom(y); value > highest+sameValue {
			best, highest = y, value
		}
	}
	if highest > math.Inf(-1) {
		s.last = best
	}
	s.unpack(s.coordinates(best), &s.c)
	s.toData(&s.c, &s.sample)
	params = s.toTextbook(&s.c)
	for i, p := range s.parameters {
		if s.spec.states(p.name) { // to the last digit
			params[i] = s.spec.Stated[p.name]
		}
	}
	return params, len(best) == 0 || highest > math.Inf(-1)
}

// CheckStated says why no model has the stated parameters, whatever the others are; nil if one does.
// It allows what an estimate may only come near: ω = 0, and a persistence of 1.
func (s Spec) CheckStated() error {
	search := newStatedSearch(newSearch(s))
	search.scale = 1
	for _, p := range search.parameters {
		value, stated := s.Stated[p.name]
		switch {
		case !stated || p.slot == mu || p.slot >= tail: // a shock checks its own
		case p.slot == omega && p.lower > 0 && value < 0:
			return errors.New("omega may not be negative")
		case p.slot != omega && (value < p.lower || value > max(p.upper, 1) || p.slot < omega && value > p.upper):
			return fmt.Errorf("%s must lie between %g and %g", p.name, p.lower, p.upper)
		}
	}
	x := search.coordinates(search.startAt(0, 1))
	search.unpack(x, &search.c)
	for _, limit := range search.region().Limits {
		switch used := floats.Dot(limit.Weights, x); {
		case limit.Max == 0 && used > 1e-7:
			return errors.New("the variance could turn negative")
		case used > 1+1e-7 && limit.Max == maxRoot || !s.Mean.admits(&search.c):
			return errors.New("the mean would explode, since its ARMA terms have a root inside the unit circle")
		case used > 1+1e-7:
			return errors.New("the forecast would explode, since its persistence (α + β in GARCH) is above 1")
		}
	}
	return nil
}

func (s Spec) states(name string) bool {
	_, stated := s.Stated[name]
	return stated
}
