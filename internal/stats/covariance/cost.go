package covariance

// Nanoseconds in wasm for each day of the window.
const (
	perSum         = 2  // adding an asset to the portfolio
	perPair        = 12 // following an entry of Q
	perFilter      = 40
	perGARCHFit    = 200
	perElimination = 14 // one jet product, over the passes of a DCC refit
	perEntry       = 100
)

// Cost estimates the milliseconds of one warm Fit and of one Run in wasm, to
// within a factor of about two. BenchmarkDay measures both.
func (s Spec) Cost(assets, window int) (fit, run float64) {
	fit, run = s.Model.cost(assets, window)
	return fit * float64(window) / 1e6, run * float64(window) / 1e6
}

// Bytes, as measured, with the collector's headroom.
const (
	bytesPerSearch   = 40_000 // the peaks that the fit of one series follows
	bytesPerAssetDay = 180    // an asset's filter and residuals
	bytesPerEntry    = 32     // in all the matrices of a day
)

// Memory estimates the bytes that an Estimator and a Filter work in, for a model with a GARCH of each asset.
func (s Spec) Memory(assets, window int) int {
	return len(s.Model.series(assets))*bytesPerSearch + assets*(window*bytesPerAssetDay+assets*bytesPerEntry)
}
