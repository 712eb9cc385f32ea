package shock

import (
	"math"
	"math/rand/v2"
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
	quantile, shortfall = Empirical{Sorted: sorted}.Risk(level)
	if s.Share == 0 {
		return quantile, shortfall
	}
	// The fitted tail stands in for the values above the threshold.
	fitted, change := s.MeanAbove(s.Threshold), 0.0
	for _, x := range sorted[countAtMost(sorted, s.Threshold):] {
		change += fitted - x
	}
	return quantile, shortfall + change/TailCount(len(sorted), level)
}

func (s *spliced) CDF(x float64) float64 {
	if x < s.Threshold || s.Share == 0 {
		return Empirical{Sorted: s.sample()}.CDF(x)
	}
	return 1 - s.Survival(x)
}

func (s *spliced) Draw(rng *rand.Rand) float64 {
	u := rng.Float64()
	if 1-u <= s.Share {
		return s.Exceeded(1 - u)
	}
	sorted := s.sample()
	return sorted[int(u*float64(len(sorted)))]
}
