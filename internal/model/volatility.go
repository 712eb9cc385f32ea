package model

import (
	"varlab/internal/base/notice"
	"varlab/internal/stats/covariance"
	"varlab/internal/stats/volatility"
)

// A Volatility is a model of the volatility: of the portfolio as one series, or of each asset.
type Volatility struct {
	About
	// Defaults override those of the options that every cell has.
	Defaults Options

	// Variance is set for a model that treats one series.
	Variance func(Options) volatility.Variance
	// Joint says that a shock's Family is fitted in the volatility model's likelihood, and not to its residuals.
	Joint bool
	// Ranged says that the volatility model is made for data with highs and lows.
	Ranged bool
	// ConstantVolatility says that every day of a window has the same.
	ConstantVolatility bool
	// FitCost and FilterCost are rough nanoseconds in wasm for one day of a
	// window. They order the work and warn of a long job; no result depends on them.
	FitCost, FilterCost float64

	// Covariance is the model of all assets together. Without a Variance it makes the forecast, and knows its own cost.
	// Beside a Variance it is optional, and gives Monte Carlo the correlations; without it they are the sample's.
	Covariance func(o Options, mean volatility.Mean) covariance.Model
	// Matrix, if set, offers the Covariance in the Portfolio section, and names it there in a sentence.
	Matrix string
	// Draws says that the Covariance's filter is covariance.Scenarios. Such a model needs no shock,
	// so it stands outside the grid, and its figures are read off its scenarios.
	Draws bool
	// Admit, if set, refuses a number of assets with an error or remarks on it.
	// Either is a sentence to follow the model's label.
	Admit func(assets, window int) (remark notice.Note, err error)
	// Check, if set, says in the same way why the options do not suit the user's own holdings. The model must run
	// regardless, since a part of them or a benchmark may lack an asset that the options name.
	Check func(o Options, assets []string, window int) error

	// Explain works out the day's volatility.
	Explain func(w Working)
}

// MultiAsset reports whether each asset is modelled, and not the portfolio as one series.
func (r *Volatility) MultiAsset() bool { return r.Variance == nil }
