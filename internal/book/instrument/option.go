package instrument

import (
	"math"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/base/notice"
	"varlab/internal/stats/shock"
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
	underlying Factor
	sign       float64 // +1 for a call, −1 for a put
	american   bool
	quantity   float64 // units of the underlying
	// The option is struck anew each day, at moneyness times the price. A strike gives that on the last day.
	moneyness float64
	years     float64 // 0 once it has expired
	// implied is the volatility's series, unless fixed gives it.
	implied             Factor
	fixed               float64
	rate, dividendYield float64 // continuous

	early *earlyExercise // nil unless that can ever pay
}

func buildOption(t Terms, c Context) (Instrument, string, error) {
	series, spot := t.Text("series"), c.Prices[t.Text("series")]
	o := Option{
		underlying: Factor{Series: series, Role: Price}, sign: 1, american: t.Text("exercise") == "american",
		quantity: t.number("quantity"), moneyness: t.number("moneyness"),
		implied: Factor{Series: t.Text("volatility"), Role: Volatility}, fixed: t.number("volatility"),
		rate: t.number("rate"), dividendYield: t.number("dividendYield"),
	}
	if t.Text("right") == "put" {
		o.sign = -1
	}
	strike := inPercent(o.moneyness)
	if t.has("strike") {
		strike, o.moneyness = short(t.number("strike")), t.number("strike")/spot
	}
	years, err := c.yearsToRun(t, "expiry")
	if o = o.lasting(years); err == nil && t.has("price") {
		o.fixed, err = o.volatilityAt(t.number("price"), spot)
	}
	return o, series + " " + t.Text("right") + " at " + strike, err
}

// lasting returns the option with so many years to run. Any change to its rates must be followed by this.
func (o Option) lasting(years float64) Option {
	if o.years, o.early = years, nil; o.american && years > 0 {
		o.early = newEarlyExercise(o.sign, years, o.rate, o.dividendYield)
	}
	return o
}

// Aged lets an option that expires on the way pay off at the close of the first row that reaches its expiry.
func (o Option) Aged(rows int, perYear float64) Instrument {
	if left := o.years - float64(rows)/perYear; left > due {
		return o.lasting(left)
	}
	if row := max(1, int(math.Ceil((o.years-due)*perYear))); row < rows {
		o.underlying.Until = row
	}
	return o.lasting(0)
}

// volatilityAt finds, by bisection of its logarithm, the volatility at which one unit has a price.
func (o Option) volatilityAt(price, spot float64) (float64, error) {
	if !(spot > 0) {
		return mostVolatility, nil // a stand-in: the data is still to come, or will be refused
	}
	c := o.struck(spot, 0)
	least, most := c.priceAt(0, leastVolatility), c.priceAt(0, mostVolatility)
	if price <= least || price > most {
		return 0, fault("has a price of %s, which no volatility gives. With %s at %.6g, one unit is worth more than %.6g and at most %.6g. Check the price, the strike and the expiry.",
			short(price), o.underlying.Series, spot, least, most)
	}
	const halvings = 47 // to a relative error of 10⁻¹³
	isLow := func(log float64) bool { return c.priceAt(0, math.Exp(log)) < price }
	_, log := shock.Bisect(math.Log(leastVolatility), math.Log(mostVolatility), halvings, isLow)
	return math.Exp(log), nil
}

func (o Option) on(m *Market) contract {
	if o.fixed == 0 {
		return o.struck(m.level(o.underlying), percent*m.level(o.implied))
	}
	return o.struck(m.level(o.underlying), o.fixed)
}

func (o Option) Factors() []Factor {
	if o.fixed == 0 {
		return []Factor{o.underlying, o.implied}
	}
	return []Factor{o.underlying}
}

func (o Option) Moneyness() float64 { return o.moneyness }

func (o Option) Quote(m *Market) Quote {
	c := o.on(m)
	return Quote{c.priceAt(0, c.volatility), c.volatility}
}

func (o Option) Value(m *Market) float64 { return o.quantity * o.Quote(m).Price }

func (o Option) Revalue(m *Market, gains []float64) {
	c, n := o.on(m), len(gains)
	m.scratch = list.Sized(m.scratch, 3*n)
	moves, volatilities := m.movesOf(o.underlying), m.scratch[2*n:]
	volatilityMoves, sensitivity := moves, 0.0
	if o.fixed == 0 {
		volatilityMoves, sensitivity = m.movesOf(o.implied), c.volatility
	}
	for s, move := range volatilityMoves[:n] {
		volatilities[s] = c.volatility + sensitivity*move + m.VolatilityShift
	}
	today := c.priceAt(0, c.volatility)
	for s, price := range c.prices(moves, m.logsOf(o.underlying), volatilities, m.scratch[:2*n]) {
		gains[s] += o.quantity * (price - today)
	}
}

func (o Option) Expand(m *Market, _ int) Expansion {
	c, n := o.on(m), len(o.Factors())
	g, q, spot, sigma := c.greeks(), o.quantity, c.spot, c.volatility
	first := []float64{q * g.delta * spot, q * g.vega * sigma}
	second := [][]float64{{q * g.gamma * spot * spot}, {q * g.vanna * spot * sigma, q * g.volga * sigma * sigma}}
	return Expansion{first[:n], second[:n], q * g.theta}
}

// Measures takes rho as a central difference, since an American option has no formula for it.
func (o Option) Measures(m *Market) Measures {
	c, step := o.on(m), 1e-6
	if o.american {
		step = 2e-3 // large beside the error of the grid
	}
	up, down := o, o
	up.rate, down.rate = o.rate+step, o.rate-step
	g, rho := c.greeks(), (up.lasting(o.years).Value(m)-down.lasting(o.years).Value(m))/(2*step)
	return Measures{
		Volatility: measure(c.volatility), Delta: measure(o.quantity * g.delta), Gamma: measure(o.quantity * g.gamma),
		Vega: measure(o.quantity * g.vega), Theta: measure(o.quantity * g.theta), Rho: measure(rho),
	}
}

func (o Option) Notional(m *Market) float64 { return math.Abs(o.quantity) * m.level(o.underlying) }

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
		c.spot, c.strike, o.rate, o.dividendYield, c.volatility, o.years, c.volatility, o.years)
	w.Equation("d_2", d2, `d_1 - \sigma \sqrt{T}`, "")
	const difference = `@ \times @ - @ \times @`
	plain := european.priceAt(0, c.volatility)
	if o.sign > 0 {
		w.Equation(`\text{call}`, plain, `S e^{-qT} \Phi(d_1) - K e^{-rT} \Phi(d_2)`, difference, c.stock, normalCDF(d1), c.bond, normalCDF(d2))
	} else {
		w.Equation(`\text{put}`, plain, `K e^{-rT} \Phi(-d_2) - S e^{-qT} \Phi(-d_1)`, difference, c.bond, normalCDF(-d2), c.stock, normalCDF(-d1))
	}
	if o.early != nil {
		w.Text("The right to exercise early adds to that. Its worth is an American less a European price, both from one trinomial grid.")
		w.Equation(`\text{American}`, price, "", `@ + @`, plain, price-plain)
	} else if o.american {
		w.Text("At these rates it never pays to exercise early, so the American option is worth as much as a European one.")
	}
	w.Equation(valueSymbol, o.Value(m), "", `@ \times @`, o.quantity, price)
}
