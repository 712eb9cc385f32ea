package covariance

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
	"varlab/internal/stats/volatility"
)

// DCC is Engle's model: CCC with correlations that follow the standardised residuals.
func DCC(mean volatility.Mean) Model { return perAsset{mean, dcc{}} }

type dcc struct{ ccc }

func (dcc) names() []string { return []string{"dccA", "dccB"} }

func (dcc) pairwise(assets, days int) bool { return Composite(assets, days) }

func (dcc) newCorrelations(volatility.Spec, int) correlationModel { return &dynamic{fitted: true} }

func (dcc) newSecondStep(margin volatility.Spec, assets int) secondStep {
	margins, search := newMargins(margin, assets), new(dccSearch)
	return func(fit *volatility.Fit, window [][]float64) {
		margins.filter(fit.Params, window)
		gain, status := search.fit(margins.z)
		fit.Params = append(fit.Params, search.last[:]...)
		fit.LogLikelihood += gain
		fit.Status = max(fit.Status, status)
	}
}

func (d dcc) cost(assets, days int) (fit, run float64) {
	group := func(size float64) float64 {
		return (perEntry + perElimination*size/3) * (size + 1) * (size + 2) / 2
	}
	fit, run = d.ccc.cost(assets, days)
	k := float64(assets)
	if Composite(assets, days) {
		return fit + (k-1)*group(2), run
	}
	return fit + group(k), run + perSum*k*k*k/6 // Filter.LogLikelihood, between refits
}

// dynamic is the correlations of DCC, and with a = b = 0 those of CCC:
//
//	Qₜ = (1 − a − b)Q̄ + a zₜ₋₁zₜ₋₁′ + bQₜ₋₁,  Q₁ = Q̄ = z′z/n,
//
// and Rₜ is Qₜ scaled to a unit diagonal.
type dynamic struct {
	fitted         bool // a and b are parameters, not 0
	a, b           float64
	mean, tomorrow square      // Q̄, and Q for the next day
	simulated      square      // Q on a simulated day
	risks          [][]float64 // wᵢσᵢₜ/√Qᵢᵢₜ, [asset][day]
	entries        []float64
}

func (d *dynamic) forecast(r square, m *margins, params []float64, _ [][]float64, exposures, variances []float64) Forecast {
	if d.fitted {
		d.a, d.b = params[0], params[1]
	}
	k, n := len(m.z), len(m.z[0])
	d.mean, d.tomorrow = secondMoments(m.z), resize(d.tomorrow, k, k)
	d.risks, d.entries = resize(d.risks, k, n), list.Sized(d.entries, n)
	clear(variances)
	for i, risks := range d.risks {
		d.tomorrow[i][i] = d.follow(m.z, i, i)
		for t := range variances {
			risk := exposures[i] * m.sigmas[i][t]
			risks[t] = risk * inverseRoot(d.entries[t])
			variances[t] += risk * risk
		}
		for j, others := range d.risks[:i] {
			d.tomorrow[i][j] = d.follow(m.z, i, j)
			for t := range variances {
				variances[t] += 2 * risks[t] * others[t] * d.entries[t]
			}
		}
	}
	r.copyFrom(d.tomorrow)
	r.normalise()
	return Forecast{}
}

// follow sets entries to Qᵢⱼ on each day of the window, and returns the next.
func (d *dynamic) follow(z [][]float64, i, j int) float64 {
	q, a, b := d.mean[i][j], d.a, d.b
	intercept := (1 - a - b) * q
	entries, others := d.entries[:len(z[i])], z[j][:len(z[i])]
	for t, value := range z[i] {
		entries[t] = q
		q = intercept + a*value*others[t] + b*q
	}
	return q
}

func (d *dynamic) restart() {
	d.simulated = resize(d.simulated, len(d.mean), len(d.mean))
	d.simulated.copyFrom(d.tomorrow)
}

func (d *dynamic) step(r square, _, z []float64, _ []garch) bool {
	if d.a == 0 {
		return false
	}
	d.simulated.advance(d.mean, z, d.a, d.b)
	r.copyFrom(d.simulated)
	r.normalise()
	return true
}

// advance moves DCC's Q on by a day.
func (s square) advance(mean square, z []float64, a, b float64) {
	for i, row := range s {
		for j, average := range mean[i][:i+1] {
			row[j] = (1-a-b)*average + a*z[i]*z[j] + b*row[j]
		}
	}
}

func (d *dynamic) gain(z [][]float64) float64 {
	switch {
	case !d.fitted:
		return constantGain(z)
	case Composite(len(z), len(z[0])):
		return math.NaN()
	}
	return dynamicGain(z, d.a, d.b)
}

// dynamicGain is −½ Σₜ (ln|Rₜ| + zₜ′Rₜ⁻¹zₜ − zₜ′zₜ), without the derivatives
// that make dccLikelihood slow. It is NaN if Rₜ is singular.
func dynamicGain(z [][]float64, a, b float64) float64 {
	mean, q, l := secondMoments(z), newSquare(len(z)), newSquare(len(z))
	q.copyFrom(mean)
	sum, today, solved := 0.0, make([]float64, len(z)), make([]float64, len(z))
	for t := range z[0] {
		l.copyFrom(q)
		l.factor()
		determinant := 1.0
		for i, row := range l {
			if row[i] == 0 {
				return math.NaN()
			}
			today[i] = z[i][t]
			solved[i] = (today[i]*math.Sqrt(q[i][i]) - floats.Dot(row[:i], solved[:i])) / row[i]
			sum += solved[i]*solved[i] - today[i]*today[i]
			determinant *= row[i] * row[i] / q[i][i]
		}
		sum += math.Log(determinant)
		q.advance(mean, today, a, b)
	}
	return -sum / 2
}

// constantGain is dynamicGain for a = b = 0, which needs one factorisation.
func constantGain(z [][]float64) float64 {
	l, n := secondMoments(z), len(z[0])
	l.normalise()
	l.factor()
	sum, solved := 0.0, resize(nil, len(z), n) // L⁻¹z
	for i, row := range l {
		if row[i] == 0 {
			return math.NaN()
		}
		floats.ScaleTo(solved[i], 1/row[i], z[i])
		for j, earlier := range solved[:i] {
			floats.AddScaled(solved[i], -row[j]/row[i], earlier)
		}
		sum += 2*float64(n)*math.Log(row[i]) + floats.Dot(solved[i], solved[i]) - floats.Dot(z[i], z[i])
	}
	return -sum / 2
}
