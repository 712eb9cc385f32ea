package volatility

import (
	"math"
	"slices"

	"varlab/internal/stats/shock"
)

// EGARCH is Nelson's ln h = ω + Σ (α(|z| − E|z|) + γz) + Σ β ln h.
func EGARCH(p, q int) Variance { return egarch{garch{p, q}} }

// egarch has the state ln h, and the news u = |z| − E|z| and v = z.
//
// An error in ln h comes back a day later times β − (α|z| + γz)/2. With α ≥ 0
// that is below 1 on average, so the filter forgets its errors. With α < 0 short
// windows find higher likelihoods, in filters that amplify them.
type egarch struct{ garch }

// maxAmplification leaves room for chance when β is near 1.
const maxAmplification = 10

func (g egarch) String() string { return g.label("EGARCH") }

func (egarch) traits() traits { return traits{ownLevel: true, kinked: true} }

func (g egarch) terms(l *likelihood) []Term {
	return append([]Term{{"E|z|", l.c[extra]}}, l.lagTerms(g.p, g.q, true)...)
}

func (g egarch) parameters() []parameter {
	list := slices.Concat([]parameter{{"omega", omega, -20, 20}},
		lags("alpha", alpha, g.p, -2, 2), lags("gamma", gamma, g.p, -1, 1), lags("beta", beta, g.q, 0, 1))
	list[1].lower = 0
	return list
}

func (g egarch) limits() []limit {
	list := []limit{sumLimit(1, MaxPersistence, beta)}
	if g.p > 1 {
		list = append(list, sumLimit(-1, 0, alpha))
	}
	return list
}

func (egarch) starts() []start {
	return []start{
		{alpha: 0.13, beta: 0.97, level: 1, asymmetry: 0.5},
		{alpha: 0.2, beta: 0.7, level: 1, asymmetry: 0.5},
		{alpha: 0.03, beta: 0.99, level: 1, asymmetry: 2},
		{alpha: 0.2, beta: 0.05, level: 1, asymmetry: -0.2},
		{alpha: 0, beta: 0.999, level: 0.3},
		{alpha: 0.05, beta: 0.9, level: 1, asymmetry: -1},
	}
}

func (g egarch) setStart(s start, c *coefficients) {
	g.garch.setStart(s, c)
	c[gamma], c[omega] = -c[gamma], (1-c[beta])*math.Log(s.level)
}

func (egarch) deriveRest(c *coefficients, f *shock.Family) { c[extra] = f.MeanAbs(c.shape()) }

// isStable is the condition for a stable filter on the window itself: an error in
// the first ln h has not grown tenfold by the last day.
func (g egarch) isStable(c *coefficients, points []shock.Point) bool {
	var due [MaxOrder + 1]float64 // what is passed on to each coming day
	err, order := 1.0, max(g.p, g.q)
	for t := range points {
		z := points[t].Z
		left := 0.0
		for i := range order {
			due[i] = due[i+1] + err*(c[beta+i]-(c[alpha+i]*math.Abs(z)+c[gamma+i]*z)/2)
			left += math.Abs(due[i])
		}
		if err = due[0]; left < 1e-6 {
			return true
		}
	}
	return math.Abs(err) <= maxAmplification
}

// differentiateTie differences E|z|, which for a skewed t involves its distribution function
// and so has no closed derivative by ν.
func (egarch) differentiateTie(c *coefficients, f *shock.Family, t *tie) {
	t.slot = extra
	if len(f.Parameters) == 0 {
		return
	}
	const step = 1e-4
	rise := func(i, j float64) float64 {
		return f.MeanAbs(shock.Shape{c[tail] + i*step, c[skew] + j*step}) - c[extra]
	}
	fatter, thinner, right, left := rise(1, 0), rise(-1, 0), rise(0, 1), rise(0, -1)
	t.slope[tail], t.slope[skew] = (fatter-thinner)/(2*step), (right-left)/(2*step)
	const area = step * step
	cross := (rise(1, 1) + rise(-1, -1) - fatter - thinner - right - left) / (2 * area)
	t.curvature = [2]shock.Shape{{(fatter + thinner) / area, cross}, {cross, (right + left) / area}}
}

func (egarch) rescale(c *coefficients, factor float64) {
	c[omega] += (1 - c.sum(beta)) * 2 * math.Log(factor)
}

func (egarch) meanNews(*coefficients, *likelihood) (u, v float64) { return 0, 0 }

func (g egarch) newRecursion() recursion { return plain{g, g.p, g.q}.orKernel(logKernel{}) }

func (egarch) presample(_ *coefficients, s2 float64) day { return day{x: math.Log(s2)} }

func (egarch) invSigma(_ *coefficients, x float64) float64 { return math.Exp(-x / 2) }

func (egarch) news(c *coefficients, d *day) {
	d.v = d.e * d.invSigma
	d.u = math.Abs(d.v) - c[extra]
}

func (egarch) pullBack(_ *coefficients, d *day, byLogSigma, byU, byV float64) (byX, byE, byExtra float64) {
	byZ := byU*math.Copysign(1, d.v) + byV
	return (byLogSigma - byZ*d.v) / 2, byZ * d.invSigma, -byU
}

func (egarch) pullBackPresample(_ *coefficients, s2, byX, _ float64) (byS2, byExtra float64) {
	return byX / s2, 0
}
