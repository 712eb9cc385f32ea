package forecast

import (
	"math/rand/v2"
	"slices"

	"varlab/internal/base/list"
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
	// GivenTail is that density's first parameter, such as ν, if the user has fixed it.
	Likelihood string  `json:",omitempty"`
	GivenTail  float64 `json:",omitempty"`
	// Floored keeps the forecast volatility from falling below a model.Floor, and holds the residuals to MostMagnified.
	Floored bool `json:",omitempty"`
	// Factors are the returns, on the book's days, of the series that the options list. Only a fit needs them.
	Factors [][]float64 `json:"-"`
}

// AsDefined returns a volatility model with the defaults of its options.
func AsDefined(definition *model.Volatility) Volatility {
	entry := catalogue.Entries()[slices.IndexFunc(catalogue.Entries(), func(e catalogue.Entry) bool { return e.Volatility == definition })]
	return Volatility{Name: definition.Name, Options: entry.Defaults.Only(definition.Options...), Mean: entry.Defaults.Mean()}
}

// Definition returns the model's entry in the registry.
func (v Volatility) Definition() *model.Volatility {
	return catalogue.Must(catalogue.Volatilities, v.Name)
}

// MultiAsset reports whether each asset is modelled, and not the portfolio as one series.
func (v Volatility) MultiAsset() bool { return v.Definition().MultiAsset() }

// Series returns the model of a single series: of the portfolio, or if MultiAsset of each asset.
func (v Volatility) Series() volatility.Spec {
	if v.MultiAsset() {
		return v.Assets().Margin()
	}
	variance := v.Definition().Variance(v.Options)
	spec := volatility.Spec{Variance: variance, Mean: v.Mean, Tail: v.GivenTail, Stated: v.Options.Params()}
	if v.Likelihood != "" {
		spec.Shock = catalogue.Must(catalogue.Shocks, v.Likelihood).Family
	}
	return spec
}

// Assets returns the model of all assets together, which the definition must have.
func (v Volatility) Assets() covariance.Model { return v.Definition().Covariance(v.Options, v.Mean) }

// Names returns the names of the parameters that Fit estimates.
func (v Volatility) Names(book *portfolio.Book) []string {
	if v.MultiAsset() {
		return v.Assets().Names(book.Names)
	}
	return v.Series().Names()
}

// unconditional reports whether residuals are the window's own returns, shifted and scaled.
func (v Volatility) unconditional() bool {
	return v.Definition().ConstantVolatility && v.unconditionalMean() && !v.Options.Has(model.Params)
}

// unconditionalMean reports whether the forecast has the same mean as every day of the window.
func (v Volatility) unconditionalMean() bool { return v.Mean.AR+v.Mean.MA == 0 && !v.Mean.Removed }

// A fit record is these fields, then the parameters.
const (
	fitStatus = iota
	fitLogLikelihood
	fitHeader
)

// Fit estimates the volatility model on each refit day of a block, each time from the last
// optimum. It returns one record a refit.
func (v Volatility) Fit(book *portfolio.Book, schedule Schedule, span Span) Records {
	estimate := v.estimator(book)
	records := Records{Span: span, Width: fitHeader + len(v.Names(book))}
	for day := span.From; day < span.To; day += schedule.Refit {
		fit := estimate(schedule.Start(day), day)
		records.Values = append(append(records.Values, float64(fit.Status), fit.LogLikelihood), fit.Params...)
	}
	return records
}

func (v Volatility) estimator(book *portfolio.Book) func(from, day int) volatility.Fit {
	if v.MultiAsset() {
		estimate := v.Assets().NewEstimator(book.Names)
		return func(from, day int) volatility.Fit {
			factors := list.Mapped(v.Factors, func(returns []float64) []float64 { return returns[from:day] })
			return estimate(append(book.AssetWindow(from, day), factors...))
		}
	}
	var buffer []float64
	estimator := volatility.NewEstimator(v.Series())
	return func(from, day int) volatility.Fit {
		return estimator.Fit(book.Window(from, day, &buffer), book.Ranges(from, day)...)
	}
}

// A filter runs either kind of volatility model through a window. One of its fields is set.
type filter struct {
	series *volatility.Filter
	assets covariance.Filter
}

func (v Volatility) newFilter(book *portfolio.Book) filter {
	if v.MultiAsset() {
		return filter{assets: v.Assets().NewFilter(book.Names)}
	}
	return filter{series: volatility.NewFilter(v.Series())}
}

func (f filter) path(shocks, returns []float64, rng *rand.Rand) (assets [][]float64) {
	if f.assets != nil {
		return f.assets.Path(shocks, returns, rng)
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
