package covariance

// Nanoseconds in wasm for each day of the window.
const (
	perSum         = 2  // adding an asset to the portfolio
	perPair        = 12 // following an entry of Q
	perFilter      = 40
	perGARCHFit    = 200
	perElimination = 14 // one jet product, over the passes of a DCC refit
	perEntry       = 100
	perMargin      = 1200 // fitting a t to an asset, ranking it, and its part in a copula's ν
	perRankPair    = 80
)

// Bytes, as measured, with the collector's headroom.
const (
	bytesPerSearch   = 40_000 // the peaks that the fit of one series follows
	bytesPerAssetDay = 180    // an asset's filter and residuals
	bytesPerEntry    = 32     // in all the matrices of a day
)

// A Cost is an estimate, good to a factor of about two, on which no result depends. BenchmarkDay measures the times.
type Cost struct {
	// Fit and Run are the milliseconds in wasm of one warm fit and of one Filter.Run.
	Fit, Run float64
	// Bytes is the memory that they work in.
	Bytes int
}

// newCost takes nanoseconds for each day of the window, and the number of series that have a GARCH model.
func newCost(fit, run float64, series, assets, days int) Cost {
	return Cost{fit * float64(days) / 1e6, run * float64(days) / 1e6, series*bytesPerSearch + assets*(days*bytesPerAssetDay+assets*bytesPerEntry)}
}
