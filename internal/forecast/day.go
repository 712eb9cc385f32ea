package forecast

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"varlab/internal/portfolio"
	"varlab/internal/shock"
	"varlab/internal/volatility"
)

// A Day is one forecast, taken apart.
type Day struct {
	Row  Row
	Cell Cell
	Book *portfolio.Book
	Sign float64 // outcome = Sign × return
	// The window is the days From..Index-1 of the book.
	From, Index int
	Flags       Flags

	Window      []float64 // the portfolio's returns, oldest first; Book.Scale(Index) turns them into gains
	Residuals   []float64 // standardised returns
	Sigmas      []float64 // each window day's volatility; nil for a multi-asset row
	Mean, Sigma float64

	RowParams, ShockParams []Param
	Terms                  []volatility.Term // nil for a multi-asset row

	// Shock is the distribution of one day's standardised outcome; under Monte Carlo, the one drawn from.
	Shock shock.Distribution
	// Outcome is the distribution over the horizon, in the unit of the losses.
	Outcome Outcome

	lane *lane
}

// A Param is an estimate by name.
type Param struct {
	Name  string
	Value float64
}

// Day redoes a track's forecast for one day of the book, from the stored parameters.
func (r *Roll) Day(t Track, day int) *Day {
	l, params := r.laneOn(t, day)
	l.run(true)
	d := &Day{
		Row: r.Group.Row, Cell: l.Cell, Book: r.Book, Sign: l.sign, From: l.start(), Index: day,
		Flags:  l.flags,
		Window: l.window(), Residuals: l.residuals, Mean: l.mean, Sigma: l.sigma,
		RowParams: named(l.rowNames, l.fit.Params), ShockParams: named(l.shockNames, params),
		lane: l,
	}
	if series := l.filter.series; series != nil {
		d.Sigmas, d.Terms = slices.Clone(series.Sigmas()), series.Terms()
	}
	d.Outcome = l.outcome(params, r.Request.Horizon)
	// A law's distribution lasts only until its next use, so this one comes from a twin.
	d.Shock = l.Cell.law(r.Group.Row).at(l.side, params)
	return d
}

// Assets returns the forecast means and covariance of the assets' returns.
func (d *Day) Assets() (means []float64, covariance *mat.SymDense) { return d.lane.assetMoments() }

func named(names []string, values []float64) []Param {
	params := make([]Param, len(names))
	for i, name := range names {
		params[i] = Param{name, values[i]}
	}
	return params
}
