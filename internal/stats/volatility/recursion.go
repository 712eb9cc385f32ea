package volatility

import (
	"math"

	"varlab/internal/base/list"
	"varlab/internal/stats/fastmath"
	"varlab/internal/stats/shock"
)

// A day is one step of the recursions.
type day struct {
	y, e     float64 // the return less μ, and the residual
	x        float64 // the state
	invSigma float64 // 1/σ
	logSigma float64 // kept only by powerKernel
	u, v     float64 // the news; kernels keep here what they need again
	byX, byE float64 // the log-likelihood's derivatives, through all later days too
}

// A trajectory is the recursions run through one window.
type trajectory struct {
	all    []day         // MaxOrder days before the window, then days
	days   []day         // the window and the day after
	points []shock.Point // the window's standardised residuals
	future []day         // the memory of extend
	// garchKernel keeps these in place of days and points.
	garchDays       []garchDay
	garchCurvatures []garchCurvature

	// Residual t is (source[t] − origin) × unit. Without ARMA terms the source
	// is the window itself, which saves a pass.
	source       []float64
	origin, unit float64
	s2           float64 // the mean squared residual
	buffer       []float64

	// rangeKernel reads its news from the sample, and keeps their usual size.
	observed *sample
	usual    usualNews
}

func (k *trajectory) resize(n int) {
	k.all = list.Sized(k.all, MaxOrder+n+1)
	k.days = k.all[MaxOrder:]
	k.points = list.Sized(k.points, n)
}

// ago is the day lag days before the forecast day.
func (k *trajectory) ago(lag int) *day { return &k.all[len(k.all)-1-lag] }

// extend returns the window's last MaxOrder days and the day after, with room for so many more.
func (k *trajectory) extend(days int) []day {
	k.future = list.Sized(k.future, MaxOrder+1+days)
	copy(k.future, k.all[len(k.all)-1-MaxOrder:])
	return k.future
}

// A recursion runs a volatility model over the residuals on a trajectory.
type recursion interface {
	// forward sets e, x and invSigma, of the day after too, and each point's Z.
	// It returns Σ ln σ over the window.
	forward(c *coefficients, k *trajectory) float64
	// path follows forward. It writes the residuals that shocks cause after the window, with no volatility above the
	// ceiling.
	path(c *coefficients, k *trajectory, ceiling float64, shocks, residuals []float64)
}

// A reversible recursion has exact derivatives.
type reversible interface {
	recursion
	// backward follows the density's Score. It sets byX, byE and the gradient by
	// the model's coefficients and by a constant μ, and returns that by s2.
	backward(c *coefficients, k *trajectory, gradient *coefficients) float64
}

// A peeker can forecast without keeping the window's days.
type peeker interface {
	// peek returns the volatility of the day after, and an upper bound on the mean squared standardised residual.
	peek(c *coefficients, k *trajectory) (sigma, meanSquare float64)
}

// negligibleDays returns how many of a window's first days can be skipped: with β = decay, their weight in the forecast
// is below rounding error.
func negligibleDays(decay float64, days int) int {
	const logRounding = -40
	if memory := logRounding / math.Log(decay); decay < 1 && memory < float64(days-1) {
		return days - 1 - int(memory)
	}
	return 0
}

// dynamics define a model's recursion a day at a time.
type dynamics interface {
	// presample returns the day before a window whose mean squared residual is s2.
	presample(c *coefficients, s2 float64) day
	// invSigma returns 1/σ for the state x.
	invSigma(c *coefficients, x float64) float64
	// news sets u and v from the rest of the day.
	news(c *coefficients, d *day)

	// pullBack turns derivatives by a day's ln σ, u and v into those by its
	// state, its residual and the extra coefficient.
	pullBack(c *coefficients, d *day, byLogSigma, byU, byV float64) (byX, byE, byExtra float64)
	// pullBackPresample does the same for presample.
	pullBackPresample(c *coefficients, s2, byX, byU float64) (byS2, byExtra float64)
}

// plain is the recursion of any built-in model and order.
type plain struct {
	dynamics
	p, q int
}

// orKernel returns k instead of r if the order allows.
func (r plain) orKernel(k kernel) recursion {
	if r.p == 1 && r.q <= 1 {
		return k
	}
	return r
}

// state is x of all[t].
func (r plain) state(c *coefficients, all []day, t int) float64 {
	x := c[omega]
	for i := range r.p {
		past := &all[t-1-i]
		x += c[alpha+i]*past.u + c[gamma+i]*past.v
	}
	for j := range r.q {
		x += c[beta+j] * all[t-1-j].x
	}
	return x
}

func (r plain) forward(c *coefficients, k *trajectory) float64 {
	before := r.presample(c, k.s2)
	for t := range MaxOrder {
		k.all[t] = before
	}
	invSigmas := fastmath.One()
	for t := range k.days {
		d := &k.days[t]
		d.x = r.state(c, k.all, MaxOrder+t)
		d.invSigma = r.invSigma(c, d.x)
		if t < len(k.points) {
			d.e = (k.source[t] - k.origin) * k.unit
			r.news(c, d)
			k.points[t].Z = d.e * d.invSigma
			invSigmas = invSigmas.Times(d.invSigma)
		}
	}
	return -invSigmas.Log()
}

func (r plain) backward(c *coefficients, k *trajectory, gradient *coefficients) (byS2 float64) {
	all := k.all[:len(k.all)-1]
	for t := len(all) - 1; t >= 0; t-- {
		d := &all[t]
		var byX, byU, byV float64
		for later := max(t+1, MaxOrder); later < min(t+1+max(r.p, r.q), len(all)); later++ {
			lag, weight := later-t-1, all[later].byX
			byU += weight * c[alpha+lag]
			byV += weight * c[gamma+lag]
			byX += weight * c[beta+lag]
			gradient[alpha+lag] += weight * d.u
			gradient[gamma+lag] += weight * d.v
			gradient[beta+lag] += weight * d.x
		}
		if t < MaxOrder {
			bySquare, byExtra := r.pullBackPresample(c, k.s2, byX, byU)
			byS2 += bySquare
			gradient[extra] += byExtra
			continue
		}
		p := &k.points[t-MaxOrder]
		byState, byE, byExtra := r.pullBack(c, d, -1-p.Slope*p.Z, byU, byV)
		d.byX, d.byE = byX+byState, byE+p.Slope*d.invSigma
		gradient[mu] -= d.byE
		gradient[omega] += d.byX
		gradient[extra] += byExtra
	}
	return byS2
}

func (r plain) path(c *coefficients, k *trajectory, ceiling float64, shocks, residuals []float64) {
	future := k.extend(len(shocks))
	for i, z := range shocks {
		d := &future[MaxOrder+i]
		d.invSigma = 1 / atMost(1/r.invSigma(c, d.x), ceiling)
		d.e = z / d.invSigma
		residuals[i] = d.e
		r.news(c, d)
		future[MaxOrder+i+1].x = r.state(c, future, MaxOrder+i+1)
	}
}
