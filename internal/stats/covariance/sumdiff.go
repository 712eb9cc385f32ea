package covariance

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/stats/volatility"
)

// pairGARCH is the correlations of SumDiff.
type pairGARCH struct {
	pairs               []series
	filters             []*volatility.Filter // pairs without stated parameters share one
	tomorrow, simulated []garch              // one for each of pairs
	buffer              []float64
}

func (s *pairGARCH) forecast(r square, m *margins, params []float64, window [][]float64, exposures, variances []float64) (flags Forecast) {
	clear(variances)
	for p, pair := range s.pairs {
		var forecast volatility.Forecast
		forecast, s.tomorrow[p] = m.run(s.filters[p], params[p*m.width:], pair.values(window, &s.buffer), nil)
		flags.Substituted = flags.Substituted || forecast.Substituted
		if len(variances) > 0 {
			weight := exposures[pair.i] * exposures[pair.j] * pair.sign / 2
			for t, sigma := range s.filters[p].Sigmas() {
				variances[t] += weight * sigma * sigma
			}
		}
	}
	if len(variances) > 0 {
		addOwnVariances(variances, m, exposures)
	}
	s.correlate(r, s.tomorrow, m.states)
	flags.Repaired = r.repair()
	return flags
}

// addOwnVariances adds Σ (wᵢσᵢₜ)² to complete w′Hₜw. A past day's Hₜ may not be positive semi-definite, and repairing
// each would be slow. Instead the variance has a floor, so that no residual becomes huge. The floor is a quarter of Σ
// (wᵢσᵢₜ)² times the window's mean ratio of the squared residual to that sum.
func addOwnVariances(variances []float64, m *margins, exposures []float64) {
	own, residuals := make([]float64, len(variances)), make([]float64, len(variances))
	for i, exposure := range exposures {
		for t, sigma := range m.sigmas[i] {
			risk := exposure * sigma
			own[t] += risk * risk
			residuals[t] += risk * m.z[i][t]
		}
	}
	for t, residual := range residuals {
		residuals[t] = residual * inverseRoot(own[t])
	}
	floor := floats.Dot(residuals, residuals) / float64(len(own)) / 4
	floats.Add(variances, own)
	for t, variance := range variances {
		variances[t] = max(variance, floor*own[t])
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

func (*pairGARCH) finish(fit *volatility.Fit, _ [][]float64) { fit.LogLikelihood = math.NaN() }

func (*pairGARCH) gain([][]float64) float64 { return math.NaN() }

func (s *pairGARCH) restart() { s.simulated = append(s.simulated[:0], s.tomorrow...) }

func (s *pairGARCH) step(r square, residuals, _ []float64, assets []garch) bool {
	for p, pair := range s.pairs {
		s.simulated[p].step(residuals[pair.i] + pair.sign*residuals[pair.j])
	}
	s.correlate(r, s.simulated, assets)
	return true
}
