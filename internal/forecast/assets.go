package forecast

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"varlab/internal/covariance"
	"varlab/internal/volatility"
)

// assetMoments returns the means and covariance of the day's asset returns.
//
// A row that models the portfolio as one series borrows the EWMA matrix if it
// is EWMA and the sample matrix if not, moved and scaled to give the portfolio
// the row's own mean and volatility. Without ARMA terms, that leaves the
// constant and EWMA rows' matrices as they are.
func (c *cursor) assetMoments() (means []float64, matrix *mat.SymDense) {
	if c.filter.assets != nil {
		c.run(false)
		return c.filter.assets.Next()
	}
	row := c.group.Row.Volatility
	spec := covariance.Spec{Model: "constant", Mean: volatility.Mean{Zero: row.Mean.Zero}}
	if row.Model == "ewma" {
		if spec.Model, spec.Lambda = "ewma", row.Lambda; row.Lambda == 0 {
			spec.Lambda = c.param("lambda")
		}
	}
	mix := c.book.Mix(c.day)
	filter := covariance.NewFilter(spec, len(mix))
	borrowed := filter.Run(nil, c.book.AssetWindow(c.start(), c.day), mix, nil)
	means, matrix = filter.Next()
	if borrowed.Sigma > 0 {
		ratio := c.sigma / borrowed.Sigma
		matrix.ScaleSym(ratio*ratio, matrix)
	}
	if length := floats.Dot(mix, mix); length > 0 {
		floats.AddScaled(means, (c.mean-borrowed.Mean)/length, mix)
	}
	return means, matrix
}
