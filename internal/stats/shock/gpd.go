package shock

import (
	"math"
	"math/rand/v2"

	"varlab/internal/base/list"
)

// GPD is a generalised Pareto tail. For x above the threshold,
//
//	P(X > x) = Share × (1 + Xi (x − Threshold)/Scale)^(−1/Xi).
//
// A Share of 0 means no tail at all.
type GPD struct {
	Threshold, Scale, Xi, Share float64
}

// Over puts the tail over the empirical distribution of the sample it was
// fitted to. It calls body for that ascending sample at most once, and only
// for a level, an x or a draw below the threshold.
func (g GPD) Over(body func() []float64) Distribution {
	return &spliced{GPD: g, body: body}
}

// Exceeded returns the x with P(X > x) = p, for p ≤ Share.
func (g GPD) Exceeded(p float64) float64 {
	depth := math.Log(g.Share / p)
	if g.Xi == 0 {
		return g.Threshold + g.Scale*depth
	}
	return g.Threshold + g.Scale*math.Expm1(g.Xi*depth)/g.Xi
}

// MeanAbove returns E[X | X > x] for x in the tail, or NaN if it is infinite.
func (g GPD) MeanAbove(x float64) float64 {
	if g.Xi >= 1 {
		return math.NaN()
	}
	return x + (g.Scale+g.Xi*(x-g.Threshold))/(1-g.Xi)
}

// hazard returns −ln P(X > x | X > Threshold), given z = (x − Threshold)/Scale.
func (g GPD) hazard(z float64) float64 {
	if g.Xi == 0 {
		return z
	}
	return math.Log1p(max(-1, g.Xi*z)) / g.Xi
}

type spliced struct {
	GPD
	body   func() []float64
	sorted []float64
}

func (s *spliced) sample() []float64 {
	if s.sorted == nil {
		s.sorted = s.body()
	}
	return s.sorted
}

func (s *spliced) Risk(level float64) (quantile, shortfall float64) {
	if p := 1 - level; p <= s.Share*(1+slack) {
		quantile = s.Exceeded(min(p, s.Share))
		return quantile, s.MeanAbove(quantile)
	}
	sorted := s.sample()
	if s.Share == 0 {
		return Empirical{Sorted: sorted}.Risk(level)
	}
	// The tail stands in for its share of the sample. A stated share may be too small for all the values above the
	// threshold, so those are cut to it.
	body := Empirical{Sorted: list.Mapped(sorted, func(x float64) float64 { return min(x, s.Threshold) })}
	quantile, shortfall = body.Risk(level)
	_, replaced := body.Risk(1 - s.Share)
	return quantile, shortfall + (s.MeanAbove(s.Threshold)-replaced)*s.Share/(1-level)
}

func (s *spliced) CDF(x float64) float64 {
	if x < s.Threshold || s.Share == 0 {
		return min(Empirical{Sorted: s.sample()}.CDF(x), 1-s.Share)
	}
	return 1 - s.Survival(x)
}

func (s *spliced) Draw(rng *rand.Rand) float64 {
	u := rng.Float64()
	if 1-u <= s.Share {
		return s.Exceeded(1 - u)
	}
	sorted := s.sample()
	x := sorted[int(u*float64(len(sorted)))]
	if s.Share > 0 {
		return min(x, s.Threshold)
	}
	return x
}
