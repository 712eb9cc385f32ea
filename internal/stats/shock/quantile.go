package shock

// Quantile returns the quantile of Risk, and spares the mean beyond it where the distribution can.
func Quantile(d Distribution, level float64) float64 {
	if quick, ok := d.(interface{ Quantile(p float64) float64 }); ok {
		return quick.Quantile(level)
	}
	quantile, _ := d.Risk(level)
	return quantile
}

// InverseCDF is Quantile at any p in (0, 1). The two differ for a bootstrap, whose CDF is that of its sample.
func InverseCDF(d Distribution, p float64) float64 {
	if resampled, ok := d.(interface{ sample() Empirical }); ok {
		d = resampled.sample()
	}
	return Quantile(d, p)
}

func (b *bootstrapLimit) sample() Empirical { return b.Empirical }
func (r *resampler) sample() Empirical      { return r.Empirical }
