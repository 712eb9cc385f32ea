// Package covariance forecasts the covariance matrix of several assets, one
// file a model, and draws correlated returns from it.
//
// A window is [asset][day], oldest day first. A model keeps a few series as
// long as the window and never a matrix for every day.
package covariance

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/stats/volatility"
)

// A Model is a model of the covariance matrix. Its values are comparable.
type Model interface {
	// String tells it from any other.
	String() string

	// series lists what gets a GARCH model of its own, the assets first.
	series(assets int) []series
	// names lists the parameters that follow those of the series, and describe reports on them.
	names() []string
	describe(spec Spec, params []float64, window [][]float64) []volatility.Estimate
	// correlations counts the parameters that are read off the standardised residuals.
	correlations(assets int) int
	// pairwise reports whether it is fitted to pairs of assets, not to all jointly.
	pairwise(assets, days int) bool
	newSecondStep(spec Spec, assets int) secondStep
	newRunner(spec Spec, assets int) runner
	// cost is in nanoseconds for each day of the window.
	cost(assets, days int) (fit, run float64)
}

// A Spec composes a model, and is comparable.
type Spec struct {
	Model Model
	Mean  volatility.Mean // of each asset
}

// MarshalText tells one Spec from another, as the key of a cache must.
func (s Spec) MarshalText() ([]byte, error) { return fmt.Append(nil, s.Model, " ", s.Mean), nil }

// Margin is the model of each single series under CCC, DCC and SumDiff.
func (s Spec) Margin() volatility.Spec {
	return volatility.Spec{Variance: volatility.GARCH(1, 1), Mean: s.Mean}
}

// MinWindow is the fewest days to which the model may be fitted.
func (s Spec) MinWindow() int {
	if len(s.Model.series(1)) == 0 {
		return 2
	}
	return s.Margin().MinWindow()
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

// Names returns the names of the estimated parameters: those of each series'
// GARCH model, as "SPI.omega" or "SBI-SPI.omega", then dccA and dccB.
func (s Spec) Names(assets []string) []string {
	var names []string
	params := s.Margin().Names()
	for _, one := range s.Model.series(len(assets)) {
		for _, param := range params {
			names = append(names, one.name(assets)+"."+param)
		}
	}
	return append(names, s.Model.names()...)
}
