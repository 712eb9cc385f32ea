package volatility

import "math"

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
	if persistence, _ := l.model.longRun(&l.c, l); persistence < 1 {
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
