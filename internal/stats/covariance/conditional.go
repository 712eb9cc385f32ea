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
	variances    []float64
	future       future
}

type correlationModel interface {
	// finish adds the correlations of the standardised residuals z to the fit of the series' own models.
	finish(fit *volatility.Fit, z [][]float64)
	// forecast sets r to the next day's correlations and, unless it is empty,
	// variances to w′Hₜw for each day of the window. It returns only flags.
	forecast(r square, m *margins, params []float64, window [][]float64, exposures, variances []float64) Forecast
	// gain is what the correlations add to the log-likelihood of independent assets.
	gain(z [][]float64) float64
	// restart begins a simulated future after the last forecast.
	restart()
	// step takes in a simulated day's residuals, raw and standardised, and sets
	// r to the correlations that follow. It reports false if they never change.
	step(r square, residuals, z []float64, assets []garch) bool
}

func (c *conditional) Run(params []float64, window [][]float64, exposures, residuals []float64) Forecast {
	c.exposures, c.future.ready = exposures, false
	params = c.filter(params, window)
	c.variances = list.Sized(c.variances, len(residuals))
	forecast := c.correlations.forecast(c.tomorrow, &c.margins, params, window, exposures, c.variances)
	c.standardise(residuals)
	risks := floats.MulTo(make([]float64, len(exposures)), exposures, c.nextSigmas) // wᵢσᵢ
	forecast.Forecast = volatility.Forecast{
		Mean:        floats.Dot(exposures, c.means),
		Sigma:       math.Sqrt(c.tomorrow.quadratic(risks)),
		Substituted: forecast.Substituted || c.substituted,
	}
	forecast.Singular = plainlySingular(window)
	return forecast
}

func (c *conditional) standardise(residuals []float64) {
	for t, variance := range c.variances {
		var sum, gross float64
		for i, exposure := range c.exposures {
			risk := exposure * c.sigmas[i][t]
			sum += risk * c.z[i][t]
			gross += risk * risk
		}
		if residuals[t] = 0; variance > 1e-14*gross { // a perfect hedge leaves only rounding error
			residuals[t] = sum / math.Sqrt(variance)
		}
	}
}

func (c *conditional) Next() ([]float64, *mat.SymDense) {
	return slices.Clone(c.means), c.tomorrow.scaled(c.nextSigmas)
}

func (c *conditional) LogLikelihood() float64 {
	sum := c.correlations.gain(c.z)
	for _, filter := range c.filters {
		sum += filter.LogLikelihood()
	}
	return sum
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
	ready                bool   // first belongs to the last run
	first, factor, trial square // Cholesky factors of R
	assets               []garch
	z                    [][]float64 // [asset][day ahead]
	vectors              [][]float64
	returns              [][]float64 // likewise
}

func (c *conditional) Path(shocks, returns []float64, rng *rand.Rand) [][]float64 {
	f, k := &c.future, len(c.exposures)
	if !f.ready {
		f.first, f.factor, f.trial, f.vectors = resize(f.first, k, k), resize(f.factor, k, k), resize(f.trial, k, k), resize(f.vectors, 4, k)
		f.first.copyFrom(c.tomorrow)
		f.first.factor()
		f.ready = true
	}
	f.factor.copyFrom(f.first)
	f.assets = append(f.assets[:0], c.states...)
	f.z, f.returns = resize(f.z, k, len(shocks)), resize(f.returns, k, len(shocks))
	c.correlations.restart()

	z, residuals := f.vectors[0], f.vectors[1]
	for day, shock := range shocks {
		f.draw(z, shock, c.exposures, rng)
		for i := range f.assets {
			f.z[i][day], residuals[i] = z[i], z[i]*math.Sqrt(f.assets[i].variance)
			f.assets[i].step(residuals[i])
		}
		// If the day's matrix is not positive semi-definite, that of the day before is kept.
		if c.correlations.step(f.trial, residuals, z, f.assets) && f.trial.factor() {
			f.factor, f.trial = f.trial, f.factor
		}
	}
	for i, filter := range c.filters {
		filter.Path(f.z[i], f.returns[i])
	}
	combine(returns, c.exposures, f.returns)
	return f.returns
}

// draw sets z to the assets' shocks given the portfolio's. With z = Lu and u
// standard normal, the portfolio's shock is u's part along L′Dw.
func (f *future) draw(z []float64, shock float64, exposures []float64, rng *rand.Rand) {
	u, direction := f.vectors[2], f.vectors[3]
	for i, row := range f.factor {
		direction[i] = 0
		risk := exposures[i] * math.Sqrt(f.assets[i].variance)
		for j, value := range row[:i+1] {
			direction[j] += risk * value
		}
	}
	drawGiven(u, direction, shock, rng)
	for i, row := range f.factor {
		z[i] = floats.Dot(row[:i+1], u[:i+1])
	}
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

func newMargins(margin volatility.Spec, stated Stated, assets []string) margins {
	k := len(assets)
	m := margins{
		layout: newLayout(margin), sigmas: make([][]float64, k), states: make([]garch, k),
		means: make([]float64, k), nextSigmas: make([]float64, k),
	}
	for _, asset := range assets {
		m.filters = append(m.filters, volatility.NewFilter(stated.of(asset, margin)))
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
