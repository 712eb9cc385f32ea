package covariance

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
	"varlab/internal/stats/mle"
	"varlab/internal/stats/volatility"
)

var dccNames = []string{"dccA", "dccB"}

// dynamic is the correlations of DCC, and with a = b = 0 those of CCC:
//
//	Qₜ = (1 − a − b)Q̄ + a zₜ₋₁zₜ₋₁′ + bQₜ₋₁,  Q₁ = Q̄ = z′z/n,
//
// and Rₜ is Qₜ scaled to a unit diagonal.
type dynamic struct {
	a, b           float64
	mean, tomorrow square      // Q̄, and Q for the next day
	simulated      square      // Q on a simulated day
	risks          [][]float64 // wᵢσᵢₜ/√Qᵢᵢₜ, [asset][day]
	entries        []float64
}

func (d *dynamic) forecast(c *conditional, params []float64, _ [][]float64) Forecast {
	if len(params) > 0 {
		d.a, d.b = params[0], params[1]
	}
	k, n, variances := len(c.z), len(c.z[0]), c.past.variances
	d.mean, d.tomorrow = secondMoments(c.z), resize(d.tomorrow, k, k)
	d.risks, d.entries = resize(d.risks, k, n), list.Sized(d.entries, n)
	for i, risks := range d.risks {
		d.tomorrow[i][i] = d.follow(c.z, i, i)
		for t := range variances {
			risk := c.exposures[i] * c.sigmas[i][t]
			risks[t] = risk * inverseRoot(d.entries[t])
			variances[t] += risk * risk
		}
		for j, others := range d.risks[:i] {
			d.tomorrow[i][j] = d.follow(c.z, i, j)
			for t := range variances {
				variances[t] += 2 * risks[t] * others[t] * d.entries[t]
			}
		}
	}
	d.tomorrow.copyTo(c.tomorrow).normalise()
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

func (d *dynamic) restart() { d.simulated = d.tomorrow.copyTo(d.simulated) }

func (d *dynamic) step(r square, _, z []float64, _ []garch) bool {
	if d.a == 0 {
		return false
	}
	d.simulated.advance(d.mean, z, d.a, d.b)
	d.simulated.copyTo(r).normalise()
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

// dynamicGain is what DCC's correlations add to the log-likelihood of independent assets. It is NaN if they are
// singular.
func dynamicGain(z [][]float64, a, b float64) float64 {
	if redundant, _ := secondMoments(z).factor(); redundant != nil {
		return math.NaN()
	}
	joint := dccLikelihood{groups: []dccGroup{{z, secondMoments(z)}}}
	return joint.Evaluate([]float64{a, b}, make([]float64, 2))
}

// constantGain is dynamicGain for a = b = 0, which needs one factorisation: −½ Σₜ (ln|R| + zₜ′R⁻¹zₜ − zₜ′zₜ).
func constantGain(z [][]float64) float64 {
	l, n := secondMoments(z).normalise(), len(z[0])
	if redundant, _ := l.factor(); redundant != nil {
		return math.NaN()
	}
	sum, solved := 0.0, resize(nil, len(z), n) // L⁻¹z
	for i, row := range l {
		floats.ScaleTo(solved[i], 1/row[i], z[i])
		for j, earlier := range solved[:i] {
			floats.AddScaled(solved[i], -row[j]/row[i], earlier)
		}
		sum += 2*float64(n)*math.Log(row[i]) + floats.Dot(solved[i], solved[i]) - floats.Dot(z[i], z[i])
	}
	return -sum / 2
}

// dccStarts are starting values of a and b, with which a shock lasts about a year, a month, some days and one day.
var dccStarts = [...][2]float64{{0.001, 0.997}, {0.01, 0.96}, {0.03, 0.7}, {0.03, 0.05}}

// A dccSearch follows the maxima of DCC's likelihood from window to window.
type dccSearch struct {
	likelihood dccLikelihood
	region     mle.Region
	maximizer  *mle.Maximizer
	last       [2]float64 // the last good a and b
	warm       bool
	fits       int
}

func newDCCSearch(stated []float64) *dccSearch {
	s := &dccSearch{region: mle.Region{Lower: []float64{0, 0}, Upper: []float64{1, 1}}}
	s.region.Hold(s.last[:], stated...)
	s.region.Limits = []mle.Limit{{Weights: []float64{1, 1}, Max: max(volatility.MaxPersistence, s.last[0]+s.last[1])}}
	s.maximizer = mle.NewMaximizer(s.region)
	return s
}

func (s *dccSearch) fit(z [][]float64) (gain float64, status volatility.Status) {
	s.likelihood.load(z)
	best, gain := s.last, math.Inf(-1)
	climb := func(x [2]float64) {
		s.region.Enter(x[:])
		if result := s.maximizer.Maximize(&s.likelihood, x[:], 1e-3); result.Converged && result.Value > gain {
			best, gain = x, result.Value
		}
	}
	if s.warm {
		climb(s.last)
	}
	// A start from the last estimates can stay on a local maximum that is no longer the highest. So every few windows
	// one of dccStarts is tried too.
	const restartEvery = 5
	cold := math.IsInf(gain, -1)
	for i, start := range dccStarts {
		if cold || s.fits%(restartEvery*len(dccStarts)) == i*restartEvery {
			climb(start)
		}
	}
	s.fits++

	switch {
	case !math.IsInf(gain, -1):
		if s.last, s.warm = best, true; best[0] == 0 || len(s.likelihood.groups) == 0 {
			s.last = [2]float64(s.region.Lower) // without a, b has no effect
		}
	case s.warm:
		gain, status = s.likelihood.Evaluate(s.last[:], make([]float64, 2)), volatility.KeptLast
	default:
		gain, status = constantGain(z), volatility.Simplified
	}
	if !s.likelihood.joint {
		gain = math.NaN()
	}
	return gain, status
}

// describe gives the errors of the second step, which take the assets' own
// parameters and Q̄ as known.
func (s *dccSearch) describe(x []float64, z [][]float64) []volatility.Estimate {
	l := dccLikelihood{scores: make([][2]float64, len(z[0]))}
	l.load(z)
	l.Evaluate(x, make([]float64, 2))
	hessian, outer := make([]float64, 4), make([]float64, 4)
	l.Hessian(x, hessian)
	for _, score := range l.scores {
		for i := range outer {
			outer[i] += score[i/2] * score[i%2]
		}
	}
	plain, robust, concave := mle.StandardErrors(s.region, x, hessian, outer, slices.Clone)

	estimates := withoutErrors(dccNames, x, "")
	for i := range estimates {
		switch e := &estimates[i]; {
		case len(l.groups) == 0:
			e.Reason = "there are no two distinct assets to correlate"
		case x[i] == 0 || concave && plain[i] == 0:
			e.Reason = "the estimate is on a bound"
		case !concave:
			e.Reason = "the likelihood has no strict maximum here"
		case Composite(len(z), len(z[0])):
			e.RobustStdError, e.Reason = figure.Number(robust[i]), "a composite likelihood has only robust errors"
		default:
			e.StdError, e.RobustStdError = figure.Number(plain[i]), figure.Number(robust[i])
		}
	}
	return estimates
}
