package shock

import (
	"math/rand/v2"

	"varlab/internal/base/list"
)

// A tail is the upper end of a distribution, where it has a formula.
type tail interface {
	// Exceeded returns the x with P(X > x) = p.
	Exceeded(p float64) float64
	// risk returns that x, and the mean beyond it.
	risk(p float64) (quantile, shortfall float64)
	survival(x float64) float64
}

// spliced is a tail over the empirical distribution of a sample. The tail begins at start, and stands in for its share
// of the sample. Any other values above start are cut to it.
type spliced struct {
	tail
	start, share float64
	body         func() []float64 // gives the ascending sample, which is seldom needed
	sorted       []float64
}

func (s *spliced) sample() []float64 {
	if s.sorted == nil {
		s.sorted = s.body()
	}
	return s.sorted
}

func (s *spliced) Risk(level float64) (quantile, shortfall float64) {
	if p := 1 - level; p <= s.share*(1+slack) {
		return s.risk(min(p, s.share))
	}
	if s.share == 0 {
		return Empirical{Sorted: s.sample()}.Risk(level)
	}
	body := Empirical{Sorted: list.Mapped(s.sample(), func(x float64) float64 { return min(x, s.start) })}
	quantile, shortfall = body.Risk(level)
	_, replaced := body.Risk(1 - s.share)
	_, mean := s.risk(s.share)
	return quantile, shortfall + (mean-replaced)*s.share/(1-level)
}

func (s *spliced) CDF(x float64) float64 {
	if x < s.start || s.share == 0 {
		return min(Empirical{Sorted: s.sample()}.CDF(x), 1-s.share)
	}
	return 1 - s.survival(x)
}

func (s *spliced) Survival(x float64) float64 {
	if x < s.start || s.share == 0 {
		return 1 - s.CDF(x)
	}
	return s.survival(x)
}

func (s *spliced) Draw(rng *rand.Rand) float64 {
	u := rng.Float64()
	if 1-u <= s.share {
		return s.Exceeded(1 - u)
	}
	sorted := s.sample()
	x := sorted[int(u*float64(len(sorted)))]
	if s.share > 0 {
		return min(x, s.start)
	}
	return x
}
