package attribution

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/figure"
	"varlab/internal/book/portfolio"
)

// moments are all that a breakdown needs of the sources: their means, the diagonal of their covariance matrix Σ, and Σw
// for the weights w.
type moments struct{ weights, means, variances, withPortfolio []float64 }

// moments never forms the sample's matrix, so its cost is linear in the number of sources.
func (s Sources) moments() moments {
	m, gains := moments{weights: s.weights}, portfolio.Combined(s.weights, s.Series)
	for i, returns := range s.Series {
		mean, variance, withPortfolio := returns[0], 0.0, 0.0
		if s.Matrix != nil {
			mean, variance = s.Means[i], s.Matrix.At(i, i)
			withPortfolio = floats.Dot(mat.Row(nil, i, s.Matrix), s.weights)
		} else if slices.Min(returns) < slices.Max(returns) {
			mean, variance = stat.MeanVariance(returns, nil)
			withPortfolio = stat.Covariance(returns, gains, nil)
		}
		m.means, m.variances = append(m.means, mean), append(m.variances, variance)
		m.withPortfolio = append(m.withPortfolio, withPortfolio)
	}
	return m
}

// A dispersion says how far a bad outcome lies from the mean, by some measure such as the standard deviation.
type dispersion struct {
	whole float64
	// For each source: the derivative of the whole by its exposure, the whole without it, and its own alone.
	slope, without, alone []float64
}

// deviations measures by the standard deviation √(w′Σw).
func (m moments) deviations() dispersion {
	d, variance := dispersion{slope: make([]float64, len(m.weights))}, floats.Dot(m.weights, m.withPortfolio)
	for i, weight := range m.weights {
		d.alone = append(d.alone, math.Sqrt(weight*weight*m.variances[i]))
	}
	gross := floats.Sum(d.alone)
	root := func(variance float64) float64 {
		if variance <= 1e-14*gross*gross { // a perfect hedge leaves only rounding error
			return 0
		}
		return math.Sqrt(variance)
	}
	d.whole = root(variance)
	for i, weight := range m.weights {
		if d.whole > 0 {
			d.slope[i] = m.withPortfolio[i] / d.whole
		}
		d.without = append(d.without, root(variance-2*weight*m.withPortfolio[i]+weight*weight*m.variances[i]))
	}
	return d
}

// A scaled dispersion gives a risk figure: the multiple times the dispersion, less the mean gain.
type scaled struct {
	dispersion
	multiple float64
}

// breakDown divides a VaR and an ES of that form.
func (m moments) breakDown(ofVaR, ofES scaled) Breakdown {
	risk := func(mean, x, y float64) Risk { return newRisk(ofVaR.multiple*x-mean, ofES.multiple*y-mean) }
	mean := floats.Dot(m.weights, m.means)
	b := Breakdown{Total: risk(mean, ofVaR.whole, ofES.whole)}
	for i, exposure := range m.weights {
		own := exposure * m.means[i]
		b.add(exposure, risk(m.means[i], ofVaR.slope[i], ofES.slope[i]),
			risk(mean-own, ofVaR.without[i], ofES.without[i]), risk(own, ofVaR.alone[i], ofES.alone[i]))
	}
	return b
}

// A BestHedge is the change in one exposure that leaves the least variance, and the VaR after it.
type BestHedge struct {
	Trade figure.Number `json:"trade"`
	VaR   figure.Number `json:"var"`
	// Weight is the Trade for an asset, and for a position the multiple of it that is traded.
	Weight float64 `json:"-"`
	// Saved is the share of the present volatility that goes, and sigma the volatility that is left.
	Saved float64 `json:"-"`
	sigma float64
}

// Hedges returns that of each source, without its VaR. The weight is −(Σw)ᵢ/Σᵢᵢ.
func (s Sources) Hedges() []BestHedge {
	m := s.moments()
	sigma, variance := m.deviations().whole, floats.Dot(s.weights, m.withPortfolio)
	hedges := slices.Repeat([]BestHedge{{sigma: sigma}}, len(s.weights))
	for i := range hedges {
		if sigma == 0 || m.variances[i] == 0 {
			continue
		}
		weight := 0 - m.withPortfolio[i]/m.variances[i]
		left := math.Sqrt(max(0, variance+weight*m.withPortfolio[i]))
		hedges[i] = BestHedge{Trade: figure.Number(weight), Weight: weight, Saved: 1 - left/sigma, sigma: left}
		if s.Exposures[i] != s.weights[i] {
			hedges[i].Trade *= figure.Number(s.Exposures[i])
		}
	}
	return hedges
}
