package volatility

import (
	"cmp"
	"math"
)

// A Forecast is the mean and volatility of the day after a window.
type Forecast struct {
	Mean, Sigma float64
	// Substituted says that the parameters broke down on this window, so that
	// EWMA answered, or the window's deviation if that broke down too.
	Substituted bool
}

// A Filter runs a model with given parameters through windows of returns.
// It works in units of the window's scale.
type Filter struct {
	own, reserve *likelihood
	active       *likelihood // the one that answered the last Run
	logSigmas    float64
	sigmas       []float64
}

// NewFilter returns a Filter for a model.
func NewFilter(spec Spec) *Filter {
	reserve := Spec{Variance: EWMA(RiskMetricsDecay), Mean: spec.Mean}
	reserve.Mean.AR, reserve.Mean.MA = 0, 0
	return &Filter{own: newLikelihood(spec), reserve: newLikelihood(reserve)}
}

// Run forecasts the day after window from params, which are in the order of
// Names. Unless residuals is nil it receives the standardised residuals.
func (f *Filter) Run(params, window, residuals []float64, ranges ...Range) Forecast {
	f.try(f.own, params, window, ranges)
	if f.own.scale != 0 && !f.own.sound() {
		if f.try(f.reserve, nil, window, nil); !f.reserve.sound() {
			f.flatten(f.reserve.scale)
		}
	}
	l := f.active
	for t := range l.points[:len(residuals)] {
		residuals[t] = l.points[t].Z
	}
	return Forecast{
		Mean:        l.mean(l.spec.Mean.expected(&l.c, l.all, len(l.all)-1)),
		Sigma:       l.scale / l.days[len(window)].invSigma,
		Substituted: l != f.own,
	}
}

// mean returns a day's mean in the data's units, given its ARMA part.
func (l *likelihood) mean(arma float64) float64 {
	if l.spec.Mean.Removed {
		return 0
	}
	return l.centre + l.scale*(l.c[mu]+arma)
}

// Peek returns the same as Run, but may keep nothing of the window's days, so the
// other methods still need a Run. For GARCH, GJR, EWMA and the range that is much quicker.
func (f *Filter) Peek(params, window []float64, ranges ...Range) Forecast {
	l := f.own
	_, quick := l.recursion.(peeker)
	if quick && !l.spec.Mean.isARMA() && !l.traits.flat && l.prepare(params, window, ranges) {
		if sigma, sound := l.peek(); sound {
			return Forecast{Mean: l.mean(0), Sigma: l.scale / (1 / sigma)}
		}
	}
	return f.Run(params, window, nil, ranges...)
}

// prepare loads a window and, unless it is constant, parameters in the data's units.
func (l *likelihood) prepare(params, window []float64, ranges []Range) (varies bool) {
	if l.load(window, ranges...); l.scale == 0 {
		return false
	}
	if l.fromTextbook(params, &l.c); len(params) > 0 {
		l.fromData(&l.c, &l.sample)
	}
	if !l.estimates(mu) {
		l.c[mu] = 0
	}
	return true
}

func (f *Filter) try(l *likelihood, params, window []float64, ranges []Range) {
	f.active = l
	if !l.prepare(params, window, ranges) {
		l.c = coefficients{}
		l.source, l.origin, l.unit = window, 0, 0
		clear(l.all)
		f.flatten(0)
		return
	}
	if !l.traits.flat {
		f.logSigmas = l.run()
		return
	}
	l.spec.Mean.residuals(&l.c, &l.sample, &l.trajectory)
	about := l.sample
	if l.spec.Mean.Zero || l.spec.Mean.Clear {
		about = newSample(window, false)
	}
	f.flatten(cmp.Or(l.spec.Stated["sigma"], about.deviation()))
}

// flatten gives every day the volatility sigma, in the data's units.
func (f *Filter) flatten(sigma float64) {
	l := f.active
	invSigma, inverse := math.Inf(1), 0.0
	if sigma > 0 {
		invSigma = l.scale / sigma
		inverse = invSigma
	}
	variance := 1 / (invSigma * invSigma)
	points, origin, unit := l.points, l.origin, l.unit
	days, source := l.days[:len(points)], l.source[:len(points)]
	for t := range points {
		d, e := &days[t], (source[t]-origin)*unit
		d.e, d.invSigma, points[t].Z = e, invSigma, e*inverse
	}
	l.days[len(days)] = day{x: variance, invSigma: invSigma}
	l.c[alpha], l.c[beta] = 0, 1
	f.logSigmas = -float64(len(days)) * math.Log(invSigma)
}

// LogLikelihood returns that of the last Run; NaN for a constant window.
func (f *Filter) LogLikelihood() float64 {
	l := f.active
	if math.IsInf(f.logSigmas, 0) {
		return math.NaN()
	}
	value, _ := l.density.Score(l.c.shape(), l.points)
	return value - f.logSigmas - l.logScale()
}

// Sigmas returns the volatility of each day of the last Run's window. The
// slice is reused by the next call.
func (f *Filter) Sigmas() []float64 {
	l := f.active
	f.sigmas = f.sigmas[:0]
	for t := range l.points {
		f.sigmas = append(f.sigmas, l.scale/l.days[t].invSigma)
	}
	return f.sigmas
}
