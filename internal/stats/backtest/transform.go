package backtest

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// above returns the forecast probability of a loss larger than the day's.
func (s Series) above(t int) float64 {
	if s.PIT[t] < 0 {
		return 1 + s.PIT[t]
	}
	return s.PIT[t]
}

// Transforms returns the forecast probability of a loss no larger than each
// day's, and nil unless all are known.
func (s Series) Transforms() []float64 {
	if s.PIT == nil || floats.HasNaN(s.PIT) {
		return nil
	}
	transforms := make([]float64, len(s.PIT))
	for t := range transforms {
		transforms[t] = 1 - s.above(t)
	}
	return transforms
}

// missingPIT says why the transforms cannot be tested, if there are none or they have gaps.
func (s Series) missingPIT(gaps bool) string {
	switch {
	case s.PIT == nil:
		return "It needs the whole forecast distribution, and these forecasts give only points of it."
	case gaps:
		return "The forecast distribution is undefined for some " + s.noun() + "s."
	}
	return ""
}

// normalScores returns Φ⁻¹ of the transforms, each from its own tail. An outcome
// beyond the whole forecast distribution would be infinite: it gets its mid-rank
// in the sample, or the most extreme of the other scores if that lies further
// out. It also returns the number of those.
func (s Series) normalScores() (scores []float64, outside int) {
	scores = make([]float64, len(s.PIT))
	var under, over, lowest, highest float64
	for t, tail := range s.PIT {
		z := distuv.UnitNormal.Quantile(min(math.Abs(tail), 1))
		if tail >= 0 {
			z = -z
		}
		switch scores[t] = z; {
		case math.IsInf(z, -1):
			under++
		case math.IsInf(z, 1):
			over++
		default:
			lowest, highest = min(lowest, z), max(highest, z)
		}
	}
	midRank := func(count float64) float64 { return distuv.UnitNormal.Quantile(count / float64(2*len(scores))) }
	if under > 0 {
		lowest = min(lowest, midRank(under))
	}
	if over > 0 {
		highest = max(highest, -midRank(over))
	}
	for t, z := range scores {
		scores[t] = min(max(z, lowest), highest)
	}
	return scores, int(under + over)
}
