package shock

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/stats/mle"
)

// MinExcesses is the fewest excesses from which FitGPD estimates a shape.
const MinExcesses = 10

const (
	minXi = -0.5 // below it maximum likelihood is not regular
	maxXi = 5    // a larger ξ comes only from excesses that are nearly zero
)

// A Tail says which values a GPD is fitted to: those above Threshold if Fixed,
// else the Count largest, else the largest Fraction, rounded down.
type Tail struct {
	Fraction  float64
	Count     int
	Threshold float64
	Fixed     bool
}

// threshold returns the fixed threshold or the (k + 1)-th largest value.
func (t Tail) threshold(sorted []float64) float64 {
	if t.Fixed {
		return t.Threshold
	}
	count := t.Count
	if count == 0 {
		count = int(t.Fraction * float64(len(sorted)) * (1 + slack))
	}
	return sorted[max(0, len(sorted)-1-count)]
}

// FitGPD fits the tail of an ascending sample by maximum likelihood with
// ξ ≥ −0.5, starting from an earlier fit or from the zero GPD. Values that tie
// with the threshold are not excesses.
//
// It reports false if the excesses are fewer than MinExcesses or all equal, or
// the likelihood has no maximum. The tail is then exponential (ξ = 0) or, with
// no excess, absent.
func FitGPD(sorted []float64, tail Tail, start GPD) (GPD, bool) {
	g := GPD{Threshold: tail.threshold(sorted)}
	peaks := sorted[countAtMost(sorted, g.Threshold):]
	if len(peaks) == 0 {
		return g, false
	}
	g.Share = float64(len(peaks)) / float64(len(sorted))
	largest := peaks[len(peaks)-1] - g.Threshold
	p := excessProfile{peaks: peaks, threshold: g.Threshold, unit: 1 / largest}

	if len(peaks) >= MinExcesses && peaks[0] < peaks[len(peaks)-1] {
		theta := 0.0
		if start.Scale > 0 {
			theta = max(-0.99, start.Xi/start.Scale*largest)
		}
		best, ok := p.maximise(theta)
		if !ok && theta != 0 {
			best, ok = p.maximise(0)
		}
		if ok {
			g.Xi, g.Scale = best.xi, best.scale*largest
			return g, true
		}
	}
	g.Scale = p.at(0).scale * largest
	return g, false
}

// gpdLikelihood takes (ξ, scale), and excesses of order one.
var gpdLikelihood mle.Likelihood = func(x, excesses []float64) (sum float64) {
	for _, y := range excesses {
		sum -= (1 + x[0]) * GPD{Xi: x[0]}.hazard(y/x[1])
	}
	return sum - float64(len(excesses))*math.Log(x[1])
}

// problem returns what gpdLikelihood needs to refit g to an ascending sample, in units of g's scale.
// It holds ξ and the scale at those of stated, unless they are NaN.
func (g GPD) problem(sorted []float64, stated GPD) (region mle.Region, x, excesses []float64) {
	excesses = slices.Clone(sorted[countAtMost(sorted, g.Threshold):])
	floats.AddConst(-g.Threshold, excesses)
	floats.Scale(1/g.Scale, excesses)
	region, x = mle.Region{Lower: []float64{minXi, 1e-3}, Upper: []float64{maxXi, 1e3}}, []float64{g.Xi, 1}
	region.Hold(x, stated.Xi, stated.Scale/g.Scale)
	return region, x, excesses
}

// Holding returns the fit g with those of ξ, the scale and the share that stated has, where they are not NaN.
// If it has one of ξ and the scale, the other is estimated again. It reports whether the result is sound, given whether
// g is.
func (g GPD) Holding(sorted []float64, stated GPD, sound bool) (GPD, bool) {
	if !math.IsNaN(stated.Share) {
		g.Share = stated.Share
	}
	switch freeXi, freeScale := math.IsNaN(stated.Xi), math.IsNaN(stated.Scale); {
	case !freeXi && !freeScale:
		g.Xi, g.Scale = stated.Xi, stated.Scale
		return g, g.Share > 0
	case freeXi && freeScale:
		return g, sound
	case g.Scale == 0: // there is no excess
		return GPD{Threshold: g.Threshold}, false
	}
	region, x, excesses := g.problem(sorted, stated)
	// The start must leave no excess beyond the end of the support, −scale/ξ.
	if math.IsNaN(stated.Xi) {
		x[0] = max(x[0], 0)
	} else {
		x[1] = max(x[1], -2*x[0]*excesses[len(excesses)-1])
	}
	ok := gpdLikelihood.Maximize(region, x, excesses)
	g.Xi, g.Scale = x[0], g.Scale*x[1]
	return g, ok
}

// StdErrors returns those of ξ and the scale of a successful fit to the ascending sample, as Family.StdErrors does.
func (g GPD) StdErrors(sorted []float64, stated GPD) (plain, robust []float64) {
	if g.Xi <= minXi && math.IsNaN(stated.Xi) { // there the estimates are not near normal
		return nil, nil
	}
	region, x, excesses := g.problem(sorted, stated)
	report := func(x []float64) []float64 { return []float64{x[0], g.Scale * x[1]} }
	return gpdLikelihood.StandardErrors(region, x, excesses, report)
}

// Unstated leaves everything to be estimated.
var Unstated = GPD{Xi: math.NaN(), Scale: math.NaN(), Share: math.NaN()}

// An excessProfile is the likelihood as a function of θ = ξ/σ alone (Grimshaw):
// given θ, the best ξ is the mean of ln(1 + θy). The excesses y are measured in
// units of the largest, so θ > −1.
type excessProfile struct {
	peaks           []float64
	threshold, unit float64
}

// A profilePoint holds the best parameters for a θ, and there the first two
// derivatives of minus the mean log-likelihood.
type profilePoint struct {
	xi, scale        float64
	slope, curvature float64
}

// maximise runs Newton's method, and bisects or widens its bracket whenever a
// step would leave it.
func (p excessProfile) maximise(theta float64) (profilePoint, bool) {
	low, high := -1.0, math.Inf(1)
	for range 100 {
		point := p.at(theta)
		if point.slope > 0 {
			high = theta
		} else {
			low = theta
		}
		step := -point.slope / point.curvature
		if tolerance := 1e-8 * (1 + theta); point.curvature > 0 && math.Abs(step) < tolerance || high-low < tolerance {
			return point, point.xi < maxXi
		}
		switch next := theta + step; {
		case point.xi >= maxXi && point.slope <= 0:
			return point, false
		case point.curvature > 0 && next > low && next < high:
			theta = next
		case math.IsInf(high, 1):
			theta = 4*(1+theta) - 1
		default:
			theta = (low + high) / 2
		}
	}
	return profilePoint{}, false
}

func (p excessProfile) at(theta float64) profilePoint {
	var xi, xi1, xi2, scale, scale1, scale2 float64 // with their derivatives in θ
	if math.Abs(theta) < 0.01 {
		scale, scale1, scale2 = p.scaleNearZero(theta)
		xi, xi1, xi2 = theta*scale, scale+theta*scale1, 2*scale1+theta*scale2
	} else {
		xi, xi1, xi2 = p.meanLog(theta)
		scale = xi / theta
		scale1 = (xi1 - scale) / theta
		scale2 = (xi2 - 2*scale1) / theta
	}
	if xi < minXi { // on the bound the objective is ln(−½/θ) − mean ln(1 + θy)
		return profilePoint{minXi, minXi / theta, -1/theta - xi1, 1/(theta*theta) - xi2}
	}
	ratio := scale1 / scale // elsewhere it is ln σ + ξ + 1
	return profilePoint{xi, scale, ratio + xi1, scale2/scale - ratio*ratio + xi2}
}

// meanLog returns the mean of ln(1 + θy) and its derivatives, taking one
// logarithm for a long product of terms.
func (p excessProfile) meanLog(theta float64) (mean, first, second float64) {
	product := 1.0
	for _, peak := range p.peaks {
		y := (peak - p.threshold) * p.unit
		term := 1 + theta*y
		ratio := y / term
		first += ratio
		second -= ratio * ratio
		if product *= term; product > 1e100 || product < 1e-100 {
			mean += math.Log(product)
			product = 1
		}
	}
	k := float64(len(p.peaks))
	return (mean + math.Log(product)) / k, first / k, second / k
}

// scaleNearZero returns the mean of ln(1 + θy)/θ and its derivatives from the
// series Σ (−θ)ʲ yʲ⁺¹/(j + 1), where dividing by θ would lose every digit.
func (p excessProfile) scaleNearZero(theta float64) (scale, first, second float64) {
	var sums [9]float64
	for _, peak := range p.peaks {
		y := (peak - p.threshold) * p.unit
		power := y
		for j := range sums {
			sums[j] += power
			power *= -y
		}
	}
	for j := len(sums) - 1; j >= 0; j-- {
		second = second*theta + 2*first
		first = first*theta + scale
		scale = scale*theta + sums[j]/float64((j+1)*len(p.peaks))
	}
	return scale, first, second
}
