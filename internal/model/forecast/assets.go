package forecast

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"varlab/internal/stats/covariance"
	"varlab/internal/stats/volatility"
)

// assetMoments returns the means and covariance of the day's asset returns.
//
// A model of the portfolio as one series has no matrix of its own. It takes that of its Covariance, or else the
// sample's, shifted and scaled so that the portfolio has the mean and volatility that the model forecast.
// Without ARMA terms, that leaves the constant and the EWMA matrix as they are.
func (w *rollingWindow) assetMoments() (means []float64, matrix *mat.SymDense) {
	if w.ofAssets != nil {
		w.run(false)
		return w.ofAssets.Next()
	}
	mean, mix := volatility.Mean{Zero: w.group.Volatility.zeroMean()}, w.book.Mix(w.day)
	joint := covariance.Constant(mean)
	if w.vol.Covariance != nil {
		options := w.group.Volatility.Options
		for i, name := range w.paramNames { // an option that says "fit" gives way to its estimate
			options = options.With(name, w.fit.Params[i])
		}
		joint = w.vol.Covariance(options, mean)
	}
	filter := joint.NewFilter(w.book.Names)
	borrowed := filter.Run(nil, w.assets(), mix, nil)
	means, matrix = filter.Next()
	if w.book.Nonlinear() {
		// The forecast is of the repriced book, so the matrix is scaled by the volatility of that. The means stay.
		repriced := joint.NewFilter(w.book.Names[:1]).Run(nil, [][]float64{w.returns()}, []float64{1}, nil)
		if repriced.Sigma > 0 {
			stretch := w.book.Stretch(w.start(), w.day, w.sigma/repriced.Sigma)
			matrix.ScaleSym(stretch*stretch, matrix)
		}
		return means, matrix
	}
	if borrowed.Sigma > 0 {
		ratio := w.sigma / borrowed.Sigma
		matrix.ScaleSym(ratio*ratio, matrix)
	}
	if length := floats.Dot(mix, mix); length > 0 {
		floats.AddScaled(means, (w.mean-borrowed.Mean)/length, mix)
	}
	return means, matrix
}
