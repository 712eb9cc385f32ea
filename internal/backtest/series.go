package backtest

// A Series holds one model's forecasts at one level and the losses that
// followed. Slices that are not nil have one value a day.
type Series struct {
	Level     float64
	Loss, VaR []float64
	// ES is nil when the model gives none, and NaN on days where it is undefined.
	ES []float64
	// PIT is the forecast distribution function at the day's loss; nil if unknown.
	PIT []float64
	// DeepVaR is the VaR at DeepLevel(Level); nil if unknown. Only Full reads it.
	DeepVaR []float64
	// Overlapping says that the losses are those of overlapping periods. The
	// statistics are then computed, but no verdict is drawn from them.
	Overlapping bool
}

// Options are the choices common to all tests.
type Options struct {
	// Size is the probability of rejecting a true model, from 0.001 to below 0.5.
	Size float64
	// Seed fixes the simulated p-values.
	Seed uint64
}

// Slice returns the days from one index up to, but not including, another.
func (s Series) Slice(from, to int) Series {
	return s.derive(func(values []float64) []float64 { return values[from:to] })
}

// Select returns the days for which keep is true, joined end to end.
func (s Series) Select(keep []bool) Series {
	return s.derive(func(values []float64) []float64 {
		kept := []float64{}
		for t, value := range values {
			if keep[t] {
				kept = append(kept, value)
			}
		}
		return kept
	})
}

func (s Series) derive(cut func([]float64) []float64) Series {
	for _, values := range []*[]float64{&s.Loss, &s.VaR, &s.ES, &s.PIT, &s.DeepVaR} {
		if *values != nil {
			*values = cut(*values)
		}
	}
	return s
}

// Violations returns the days on which the loss was strictly above the VaR.
func (s Series) Violations() []int {
	var days []int
	for t, loss := range s.Loss {
		if loss > s.VaR[t] {
			days = append(days, t)
		}
	}
	return days
}

// law is the distribution of the number of violations if the VaR is right.
func (s Series) law() binomial { return binomial{len(s.Loss), 1 - s.Level} }
