package portfolio

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/book/instrument"
	"varlab/internal/input/market"
	"varlab/internal/stats/volatility"
)

// A column is an asset or a risk factor through time, and what is held of it.
type column struct {
	instrument.Factor
	name    string
	returns []float64          // by day, and in logarithms for a ratio under log returns
	ranges  []volatility.Range // nil without highs and lows
	amount  float64            // the exposure, before drift
	drift   []float64          // multiplies the amount on each day; nil when the exposure is fixed

	// The rest is for positions alone.
	currency    string    // of an exchange rate
	levels      []float64 // as each day begins, tomorrow included
	moves       []float64 // the returns as an instrument takes them
	returnsOnly bool      // the file holds returns, and the levels are all 1
}

// hold makes b the book of some columns, and returns it.
func (b *Book) hold(columns []column) *Book {
	b.columns, b.Names, b.Returns, b.drifts, b.gross = columns, nil, nil, false, 0
	for _, c := range columns {
		b.Names, b.Returns, b.drifts = append(b.Names, c.name), append(b.Returns, c.returns), b.drifts || c.drift != nil
		if b.ledger != nil {
			b.gross += math.Abs(c.amount)
		}
	}
	b.fixed, b.fixedRanges = nil, nil
	if !b.Nonlinear() && (!b.drifts || len(columns) == 1) {
		b.fixed, b.fixedRanges = Combined(b.Mix(0), b.Returns), b.heldRanges(b.Mix(0))
	}
	return b
}

// serves reports whether the column can stand for a factor, as one series can be both a price and a volatility.
func (c column) serves(f instrument.Factor) bool {
	return c.Series == f.Series && c.Inverse == f.Inverse && (c.Role == instrument.Yield) == (f.Role == instrument.Yield)
}

// holdPositions builds the positions, and reads the risk factors that they need.
func (b *Book) holdPositions(data *market.Data, h Holdings) error {
	factors, date := h.Needs().Factors, ""
	if data.Dates != nil {
		date = data.Dates[len(data.Dates)-1]
	}
	positions, err := h.positions(instrument.Context{Date: date, Prices: LastPrices(data, factors...)})
	if err != nil {
		return err
	}
	b.Money, b.Currency, b.Held = true, h.currency(), notice.Counted(len(positions), "position")
	if len(positions) == 1 {
		b.Held = "one position, “" + positions[0].Name + "”"
	}
	b.takeDays(data, data.Kind == market.Prices || factors != nil)
	var columns []column
	for _, p := range positions {
		for _, factor := range p.Factors() {
			if slices.ContainsFunc(columns, func(c column) bool { return c.serves(factor) }) {
				continue
			}
			c, err := b.readColumn(data, p, factor, holdsLevels(data, factors, factor.Series))
			if err != nil {
				return err
			}
			if slices.ContainsFunc(columns, func(other column) bool { return other.name == c.name }) {
				return p.problem("takes %s as its %s, but that series is already in use as something else. "+
					"Check which series is which.", c.Series, c.Role)
			}
			columns = append(columns, c)
		}
		if p.needsPrice() && !holdsLevels(data, factors, p.Factors()[0].Series) {
			return p.problem("needs the price of %s, and the file holds returns. "+
				"Load prices, or hold the asset by its value.", p.Factors()[0].Series)
		}
	}
	if b.Kind == Change {
		b.Kind = Simple // the book has only yields, which move by differences anyway
	}
	perYear := *cmp.Or(h.DaysPerYear, new(data.Period.PerYear()))
	if !*cmp.Or(h.Ageing, new(true)) {
		perYear = 0
	}
	b.ledger = newLedger(positions, columns, b.Kind, perYear, &windowCache{})
	return b.hold(b.ledger.columns).checkCurves()
}

// holdsLevels reports whether the data gives a series as levels and not as returns. Yields, volatilities and
// exchange rates, which are listed in factors, are always levels.
func holdsLevels(data *market.Data, factors []string, series string) bool {
	return data.Kind == market.Prices || slices.Contains(factors, series)
}

func (b *Book) readColumn(data *market.Data, p Position, factor instrument.Factor, areLevels bool) (column, error) {
	c, series := column{Factor: factor, name: factor.Series}, slices.Index(data.Names, factor.Series)
	if factor.Role == instrument.ExchangeRate {
		c.name, c.currency = p.Currency+rateSuffix, p.Currency
	}
	switch {
	case series < 0:
		return c, p.problem("needs the series %.80q, which is not in the data.", factor.Series)
	case b.Kind == Change && factor.Role != instrument.Yield:
		return c, notice.Problemf("returns", "%s moves with %s by ratios, so it cannot be run on price changes. Use simple or log returns.", p.subject(), factor.Series).
			At("returns", notice.Choice{Label: "Simple returns", Value: Simple}, notice.Choice{Label: "Log returns", Value: Log})
	case !areLevels && data.Kind == market.PnL:
		return c, p.problem("needs prices or returns of %s, and the file holds profit and loss. Hold multiples of the series instead.", factor.Series)
	case !areLevels: // the asset is held by value, which does not need the level of its price
		c.returnsOnly, c.levels = true, slices.Repeat([]float64{1}, b.Days()+1)
		c.returns = data.Values[series][len(data.Values[series])-b.Days():]
		if c.moves = c.returns; b.Kind == Log {
			c.moves = list.Mapped(c.returns, math.Expm1)
		}
		return c, b.checkReturns(c.Series, c.returns)
	}
	values := data.Values[series]
	if row := slices.IndexFunc(values, func(level float64) bool { return !possibleLevel(factor, level) }); row >= 0 {
		return c, p.problem("takes %s as its %s, but that is %g on %s. Choose another series, or correct that row.", factor.Series, factor.Role, values[row], rowName(data, row))
	}
	if c.levels = closes(data, series); c.Inverse {
		values, c.levels = list.Mapped(values, reciprocal), list.Mapped(c.levels, reciprocal)
	} else if c.Role != instrument.Yield { // highs and lows are read as those of a price
		c.ranges = b.rangesOf(data, series)
	}
	c.moves = changes(values, c.Move)
	if c.returns = c.moves; b.Kind == Log && c.Role != instrument.Yield {
		c.returns = list.Mapped(c.moves, math.Log1p)
	}
	return c, b.checkReturns(c.Series, c.returns)
}

// Yields outside this range, in percent, are some other kind of series.
const lowestYield, highestYield = -20, 1000

func possibleLevel(factor instrument.Factor, level float64) bool {
	if factor.Role == instrument.Yield {
		return level >= lowestYield && level <= highestYield
	}
	return level > 0
}

func rowName(data *market.Data, row int) string {
	if data.Dates != nil {
		return data.Dates[row]
	}
	return "row " + notice.Grouped(row+1) + " of the data"
}

func reciprocal(x float64) float64 { return 1 / x }

// checkCurves finds a day on which par yields are too steep for any discount factors to give them.
func (b *Book) checkCurves() error {
	checked := map[*instrument.Curve]bool{}
	for _, p := range b.ledger.positions {
		bond, isBond := local(p.Instrument).(instrument.Discounted)
		if !isBond || !bond.Curve().Par || checked[bond.Curve()] {
			continue
		}
		checked[bond.Curve()] = true
		for day := range b.Days() + 1 {
			if !bond.Curve().Possible(b.ledger.marketOn(day, nil)) {
				return p.problem("is priced on the curve %q, whose par yields before %s rise too steeply "+
					"to come from any bond prices. Check each maturity's series.", bond.Curve().Name, b.DayName(day))
			}
		}
	}
	return nil
}

// Factors returns the risk factor behind each of Names. For weights and shares that is its price.
func (b *Book) Factors() []instrument.Factor {
	return list.Mapped(b.columns, func(c column) instrument.Factor { return c.Factor })
}

// Roles returns that of each of the Factors, or nil for weights and shares.
func (b *Book) Roles() []instrument.Role {
	if b.ledger == nil {
		return nil
	}
	return list.Mapped(b.columns, func(c column) instrument.Role { return c.Role })
}

// FactorIndex returns the place in Names of a factor that one of the positions needs.
func (b *Book) FactorIndex(f instrument.Factor) int { return b.ledger.index[f] }

// rateSuffix follows a currency in the name of its risk factor.
const rateSuffix = " exchange rate"

// NamesCurrency reports whether a name is that of a foreign currency or of its risk factor, and so of no series.
func (h Holdings) NamesCurrency(name string) bool {
	_, known := h.Rates[strings.TrimSuffix(name, rateSuffix)]
	return known
}

// CurrencyOf returns the currency whose exchange rate an asset is, or "".
func (b *Book) CurrencyOf(asset int) string { return b.columns[asset].currency }

// Reads reports whether a series of the data is one of the Factors.
func (b *Book) Reads(series string) bool {
	return slices.ContainsFunc(b.columns, func(c column) bool { return c.Series == series })
}

// Levels returns each risk factor's level as a day begins. Yields and volatilities are in percent.
func (b *Book) Levels(day int) []float64 { return b.ledger.levelsOn(day) }

// HasLevels reports whether a risk factor's Levels mean anything, as they do not if the file holds its returns.
func (b *Book) HasLevels(factor int) bool { return !b.columns[factor].returnsOnly }

// Curves returns the curves that the bonds are priced on, in the order of the positions.
func (b *Book) Curves() (curves []*instrument.Curve) {
	for _, p := range b.Positions() {
		if bond, ok := local(p.Instrument).(instrument.Discounted); ok && !slices.ContainsFunc(curves, bond.Curve().Same) {
			curves = append(curves, bond.Curve())
		}
	}
	return curves
}
