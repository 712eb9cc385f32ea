package caviar

import (
	"math"

	"varlab/internal/base/list"
)

// A profile is a window's lowest loss as a function of the persistence β₂.
//
// Unrolled, v (or v² under Indirect) on day t is β₂ᵗv₀ plus a linear function of
// the other parameters, so given β₂ they follow from a quantile regression. The
// regressors are weighted averages, and its coefficients b are β/(1 − β₂).
type profile struct {
	form  Form
	level float64
	// x is the window in units of its quantile, and start its first VaR.
	x     []float64
	start float64
	// news is what β₃ and β₄ multiply, in units that give it a mean of about 1.
	news  [][2]float64
	units [2]float64
	lower vector
	// stated are the Fitter's, and held is what they make of b × (1 − β₂), or NaN.
	stated []float64
	held   vector
	// restarts makes Indirect also start from a constant VaR, and from a VaR without an intercept. With few violations,
	// its square root gives the loss a local minimum near each of those.
	restarts bool

	simplex
	// days holds the regression before Indirect weights it.
	days []day
}

// A day's VaR, or its square, is carried + a·b.
type day struct {
	a       vector
	carried float64
}

// A point is the best fit at one persistence.
type point struct {
	// memory is −ln(1 − β₂), in which the loss varies about evenly.
	memory float64
	loss   float64
	b      vector
	basis  basis
}

func (p *point) persistence() float64 { return -math.Expm1(-p.memory) }

// jitter is added to the outcomes so that no two are equal, since the simplex could cycle among equal ones. It is far
// smaller than tie, so it changes no violation.
const jitter = 1e-10

// load sets the window, in units of scale.
func (p *profile) load(window []float64, start, scale float64) {
	n := len(window)
	p.x, p.news, p.start = p.x[:0], p.news[:0], start/scale
	for t, x := range window {
		_, spread := math.Modf(float64(t) * math.Phi)
		third, fourth := p.form.news(x / scale)
		p.x, p.news = append(p.x, x/scale+jitter*spread*spread), append(p.news, [2]float64{third, fourth})
	}
	for j := range p.units {
		p.units[j] = 0.01
		for t := range p.news {
			p.units[j] += p.news[t][j] / float64(n)
		}
		for t := range p.news {
			p.news[t][j] /= p.units[j]
		}
	}
	p.hinges = list.Sized(p.hinges, n+3)
	p.days = list.Sized(p.days, n)
}

// bound sets the lower bounds of b. Each is a hinge that is steeper than those of all the days together.
func (p *profile) bound(lower vector) {
	p.lower = lower
	steepness := 20 * float64(len(p.x)) // Indirect weights a day by up to 1/(2 × LeastCalm)
	for j, least := range lower {
		h := hinge{y: steepness * least}
		h.a[j] = steepness
		p.hinges[len(p.x)+j] = h
	}
}

// at returns the best fit at a memory. It starts from a fit nearby, which is seldom more than two simplex steps away.
func (p *profile) at(memory float64, near point) point {
	near.memory = memory
	if p.form != Indirect {
		return p.linear(near)
	}
	best := p.indirect(near)
	if p.restarts {
		for _, near.b = range [...]vector{{1, 0}, {0, 1}} {
			if other := p.indirect(near); other.loss < best.loss {
				best = other
			}
		}
	}
	return best
}

// holding returns a fit with the coefficients that are held.
func (p *profile) holding(fit point) point {
	for j, held := range p.held {
		if !math.IsNaN(held) {
			fit.b[j] = held / (1 - fit.persistence())
		}
	}
	return fit
}

// solve minimises the regression from a fit. To hold a coefficient it moves
// that bound to it, and adds a cost that makes the loss as steep above the bound as below.
func (p *profile) solve(fit point) (vector, basis) {
	defer func(cost vector) { p.cost = cost }(p.cost)
	for j, held := range p.held {
		if bound := &p.hinges[len(p.x)+j]; !math.IsNaN(held) {
			bound.y, p.cost[j] = bound.a[j]*fit.b[j], p.cost[j]+bound.a[j]/2
		}
	}
	return p.minimise(fit.basis)
}

func (p *profile) linear(fit point) point {
	persistence := fit.persistence()
	rest := 1 - persistence
	var a0, a1, a2, sum0, sum1, sum2, sumY float64
	carried, hinges, news := p.start, p.hinges[:len(p.x)], p.news[:len(p.x)]
	for t, x := range p.x {
		h := &hinges[t]
		h.a[0], h.a[1], h.a[2], h.y = a0, a1, a2, x-carried
		sum0, sum1, sum2, sumY = sum0+a0, sum1+a1, sum2+a2, sumY+x-carried
		a0, a1, a2 = persistence*a0+rest, persistence*a1+rest*news[t][0], persistence*a2+rest*news[t][1]
		carried = fade(carried, persistence)
	}
	tail := 1 - p.level
	p.cost = vector{tail * sum0, tail * sum1, tail * sum2}
	fit.b, fit.basis = p.solve(p.holding(fit))
	b0, b1, b2 := fit.b[0], fit.b[1], fit.b[2]
	loss := p.cost.dot(&fit.b) - tail*sumY
	for t := range hinges {
		h := &hinges[t]
		if excess := h.y - (h.a[0]*b0 + h.a[1]*b1 + h.a[2]*b2); excess > 0 {
			loss += excess
		}
	}
	fit.loss = loss
	return fit
}

// fade returns persistence × x. It returns zero before that becomes a subnormal number, which is slow.
func fade(x, persistence float64) float64 {
	if x < 1e-30 && x > -1e-30 {
		return 0
	}
	return persistence * x
}

// indirect regresses x|x| on the terms of v², each day weighted by dv/dv² = 1/2v.
// That loss has the kinks and the slopes of the true one, so it is reweighted
// for as long as the true loss falls.
func (p *profile) indirect(fit point) point {
	const mostRounds = 8
	persistence := fit.persistence()
	var a0, a1 float64
	carried := p.start * p.start
	for t := range p.days {
		p.days[t] = day{vector{a0, a1}, carried}
		a0, a1 = persistence*a0+1-persistence, persistence*a1+(1-persistence)*p.news[t][0]
		carried = fade(carried, persistence)
	}
	fit = p.holding(fit)
	fit.loss = p.reweigh(fit.b)
	for round := range mostRounds {
		next := fit
		next.b, next.basis = p.solve(fit)
		if round > 0 && next.basis == fit.basis {
			break
		}
		if next.loss = p.reweigh(next.b); next.loss >= fit.loss {
			break
		}
		fit = next
	}
	return fit
}

// reweigh sets up the regression of indirect about b, and returns the true loss there.
func (p *profile) reweigh(b vector) float64 {
	b0, b1 := max(b[0], p.lower[0]), max(b[1], 0)
	var sum0, sum1 float64
	days, hinges := p.days[:len(p.x)], p.hinges[:len(p.x)]
	hinges[0] = hinge{} // no parameter moves the first day
	margin, excess := p.start-p.x[0], max(p.x[0]-p.start, 0)
	for t := 1; t < len(days); t++ {
		d, h, x := &days[t], &hinges[t], p.x[t]
		v := math.Sqrt(d.carried + d.a[0]*b0 + d.a[1]*b1)
		weight := 0.5 / v
		h.a[0], h.a[1], h.a[2], h.y = weight*d.a[0], weight*d.a[1], 0, weight*(x*math.Abs(x)-d.carried)
		sum0, sum1, margin = sum0+h.a[0], sum1+h.a[1], margin+v-x
		if x > v {
			excess += x - v
		}
	}
	tail := 1 - p.level
	p.cost = vector{tail * sum0, tail * sum1}
	return tail*margin + excess
}
