package model

import (
	"varlab/internal/base/notice"
	"varlab/internal/stats/volatility"
)

// A Direct model stands outside the grid.
type Direct struct {
	About
	// Method is a Blend, a Switch, a Reader or a Quantile.
	Method any
}

// A Cell is a volatility model with a shock.
type Cell struct {
	Volatility *Volatility
	Shock      *Shock
}

// Name returns the cell's name in the settings.
func (c Cell) Name() string {
	if c.Volatility.Draws {
		return c.Volatility.Name
	}
	return c.Volatility.Name + "/" + c.Shock.Name
}

// A Blend averages the quantiles of several cells: those of its option Of, or else its own.
type Blend struct {
	Members []Member
	// Reserve stands in for them on a window that is too short for one of them.
	Reserve Member
	// Refit is the fewest days between two fits of a member.
	Refit int
	// Rows is its History, unless the user sets that or a window.
	Rows int
}

// A Member is a cell in a Blend.
type Member struct {
	Cell
	Options Options
	Label   string
	// Mean stands in for the option, which cannot ask for a clear mean.
	Mean volatility.Mean
	// Likelihood, if set, is the shock under which the volatility model is fitted, in place of the cell's own.
	Likelihood *Shock
	// Window is the most rows that it sees; 0 for all that the blend does.
	Window int
}

// A Switch uses one of several cells each day. They all take its options.
type Switch interface {
	Cells() []Cell
	// Choose returns an index into Cells for each day of the returns and the day after, without hindsight.
	Choose(returns []float64) []int
	// Why says in a sentence why a cell was chosen. The noun is that of the data's period, such as "day".
	Why(cell int, noun string) string
}

// A Reader takes its forecasts from columns of the user's file, and needs no window.
type Reader interface {
	Columns(o Options) []string
	// Levels returns those that it has a VaR for, ascending.
	Levels(o Options) []float64
	Read(o Options, level float64, from Backtest) Reading
}

// A Backtest is the periods that a Reader is tested on.
type Backtest struct {
	Losses []float64
	// Column returns a column's value for each period, in the unit of the losses.
	Column  func(name string) []float64
	Horizon int
	Noun    string // of the data's period, such as "day"
	Gains   bool   // the forecasts are also tested against gains
}

// A Reading is a forecast for each period of a Backtest. ES is nil if there is none.
type Reading struct {
	VaR, ES []float64
	// Notes are sentences to follow the model's label.
	Notes []notice.Note
}

// A Quantile model is fitted for each level, and forecasts no distribution.
// Its windows are of outcomes: losses, or on the gain side gains.
// A horizon is scaled by the square root of time.
type Quantile interface {
	Names(o Options) []string
	// Check says why the stated parameters are impossible, in words that follow the model's name; nil if they are not.
	Check(o Options) error
	MinWindow(o Options) int
	// Cost returns rough nanoseconds in wasm for one day of a window, of a warm fit and of a forecast.
	Cost(o Options) (fit, forecast float64)
	// Estimator returns a function that fits one window after another, the first from cold.
	// The objective is the summed quantile loss. Forecast takes the parameters even of a fit that failed.
	Estimator(o Options, level float64) func(window []float64) (params []float64, objective float64)
	// Forecast returns VaR and ES for the day after a window, in the window's unit.
	Forecast(o Options, level float64, params, window []float64) (valueAtRisk, shortfall float64, flags Flags)
	// Simulator returns a window's residuals under a fit, which the model takes to be
	// independent, and a function that turns a run of such residuals into outcomes.
	Simulator(o Options, level float64, params, window []float64) (residuals []float64, simulate func([]float64))
	// Explain works out a Forecast. Of w's Day, only the Book, Sign, From, Index,
	// Flags, Options, VolatilityParams, Window and FitAge are set; the Window is of returns.
	Explain(w Working)
}
