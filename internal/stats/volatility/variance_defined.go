package volatility

import (
	"math"

	"varlab/internal/base/list"
	"varlab/internal/stats/fastmath"
	"varlab/internal/stats/mle"
	"varlab/internal/stats/shock"
)

// A State is what a recursion carries from day to day. Its first entry is the variance.
type State [4]float64

// A Parameter of a Definition has bounds that hold for returns of unit variance.
type Parameter struct {
	Name         string
	Lower, Upper float64
}

// A Definition is a variance model in its textbook form, without derivatives.
// Its functions take p in the order of Parameters, and must be smooth a little
// beyond the bounds too, since they are differenced.
type Definition struct {
	Label      string      // tells it from any other Variance
	Parameters []Parameter // at most 16
	Limits     []mle.Limit
	// Starts are for returns of unit variance, the likeliest first. They should
	// cover the kinds of maximum that a short window can have.
	Starts [][]float64
	// Rescale adapts p to returns that are factor times as large.
	Rescale func(p []float64, factor float64)

	States []string
	// First returns the first day's state in a window whose mean squared residual is s2.
	First func(p []float64, s2 float64) State
	// Run goes from the state x through a day for each residual. It writes the
	// variance with which each day began, and returns the state of the day after.
	Run func(p []float64, x State, residuals, variances []float64) State
	// LongRun returns the share of a shock that is left a day later, in the long
	// run, and the volatility to which the model returns.
	LongRun func(p []float64) (persistence, sigma float64)

	// Nests, if set, is a special case, and FromNested turns its parameters into
	// p. A fit then never has a lower likelihood than that of the special case.
	Nests      Variance
	FromNested func(nested []float64) (p []float64)
}

// Define returns a Variance that can be fitted with any mean and shock, filtered,
// simulated and described. Call it once for a model: each call's value is distinct.
func Define(d Definition) Variance { return &defined{d, garch{1, 1}} }

// defined keeps its parameters in the slots from omega on. Where it says nothing, it does as GARCH(1,1) does.
type defined struct {
	Definition
	garch
}

func (d *defined) own(c *coefficients) []float64 { return c[omega:extra][:len(d.Parameters)] }

func (d *defined) String() string { return d.Label }

func (*defined) traits() traits { return traits{ownLevel: true, numerical: true} }

func (d *defined) parameters() []parameter {
	parameters := make([]parameter, len(d.Parameters))
	for i, p := range d.Parameters {
		parameters[i] = parameter{p.Name, omega + i, p.Lower, p.Upper}
	}
	return parameters
}

func (d *defined) limits() []limit {
	return list.Mapped(d.Limits, func(given mle.Limit) limit {
		l := limit{max: given.Max}
		copy(d.own(&l.weights), given.Weights)
		return l
	})
}

func (d *defined) starts() []start {
	return list.Mapped(d.Starts, func(p []float64) start { return start{params: p} })
}

func (d *defined) setStart(s start, c *coefficients) { copy(d.own(c), s.params) }

func (*defined) deriveRest(*coefficients, *shock.Family) {}

func (d *defined) rescale(c *coefficients, factor float64) { d.Rescale(d.own(c), factor) }

// near measures each parameter against its distance from a bound.
func (d *defined) near(a, b *coefficients, radius float64) bool {
	for i, p := range d.Parameters {
		value := a[omega+i]
		if math.Abs(value-b[omega+i]) > radius*(finestScale+min(value-p.Lower, p.Upper-value)) {
			return false
		}
	}
	return true
}

// fromSpecialCase restates the coefficients of Nests as d's.
func (d *defined) fromSpecialCase(c *coefficients) {
	d.Nests.toTextbook(c)
	nested := list.Mapped(d.Nests.parameters(), func(p parameter) float64 { return c[p.slot] })
	clear(c[omega:tail])
	copy(d.own(c), d.FromNested(nested))
}

// terms runs the recursion again in the data's units, because only the Definition knows how each entry of the State
// scales.
func (d *defined) terms(l *likelihood) []Term {
	c, residuals := l.c, make([]float64, len(l.points)-1)
	d.rescale(&c, l.scale)
	for t := range residuals {
		residuals[t] = l.scale * l.days[t].e
	}
	p := d.own(&c)
	last := d.Run(p, d.First(p, l.s2*l.scale*l.scale), residuals, make([]float64, len(residuals)))
	var terms []Term
	for i, symbol := range d.States {
		terms = append(terms, lagged(symbol, 1, last[i]))
	}
	return append(terms, l.lagTerms(1, 0, false)...)
}

func (d *defined) newRecursion() recursion { return &definedRecursion{defined: d} }

type definedRecursion struct {
	*defined
	series   []float64 // the variances of the last forward, and then its residuals
	tomorrow State
	scratch  [1]float64
}

// run fills in the series of a window, and returns the state of the day after.
func (r *definedRecursion) run(c *coefficients, k *trajectory, series []float64) State {
	variances, residuals := series[:len(k.source)], series[len(k.source):]
	origin, unit := k.origin, k.unit
	for t, value := range k.source {
		residuals[t] = (value - origin) * unit
	}
	return r.vary(c, k.s2, residuals, variances)
}

// vary is run for residuals that are known.
func (r *definedRecursion) vary(c *coefficients, s2 float64, residuals, variances []float64) State {
	p := r.own(c)
	return r.Run(p, r.First(p, s2), residuals, variances)
}

func (r *definedRecursion) forward(c *coefficients, k *trajectory) float64 {
	n := len(k.points)
	r.series = list.Sized(r.series, 2*n)
	r.tomorrow = r.run(c, k, r.series)
	k.days[n] = day{x: r.tomorrow[0], invSigma: 1 / math.Sqrt(r.tomorrow[0])}
	product := fastmath.One()
	for t, h := range r.series[:n] {
		if !(h > 0) {
			k.days[n].invSigma = math.NaN()
			return math.NaN()
		}
		d := &k.days[t]
		d.e, d.x, d.invSigma = r.series[n+t], h, 1/math.Sqrt(h)
		k.points[t].Z = d.e * d.invSigma
		product = product.Times(h)
	}
	return product.Log() / 2
}

func (r *definedRecursion) path(c *coefficients, _ *trajectory, ceiling float64, shocks, residuals []float64) {
	p, x := r.own(c), r.tomorrow
	for t, z := range shocks {
		residuals[t] = z * atMost(math.Sqrt(max(x[0], 0)), ceiling)
		x = r.Run(p, x, residuals[t:t+1], r.scratch[:])
	}
}
