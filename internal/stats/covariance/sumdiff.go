package covariance

import "varlab/internal/stats/volatility"

// pairGARCH is the correlations of SumDiff.
type pairGARCH struct {
	pairs               []series
	filters             []*volatility.Filter // pairs without stated parameters share one
	tomorrow, simulated []garch              // one for each of pairs
	buffer              []float64
}

func (s *pairGARCH) forecast(c *conditional, params []float64, window [][]float64) (flags Forecast) {
	for p, pair := range s.pairs {
		own := params[p*c.width:][:c.width]
		forecast := s.filters[p].Run(own, pair.values(window, &s.buffer), nil)
		s.tomorrow[p], flags.Substituted = newGARCH(forecast, own), flags.Substituted || forecast.Substituted
		if variances := c.past.variances; len(variances) > 0 {
			weight := c.exposures[pair.i] * c.exposures[pair.j] * pair.sign / 2
			for t, sigma := range s.filters[p].Sigmas() {
				variances[t] += weight * sigma * sigma
			}
		}
	}
	c.past.addOwn()
	s.correlate(c.tomorrow, s.tomorrow, c.states)
	flags.Repaired = c.tomorrow.repair()
	return flags
}

// addOwn adds Σ (wᵢσᵢₜ)² to complete w′Hₜw. A past day's Hₜ may not be positive semi-definite, and repairing each would
// be slow. Instead the variance has a floor, so that no residual becomes huge. The floor is a quarter of Σ (wᵢσᵢₜ)²
// times the window's mean ratio of the squared residual to that sum.
func (p past) addOwn() {
	ratio := 0.0
	for t, own := range p.own {
		z := p.residuals[t] * inverseRoot(own)
		ratio += z * z / float64(len(p.own))
	}
	for t, own := range p.own {
		p.variances[t] = max(p.variances[t]+own, ratio/4*own)
	}
}

func (s *pairGARCH) correlate(r square, pairs, assets []garch) {
	for i, asset := range assets {
		r[i][i] = asset.variance
	}
	for p := 0; p < len(pairs); p += 2 {
		r[s.pairs[p].j][s.pairs[p].i] = (pairs[p].variance - pairs[p+1].variance) / 4
	}
	r.normalise()
}

func (s *pairGARCH) restart() { s.simulated = append(s.simulated[:0], s.tomorrow...) }

func (s *pairGARCH) step(r square, residuals, _ []float64, assets []garch) bool {
	for p, pair := range s.pairs {
		s.simulated[p].step(residuals[pair.i] + pair.sign*residuals[pair.j])
	}
	s.correlate(r, s.simulated, assets)
	return true
}
