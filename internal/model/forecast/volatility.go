package forecast

import (
	"math/rand/v2"

	"varlab/internal/book/portfolio"
	"varlab/internal/model"
	"varlab/internal/model/catalogue"
	"varlab/internal/stats/covariance"
	"varlab/internal/stats/volatility"
)

// A Volatility is a volatility model with all that its fit depends on.
type Volatility struct {
	Name    string
	Options model.Options   `json:",omitempty"`
	Mean    volatility.Mean `json:",omitzero"`
	// Likelihood names the shock whose density is fitted jointly; empty for the normal.
	// Held is that density's first parameter, if it is given.
	Likelihood string  `json:",omitempty"`
	Held       float64 `json:",omitempty"`
	// Floored keeps the forecast volatility from falling below a model.Floor, and holds the residuals to MostMagnified.
	Floored bool `json:",omitempty"`
}

// Definition returns the volatility model's.
func (r Volatility) Definition() *model.Volatility {
	return catalogue.Must(catalogue.Volatilities, r.Name)
}

// MultiAsset reports whether the volatility model models each asset.
func (r Volatility) MultiAsset() bool { return r.Definition().MultiAsset() }

// Series returns the model of one series: the volatility model's own, or that of each asset in a model of each asset.
func (r Volatility) Series() volatility.Spec {
	if r.MultiAsset() {
		return r.assets().Margin()
	}
	spec := volatility.Spec{Variance: r.Definition().Variance(r.Options), Mean: r.Mean, Tail: r.Held}
	if r.Likelihood != "" {
		spec.Shock = catalogue.Must(catalogue.Shocks, r.Likelihood).Family
	}
	return spec
}

func (r Volatility) assets() covariance.Spec {
	return covariance.Spec{Model: r.Definition().Covariance, Mean: r.Mean}
}

// Names returns the names of the parameters that Fit estimates.
func (r Volatility) Names(book *portfolio.Book) []string {
	if r.MultiAsset() {
		return r.assets().Names(book.Names)
	}
	return r.Series().Names()
}

// unconditional reports whether residuals are the window's own returns, shifted and scaled.
func (r Volatility) unconditional() bool {
	return r.Definition().ConstantVolatility && r.Mean.AR+r.Mean.MA == 0
}

// A fit record is these fields, then the parameters.
const (
	fitStatus = iota
	fitLogLikelihood
	fitHeader
)

// Fit estimates the volatility model on each refit day of a block, each time from the last
// optimum. It returns one record a refit.
func (r Volatility) Fit(book *portfolio.Book, schedule Schedule, span Span) Records {
	estimate := r.estimator(book)
	records := Records{Span: span, Width: fitHeader + len(r.Names(book))}
	for day := span.From; day < span.To; day += schedule.Refit {
		fit := estimate(schedule.Start(day), day)
		records.Values = append(append(records.Values, float64(fit.Status), fit.LogLikelihood), fit.Params...)
	}
	return records
}

func (r Volatility) estimator(book *portfolio.Book) func(from, day int) volatility.Fit {
	if r.MultiAsset() {
		estimator := covariance.NewEstimator(r.assets(), len(book.Names))
		return func(from, day int) volatility.Fit { return estimator.Fit(book.AssetWindow(from, day)) }
	}
	var buffer []float64
	estimator := volatility.NewEstimator(r.Series())
	return func(from, day int) volatility.Fit {
		return estimator.Fit(book.Window(from, day, &buffer), book.Ranges(from, day)...)
	}
}

// A filter runs either kind of volatility model through a window. One of its fields is set.
type filter struct {
	series *volatility.Filter
	assets *covariance.Filter
}

func (r Volatility) newFilter(book *portfolio.Book) filter {
	if r.MultiAsset() {
		return filter{assets: covariance.NewFilter(r.assets(), len(book.Names))}
	}
	return filter{series: volatility.NewFilter(r.Series())}
}

func (f filter) path(shocks, returns []float64, rng *rand.Rand) (assets [][]float64) {
	if f.assets != nil {
		f.assets.Path(shocks, returns, rng)
		return f.assets.PathAssets()
	}
	f.series.Path(shocks, returns)
	return nil
}

// outlook follows the last run, which gave sigma. A model of several assets keeps that volatility.
func (f filter) outlook(sigma float64) volatility.Outlook {
	if f.assets != nil {
		return volatility.Outlook{Sigma: sigma, LongRun: sigma, Persistence: 1}
	}
	return f.series.Outlook()
}
