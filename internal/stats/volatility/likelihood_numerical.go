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
type numericalLikelihood struct {
	*likelihood
	model *definedRecursion
	// The first inMean parameters move e, and the first inRecursion move h.
	inMean, inRecursion int

	byH, byE      []float64 // the derivatives of each day's log-likelihood
	ahead, behind []series  // after a step in each parameter
	slopes        []series
	wide          []series // after each parameter's wide step
	wideSteps     []float64
	both, weights series // scratch
	moved         coefficients
	meanPass      trajectory
}

// A series is h and e for each day of the window, or what belongs to each.
type series struct{ h, e []float64 }

func (s *series) resize(n int) { s.h, s.e = list.Sized(s.h, n), list.Sized(s.e, n) }

func newNumericalLikelihood(l *likelihood, model *definedRecursion) *numericalLikelihood {
	n := &numericalLikelihood{likelihood: l, model: model}
	for _, p := range l.parameters {
		if p.slot < omega {
			n.inMean++
		}
		if p.slot < tail {
			n.inRecursion++
		}
	}
	n.ahead, n.behind, n.slopes = make([]series, n.inRecursion), make([]series, n.inRecursion), make([]series, n.inRecursion)
	n.wide, n.wideSteps = make([]series, n.inRecursion), make([]float64, n.inRecursion)
	return n
}

// A move is a step in the parameter with an index.
type move struct {
	index int
	step  float64
}

// runMoved runs the recursions after some moves. It leaves out.e alone unless one changes it.
func (n *numericalLikelihood) runMoved(out *series, moves ...move) {
	out.resize(len(n.points))
	n.moved = n.c
	movesMean := false
	for _, m := range moves {
		n.moved[n.parameters[m.index].slot] += m.step
		movesMean = movesMean || m.index < n.inMean
	}
	if !movesMean {
		n.model.vary(&n.moved, n.s2, n.model.residuals, out.h)
		return
	}
	n.meanPass.resize(len(n.points))
	n.spec.Mean.residuals(&n.moved, &n.sample, &n.meanPass)
	n.model.run(&n.moved, &n.meanPass, out.e, out.h)
}

// Evaluate implements [mle.Objective].
func (n *numericalLikelihood) Evaluate(x, gradient []float64) float64 {
	value, byShape := n.score(x)
	if math.IsNaN(value) {
		return value
	}
	n.byH, n.byE = list.Sized(n.byH, len(n.points)), list.Sized(n.byE, len(n.points))
	for t := range n.points {
		p, invSigma := &n.points[t], n.days[t].invSigma
		n.byH[t], n.byE[t] = -0.5*(1+p.Slope*p.Z)*invSigma*invSigma, p.Slope*invSigma
	}
	for i := range n.inRecursion {
		ahead, behind := &n.ahead[i], &n.behind[i]
		n.runMoved(ahead, move{i, numericalStep})
		n.runMoved(behind, move{i, -numericalStep})
		rise := weightedRise(n.byH, behind.h, ahead.h)
		if i < n.inMean {
			rise += weightedRise(n.byE, behind.e, ahead.e)
		}
		gradient[i] = rise / (2 * numericalStep)
	}
	for i := n.inRecursion; i < len(x); i++ {
		gradient[i] = byShape[n.parameters[i].slot-tail]
	}
	return value
}

// weightedRise is Σ weight × (to − from).
func weightedRise(weights, from, to []float64) (sum float64) {
	from, to = from[:len(weights)], to[:len(weights)]
	for t, weight := range weights {
		sum += weight * (to[t] - from[t])
	}
	return sum
}

// Hessian implements [mle.Objective].
func (n *numericalLikelihood) Hessian(x, hessian []float64) {
	set := func(i, j int, value float64) { hessian[i*len(x)+j], hessian[j*len(x)+i] = value, value }
	byShape := n.density.Curvature(n.points)
	n.weights.resize(len(n.points))
	for i := range n.inRecursion {
		n.differentiate(i)
		n.wideSteps[i] = wideShare / math.Hypot(1, 2*n.weighSlope(i))
		n.runMoved(&n.wide[i], move{i, n.wideSteps[i]})
		for j := range i + 1 {
			set(i, j, n.alongSlope(j)+n.secondDifference(i, j))
		}
	}
	for i := n.inRecursion; i < len(x); i++ {
		shape := n.parameters[i].slot - tail
		for t := range n.points {
			p, invSigma := &n.points[t], n.days[t].invSigma
			n.weights.e[t] = p.SlopeByShape[shape] * invSigma
			n.weights.h[t] = -0.5 * n.weights.e[t] * p.Z * invSigma
		}
		for j := range n.inRecursion {
			set(i, j, n.alongSlope(j))
		}
		for j := n.inRecursion; j <= i; j++ {
			set(i, j, byShape[shape][n.parameters[j].slot-tail])
		}
	}
}

// differentiate sets the slopes of h and e by parameter i.
func (n *numericalLikelihood) differentiate(i int) {
	slope := &n.slopes[i]
	slope.resize(len(n.points))
	floats.Scale(0.5/numericalStep, floats.SubTo(slope.h, n.ahead[i].h, n.behind[i].h))
	if i < n.inMean {
		floats.Scale(0.5/numericalStep, floats.SubTo(slope.e, n.ahead[i].e, n.behind[i].e))
	}
}

// weighSlope sets the weights to how parameter i changes byH and byE. It returns
// the root mean square of the slope of ln σ.
func (n *numericalLikelihood) weighSlope(i int) float64 {
	squares := 0.0
	slope := &n.slopes[i]
	for t := range n.points {
		p, invSigma := &n.points[t], n.days[t].invSigma
		half := 0.5 * invSigma * invSigma
		logSigma := half * slope.h[t]
		z := -p.Z * logSigma
		if i < n.inMean {
			z += invSigma * slope.e[t]
		}
		n.weights.h[t] = -half*(p.Slope+p.Z*p.Curvature)*z - 2*n.byH[t]*logSigma
		n.weights.e[t] = invSigma*p.Curvature*z - n.byE[t]*logSigma
		squares += logSigma * logSigma
	}
	return math.Sqrt(squares / float64(len(n.points)))
}

// alongSlope sums the weights times the slopes by parameter j.
func (n *numericalLikelihood) alongSlope(j int) float64 {
	sum := floats.Dot(n.weights.h, n.slopes[j].h)
	if j < n.inMean {
		sum += floats.Dot(n.weights.e, n.slopes[j].e)
	}
	return sum
}

// secondDifference is the part of the Hessian that h and e owe to their own
// second derivatives, by the parameters i ≥ j.
func (n *numericalLikelihood) secondDifference(i, j int) float64 {
	n.runMoved(&n.both, move{i, n.wideSteps[i]}, move{j, n.wideSteps[j]})
	change := weightedRise(n.byH, n.wide[i].h, n.both.h) - weightedRise(n.byH, n.model.variances, n.wide[j].h)
	if i < n.inMean {
		change += weightedRise(n.byE, n.wide[i].e, n.both.e) - weightedRise(n.byE, n.model.residuals, n.wide[j].e)
	}
	return change / (n.wideSteps[i] * n.wideSteps[j])
}
