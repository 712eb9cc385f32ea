package instrument

import (
	"math"

	"varlab/internal/fastmath"
	"varlab/internal/notice"
	"varlab/internal/section"
)

var optionType = Type{
	Name: "option", Label: "Option",
	Fields: []Field{
		{Key: "series", Label: "Underlying series", Kind: SeriesField},
		{Key: "right", Label: "Right", Kind: ChoiceField, Example: "put", Choices: []notice.Choice{{Label: "Call", Value: "call"}, {Label: "Put", Value: "put"}}},
		{Key: "quantity", Label: "Quantity", Kind: AmountField, Example: 100},
		{Key: "moneyness", Label: "Moneyness", Kind: FractionField, Min: 0.01, Max: 10, Example: 1, Or: "strike"},
		{Key: "strike", Label: "Strike", Kind: NumberField, Min: SmallestAmount, Max: LargestAmount, Or: "moneyness"},
		{Key: "years", Label: "Years to expiry", Kind: NumberField, Min: 0.0001, Max: 100, Example: 0.25},
		{Key: "volatility", Label: "Volatility", Kind: VolatilityField, Min: 0.0001, Max: 5, Example: 0.2},
		{Key: "rate", Label: "Interest rate", Kind: FractionField, Min: -0.2, Max: 0.9, Default: 0.0},
		{Key: "dividendYield", Label: "Dividend yield", Kind: FractionField, Min: -0.9, Max: 0.9, Default: 0.0},
	},
	build: buildOption,
}

// An Option is a European call or put, priced by Black, Scholes and Merton.
type Option struct {
	Underlying Factor
	Sign       float64 // +1 for a call, −1 for a put
	Quantity   float64 // units of the underlying
	// The option is struck anew each day, at Moneyness times the price. A Strike
	// stands for the moneyness that it has on the last day. One of the two is zero.
	Moneyness, Strike float64
	Years             float64
	// Implied is the volatility's series, unless Fixed gives it.
	Implied             Factor
	Fixed               float64
	Rate, DividendYield float64 // continuous
}

func buildOption(t Terms, _ map[string]*Curve) (Instrument, string) {
	o := Option{
		Underlying: Factor{Series: t.Text("series"), Role: Price}, Sign: 1, Quantity: t.number("quantity"),
		Moneyness: t.number("moneyness"), Strike: t.number("strike"), Years: t.number("years"),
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
	return o, o.Underlying.Series + " " + t.Text("right") + " at " + strike
}

// A contract is one unit of an option on one day.
type contract struct {
	sign, spot, volatility, rootYears float64
	// stock and strike are Se^(−qT) and Ke^(−rT), and logRatio is ln(stock/strike).
	stock, strike, logRatio float64
}

// MoneynessIn returns the strike as a multiple of the underlying's price.
func (o Option) MoneynessIn(m *Market) float64 {
	return o.Moneyness + o.Strike/m.lastLevel(o.Underlying)
}

func (o Option) on(m *Market) contract {
	c := contract{sign: o.Sign, spot: m.level(o.Underlying), volatility: o.Fixed, rootYears: math.Sqrt(o.Years)}
	if o.Fixed == 0 {
		c.volatility = percent * m.level(o.Implied)
	}
	c.stock, c.strike = c.spot*math.Exp(-o.DividendYield*o.Years), c.spot*o.MoneynessIn(m)*math.Exp(-o.Rate*o.Years)
	c.logRatio = math.Log(c.stock / c.strike)
	return c
}

// price is ±(Se^(−qT) N(±d₁) − Ke^(−rT) N(±d₂)) once the underlying has grown by a factor.
func (c *contract) price(growth, volatility float64) float64 {
	// Drawn and stressed moves can pass zero, where the price has its limit.
	const nearZero = 1e-12
	if growth < nearZero {
		growth = nearZero
	}
	if volatility < nearZero {
		volatility = nearZero
	}
	spread := volatility * c.rootYears
	d1 := (c.logRatio+fastmath.Log(growth))/spread + spread/2
	return c.sign * (growth*c.stock*normalCDF(c.sign*d1) - c.strike*normalCDF(c.sign*(d1-spread)))
}

// arguments returns today's d₁ and d₂.
func (c *contract) arguments() (d1, d2 float64) {
	spread := c.volatility * c.rootYears
	return c.logRatio/spread + spread/2, c.logRatio/spread - spread/2
}

func normalCDF(x float64) float64 { return math.Erfc(x*(-1/math.Sqrt2)) / 2 }

func (o Option) Factors() []Factor {
	if o.Fixed == 0 {
		return []Factor{o.Underlying, o.Implied}
	}
	return []Factor{o.Underlying}
}

func (o Option) Value(m *Market) float64 {
	c := o.on(m)
	return o.Quantity * c.price(1, c.volatility)
}

func (o Option) Revalue(m *Market, gains []float64) {
	c := o.on(m)
	today, moves := c.price(1, c.volatility), m.movesOf(o.Underlying)
	volatilityMoves, sensitivity := moves, 0.0
	if o.Fixed == 0 {
		volatilityMoves, sensitivity = m.movesOf(o.Implied), c.volatility
	}
	for s, move := range moves {
		gains[s] += o.Quantity * (c.price(1+move, c.volatility+sensitivity*volatilityMoves[s]+m.VolatilityShift) - today)
	}
}

// greeks are those of the whole position. Vanna is ∂²V/∂S∂σ, and volga ∂²V/∂σ².
type greeks struct{ delta, gamma, vega, vanna, volga, theta, rho float64 }

func (o Option) greeks(c contract) greeks {
	d1, d2 := c.arguments()
	// The value is inStock − inStrike.
	inStock, inStrike := o.Quantity*c.sign*c.stock*normalCDF(c.sign*d1), o.Quantity*c.sign*c.strike*normalCDF(c.sign*d2)
	vega := o.Quantity * c.stock * c.rootYears * math.Exp(-d1*d1/2) / math.Sqrt(2*math.Pi)
	return greeks{
		delta: inStock / c.spot,
		gamma: vega / (c.spot * c.spot * c.volatility * o.Years),
		vega:  vega,
		vanna: -vega * d2 / (c.spot * c.volatility * c.rootYears),
		volga: vega * d1 * d2 / c.volatility,
		theta: o.DividendYield*inStock - o.Rate*inStrike - vega*c.volatility/(2*o.Years),
		rho:   o.Years * inStrike,
	}
}

func (o Option) Expand(m *Market, _ int) Expansion {
	c := o.on(m)
	g, e := o.greeks(c), newExpansion(len(o.Factors()))
	e.First[0], e.Second[0][0] = g.delta*c.spot, g.gamma*c.spot*c.spot
	if o.Fixed == 0 {
		e.First[1], e.Second[1][1] = g.vega*c.volatility, g.volga*c.volatility*c.volatility
		e.Second[0][1] = g.vanna * c.spot * c.volatility
		e.Second[1][0] = e.Second[0][1]
	}
	return e
}

func (o Option) Measures(m *Market) Measures {
	g := o.greeks(o.on(m))
	return Measures{Delta: measure(g.delta), Gamma: measure(g.gamma), Vega: measure(g.vega), Theta: measure(g.theta), Rho: measure(g.rho)}
}

func (o Option) Notional(m *Market) float64 { return math.Abs(o.Quantity) * m.level(o.Underlying) }

func (o Option) Range(m *Market) (float64, float64) {
	if o.Sign < 0 {
		return signed(o.Quantity, o.on(m).strike)
	}
	return signed(o.Quantity, math.Inf(1))
}

func (Option) Cost() float64 { return 60 }

func (o Option) Explain(b *section.Blocks, m *Market, _ string) {
	c := o.on(m)
	d1, d2 := c.arguments()
	strike, price := c.spot*o.MoneynessIn(m), c.price(1, c.volatility)
	b.Text("By Black-Scholes-Merton, with the price S, the strike K at %s of it, the interest rate r, the dividend yield q, the volatility σ and T years to run.", section.Percent(strike/c.spot, 2))
	b.Worked("d_1", d1, `\frac{\ln(S/K) + (r - q + \sigma^2/2) T}{\sigma \sqrt{T}}`,
		section.Put(`\frac{\ln(@/@) + (@ - @ + @^2/2) \times @}{@ \times \sqrt{@}}`, c.spot, strike, o.Rate, o.DividendYield, c.volatility, o.Years, c.volatility, o.Years))
	b.Worked("d_2", d2, `d_1 - \sigma \sqrt{T}`)
	stock, bond := section.Put(`@ \times @`, c.stock, normalCDF(c.sign*d1)), section.Put(`@ \times @`, c.strike, normalCDF(c.sign*d2))
	if o.Sign > 0 {
		b.Worked(`\text{call}`, price, `S e^{-qT} \Phi(d_1) - K e^{-rT} \Phi(d_2)`, stock+" - "+bond)
	} else {
		b.Worked(`\text{put}`, price, `K e^{-rT} \Phi(-d_2) - S e^{-qT} \Phi(-d_1)`, bond+" - "+stock)
	}
	b.Worked(valueSymbol, o.Value(m), section.Put(`@ \times @`, o.Quantity, price))
}
