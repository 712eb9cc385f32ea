package report

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/model"
)

// A TermStructure is what a model expects beyond tomorrow, in the unit of the losses.
type TermStructure struct {
	// Sigmas is the volatility of each day ahead, and LongRun the level that it returns to, or NaN.
	Sigmas  []float64
	LongRun float64
	// ByRoot and Ahead are the VaR at each of the Horizons: by the square root of time, and with that path
	// of the volatility. They are nil for positions that age, whose VaR does not scale with the volatility.
	Horizons, ByRoot, Ahead []float64
	// ByRule says that these are the figures of a blend's own rule for a horizon.
	ByRule bool
}

// horizons are close together where the curves bend most.
var horizons = []float64{1, 2, 3, 5, 7, 10, 15, 20, 30, 40, 60, 80, 100, 125, 160, 200, 250}

// TermStructure looks up to so many days ahead. It is nil for a model without one volatility of the holdings.
func (r *Result) TermStructure(m *ModelReport, level, days int) *TermStructure {
	c := r.cellsOf(m.Index)
	if !c.HasDistribution() || c.FiltersFactors() || c.Horizon.Actual || !c.Blends() && m.Fit.VolatilityAhead == nil {
		return nil
	}
	t := &TermStructure{Sigmas: make([]float64, days), ByRule: c.Blends()}
	parts := r.Days(m.Index, level, len(r.loss))
	for _, day := range parts {
		weight := day.Book.Scale(day.Index) / float64(len(parts))
		if !c.Blends() {
			floats.ScaleTo(t.Sigmas, weight, m.Fit.VolatilityAhead.Values[:days])
			t.LongRun = weight * float64(m.Fit.LongRunVolatility)
			continue
		}
		outlook := day.AheadBy(1).Outlook
		if outlook.Sigma > 0 { // the rule takes a floor under tomorrow's volatility to raise all days alike
			weight *= day.Sigma / outlook.Sigma
		}
		for k := range t.Sigmas {
			t.Sigmas[k] += weight * math.Sqrt(outlook.Variance(k+1)-outlook.Variance(k))
		}
		t.LongRun += weight * outlook.LongRun
	}
	if !r.Book.Matures() && t.Sigmas[0] > 0 {
		t.addHorizons(parts, m.Levels[level].Level)
	}
	return t
}

// addHorizons multiplies one day's VaR by √(Σ σ²)/σ₁, or follows a blend's rule.
func (t *TermStructure) addHorizons(parts []*model.Day, level float64) {
	oneDay := model.Average{Most: math.Inf(1)}
	for _, day := range parts {
		oneDay.Members = append(oneDay.Members, day.OneDay())
	}
	first, _ := oneDay.Risk(level)
	for _, h := range horizons {
		if int(h) > len(t.Sigmas) {
			break
		}
		ahead := first * floats.Norm(t.Sigmas[:int(h)], 2) / t.Sigmas[0]
		if t.ByRule && h > 1 {
			ahead, _ = oneDay.Combine(func(i int) (float64, float64) {
				return parts[i].AheadBy(int(h)).Extend(oneDay.Members[i], parts[i].Sign).Risk(level)
			})
			ahead = min(ahead, parts[0].Book.MostLost(parts[0].Index, int(h), parts[0].Sign))
		}
		t.Horizons = append(t.Horizons, h)
		t.ByRoot, t.Ahead = append(t.ByRoot, first*math.Sqrt(h)), append(t.Ahead, ahead)
	}
}
