package instrument

import (
	"math"

	"varlab/internal/stats/fastmath"
)

// A contract is one unit of an option on one day.
type contract struct {
	Option
	spot, strike, volatility float64
	// stock and bond are Se^(−qT) and Ke^(−rT).
	stock, bond float64
}

// struck returns the contract at a price of the underlying and a volatility.
func (o Option) struck(spot, volatility float64) contract {
	strike := spot * o.moneyness
	stock, bond := spot*math.Exp(-o.dividendYield*o.years), strike*math.Exp(-o.rate*o.years)
	return contract{o, spot, strike, volatility, stock, bond}
}

// nearZero is the floor of a price ratio and of σ√T. A drawn or stressed move can take a price below zero, and σ√T is
// zero at expiry. At this floor the formula gives its limit.
const nearZero = 1e-14

func logGrowth(move float64) float64 { return fastmath.Log(atLeast(1+move, nearZero)) }

// priceAt is prices for one scenario.
func (c *contract) priceAt(move, volatility float64) float64 {
	var scratch [2]float64
	return c.prices([]float64{move}, []float64{logGrowth(move)}, []float64{volatility}, scratch[:])[0]
}

// prices returns the price at each volatility, once the underlying has made the move that goes with it. The logs are
// the logGrowth of the moves. The result lives in the scratch, which has two places for each.
//
// A European option is worth ±(Se^(−qT) Φ(±d₁) − Ke^(−rT) Φ(±d₂)).
func (c *contract) prices(moves, logs, volatilities, scratch []float64) []float64 {
	n, sign, stock, bond := len(volatilities), c.sign, c.stock, c.bond
	moves, logs, first, second := moves[:n], logs[:n], scratch[:n], scratch[n:][:n]
	rootYears, logRatio := math.Sqrt(c.years), math.Log(stock/bond)
	for s, volatility := range volatilities {
		deviation := atLeast(volatility*rootYears, nearZero)
		d1 := (logRatio+logs[s])/deviation + deviation/2
		first[s], second[s] = sign*d1, sign*(d1-deviation)
	}
	fastmath.NormalCDFs(scratch[:2*n])
	for s, move := range moves {
		first[s] = sign * (atLeast(1+move, nearZero)*stock*first[s] - bond*second[s])
	}
	for s := 0; c.early != nil && s < n; s++ {
		spot, deviation := atLeast(1+moves[s], nearZero)*c.spot, atLeast(volatilities[s]*rootYears, nearZero)
		first[s] = atLeast(first[s]+c.early.premium(spot, c.strike, deviation), sign*(spot-c.strike))
	}
	return first
}

// atLeast is max, but is inlined. In wasm the built-in max is a call.
func atLeast(x, least float64) float64 {
	if x < least {
		return least
	}
	return x
}

// arguments returns today's d₁ and d₂.
func (c *contract) arguments() (d1, d2 float64) {
	deviation, logRatio := c.volatility*math.Sqrt(c.years), math.Log(c.stock/c.bond)
	return logRatio/deviation + deviation/2, logRatio/deviation - deviation/2
}

func normalCDF(x float64) float64 { return math.Erfc(x*(-1/math.Sqrt2)) / 2 }

// greeks are those of one unit. Vanna is ∂²V/∂S∂σ, and volga ∂²V/∂σ².
type greeks struct{ delta, gamma, vega, vanna, volga, theta float64 }

func (c *contract) greeks() greeks {
	if c.early != nil {
		return c.differences()
	}
	d1, d2 := c.arguments()
	// The value is inStock − inBond.
	inStock, inBond, rootYears := c.sign*c.stock*normalCDF(c.sign*d1), c.sign*c.bond*normalCDF(c.sign*d2), math.Sqrt(c.years)
	vega := c.stock * rootYears * math.Exp(-d1*d1/2) / math.Sqrt(2*math.Pi)
	return greeks{
		delta: inStock / c.spot,
		gamma: vega / (c.spot * c.spot * c.volatility * c.years),
		vega:  vega,
		vanna: -vega * d2 / (c.spot * c.volatility * rootYears),
		volga: vega * d1 * d2 / c.volatility,
		theta: c.dividendYield*inStock - c.rate*inBond - vega*c.volatility/(2*c.years),
	}
}

// differences takes central differences, over about one step of an American option's grids. Theta follows from the
// Black-Scholes equation, θ = rV − (r − q)Sδ − σ²S²Γ/2. That is positive only where the option is exercised, and theta is 0 there.
func (c *contract) differences() greeks {
	move, shift := min(0.1*c.volatility*math.Sqrt(c.years), 0.1), gridSpacing*c.volatility
	at := func(priceSteps, volatilitySteps float64) float64 {
		return c.priceAt(priceSteps*move, c.volatility+volatilitySteps*shift)
	}
	price, step := at(0, 0), move*c.spot
	g := greeks{
		delta: (at(1, 0) - at(-1, 0)) / (2 * step),
		gamma: (at(1, 0) - 2*price + at(-1, 0)) / (step * step),
		vega:  (at(0, 1) - at(0, -1)) / (2 * shift),
		vanna: (at(1, 1) - at(1, -1) - at(-1, 1) + at(-1, -1)) / (4 * step * shift),
		volga: (at(0, 1) - 2*price + at(0, -1)) / (shift * shift),
	}
	g.theta = min(0, c.rate*price-(c.rate-c.dividendYield)*c.spot*g.delta-c.volatility*c.volatility*c.spot*c.spot*g.gamma/2)
	return g
}
