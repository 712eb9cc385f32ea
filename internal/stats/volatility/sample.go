package volatility

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A sample is a window seen as (return − centre)/scale, which has a mean square
// of 1. Fitting that makes every result independent of the data's units.
type sample struct {
	returns       []float64
	ranges        []Range // of the same days, or none
	centre, scale float64 // scale is 0 if there is no variation to model
}

func newSample(returns []float64, zeroMean bool) sample {
	s := sample{returns: returns}
	if !zeroMean {
		s.centre = returns[0] // near enough to the mean to keep the digits of the variance
	}
	var sum, squares float64
	rest, origin := returns, s.centre
	for ; len(rest) >= 4; rest = rest[4:] { // a turn of a loop is dear in wasm
		a, b, c, d := rest[0]-origin, rest[1]-origin, rest[2]-origin, rest[3]-origin
		sum += a + b + c + d
		squares += a*a + b*b + c*c + d*d
	}
	for _, r := range rest {
		sum += r - origin
		squares += (r - origin) * (r - origin)
	}
	n := float64(len(returns))
	if !zeroMean {
		s.centre += sum / n
		squares -= sum * sum / n
	}
	// Returns that differ only by rounding count as constant.
	if scale := math.Sqrt(squares / n); scale > 1e-10*math.Abs(s.centre) {
		s.scale = scale
	}
	return s
}

// Clarity is the weight that an estimate gets: none within 2 standard errors of zero, where chance could explain it,
// and all from 4. A step from one to the other would make a forecast jump from one day to the next.
func Clarity(estimate, stdError float64) float64 {
	if !(stdError > 0) {
		return 1
	}
	return min(max(math.Abs(estimate)/stdError/2-1, 0), 1)
}

// aboutClearMean returns the sample centred on its average times the Clarity of that average.
func (s sample) aboutClearMean() sample {
	centre := s.centre * Clarity(s.centre, s.scale/math.Sqrt(float64(len(s.returns))))
	s.centre, s.scale = centre, math.Hypot(s.scale, s.centre-centre)
	return s
}

// rangeOn returns a day's Range, in the data's units.
func (s *sample) rangeOn(t int) Range {
	if t < len(s.ranges) {
		return s.ranges[t]
	}
	return RangeOf(s.returns[t])
}

// deviation is the standard deviation about the centre, with divisor n − 1.
func (s sample) deviation() float64 {
	n := float64(len(s.returns))
	return s.scale * math.Sqrt(n/max(n-1, 1))
}

// logScale is what the log-likelihood loses in going back to the data's units.
func (s sample) logScale() float64 { return float64(len(s.returns)) * math.Log(s.scale) }

// mostlyZero reports whether prices are so stale that any t would be degenerate.
func (s sample) mostlyZero() bool {
	return 2*floats.Count(func(r float64) bool { return r == 0 }, s.returns) > len(s.returns)
}
