package volatility

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/figure"
	"varlab/internal/stats/mle"
)

// Below minInformation a parameter's squared scores are only rounding error.
const minInformation = 1e-9

// standardErrors fills in the errors of the estimates, which are at l.c.
func (l *likelihood) standardErrors(estimates []Estimate) {
	x := make([]float64, len(l.parameters))
	l.pack(&l.c, x)
	report := func(x []float64) []float64 {
		var c coefficients
		l.unpack(x, &c)
		l.toData(&c, &l.sample)
		return l.toTextbook(&c)
	}
	region, outer := l.region(), l.scoreProducts(x)
	noEffect := func(i int) bool { return outer[i*len(x)+i] < minInformation }
	for i, p := range l.parameters {
		if noEffect(i) {
			region.Lower[i] = x[i]
		}
		if l.spec.states(p.name) { // a limit through x holds it
			weights := make([]float64, len(x))
			for j := range x {
				weights[j] = mle.Slopes(report, x, j, 1e-6)[i]
			}
			region.Limits = append(region.Limits, mle.Limit{Weights: weights, Max: floats.Dot(weights, x)})
		}
	}
	plain, robust, ok := mle.StandardErrors(region, x, l.smoothHessian(x), outer, report)
	concave := ok && !floats.HasNaN(plain) && !floats.HasNaN(robust)
	for i := range estimates {
		switch p := l.parameters[i]; {
		case !concave:
			estimates[i].Reason = reasonNotConcave
		case noEffect(i):
			estimates[i].Reason = reasonNoEffect
		case plain[i] == 0 || p.slot == omega && x[i] <= p.lower*1.001:
			estimates[i].Reason = reasonOnBound
		default:
			estimates[i].StdError, estimates[i].RobustStdError = figure.Number(plain[i]), figure.Number(robust[i])
		}
	}
}

// step is a width for central differences at a value of p. The shape goes
// through gamma functions, whose rounding asks for a wider one.
func (p parameter) step(at float64) float64 {
	if p.slot >= tail {
		return 2e-5
	}
	return 1e-6 * max(math.Abs(at), 1e-3)
}

// smoothHessian differences the gradient. The |e| of EGARCH, APARCH and the GED
// puts a kink wherever the mean meets a return, and the maximum is often on
// one, so there the mean takes a step wide enough to average over them.
func (l *likelihood) smoothHessian(x []float64) []float64 {
	objective := l.newObjective()
	gradient := func(x []float64) []float64 {
		slopes := make([]float64, len(x))
		objective.Evaluate(x, slopes)
		return slopes
	}
	var hessian []float64
	for i, p := range l.parameters {
		step := p.step(x[i])
		if l.traits.numerical {
			step = max(step, numericalStep)
		}
		if p.slot < omega && (l.traits.kinked || l.family.Kinked) {
			step = min(0.02, math.Abs(1-math.Abs(x[i]))/20+step)
		}
		hessian = append(hessian, mle.Slopes(gradient, x, i, step)...)
	}
	mle.Symmetrise(hessian, len(x))
	return hessian
}

// scoreProducts sums the outer products of the days' scores.
func (l *likelihood) scoreProducts(x []float64) []float64 {
	scores := make([][]float64, len(x))
	for i, p := range l.parameters {
		scores[i] = mle.Slopes(l.contributions, x, i, p.step(x[i]))
	}
	var products []float64
	for _, a := range scores {
		for _, b := range scores {
			products = append(products, floats.Dot(a, b))
		}
	}
	return products
}

// contributions returns each day's log-likelihood, up to a constant.
func (l *likelihood) contributions(x []float64) []float64 {
	l.moveTo(x)
	l.run()
	values, member := make([]float64, len(l.points)), l.family.Member(l.c.shape())
	for t, p := range l.points {
		values[t] = -p.Z * p.Z / 2
		if l.spec.hasShape() {
			values[t] = math.Log(member.PDF(p.Z))
		}
		values[t] += math.Log(l.days[t].invSigma)
	}
	return values
}
