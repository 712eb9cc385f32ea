package covariance

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/stats/volatility"
)

// perAsset is a Model that is fitted in two steps: a GARCH(1,1) for each asset, and then their correlations.
type perAsset struct {
	mean volatility.Mean
	dependence
}

// A dependence is what CCC, DCC and SumDiff differ in.
type dependence interface {
	// series lists what gets a GARCH model of its own, the assets first.
	series(assets int) []series
	// names lists the parameters that follow those of the series, and describe reports on them.
	names() []string
	describe(margin volatility.Spec, params []float64, window [][]float64) []volatility.Estimate
	// correlations counts the parameters that are read off the standardised residuals.
	correlations(assets int) int
	// pairwise reports whether it is fitted to pairs of assets, not to all jointly.
	pairwise(assets, days int) bool
	newSecondStep(margin volatility.Spec, assets int) secondStep
	newCorrelations(margin volatility.Spec, assets int) correlationModel
	// cost is in nanoseconds for each day of the window.
	cost(assets, days int) (fit, run float64)
}

// A secondStep adds the correlations to the fit of the series' own models.
type secondStep func(fit *volatility.Fit, window [][]float64)

func (m perAsset) Margin() volatility.Spec {
	return volatility.Spec{Variance: volatility.GARCH(1, 1), Mean: m.mean}
}

// Names gives those of each series' GARCH model, as "SPI.omega" or "SBI-SPI.omega", and then those of the correlations.
func (m perAsset) Names(assets []string) []string {
	var names []string
	params := m.Margin().Names()
	for _, one := range m.series(len(assets)) {
		for _, param := range params {
			names = append(names, one.name(assets)+"."+param)
		}
	}
	return append(names, m.names()...)
}

// NewEstimator gives a fit the worst status among its steps.
func (m perAsset) NewEstimator(assets int) Estimator {
	all, finish := m.series(assets), m.newSecondStep(m.Margin(), assets)
	estimators := list.Mapped(all, func(series) *volatility.Estimator { return volatility.NewEstimator(m.Margin()) })
	var buffer []float64
	return func(window [][]float64) (fit volatility.Fit) {
		for i, one := range all {
			previous := (i + len(all) - 1) % len(all) // the first follows the last of the fit before
			estimators[i].Borrow(estimators[previous])
			part := estimators[i].Fit(one.values(window, &buffer))
			fit.Params = append(fit.Params, part.Params...)
			fit.LogLikelihood += part.LogLikelihood
			if !math.IsNaN(part.LogLikelihood) { // a constant series has no variance, whatever its parameters
				fit.Status = max(fit.Status, part.Status)
			}
		}
		finish(&fit, window)
		return fit
	}
}

func (m perAsset) NewFilter(assets int) Filter {
	return &conditional{margins: newMargins(m.Margin(), assets), correlations: m.newCorrelations(m.Margin(), assets), tomorrow: newSquare(assets)}
}

func (m perAsset) Describe(assets []string, params []float64, window [][]float64) volatility.Summary {
	s := summaryOfAssets()
	var buffer []float64
	width := len(m.Margin().Names())
	for i, one := range m.series(len(assets)) {
		for _, estimate := range volatility.Describe(m.Margin(), params[i*width:][:width], one.values(window, &buffer)).Estimates {
			estimate.Name = one.name(assets) + "." + estimate.Name
			s.Estimates = append(s.Estimates, estimate)
		}
	}
	s.Estimates = append(s.Estimates, m.describe(m.Margin(), params, window)...)

	filter := m.NewFilter(len(assets))
	filter.Run(params, window, make([]float64, len(assets)), nil)
	s.Criteria = volatility.CriteriaFor(len(params)+m.correlations(len(assets)), filter.LogLikelihood(), len(window[0]))
	if !s.LogLikelihood.Defined() {
		reason := "the correlation matrix is singular"
		if m.pairwise(len(assets), len(window[0])) {
			reason = "the model is fitted to pairs of assets, not to all jointly"
		}
		s.ExplainNoLikelihood(reason)
	}
	return s
}

// summaryOfAssets leaves undefined the figures that only a single series has.
func summaryOfAssets() volatility.Summary {
	const eachItsOwn = "each asset has its own"
	undefined := figure.Undefined()
	return volatility.Summary{
		Persistence: undefined, HalfLife: undefined, LongRunVolatility: undefined,
		Reasons: map[string]string{"persistence": eachItsOwn, "halfLife": eachItsOwn, "longRunVolatility": eachItsOwn},
	}
}

func (m perAsset) Cost(assets, days int) Cost {
	fit, run := m.cost(assets, days)
	return newCost(fit, run, len(m.series(assets)), assets, days)
}

// A series has a GARCH model of its own: that of asset i + sign × asset j.
type series struct {
	i, j int
	sign float64
}

func eachAsset(assets int) []series {
	all := make([]series, assets)
	for i := range all {
		all[i].i = i
	}
	return all
}

func (s series) name(assets []string) string {
	switch s.sign {
	case 1:
		return assets[s.i] + "+" + assets[s.j]
	case -1:
		return assets[s.i] + "-" + assets[s.j]
	}
	return assets[s.i]
}

// values returns the series, read-only and perhaps in *buffer.
func (s series) values(window [][]float64, buffer *[]float64) []float64 {
	if s.sign == 0 {
		return window[s.i]
	}
	*buffer = list.Sized(*buffer, len(window[0]))
	return floats.AddScaledTo(*buffer, window[s.i], s.sign, window[s.j])
}
