package model

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/book/portfolio"
	"varlab/internal/render/section"
	"varlab/internal/stats/shock"
	"varlab/internal/stats/volatility"
)

// A Day is one forecast, taken apart.
type Day struct {
	// Cell holds the definitions that answered, so its Volatility is the reserve on a day that is Substituted.
	Cell Cell
	// Why says how a model that switches, or that has fallen back, came to use that cell.
	Why string
	// Member is its label in a blend.
	Member  string
	Options Options
	Book    *portfolio.Book
	Sign    float64 // outcome = Sign × return
	// The window is the days From..Index-1 of the book.
	From, Index int
	FitAge      int // days since the parameters were estimated
	Flags       Flags
	Window      []float64          // the portfolio's returns, oldest first; Book.Scale(Index) turns them into gains
	Ranges      []volatility.Range // of those days; nil without highs and lows
	Sigmas      []float64          // each window day's volatility; nil for a model of each asset
	MeanModel   volatility.Mean
	Mean, Sigma float64
	// Steady says that no shock moves the volatility.
	Steady bool
	// Floor is set if it has raised Sigma from the volatility model's own, which is Unfloored.
	Floor     *Floor
	Unfloored float64

	// Residuals are those of the returns Standardised, which begin on the day ResidualsFrom.
	// They are the Window's, or in a blend may be those of its last fit.
	Residuals, Standardised []float64
	ResidualsFrom           int
	// Limited is set if some of them may have been held back, so that a wild day is not magnified.
	Limited bool

	VolatilityParams, ShockParams []Value
	Terms                         []volatility.Term // nil for a model of each asset
	// Shock is the distribution of one day's standardised outcome; under Monte Carlo, the one drawn from.
	Shock shock.Distribution
	// Outcome is the distribution over the horizon, in the unit of the losses.
	Outcome Outcome
	// Ahead is set if a blend's rule has taken it there.
	Ahead *Ahead
	// OneDay returns the distribution of one day's outcome, and AheadBy what takes it to a horizon by a blend's rule.
	OneDay  func() Outcome
	AheadBy func(days int) Ahead
	// Assets returns the forecast means and covariance of the assets' returns.
	Assets func() (means []float64, covariance *mat.SymDense)
}

// Outcomes are the window's residuals, turned so that the bad ones are positive.
func (d *Day) Outcomes() []float64 {
	return floats.ScaleTo(make([]float64, len(d.Residuals)), d.Sign, d.Residuals)
}

// Values returns those of the VolatilityParams.
func (d *Day) Values() []float64 {
	return list.Mapped(d.VolatilityParams, func(p Value) float64 { return p.Value })
}

// Find returns a parameter or a term of the volatility model's, and whether it entered the forecast.
func (d *Day) Find(name string) (float64, bool) {
	for _, param := range slices.Concat(d.Terms, d.VolatilityParams, d.ShockParams) {
		if param.Name == name {
			return param.Value, true
		}
	}
	return math.NaN(), false
}

// Input is Find for what must be there.
func (d *Day) Input(name string) float64 {
	value, found := d.Find(name)
	if !found {
		panic("the forecast has no input " + name)
	}
	return value
}

// Lagged returns a numbered parameter, such as alpha1.
func (d *Day) Lagged(name string, lag int) float64 { return d.Input(fmt.Sprint(name, lag)) }

// Past returns a term of so many days before, such as e[t−1].
func (d *Day) Past(symbol string, lag int) float64 {
	return d.Input(fmt.Sprintf("%s[t−%d]", symbol, lag))
}

// A Working writes the steps of one day's calculation, so that a student can redo them.
type Working struct {
	*section.Blocks
	*Day
	Level float64
	Side  string // "loss" or "gain"
	Noun  string // of the data's period, such as "day"
	Seed  int64
	// Suffix keeps the ids of several workings' tables apart.
	Suffix string
}

// Refitted says where the parameters come from. The method is such as "by maximum likelihood".
func (w Working) Refitted(method string) string {
	stated := func(v Value) bool { return w.Options.States(v.Name) }
	if slices.ContainsFunc(w.VolatilityParams, stated) {
		if !slices.ContainsFunc(w.VolatilityParams, func(v Value) bool { return !stated(v) }) {
			return "The parameters are those that you stated."
		}
		method += ", apart from those that you stated,"
	}
	switch {
	case w.Flags&(KeptLast|Simplified) != 0:
		return "The parameters stand in for a fit that failed."
	case w.FitAge > 0:
		return fmt.Sprintf("The parameters were fitted %s to the window of %s earlier.", method, notice.Counted(w.FitAge, w.Noun))
	}
	return fmt.Sprintf("The parameters were fitted %s to this window.", method)
}

// Sampled says which of the simulated outcomes is the quantile.
func (w Working) Sampled(what string) {
	paths := w.Options.Count(Paths)
	index, _ := shock.Position(paths, w.Level, shock.Lower)
	w.Text("Of %s %s with seed %d, the quantile is number %s from the top.", notice.Grouped(paths), what, w.Seed, notice.Grouped(paths-index))
}
