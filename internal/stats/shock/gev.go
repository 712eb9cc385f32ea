package shock

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/stats/mle"
)

// GEV is the generalised extreme value distribution of the largest outcome in a block of days:
//
//	G(x) = exp(−(1 + Xi (x − Location)/Scale)^(−1/Xi)).
type GEV struct{ Xi, Location, Scale float64 }

// MinBlocks is the fewest maxima that a GEV is fitted to.
const MinBlocks = 10

// BlockMaxima returns the largest of each block of values, counted back from the end. A short first block is left out.
func BlockMaxima(values []float64, block int) (maxima []float64) {
	for each := range slices.Chunk(values[len(values)%block:], block) {
		maxima = append(maxima, slices.Max(each))
	}
	return maxima
}

// at returns the x where −ln G(x) is y.
func (g GEV) at(y float64) float64 {
	return GPD{Threshold: g.Location, Scale: g.Scale, Xi: g.Xi, Share: 1}.Exceeded(y)
}

// hazard is the inverse of at, as −ln y. It is infinite outside the support.
func (g GEV) hazard(x float64) float64 { return GPD{Xi: g.Xi}.hazard((x - g.Location) / g.Scale) }

// ReturnLevel returns the x that one block in so many exceeds. It is NaN unless they are more than one.
func (g GEV) ReturnLevel(blocks float64) float64 {
	if blocks <= 1 {
		return math.NaN()
	}
	return g.at(-math.Log1p(-1 / blocks))
}

// gevLikelihood takes (ξ, location, ln scale).
var gevLikelihood mle.Likelihood = func(x, maxima []float64) (sum float64) {
	g := GEV{x[0], x[1], math.Exp(x[2])}
	for _, value := range maxima {
		hazard := g.hazard(value)
		sum -= x[2] + (1+g.Xi)*hazard + math.Exp(-hazard)
	}
	return sum
}

func (g GEV) coordinates() []float64 { return []float64{g.Xi, g.Location, math.Log(g.Scale)} }

func gevParams(x []float64) []float64 { return []float64{x[0], x[1], math.Exp(x[2])} }

// region holds x at the fields of g that are not NaN.
func (g GEV) region(x []float64) (region mle.Region, allHeld bool) {
	const mostXi = 2 // the likelihood has no bound where ξ grows and the support closes in on the least maximum
	region = mle.Region{Lower: []float64{minXi, -1e6, -14}, Upper: []float64{mostXi, 1e6, 14}}
	return region, region.Hold(x, g.coordinates()...)
}

// Fit estimates the fields of g that are NaN by maximum likelihood, with ξ ≥ −0.5, from maxima of order one.
// If it finds no maximum it reports false, and those fields are of the Gumbel distribution (ξ = 0) with the same
// moments.
func (g GEV) Fit(maxima []float64) (GEV, bool) {
	const eulerGamma = 0.5772156649015329
	mean, deviation := stat.MeanStdDev(maxima, nil)
	scale := max(deviation*math.Sqrt(6)/math.Pi, 1e-6)
	start := GEV{0, mean - eulerGamma*scale, scale}.coordinates()
	region, allHeld := g.region(start)
	if allHeld {
		return g, true
	}
	x := slices.Clone(start)
	// A stated ξ may leave some maxima outside the support. A larger scale, or else another location, takes them in.
	for tries := 0; tries < 50 && !(gevLikelihood(x, maxima) > math.Inf(-1)); tries++ {
		x[1], x[2] = x[1]-math.Copysign(scale/2, x[0]), x[2]+0.5
		region.Hold(x, g.coordinates()...)
	}
	ok := deviation > 0 && gevLikelihood.Maximize(region, x, maxima) && (x[0] < region.Upper[0] || x[0] == g.Xi)
	if !ok {
		x = start
	}
	return GEV{x[0], x[1], math.Exp(x[2])}, ok
}

// StdErrors returns those of ξ, the location and the scale that g.Fit(maxima) gave, as Family.StdErrors does.
func (g GEV) StdErrors(fitted GEV, maxima []float64) (plain, robust []float64) {
	x := fitted.coordinates()
	region, _ := g.region(x)
	return gevLikelihood.StandardErrors(region, x, maxima, gevParams)
}

// GEVFrom is the level from which a Daily distribution is that of the maxima. They say nothing of ordinary days.
const GEVFrom = 0.9

// Daily returns the distribution of one day, when g is that of the largest of a block of independent days. Below the
// level GEVFrom it is that of an ascending sample, which it asks for at most once, and only if it is needed.
func (g GEV) Daily(block int, sample func() []float64) Distribution {
	tail := dailyTail{g, float64(block)}
	return &spliced{tail: tail, start: tail.Exceeded(1 - GEVFrom), share: 1 - GEVFrom, body: sample}
}

// A dailyTail has F(x) = G(x)^(1/block).
type dailyTail struct {
	GEV
	block float64
}

func (d dailyTail) Exceeded(p float64) float64 { return d.at(-d.block * math.Log1p(-p)) }

func (d dailyTail) survival(x float64) float64 { return -math.Expm1(-math.Exp(-d.hazard(x)) / d.block) }

// risk uses that the quantiles above a level c = 1 − p add up to an incomplete gamma function: with y = −ln F, the mean
// of y^−ξ over them is γ(1 − ξ, −ln c)/p.
func (d dailyTail) risk(p float64) (quantile, shortfall float64) {
	if d.Xi >= 1 {
		return d.Exceeded(p), math.NaN()
	}
	xi := math.Copysign(max(math.Abs(d.Xi), 1e-7), d.Xi) // the formula is 0/0 at zero
	mean := math.Gamma(1-xi) * mathext.GammaIncReg(1-xi, -math.Log1p(-p)) / p
	return d.Exceeded(p), d.Location + d.Scale*(math.Pow(d.block, -xi)*mean-1)/xi
}
