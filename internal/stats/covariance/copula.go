package covariance

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/list"
	"varlab/internal/stats/shock"
	"varlab/internal/stats/volatility"
)

// The distributions that an asset may have by itself under a Copula.
const (
	NormalMargin    = "normal"
	StudentMargin   = "t"
	EmpiricalMargin = "empirical"
)

// Copula joins the assets' own distributions, their margins, by a Gaussian or a t copula. A scenario draws correlated
// normal or t numbers x, and gives each asset the quantile of its margin at the probability of its x.
//
// The parameters are those of any GARCH models, then those of the margins, the correlations, and the t copula's ν.
type Copula struct {
	Student bool
	// Margins gives an asset's by its name.
	Margins func(asset string) string
	// Filtered says that all this is of the standardised residuals of a GARCH(1,1) for each asset, not of the returns.
	Filtered bool
	Mean     volatility.Mean
	Stated   Stated
}

// base gives the portfolio's residuals, and if Filtered each asset's mean and volatility.
func (m Copula) base() Model {
	if m.Filtered {
		return PerAsset{CCC, m.Mean, m.Stated}
	}
	return Constant(m.Mean)
}

// Margin implements Model.
func (m Copula) Margin() volatility.Spec {
	spec := m.base().Margin()
	if !m.Filtered {
		spec.Shock = shock.StudentFamily
	}
	return spec
}

// marginNames are the parameters of an asset's margin. Standardised residuals need no location and no scale.
func (m Copula) marginNames(asset string) []string {
	switch margin := m.Margins(asset); {
	case margin == StudentMargin && m.Filtered:
		return []string{asset + ".nu"}
	case margin == StudentMargin:
		return []string{asset + ".mu", asset + ".scale", asset + ".nu"}
	case margin == NormalMargin && !m.Filtered:
		return []string{asset + ".mu", asset + ".sigma"}
	}
	return nil
}

func (m Copula) ownNames(assets []string) []string {
	names := append(slices.Concat(list.Mapped(assets, m.marginNames)...), correlationNames(assets)...)
	if m.Student {
		return append(names, "nu")
	}
	return names
}

// Names implements Model.
func (m Copula) Names(assets []string) []string {
	return append(m.base().Names(assets), m.ownNames(assets)...)
}

// NewEstimator fits each margin by itself, the correlations to Kendall's τ, and then ν to the ranks.
func (m Copula) NewEstimator(assets []string) Estimator {
	estimate, names := m.base().NewEstimator(assets), m.ownNames(assets)
	garch := newMargins(m.base().Margin(), m.Stated, assets)
	return func(window [][]float64) volatility.Fit {
		fit, own := estimate(window), m.Stated.among(names)
		if m.Filtered {
			garch.filter(fit.Params, window)
			window = garch.z
		}
		rest := own
		for i, asset := range assets {
			count := len(m.marginNames(asset))
			if !m.fitMargin(window[i], rest[:count]) && !isConstant(window[i]) {
				fit.Status = volatility.Simplified
			}
			rest = rest[count:]
		}
		ranks := list.Mapped(window, newRanking)
		fillIn(rest, rankCorrelations(ranks)...)
		if last := len(rest) - 1; m.Student && math.IsNaN(rest[last]) {
			rest[last] = fitDegrees(ranks, fromPairs(len(assets), rest))
		}
		return volatility.Fit{Params: append(fit.Params, own...), Status: fit.Status, LogLikelihood: math.NaN()}
	}
}

// fitMargin estimates those of the marginNames that are NaN. It reports false if a t's moments stand in for its fit.
func (m Copula) fitMargin(values, params []float64) (ok bool) {
	mean, deviation := average(values), stat.StdDev(deviations(values), nil)
	estimates, ok := []float64{mean, deviation}, true
	switch {
	case !slices.ContainsFunc(params, math.IsNaN):
	case m.Filtered:
		estimates = []float64{0}
		ok = shock.StudentFamily.Fit(values, estimates)
	case len(params) == 3 && deviation == 0:
		estimates = []float64{mean, 0, shock.MaxNu}
	case len(params) == 3:
		t := shock.LocatedStudent{Location: (params[0] - mean) / deviation, Scale: params[1] / deviation, Nu: params[2]}
		t, ok = t.Fit(list.Mapped(values, func(value float64) float64 { return (value - mean) / deviation }))
		estimates = []float64{mean + deviation*t.Location, deviation * t.Scale, t.Nu}
	}
	if m.Mean.Zero && !m.Filtered {
		estimates[0] = 0
	}
	fillIn(params, estimates...)
	return ok
}

// NewFilter implements Model.
func (m Copula) NewFilter(assets []string) Filter {
	f := &copulaFilter{Filter: m.base().NewFilter(assets), model: m, assets: assets, first: len(m.base().Names(assets))}
	f.garch, _ = f.Filter.(*conditional)
	return f
}

// Describe implements Model.
func (m Copula) Describe(assets []string, params []float64, window [][]float64) volatility.Summary {
	const inSteps = "the margins and the copula are fitted in separate steps"
	first := len(m.base().Names(assets))
	s := m.base().Describe(assets, params[:first], window)
	s.Criteria = volatility.CriteriaFor(m.Stated.fitted(m.Names(assets)), math.NaN(), len(window[0]))
	s.ExplainNoLikelihood(inSteps)
	s.Estimates = append(s.Estimates, withoutErrors(m.ownNames(assets), params[first:], inSteps)...)
	s.State(m.Stated)
	return s
}

// Cost implements Model.
func (m Copula) Cost(assets, days int) Cost {
	cost, k := m.base().Cost(assets, days), float64(assets)
	cost.Fit += (perMargin*k + perRankPair*k*k/2) * float64(days) / 1e6
	return cost
}

// A copulaFilter is Scenarios.
type copulaFilter struct {
	Filter              // of the base model
	garch  *conditional // the same, if the model is Filtered
	model  Copula
	assets []string
	first  int // of the copula's own parameters

	// These follow from the parameters, and so are kept between refits.
	params       []float64
	correlations square // repaired
	sampler      *Sampler
	repaired     bool
	margins      []margin

	window                   [][]float64 // of returns or residuals
	exposures, means, sigmas []float64
	returns                  [][]float64 // of the last Path
}

// A margin makes an asset's return, location + scale × z, out of the copula's x.
type margin struct {
	location, scale float64
	shape           symmetric // of z, or for an empirical margin of its rank
	bend            *bend     // made when first needed, as is the window in order
	sorted          []float64
}

func (f *copulaFilter) load(params []float64) {
	f.params, f.margins = slices.Clone(params), nil
	for _, asset := range f.assets {
		own := params[:len(f.model.marginNames(asset))]
		m := margin{scale: 1, shape: shock.Normal{}}
		if len(own) > 1 {
			m.location, m.scale = own[0], own[1]
		}
		switch f.model.Margins(asset) {
		case EmpiricalMargin:
			m.shape = uniform{}
		case StudentMargin:
			nu := own[len(own)-1]
			m.shape, m.scale = shock.Student{Nu: nu}, m.scale*math.Sqrt(nu/(nu-2))
		}
		f.margins, params = append(f.margins, m), params[len(own):]
	}
	k := len(f.assets)
	f.correlations = fromPairs(k, params)
	f.repaired = f.correlations.repair()
	if f.sampler = NewSampler(make([]float64, k), f.correlations.scaled(ones(k)), 0); f.model.Student {
		f.sampler.nu = params[len(params)-1]
	}
}

func (f *copulaFilter) Run(params []float64, window [][]float64, exposures, residuals []float64) Forecast {
	forecast := f.Filter.Run(params[:f.first], window, exposures, residuals)
	if f.sampler == nil || !slices.Equal(params[f.first:], f.params) {
		f.load(params[f.first:])
	}
	f.window, f.exposures, f.means, f.sigmas = window, exposures, nil, nil
	for i := range f.margins {
		m, mean, sigma := &f.margins[i], 0.0, 1.0 // of z
		switch m.sorted = nil; {
		case f.garch != nil:
			f.window, m.location, m.scale = f.garch.z, f.garch.means[i], f.garch.nextSigmas[i]
		case m.shape == uniform{}:
			if mean, sigma = average(window[i]), stat.PopStdDev(deviations(window[i]), nil); f.model.Mean.Zero {
				m.location = -mean
			}
		}
		f.means, f.sigmas = append(f.means, m.location+mean), append(f.sigmas, m.scale*sigma)
	}
	variance := f.correlations.quadratic(floats.MulTo(make([]float64, len(exposures)), exposures, f.sigmas))
	forecast.Mean, forecast.Sigma, forecast.Repaired = floats.Dot(exposures, f.means), math.Sqrt(variance), f.repaired
	return forecast
}

// Next takes the copula's correlations for those of the returns, which they are nearly. So does the volatility of Run.
func (f *copulaFilter) Next() ([]float64, *mat.SymDense) {
	return slices.Clone(f.means), f.correlations.scaled(f.sigmas)
}

// shocks draws each asset's z.
func (f *copulaFilter) shocks(rng *rand.Rand, count int) [][]float64 {
	draws := f.sampler.Draw(rng, count)
	for i, z := range draws {
		m := &f.margins[i]
		if m.bend == nil {
			m.bend = newBend(studentOrNormal(f.sampler.nu), m.shape)
		}
		if m.bend.apply(z); m.shape != (uniform{}) {
			continue
		}
		if m.sorted == nil {
			m.sorted = slices.Sorted(slices.Values(f.window[i]))
		}
		for path, rank := range z {
			z[path] = m.sorted[min(int((rank+0.5)*float64(len(m.sorted))), len(m.sorted)-1)]
		}
	}
	return draws
}

func (f *copulaFilter) Draw(rng *rand.Rand, count int) [][]float64 {
	draws := f.shocks(rng, count)
	for i, returns := range draws {
		floats.Scale(f.margins[i].scale, returns)
		floats.AddConst(f.margins[i].location, returns)
	}
	return draws
}

// Path draws each day afresh. Under a GARCH filter, an asset's shock moves its next volatility.
func (f *copulaFilter) Path(_, returns []float64, rng *rand.Rand) [][]float64 {
	if f.garch == nil {
		f.returns = f.Draw(rng, len(returns))
	} else {
		f.returns = resize(f.returns, len(f.assets), len(returns))
		for i, z := range f.shocks(rng, len(returns)) {
			f.garch.filters[i].Path(z, f.returns[i])
		}
	}
	combine(returns, f.exposures, f.returns)
	return f.returns
}
