package instrument

import (
	"math"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
)

// The volatilities that an option can be given, or found to have.
const leastVolatility, mostVolatility = 0.0001, 5

var optionType = Type{
	Name: "option", Label: "Option",
	Fields: []Field{
		{Key: "series", Label: "Underlying series", Kind: SeriesField},
		{Key: "right", Label: "Right", Kind: ChoiceField, Example: "put", Choices: []notice.Choice{{Label: "Call", Value: "call"}, {Label: "Put", Value: "put"}}},
		{Key: "exercise", Label: "Exercise", Kind: ChoiceField, Default: "european", Choices: []notice.Choice{
			{Label: "European", Value: "european"}, {Label: "American", Value: "american"},
		}},
		{Key: "quantity", Label: "Quantity", Kind: AmountField, Example: 100},
		{Key: "moneyness", Label: "Moneyness", Kind: FractionField, Min: 0.01, Max: 10, Example: 1, Or: "strike"},
		{Key: "strike", Label: "Strike", Kind: NumberField, Min: SmallestAmount, Max: LargestAmount, Or: "moneyness"},
		{Key: "years", Label: "Years to expiry", Kind: NumberField, Min: 0.0001, Max: longestMaturity, Example: 0.25, Or: "expiry"},
		{Key: "expiry", Label: "Expiry date", Kind: DateField, Or: "years"},
		{Key: "volatility", Label: "Volatility", Kind: VolatilityField, Min: leastVolatility, Max: mostVolatility, Example: 0.2, Or: "price"},
		{Key: "price", Label: "Price", Kind: NumberField, Min: SmallestAmount, Max: LargestAmount, Or: "volatility"},
		{Key: "rate", Label: "Interest rate", Kind: FractionField, Min: -0.2, Max: 0.9, Default: 0.0},
		{Key: "dividendYield", Label: "Dividend yield", Kind: FractionField, Min: -0.9, Max: 0.9, Default: 0.0},
	},
	Roles: []Role{Price, Volatility}, Matures: true,
	build: buildOption,
}

// An Option is a call or a put. It is priced by Black, Scholes and Merton, plus the worth of exercising early if it is American.
type Option struct {
	Underlying Factor
	Sign       float64 // +1 for a call, −1 for a put
	American   bool
	Quantity   float64 // units of the underlying
	// The option is struck anew each day, at Moneyness times the price. A Strike
	// stands for the moneyness that it has on the last day. One of the two is zero.
	Moneyness, Strike float64
	Years             float64 // 0 once it has expired
	// Implied is the volatility's series, unless Fixed gives it.
	Implied             Factor
	Fixed               float64
	Rate, DividendYield float64 // continuous

	early *earlyExercise // nil unless that can ever pay
}

func buildOption(t Terms, c Context) (Instrument, string, error) {
	o := Option{
		Underlying: Factor{Series: t.Text("series"), Role: Price}, Sign: 1, American: t.Text("exercise") == "american",
		Quantity: t.number("quantity"), Moneyness: t.number("moneyness"), Strike: t.number("strike"),
		Implied: Factor{Series: t.Text("volatility"), Role: Volatility}, Fixed: t.number("volatility"),
		Rate: t.number("rate"), DividendYield: t.number("dividendYield"),
	}
	if t.Text("right") == "put" {
		o.Sign = -1
	}
	strike := short(o.Strike)
	if o.Strike == 0 {
		strike = inPercent(o.Moneyness)
	}
	name := o.Underlying.Series + " " + t.Text("right") + " at " + strike
	years, err := t.yearsToRun("expiry", c.Last)
	if o = o.lasting(years); err == nil && t.has("price") {
		o.Fixed, err = o.volatilityAt(t.number("price"), c.Last)
	}
	return o, name, err
}

// lasting returns the option with so many years to run. Any change to its rates must be followed by this.
func (o Option) lasting(years float64) Option {
	if o.Years, o.early = years, nil; o.American && years > 0 {
		o.early = newEarlyExercise(o.Sign, years, o.Rate, o.DividendYield)
	}
	return o
}

// Aged lets an option that expires on the way pay off at the close of the first row that reaches its expiry.
func (o Option) Aged(by Passage) Instrument {
	if left := o.Years - by.Years(); left > due {
		return o.lasting(left)
	}
	if row := max(1, int(math.Ceil((o.Years-due)*by.PerYear))); row < by.Rows {
		o.Underlying.Until = row
	}
	return o.lasting(0)
}

// volatilityAt finds, by bisection, the volatility at which one unit has a price on the last row.
func (o Option) volatilityAt(price float64, last *LastRow) (float64, error) {
	if last == nil || !(last.Prices[o.Underlying.Series] > 0) {
		return mostVolatility, nil // a stand-in: the data is still to come, or will be refused
	}
	spot := last.Prices[o.Underlying.Series]
	c := o.struck(spot, o.Moneyness+o.Strike/spot)
	low, high := float64(leastVolatility), float64(mostVolatility)
	least, most := c.priceAt(0, low), c.priceAt(0, high)
	if price <= least || price > most {
		return 0, fault("has a price of %s, which no volatility gives. With %s at %.6g, one unit is worth more than %.6g and at most %.6g. Check the price, the strike and the expiry.",
			short(price), o.Underlying.Series, spot, least, most)
	}
	const precision = 1e-13
	for high/low > 1+precision {
		if middle := math.Sqrt(low * high); c.priceAt(0, middle) < price {
			low = middle
		} else {
			high = middle
		}
	}
	return high, nil
}

func (o Option) MoneynessIn(m *Market) float64 {
	return o.Moneyness + o.Strike/m.lastLevel(o.Underlying)
}

func (o Option) on(m *Market) contract {
	c := o.struck(m.level(o.Underlying), o.MoneynessIn(m))
	if c.volatility = o.Fixed; o.Fixed == 0 {
		c.volatility = percent * m.level(o.Implied)
	}
	return c
}

func (o Option) Factors() []Factor {
	if o.Fixed == 0 {
		return []Factor{o.Underlying, o.Implied}
	}
	return []Factor{o.Underlying}
}

func (o Option) Quote(m *Market) Quote {
	c := o.on(m)
	return Quote{c.priceAt(0, c.volatility), c.volatility}
}

func (o Option) Value(m *Market) float64 { return o.Quantity * o.Quote(m).Price }

func (o Option) Revalue(m *Market, gains []float64) {
	c, n := o.on(m), len(gains)
	m.scratch = list.Sized(m.scratch, 3*n)
	moves, volatilities := m.movesOf(o.Underlying), m.scratch[2*n:]
	volatilityMoves, sensitivity := moves, 0.0
	if o.Fixed == 0 {
		volatilityMoves, sensitivity = m.movesOf(o.Implied), c.volatility
	}
	for s, move := range volatilityMoves[:n] {
		volatilities[s] = c.volatility + sensitivity*move + m.VolatilityShift
	}
	today := c.priceAt(0, c.volatility)
	for s, price := range c.prices(moves, m.logsOf(o.Underlying), volatilities, m.scratch[:2*n]) {
		gains[s] += o.Quantity * (price - today)
	}
}

func (o Option) Expand(m *Market, _ int) Expansion {
	c := o.on(m)
	g, e := c.greeks(), newExpansion(len(o.Factors()))
	e.First[0], e.Second[0][0] = o.Quantity*g.delta*c.spot, o.Quantity*g.gamma*c.spot*c.spot
	if o.Fixed == 0 {
		e.First[1], e.Second[1][1] = o.Quantity*g.vega*c.volatility, o.Quantity*g.volga*c.volatility*c.volatility
		e.Second[0][1] = o.Quantity * g.vanna * c.spot * c.volatility
		e.Second[1][0] = e.Second[0][1]
	}
	return e
}

func (o Option) Theta(m *Market) float64 {
	c := o.on(m)
	return o.Quantity * c.greeks().theta
}

// Measures takes rho as a central difference, since an American option has no formula for it.
func (o Option) Measures(m *Market) Measures {
	c, step := o.on(m), 1e-6
	if o.American {
		step = 2e-3 // large beside the error of the grid
	}
	atRate := func(rate float64) float64 {
		changed := o
		changed.Rate = rate
		return changed.lasting(o.Years).Value(m)
	}
	g := c.greeks()
	return Measures{
		Volatility: measure(c.volatility), Delta: measure(o.Quantity * g.delta), Gamma: measure(o.Quantity * g.gamma),
		Vega: measure(o.Quantity * g.vega), Theta: measure(o.Quantity * g.theta), Rho: measure((atRate(o.Rate+step) - atRate(o.Rate-step)) / (2 * step)),
	}
}

func (o Option) Notional(m *Market) float64 { return math.Abs(o.Quantity) * m.level(o.Underlying) }

func (o Option) Cost() float64 {
	if o.early != nil {
		return 80
	}
	return 30
}

func (o Option) Explain(w Worksheet, m *Market) {
	c := o.on(m)
	d1, d2 := c.arguments()
	price, european := c.priceAt(0, c.volatility), c
	european.early = nil
	w.Text("By Black-Scholes-Merton, with the price S, the strike K at %s of it, the interest rate r, the dividend yield q, the volatility σ and T years to run.",
		figure.Percent(c.strike/c.spot, 2))
	w.Equation("d_1", d1, `\frac{\ln(S/K) + (r - q + \sigma^2/2) T}{\sigma \sqrt{T}}`, `\frac{\ln(@/@) + (@ - @ + @^2/2) \times @}{@ \times \sqrt{@}}`,
		c.spot, c.strike, o.Rate, o.DividendYield, c.volatility, o.Years, c.volatility, o.Years)
	w.Equation("d_2", d2, `d_1 - \sigma \sqrt{T}`, "")
	const difference = `@ \times @ - @ \times @`
	plain := european.priceAt(0, c.volatility)
	if o.Sign > 0 {
		w.Equation(`\text{call}`, plain, `S e^{-qT} \Phi(d_1) - K e^{-rT} \Phi(d_2)`, difference, c.stock, normalCDF(d1), c.bond, normalCDF(d2))
	} else {
		w.Equation(`\text{put}`, plain, `K e^{-rT} \Phi(-d_2) - S e^{-qT} \Phi(-d_1)`, difference, c.bond, normalCDF(-d2), c.stock, normalCDF(-d1))
	}
	if o.early != nil {
		w.Text("The right to exercise early adds to that. Its worth is an American less a European price, both from one trinomial grid.")
		w.Equation(`\text{American}`, price, "", `@ + @`, plain, price-plain)
	} else if o.American {
		w.Text("At these rates it never pays to exercise early, so the American option is worth as much as a European one.")
	}
	w.Equation(valueSymbol, o.Value(m), "", `@ \times @`, o.Quantity, price)
}
