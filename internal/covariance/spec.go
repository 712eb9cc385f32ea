// Package covariance forecasts the covariance matrix of several assets, one
// file a model, and draws correlated returns from it.
//
// A window is [asset][day], oldest day first. A model keeps a few series as
// long as the window and never a matrix for every day.
package covariance

import (
	"gonum.org/v1/gonum/floats"

	"varlab/internal/volatility"
)

// The models.
const (
	Constant = "constant"
	EWMA     = "ewma"
	CCC      = "ccc"
	DCC      = "dcc"
	SumDiff  = "sumdiff"
)

// A Spec chooses a model.
type Spec struct {
	Model string
	// Mean is that of each asset. Constant and EWMA ignore its ARMA orders.
	Mean   volatility.Mean `json:",omitzero"`
	Lambda float64         `json:",omitempty"` // EWMA's decay
}

// Margin is the model of each single series under CCC, DCC and SumDiff.
func (s Spec) Margin() volatility.Spec {
	return volatility.Spec{Model: "garch", P: 1, Q: 1, Shock: "normal", Mean: s.Mean}
}

// MinWindow is the fewest days to which the model may be fitted.
func (s Spec) MinWindow() int {
	if s.Model == Constant || s.Model == EWMA {
		return 2
	}
	return s.Margin().MinWindow()
}

// A series has a GARCH model of its own: that of asset i + sign × asset j.
type series struct {
	i, j int
	sign float64
}

// series lists the assets and then, for SumDiff, each pair's sum and difference.
func (s Spec) series(assets int) []series {
	if s.Model == Constant || s.Model == EWMA {
		return nil
	}
	var all []series
	for i := range assets {
		all = append(all, series{i: i})
	}
	for i := 0; i < assets && s.Model == SumDiff; i++ {
		for j := i + 1; j < assets; j++ {
			all = append(all, series{i, j, 1}, series{i, j, -1})
		}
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
	*buffer = sized(*buffer, len(window[0]))
	return floats.AddScaledTo(*buffer, window[s.i], s.sign, window[s.j])
}

var dccNames = []string{"dccA", "dccB"}

// Names returns the names of the estimated parameters: those of each series'
// GARCH model, as "SPI.omega" or "SBI-SPI.omega", then dccA and dccB.
func (s Spec) Names(assets []string) []string {
	var names []string
	params := s.Margin().Names()
	for _, one := range s.series(len(assets)) {
		for _, param := range params {
			names = append(names, one.name(assets)+"."+param)
		}
	}
	if s.Model == DCC {
		names = append(names, dccNames...)
	}
	return names
}
