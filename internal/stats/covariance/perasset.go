package covariance

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/stats/volatility"
)

// PerAsset is a Model that is fitted in two steps: a GARCH(1,1) for each asset, and then their correlations.
type PerAsset struct {
	Correlations Correlation
	Mean         volatility.Mean
	Stated       Stated
}

// A Correlation is a model of the correlations between the assets' standardised residuals.
type Correlation int

const (
	// CCC is Bollerslev's model, in which they are constant.
	CCC Correlation = iota
	// DCC is Engle's, in which they follow those residuals.
	DCC
	// SumDiff is that of Harris, Stoja and Tucker: a covariance is a quarter
	// of the GARCH variance of rᵢ + rⱼ less that of rᵢ − rⱼ.
	SumDiff
)

// Margin implements Model.
func (m PerAsset) Margin() volatility.Spec {
	return volatility.Spec{Variance: volatility.GARCH(1, 1), Mean: m.Mean}
}

// Names gives those of each series' GARCH model, as "SPI.omega" or "SBI-SPI.omega", and then those of the correlations.
func (m PerAsset) Names(assets []string) (names []string) {
	params := m.Margin().Names()
	for _, one := range m.series(assets) {
		for _, param := range params {
			names = append(names, one.name+"."+param)
		}
	}
	if m.Correlations == DCC {
		return append(names, dccNames...)
	}
	return names
}

// NewEstimator gives a fit the worst status among its steps.
func (m PerAsset) NewEstimator(assets []string) Estimator {
	all, own := m.series(assets), newMargins(m.Margin(), m.Stated, assets)
	estimators := list.Mapped(all, func(one series) *volatility.Estimator {
		return volatility.NewEstimator(m.Stated.of(one.name, m.Margin()))
	})
	search, buffer := newDCCSearch(m.Stated.among(dccNames)), []float64(nil)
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
		own.filter(fit.Params, window)
		gain, status := math.NaN(), volatility.Converged // SumDiff has no joint likelihood
		switch m.Correlations {
		case CCC:
			gain = constantGain(own.z)
		case DCC:
			gain, status = search.fit(own.z)
			fit.Params = append(fit.Params, search.last[:]...)
		}
		fit.LogLikelihood, fit.Status = fit.LogLikelihood+gain, max(fit.Status, status)
		return fit
	}
}

// NewFilter implements Model.
func (m PerAsset) NewFilter(assets []string) Filter {
	c := &conditional{
		margins: newMargins(m.Margin(), m.Stated, assets), correlations: new(dynamic), tomorrow: newSquare(len(assets)),
	}
	if pairs := m.series(assets)[len(assets):]; m.Correlations == SumDiff {
		filters := slices.Repeat([]*volatility.Filter{volatility.NewFilter(m.Margin())}, len(pairs))
		for p, pair := range pairs {
			if own := m.Stated.of(pair.name, m.Margin()); len(own.Stated) > 0 {
				filters[p] = volatility.NewFilter(own)
			}
		}
		c.correlations = &pairGARCH{pairs: pairs, filters: filters, tomorrow: make([]garch, len(pairs))}
	}
	return c
}

// Describe implements Model.
func (m PerAsset) Describe(assets []string, params []float64, window [][]float64) volatility.Summary {
	c, k, days := newMargins(m.Margin(), m.Stated, assets), len(assets), len(window[0])
	rest, count := c.filter(params, window), m.Stated.fitted(m.Names(assets))
	if m.Correlations != SumDiff {
		count += k * (k - 1) / 2 // read off the standardised residuals
	}
	logLikelihood, reason := math.NaN(), "the correlation matrix is singular"
	switch {
	case m.Correlations == CCC:
		logLikelihood = constantGain(c.z)
	case m.Correlations == DCC && !Composite(k, days):
		logLikelihood = dynamicGain(c.z, rest[0], rest[1])
	default:
		reason = "the model is fitted to pairs of assets, not to all jointly"
	}
	for _, filter := range c.filters {
		logLikelihood += filter.LogLikelihood()
	}
	s := summarise(count, logLikelihood, days, reason)
	s.Persistence, s.HalfLife, s.LongRunVolatility = figure.Undefined(), figure.Undefined(), figure.Undefined()
	for _, key := range []string{"persistence", "halfLife", "longRunVolatility"} {
		s.Reasons[key] = "each asset has its own"
	}
	var buffer []float64
	for _, one := range m.series(assets) {
		own := volatility.Describe(m.Stated.of(one.name, m.Margin()), params[:c.width], one.values(window, &buffer))
		for _, estimate := range own.Estimates {
			estimate.Name = one.name + "." + estimate.Name
			s.Estimates = append(s.Estimates, estimate)
		}
		params = params[c.width:]
	}
	if m.Correlations == DCC {
		s.Estimates = append(s.Estimates, newDCCSearch(m.Stated.among(dccNames)).describe(rest, c.z)...)
	}
	s.State(m.Stated)
	return s
}

// Cost implements Model.
func (m PerAsset) Cost(assets, days int) Cost {
	k := float64(assets)
	pairs := k * (k + 1) / 2
	fit, run := (perGARCHFit+perFilter)*k+2*perSum*pairs, perFilter*k+perPair*pairs
	group := func(size float64) float64 { return (perEntry + perElimination*size/3) * (size + 1) * (size + 2) / 2 }
	switch {
	case m.Correlations == SumDiff:
		return newCost(perGARCHFit*k*k, perFilter*k*k, assets*assets, assets, days)
	case m.Correlations == DCC && Composite(assets, days):
		fit += (k - 1) * group(2)
	case m.Correlations == DCC:
		fit, run = fit+group(k), run+perSum*k*k*k/6 // Filter.LogLikelihood, between refits
	}
	return newCost(fit, run, assets, assets, days)
}

// A series has a GARCH model of its own: that of asset i + sign × asset j.
type series struct {
	name string
	i, j int
	sign float64
}

// series lists the assets, and for SumDiff then each pair's sum and difference.
func (m PerAsset) series(assets []string) (all []series) {
	for i, name := range assets {
		all = append(all, series{name: name, i: i})
	}
	for i := 0; m.Correlations == SumDiff && i < len(assets); i++ {
		for j := i + 1; j < len(assets); j++ {
			all = append(all, series{assets[i] + "+" + assets[j], i, j, 1}, series{assets[i] + "-" + assets[j], i, j, -1})
		}
	}
	return all
}

// values returns the series, read-only and perhaps in *buffer.
func (s series) values(window [][]float64, buffer *[]float64) []float64 {
	if s.sign == 0 {
		return window[s.i]
	}
	*buffer = list.Sized(*buffer, len(window[0]))
	return floats.AddScaledTo(*buffer, window[s.i], s.sign, window[s.j])
}
