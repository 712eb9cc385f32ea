package forecast

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"varlab/internal/stats/covariance"
	"varlab/internal/stats/volatility"
)

// assetMoments returns the means and covariance of the day's asset returns.
//
// A model that treats the portfolio as one series borrows the matrix that it names,
// or else the sample's, moved and scaled to give the portfolio
// the volatility model's own mean and volatility. Without ARMA terms, that leaves the
// constant and EWMA models' matrices as they are.
func (w *rollingWindow) assetMoments() (means []float64, matrix *mat.SymDense) {
	if w.filter.assets != nil {
		w.run(false)
		return w.filter.assets.Next()
	}
	spec := covariance.Spec{Model: covariance.Constant, Mean: volatility.Mean{Zero: w.spec.Mean.Zero}}
	if w.vol.Borrows != nil {
		spec.Model = w.vol.Borrows(w.group.Volatility.Options, w.param)
	}
	mix := w.book.Mix(w.day)
	filter := covariance.NewFilter(spec, len(mix))
	borrowed := filter.Run(nil, w.book.AssetWindow(w.start(), w.day), mix, nil)
	means, matrix = filter.Next()
	if w.book.Nonlinear() {
		// The volatility model has modelled the repriced book, so that is what its volatility is set against. The means stay.
		repriced := covariance.NewFilter(spec, 1).Run(nil, [][]float64{w.returns()}, []float64{1}, nil)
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
