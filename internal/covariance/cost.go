package covariance

// Cost estimates the milliseconds of one warm Fit and of one Run in wasm, to
// within a factor of about two. BenchmarkDay measures both.
func (s Spec) Cost(assets, window int) (fit, run float64) {
	// Nanoseconds for each day of the window.
	const (
		perSum         = 2  // adding an asset to the portfolio
		perPair        = 12 // following an entry of Q
		perFilter      = 40
		perGARCHFit    = 200
		perElimination = 14 // one jet product, over the passes of a DCC refit
		perEntry       = 100
	)
	k := float64(assets)
	pairs := k * (k + 1) / 2
	dccGroup := func(size float64) float64 {
		return (perEntry + perElimination*size/3) * (size + 1) * (size + 2) / 2
	}
	switch s.Model {
	case Constant, EWMA:
		run = perFilter + perSum*k
	case SumDiff:
		fit, run = perGARCHFit*k*k, perFilter*k*k
	default:
		fit, run = (perGARCHFit+perFilter)*k+2*perSum*pairs, perFilter*k+perPair*pairs
	}
	switch {
	case s.Composite(assets, window):
		fit += (k - 1) * dccGroup(2)
	case s.Model == DCC:
		fit += dccGroup(k)
		run += perSum * k * k * k / 6 // Filter.LogLikelihood, between refits
	}
	return fit * float64(window) / 1e6, run * float64(window) / 1e6
}
