package shock

import (
	"math"
	"math/rand/v2"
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

// Daily is the distribution of one day, when the largest of Block independent days is a GEV: F(x) = G(x)^(1/Block).
// Below the level GEVFrom it is that of a sample.
type Daily struct {
	GEV
	Block  float64
	sample func() []float64
	body   Empirical
}

// Daily calls sample, which must ascend, at most once, and only for a level, an x or a draw below GEVFrom.
func (g GEV) Daily(block int, sample func() []float64) *Daily {
	return &Daily{GEV: g, Block: float64(block), sample: sample}
}

func (d *Daily) tailQuantile(p float64) float64 { return d.at(-d.Block * math.Log(p)) }

// below returns the sample, cut off at the start of the tail. The tail's whole weight lies on that point.
func (d *Daily) below() Empirical {
	if d.body.Sorted == nil {
		d.body.Sorted = slices.Clone(d.sample())
		start, n := d.tailQuantile(GEVFrom), len(d.body.Sorted)
		for i, x := range d.body.Sorted {
			if x > start || i >= n-int(TailCount(n, GEVFrom)) {
				d.body.Sorted[i] = start
			}
		}
	}
	return d.body
}

// Risk implements Distribution. With y = −ln p, the quantiles above a level c add up to an incomplete gamma function:
// the mean of y^−ξ over them is γ(1 − ξ, −ln c)/(1 − c).
func (d *Daily) Risk(level float64) (quantile, shortfall float64) {
	if level < GEVFrom {
		start, mean := d.Risk(GEVFrom)
		quantile, shortfall = d.below().Risk(level)
		return quantile, shortfall + (mean-start)*(1-GEVFrom)/(1-level)
	}
	if quantile = d.tailQuantile(level); d.Xi >= 1 {
		return quantile, math.NaN()
	}
	xi := math.Copysign(max(math.Abs(d.Xi), 1e-7), d.Xi) // the formula is 0/0 at zero
	mean := math.Gamma(1-xi) * mathext.GammaIncReg(1-xi, -math.Log(level)) / (1 - level)
	return quantile, d.Location + d.Scale*(math.Pow(d.Block, -xi)*mean-1)/xi
}

// CDF implements Distribution.
func (d *Daily) CDF(x float64) float64 { return 1 - d.Survival(x) }

// Survival implements Distribution.
func (d *Daily) Survival(x float64) float64 {
	if x < d.tailQuantile(GEVFrom) {
		return max(d.below().Survival(x), 1-GEVFrom)
	}
	return -math.Expm1(-math.Exp(-d.hazard(x)) / d.Block)
}

// Draw implements Distribution.
func (d *Daily) Draw(rng *rand.Rand) float64 {
	u := rng.Float64()
	if u >= GEVFrom {
		return d.tailQuantile(u)
	}
	sorted := d.below().Sorted
	return sorted[int(u*float64(len(sorted)))]
}
