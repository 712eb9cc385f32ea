package volatility

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"varlab/internal/base/list"
)

const (
	// numericalStep is the step of first differences. It is small beside 1 − β even for a memory of a thousand days.
	numericalStep = 1e-5
	// A second difference magnifies rounding far more, so its step is wider: one
	// that moves the variances by at most about this share.
	wideShare = 1e-3
)

// A numericalLikelihood is the objective of a recursion without derivatives. Only
// the variances h and residuals e are differenced, which needs no logarithm or
// root. The density's exact derivatives do the rest by the chain rule.
//
// A series is each day's h and then each day's e, or what belongs to each. It ends after the h if no e moves.
type numericalLikelihood struct {
	*likelihood
	model *definedRecursion

	by     []float64   // the derivatives of the log-likelihood by the series
	slopes [][]float64 // those of the series by each parameter but the shape

	// The rest is scratch.
	series, weights []float64
	moved           coefficients
	meanPass        trajectory
}

func newNumericalLikelihood(l *likelihood, model *definedRecursion) *numericalLikelihood {
	n := &numericalLikelihood{likelihood: l, model: model}
	for _, p := range l.parameters {
		if p.slot < tail {
			n.slopes = append(n.slopes, nil)
		}
	}
	return n
}

// A move is a step in the parameter with an index.
type move struct {
	index int
	step  float64
}

// after returns the series after some moves, in the memory of out.
func (n *numericalLikelihood) after(out []float64, moves ...move) []float64 {
	days, movesMean := len(n.points), false
	n.moved = n.c
	for _, m := range moves {
		slot := n.parameters[m.index].slot
		n.moved[slot] += m.step
		movesMean = movesMean || slot < omega
	}
	out = list.Sized(out, 2*days)
	if !movesMean {
		n.model.vary(&n.moved, n.s2, n.model.series[days:], out[:days])
		return out[:days]
	}
	n.meanPass.resize(days)
	n.spec.Mean.residuals(&n.moved, &n.sample, &n.meanPass)
	n.model.run(&n.moved, &n.meanPass, out)
	return out
}

// Evaluate implements [mle.Objective].
func (n *numericalLikelihood) Evaluate(x, gradient []float64) float64 {
	value, byShape := n.score(x)
	if math.IsNaN(value) {
		return value
	}
	days := len(n.points)
	n.by = list.Sized(n.by, 2*days)
	for t := range n.points {
		p, invSigma := &n.points[t], n.days[t].invSigma
		n.by[t], n.by[days+t] = -0.5*(1+p.Slope*p.Z)*invSigma*invSigma, p.Slope*invSigma
	}
	for i := range n.slopes {
		gradient[i] = n.differentiate(i)
	}
	for i := len(n.slopes); i < len(x); i++ {
		gradient[i] = byShape[n.parameters[i].slot-tail]
	}
	return value
}

// differentiate sets the slope of the series by parameter i, and returns that of the log-likelihood.
func (n *numericalLikelihood) differentiate(i int) (sum float64) {
	n.slopes[i], n.series = n.after(n.slopes[i], move{i, numericalStep}), n.after(n.series, move{i, -numericalStep})
	slope := n.slopes[i]
	behind, by := n.series[:len(slope)], n.by[:len(slope)]
	for t, ahead := range slope {
		slope[t] = (ahead - behind[t]) * (0.5 / numericalStep)
		sum += by[t] * slope[t]
	}
	return sum
}

// Hessian implements [mle.Objective]. An entry has a part through the slopes of the series, and a second difference
// for the part that the series owes to its own curvature.
func (n *numericalLikelihood) Hessian(x, hessian []float64) {
	byShape := n.density.Curvature(n.points)
	n.weights = list.Sized(n.weights, len(n.by))
	var wide [nSlots]move
	var rises [nSlots]float64
	for i, p := range n.parameters {
		if p.slot >= tail {
			n.weighShape(p.slot - tail)
		} else {
			wide[i] = move{i, wideShare / math.Hypot(1, 2*n.weighSlope(n.slopes[i]))}
			rises[i] = n.rise(wide[i])
		}
		for j, q := range n.parameters[:i+1] {
			var entry float64
			if q.slot >= tail {
				entry = byShape[p.slot-tail][q.slot-tail]
			} else {
				entry = floats.Dot(n.weights[:len(n.slopes[j])], n.slopes[j])
			}
			if p.slot < tail {
				entry += (n.rise(wide[i], wide[j]) - rises[i] - rises[j]) / (wide[i].step * wide[j].step)
			}
			hessian[i*len(x)+j], hessian[j*len(x)+i] = entry, entry
		}
	}
}

// rise is what some moves would add to the log-likelihood if it were linear in the series.
func (n *numericalLikelihood) rise(moves ...move) (sum float64) {
	n.series = n.after(n.series, moves...)
	by, before := n.by[:len(n.series)], n.model.series[:len(n.series)]
	for t, value := range n.series {
		sum += by[t] * (value - before[t])
	}
	return sum
}

// weighSlope sets the weights to how n.by changes along a slope of the series. It returns the root mean square of the
// slope of ln σ.
func (n *numericalLikelihood) weighSlope(slope []float64) float64 {
	days, squares := len(n.points), 0.0
	for t := range n.points {
		p, invSigma := &n.points[t], n.days[t].invSigma
		half := 0.5 * invSigma * invSigma
		logSigma := half * slope[t]
		z := -p.Z * logSigma
		if len(slope) > days {
			z += invSigma * slope[days+t]
		}
		n.weights[t] = -half*(p.Slope+p.Z*p.Curvature)*z - 2*n.by[t]*logSigma
		n.weights[days+t] = invSigma*p.Curvature*z - n.by[days+t]*logSigma
		squares += logSigma * logSigma
	}
	return math.Sqrt(squares / float64(days))
}

// weighShape sets the weights to how n.by changes with a parameter of the shape.
func (n *numericalLikelihood) weighShape(i int) {
	for t := range n.points {
		p, invSigma := &n.points[t], n.days[t].invSigma
		byE := p.SlopeByShape[i] * invSigma
		n.weights[t], n.weights[len(n.points)+t] = -0.5*byE*p.Z*invSigma, byE
	}
}
