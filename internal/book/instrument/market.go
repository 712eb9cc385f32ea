package instrument

import "varlab/internal/base/list"

// A Role is what a series stands for.
type Role string

// The roles.
const (
	Price        Role = "price"
	ExchangeRate Role = "exchange rate"
	Yield        Role = "yield"
	Volatility   Role = "implied volatility"
)

// percent is the unit in which series of yields and volatilities are quoted.
const percent = 0.01

// A Factor is a series that moves the value of an instrument.
type Factor struct {
	Series  string
	Role    Role
	Inverse bool // the factor is 1 over the series
	// Until, unless 0, is the row of a longer scenario after which the factor stays where it is: an option's day of expiry.
	Until int
}

// Whole returns the factor as it moves through the whole of a scenario.
func (f Factor) Whole() Factor {
	f.Until = 0
	return f
}

// Move returns the change from one level to another: the difference of two
// yields as a fraction, and otherwise the ratio less 1.
func (f Factor) Move(from, to float64) float64 {
	if f.Role == Yield {
		return (to - from) * percent
	}
	return to/from - 1
}

// Moved is the inverse of Move.
func (f Factor) Moved(from, move float64) float64 {
	if f.Role == Yield {
		return from + move/percent
	}
	return from * (1 + move)
}

// A Market is one day's levels of the factors, and scenarios of their moves.
// It keeps its memory from one Set to the next.
type Market struct {
	// VolatilityShift is added to the volatility of every option in every scenario.
	VolatilityShift float64

	columns map[Factor]int
	levels  []float64
	moves   [][]float64
	curves  map[*Curve]*curveState
	local   []float64 // the gains of a foreign instrument in its own currency
	logs    []float64 // the logGrowth of the moves in the column logsFor, which is −1 for none
	logsFor int
	scratch []float64 // for an instrument's own use within one call
}

// NewMarket takes the column of each factor. Some share one. A factor that stops early has a column of moves alone.
func NewMarket(columns map[Factor]int) *Market {
	return &Market{columns: columns, curves: map[*Curve]*curveState{}}
}

// Set moves the market to a day's levels, with moves as [column][scenario] or nil.
func (m *Market) Set(levels []float64, moves [][]float64) *Market {
	m.levels, m.moves, m.VolatilityShift, m.logsFor = levels, moves, 0, -1
	for _, state := range m.curves {
		state.quotes, state.hasMoves = nil, [3]bool{}
	}
	return m
}

func (m *Market) level(f Factor) float64     { return m.levels[m.columns[f.Whole()]] }
func (m *Market) movesOf(f Factor) []float64 { return m.moves[m.columns[f]] }

// logsOf returns the logGrowth of the moves of a factor. It keeps the last result, since options on one underlying are
// mostly listed together.
func (m *Market) logsOf(f Factor) []float64 {
	if column := m.columns[f]; column != m.logsFor {
		logs := list.Sized(m.logs, len(m.moves[column]))
		for s, move := range m.moves[column] {
			logs[s] = logGrowth(move)
		}
		m.logs, m.logsFor = logs, column
	}
	return m.logs
}
