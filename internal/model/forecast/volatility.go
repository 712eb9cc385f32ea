package forecast

import (
	"slices"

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

// zeroMean reports whether the forecast has no mean, whatever the window's.
func (v Volatility) zeroMean() bool { return v.Mean.Zero || v.Mean.Removed }

// Steady reports whether no shock moves the volatility, of the portfolio or of any asset.
func (v Volatility) Steady() bool { return v.Series().Variance == volatility.Constant() }

// A fit record is these fields, then the parameters.
const (
	fitStatus = iota
	fitLogLikelihood
	fitHeader
)

// Fit estimates the volatility model on each refit day of a block, each time from the last
// optimum. It returns one record a refit.
func (v Volatility) Fit(book *portfolio.Book, schedule Schedule, span Span) Records {
	group := Group{Volatility: v, Schedule: schedule}
	w, estimate := group.newWindow(book, Records{}), v.estimator(book, nil)
	records := Records{Span: span, Width: fitHeader + len(w.paramNames)}
	for day := span.From; day < span.To; day += schedule.Refit {
		w.moveTo(day)
		fit := estimate(w.history())
		records.Values = append(append(records.Values, float64(fit.Status), fit.LogLikelihood), fit.Params...)
	}
	return records
}

// A history is a window as a volatility model reads it: as one series, or as each asset's returns.
type history struct {
	returns []float64
	ranges  []volatility.Range
	assets  [][]float64 // then those of any Factors
}

// estimator returns a function that fits one window after another. A model of one series searches only near some
// parameters, unless they are nil.
func (v Volatility) estimator(book *portfolio.Book, near []float64) func(history) volatility.Fit {
	if v.MultiAsset() {
		estimate := v.Assets().NewEstimator(book.Names)
		return func(h history) volatility.Fit { return estimate(h.assets) }
	}
	estimator := volatility.NewEstimator(v.Series())
	if near != nil {
		return func(h history) volatility.Fit { return estimator.FitNear(near, h.returns, h.ranges...) }
	}
	return func(h history) volatility.Fit { return estimator.Fit(h.returns, h.ranges...) }
}
