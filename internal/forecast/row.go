package forecast

import (
	"math/rand/v2"

	"varlab/internal/covariance"
	"varlab/internal/portfolio"
	"varlab/internal/volatility"
)

// A Row is a volatility model: of the portfolio as one series or, when
// Covariance is set, of each asset.
type Row struct {
	Volatility volatility.Spec `json:",omitzero"`
	Covariance covariance.Spec `json:",omitzero"`
}

// MultiAsset reports whether the row models each asset.
func (r Row) MultiAsset() bool { return r.Covariance.Model != "" }

// Names returns the names of the parameters that Fit estimates.
func (r Row) Names(book *portfolio.Book) []string {
	if r.MultiAsset() {
		return r.Covariance.Names(book.Names)
	}
	return r.Volatility.Names()
}

// Series returns the model of one series: the row's own, or that of each asset in a multi-asset row.
func (r Row) Series() volatility.Spec {
	if r.MultiAsset() {
		return r.Covariance.Margin()
	}
	return r.Volatility
}

// WithMean returns the row with another mean.
func (r Row) WithMean(mean volatility.Mean) Row {
	if r.MultiAsset() {
		r.Covariance.Mean = mean
	} else {
		r.Volatility.Mean = mean
	}
	return r
}

// unconditional reports whether residuals are the window's own returns, shifted and scaled.
func (r Row) unconditional() bool {
	return r.Volatility.Model == "constant" && r.Volatility.Mean.AR+r.Volatility.Mean.MA == 0
}

// A fit record is the status, the log-likelihood, then the parameters.
const fitHeader = 2

// Fit estimates the row on each refit day of a block, each time from the last
// optimum. It returns one record a refit.
func (r Row) Fit(book *portfolio.Book, schedule Schedule, span Span) []float64 {
	estimate := r.estimator(book)
	var records []float64
	for day := span.From; day < span.To; day += schedule.Refit {
		fit := estimate(schedule.Start(day), day)
		records = append(append(records, float64(fit.Status), fit.LogLikelihood), fit.Params...)
	}
	return records
}

func (r Row) estimator(book *portfolio.Book) func(from, day int) volatility.Fit {
	if r.MultiAsset() {
		estimator := covariance.NewEstimator(r.Covariance, len(book.Names))
		return func(from, day int) volatility.Fit { return estimator.Fit(book.AssetWindow(from, day)) }
	}
	var buffer []float64
	estimator := volatility.NewEstimator(r.Volatility)
	return func(from, day int) volatility.Fit { return estimator.Fit(book.Window(from, day, &buffer)) }
}

// A filter runs either kind of row through a window. One of its fields is set.
type filter struct {
	series *volatility.Filter
	assets *covariance.Filter
}

func (r Row) newFilter(book *portfolio.Book) filter {
	if r.MultiAsset() {
		return filter{assets: covariance.NewFilter(r.Covariance, len(book.Names))}
	}
	return filter{series: volatility.NewFilter(r.Volatility)}
}

func (f filter) path(shocks, returns []float64, rng *rand.Rand) {
	if f.assets != nil {
		f.assets.Path(shocks, returns, rng)
		return
	}
	f.series.Path(shocks, returns)
}
