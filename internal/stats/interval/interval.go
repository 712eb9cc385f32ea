// Package interval says how far a VaR or an ES could be from the figure that the
// same model would give with its true parameters. It knows no model: it has the
// exact limits of a normal and of any quantile, and the parts of a bootstrap.
package interval

// Limits are the ends of an interval. One that the data cannot set is infinite.
type Limits struct{ Low, High float64 }

// Map returns the limits of shift + factor × x, for a factor that is not negative.
func (l Limits) Map(shift, factor float64) Limits {
	return Limits{shift + factor*l.Low, shift + factor*l.High}
}

// Including returns the least limits that hold both l and other.
func (l Limits) Including(other Limits) Limits {
	return Limits{min(l.Low, other.Low), max(l.High, other.High)}
}
