package volatility

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Ahead returns the volatility of each of so many days after the last Run's window, with all the news to come at
// its mean. For GARCH and GJR that is the root of the expected variance. It is nil where that mean is infinite.
func (f *Filter) Ahead(days int) []float64 {
	l := f.active
	sigmas := slices.Repeat([]float64{1 / l.ago(0).invSigma}, days)
	switch meanU, meanV := l.model.meanNews(&l.c, l); {
	case l.scale == 0 || !l.traits.ownLevel:
	case l.traits.numerical: // a shock of 1 makes the squared residual its mean
		l.recursion.path(&l.c, &l.trajectory, math.Inf(1), slices.Repeat([]float64{1}, days), sigmas)
	case math.IsInf(meanU, 1):
		return nil
	default:
		p, q := l.model.orders()
		future := l.extend(days)
		for t := MaxOrder + 1; t < MaxOrder+days; t++ {
			before := &future[t-1]
			before.u, before.v = meanU*before.x, meanV*before.x
			future[t].x = plain{p: p, q: q}.state(&l.c, future, t)
			sigmas[t-MaxOrder] = 1 / l.model.invSigma(&l.c, future[t].x)
		}
	}
	floats.Scale(l.scale, sigmas)
	return sigmas
}

// longRun returns the share of a shock to the state that is left a day
// later, and the volatility at the state's mean if that share is below 1. It follows a run.
func (l *likelihood) longRun(c *coefficients) (persistence, sigma float64) {
	if d, ok := l.model.(*defined); ok {
		return d.LongRun(d.own(c))
	}
	if !l.traits.ownLevel {
		return 1, 0
	}
	u, v := l.model.meanNews(c, l)
	persistence = u*c.sum(alpha) + v*c.sum(gamma) + c.sum(beta)
	return persistence, 1 / l.model.invSigma(c, c[omega]/(1-persistence))
}

// An Outlook says how the variance is expected to go on from tomorrow's σ²:
// k days later it is LongRun² + Persistenceᵏ (σ² − LongRun²).
type Outlook struct{ Sigma, LongRun, Persistence float64 }

// Outlook returns that of the last Run. The long-run level is the root mean square of the window's own
// volatilities, since the one that the parameters imply can be anything when the persistence is near 1.
func (f *Filter) Outlook() Outlook {
	l := f.active
	o := Outlook{Sigma: l.scale / l.ago(0).invSigma, Persistence: 1}
	if o.LongRun = o.Sigma; l.scale == 0 || l.traits.flat {
		return o
	}
	squares := 0.0
	for t := range l.points {
		squares += 1 / (l.days[t].invSigma * l.days[t].invSigma)
	}
	o.LongRun = l.scale * math.Sqrt(squares/float64(len(l.points)))
	if persistence, _ := l.longRun(&l.c); persistence < 1 {
		o.Persistence = max(persistence, 0)
	}
	return o
}

// Memory returns 1 + p + … + pᵈᵃʸˢ⁻¹ for the persistence p. It is the weight of tomorrow's variance in the variance
// over so many days.
func (o Outlook) Memory(days int) float64 {
	if o.Persistence == 1 {
		return float64(days)
	}
	return (1 - math.Pow(o.Persistence, float64(days))) / (1 - o.Persistence)
}

// Variance returns the sum of the expected variances of so many days.
func (o Outlook) Variance(days int) float64 {
	memory := o.Memory(days)
	return memory*o.Sigma*o.Sigma + (float64(days)-memory)*o.LongRun*o.LongRun
}
