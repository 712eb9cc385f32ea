package shock

// Quantile returns the quantile of Risk. It skips the work of the shortfall if the distribution has its own Quantile.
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

// sample is promoted to the bootstraps, which embed the distribution of their sample.
func (e Empirical) sample() Empirical { return e }

// leastTail stands for a probability too small for a float64: a normal tail beyond 37σ.
const leastTail = 1e-300

// SignedTail says where x lies in a distribution. It is P(X > x) for x above zero and −P(X ≤ x) otherwise, because a
// probability near 1 would lose the digits of its tail. Beyond the support it is 0 above and 1 below.
func SignedTail(d Distribution, x float64) float64 {
	least := 0.0
	if _, unbounded := d.(interface{ PDF(float64) float64 }); unbounded {
		least = leastTail
	}
	if x > 0 {
		return max(d.Survival(x), least)
	}
	if below := max(d.CDF(x), least); below != 0 {
		return -below
	}
	return 1
}

// Bisect narrows down the point where a condition, which holds at low, stops holding.
// It returns the ends of the interval after so many halvings.
func Bisect(low, high float64, halvings int, holds func(float64) bool) (lastTrue, firstFalse float64) {
	for range halvings {
		if middle := (low + high) / 2; holds(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low, high
}
