package shock

import "math"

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
	return &spliced{tail: g, start: g.Threshold, share: g.Share, body: body}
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

func (g GPD) survival(x float64) float64 {
	return g.Share * math.Exp(-g.hazard((x-g.Threshold)/g.Scale))
}

func (g GPD) risk(p float64) (quantile, shortfall float64) {
	quantile = g.Exceeded(p)
	return quantile, g.MeanAbove(quantile)
}
