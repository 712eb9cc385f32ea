package covariance

import (
	"slices"

	"varlab/internal/stats/volatility"
)

// A garch is the state of one GARCH(1,1) as it steps into the future.
type garch struct {
	omega, alpha, beta, variance float64
}

func (g *garch) step(residual float64) {
	g.variance = g.omega + g.alpha*residual*residual + g.beta*g.variance
}

// A layout finds each series' parameters in a model's list.
type layout struct{ width, omega, alpha, beta int }

func newLayout(margin volatility.Spec) layout {
	names := margin.Names()
	return layout{len(names), slices.Index(names, "omega"), slices.Index(names, "alpha1"), slices.Index(names, "beta1")}
}

// run filters one series, and returns its GARCH as it stands for the next day.
func (l layout) run(filter *volatility.Filter, params, values, residuals []float64) (volatility.Forecast, garch) {
	forecast := filter.Run(params[:l.width], values, residuals)
	variance := forecast.Sigma * forecast.Sigma
	if forecast.Substituted || variance == 0 { // the parameters do not describe this window
		return forecast, garch{omega: variance, variance: variance}
	}
	return forecast, garch{params[l.omega], params[l.alpha], params[l.beta], variance}
}

// margins are the assets' own GARCH models, run through a window.
type margins struct {
	layout
	filters []*volatility.Filter

	z, sigmas   [][]float64 // standardised residuals and volatilities, [asset][day]
	means       []float64   // for the next day, as are the two below
	nextSigmas  []float64
	states      []garch
	substituted bool
}

func newMargins(margin volatility.Spec, assets int) margins {
	m := margins{
		layout: newLayout(margin), sigmas: make([][]float64, assets), states: make([]garch, assets),
		means: make([]float64, assets), nextSigmas: make([]float64, assets),
	}
	for range assets {
		m.filters = append(m.filters, volatility.NewFilter(margin))
	}
	return m
}

// filter returns the parameters that follow the assets' own.
func (m *margins) filter(params []float64, window [][]float64) []float64 {
	n := len(window[0])
	m.z, m.substituted = resize(m.z, len(window), n), false
	for i, filter := range m.filters {
		var forecast volatility.Forecast
		forecast, m.states[i] = m.run(filter, params, window[i], m.z[i])
		m.means[i], m.nextSigmas[i], m.sigmas[i] = forecast.Mean, forecast.Sigma, filter.Sigmas()
		m.substituted = m.substituted || forecast.Substituted
		params = params[m.width:]
	}
	return params
}
