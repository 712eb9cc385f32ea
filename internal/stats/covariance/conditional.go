package covariance

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"varlab/internal/base/list"
	"varlab/internal/stats/volatility"
)

// conditional is the Filter of a model H = DRD, with each asset's GARCH volatility in D and
// a model of the correlations R.
type conditional struct {
	margins
	correlations correlationModel
	exposures    []float64
	tomorrow     square // R for the next day
	past         past
	future       future
}

// past is the portfolio on each day of the window. It is empty unless residuals are wanted.
type past struct {
	residuals []float64 // w′eₜ
	own       []float64 // Σ (wᵢσᵢₜ)², the variance if the assets were independent
	variances []float64 // w′Hₜw
}

type correlationModel interface {
	// forecast takes the parameters that follow the assets' own, and sets c.tomorrow and c.past.variances.
	// It returns only flags.
	forecast(c *conditional, params []float64, window [][]float64) Forecast
	// restart begins a simulated future after the last forecast.
	restart()
	// step takes in a simulated day's residuals, raw and standardised, and sets
	// r to the correlations that follow. It reports false if they never change.
	step(r square, residuals, z []float64, assets []garch) bool
}

func (c *conditional) Run(params []float64, window [][]float64, exposures, residuals []float64) Forecast {
	params, c.exposures, c.future.first = c.filter(params, window), exposures, nil
	own, variances := list.Zeros(c.past.own, len(residuals)), list.Zeros(c.past.variances, len(residuals))
	clear(residuals)
	for i, exposure := range exposures {
		for t, sigma := range c.sigmas[i][:len(residuals)] {
			risk := exposure * sigma
			own[t] += risk * risk
			residuals[t] += risk * c.z[i][t]
		}
	}
	c.past = past{residuals, own, variances}
	forecast := c.correlations.forecast(c, params, window)
	for t, variance := range variances {
		if variance > 1e-14*own[t] {
			residuals[t] /= math.Sqrt(variance)
		} else { // a perfect hedge leaves only rounding error
			residuals[t] = 0
		}
	}
	risks := floats.MulTo(make([]float64, len(exposures)), exposures, c.nextSigmas) // wᵢσᵢ
	forecast.Mean, forecast.Sigma = floats.Dot(exposures, c.means), math.Sqrt(c.tomorrow.quadratic(risks))
	forecast.Substituted, forecast.Singular = forecast.Substituted || c.substituted, plainlySingular(window)
	return forecast
}

func (c *conditional) Next() ([]float64, *mat.SymDense) {
	return slices.Clone(c.means), c.tomorrow.scaled(c.nextSigmas)
}

// Ahead returns the volatility of some exposures on each of so many days, after a filter's Run has given sigma for the
// first. Each asset's GARCH, if it has one, returns to its long-run level, and the correlations stay tomorrow's.
func Ahead(f Filter, exposures []float64, sigma float64, days int) []float64 {
	sigmas := slices.Repeat([]float64{sigma}, days)
	c, _ := f.(*conditional)
	if copula, ok := f.(*copulaFilter); ok {
		c = copula.garch
	}
	if c == nil {
		return sigmas
	}
	_, matrix := f.Next()
	states, weights := slices.Clone(c.states), mat.NewVecDense(len(exposures), nil)
	for day := 1; day < days; day++ {
		for i := range states {
			states[i].step(math.Sqrt(states[i].variance))
			weights.SetVec(i, exposures[i]*math.Sqrt(states[i].variance)*inverseRoot(c.states[i].variance))
		}
		sigmas[day] = math.Sqrt(max(mat.Inner(weights, matrix, weights), 0))
	}
	return sigmas
}

// future is the workspace of Path.
type future struct {
	first, factor, trial square // Cholesky factors of R; the first is tomorrow's, and nil after a Run
	assets               []garch
	z, returns           [][]float64 // [asset][day ahead]
	vectors              [][]float64
}

func (c *conditional) Path(shocks, returns []float64, rng *rand.Rand) [][]float64 {
	f, k := &c.future, len(c.exposures)
	if f.first == nil {
		f.first, f.trial, f.vectors = c.tomorrow.copyTo(nil), newSquare(k), resize(f.vectors, 4, k)
		f.first.factor()
	}
	f.factor, f.assets = f.first.copyTo(f.factor), append(f.assets[:0], c.states...)
	f.z, f.returns = resize(f.z, k, len(shocks)), resize(f.returns, k, len(shocks))
	c.correlations.restart()

	z, residuals, u, direction := f.vectors[0], f.vectors[1], f.vectors[2], f.vectors[3]
	for day, shock := range shocks {
		// With z = Lu and u standard normal, the portfolio's shock is u's part along L′Dw.
		for i, row := range f.factor {
			direction[i] = 0
			risk := c.exposures[i] * math.Sqrt(f.assets[i].variance)
			for j, value := range row[:i+1] {
				direction[j] += risk * value
			}
		}
		drawGiven(u, direction, shock, rng)
		for i, row := range f.factor {
			z[i] = floats.Dot(row[:i+1], u[:i+1])
			f.z[i][day], residuals[i] = z[i], z[i]*math.Sqrt(f.assets[i].variance)
			f.assets[i].step(residuals[i])
		}
		if !c.correlations.step(f.trial, residuals, z, f.assets) {
			continue
		}
		if _, definite := f.trial.factor(); definite { // or else the matrix of the day before is kept
			f.factor, f.trial = f.trial, f.factor
		}
	}
	for i, filter := range c.filters {
		filter.Path(f.z[i], f.returns[i])
	}
	combine(returns, c.exposures, f.returns)
	return f.returns
}

// drawGiven draws standard normal u, and replaces their part along a direction by a shock.
func drawGiven(u, direction []float64, shock float64, rng *rand.Rand) {
	for i := range u {
		u[i] = rng.NormFloat64()
	}
	inverseLength := inverseRoot(floats.Dot(direction, direction))
	floats.AddScaled(u, (shock-floats.Dot(direction, u)*inverseLength)*inverseLength, direction)
}

// A garch is the state of one GARCH(1,1) as it steps into the future.
type garch struct{ omega, alpha, beta, variance float64 }

func (g *garch) step(residual float64) {
	g.variance = g.omega + g.alpha*residual*residual + g.beta*g.variance
}

// newGARCH returns the state after a forecast from some parameters, of which the last are ω, α and β.
func newGARCH(forecast volatility.Forecast, params []float64) garch {
	variance, own := forecast.Sigma*forecast.Sigma, params[len(params)-3:]
	if forecast.Substituted || variance == 0 { // the parameters do not describe this window
		return garch{omega: variance, variance: variance}
	}
	return garch{own[0], own[1], own[2], variance}
}

// margins are the assets' own GARCH models, run through a window.
type margins struct {
	width   int // the number of each one's parameters
	filters []*volatility.Filter

	z, sigmas   [][]float64 // standardised residuals and volatilities, [asset][day]
	means       []float64   // for the next day, as are the two below
	nextSigmas  []float64
	states      []garch
	substituted bool
}

func newMargins(margin volatility.Spec, stated Stated, assets []string) margins {
	k := len(assets)
	newFilter := func(asset string) *volatility.Filter { return volatility.NewFilter(stated.of(asset, margin)) }
	return margins{
		width: len(margin.Names()), filters: list.Mapped(assets, newFilter), sigmas: make([][]float64, k),
		means: make([]float64, k), nextSigmas: make([]float64, k), states: make([]garch, k),
	}
}

// filter returns the parameters that follow the assets' own.
func (m *margins) filter(params []float64, window [][]float64) []float64 {
	m.z, m.substituted = resize(m.z, len(window), len(window[0])), false
	for i, filter := range m.filters {
		own := params[i*m.width:][:m.width]
		forecast := filter.Run(own, window[i], m.z[i])
		m.means[i], m.nextSigmas[i], m.sigmas[i] = forecast.Mean, forecast.Sigma, filter.Sigmas()
		m.states[i], m.substituted = newGARCH(forecast, own), m.substituted || forecast.Substituted
	}
	return params[len(m.filters)*m.width:]
}
