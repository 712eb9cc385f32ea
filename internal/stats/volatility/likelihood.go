package volatility

import (
	"math"

	"varlab/internal/base/list"
	"varlab/internal/stats/mle"
	"varlab/internal/stats/shock"
)

// A likelihood is that of a standardised sample, as an [mle.Objective].
type likelihood struct {
	*parameterization
	sample
	trajectory
	recursion recursion
	density   shock.Density

	c, slopes  coefficients // at the last Evaluate
	tie        tie
	rows       []sensitivity
	curvatures kernelHessian
}

func newLikelihood(spec Spec) *likelihood {
	p := newParameterization(spec)
	return &likelihood{parameterization: p, recursion: p.model.newRecursion(), density: p.family.NewDensity()}
}

func (l *likelihood) load(window []float64, ranges ...Range) {
	if l.sample = newSample(window, l.spec.Mean.Zero); l.spec.Mean.Clear {
		l.sample = l.aboutClearMean()
	}
	l.ranges = ranges
	l.resize(len(window))
}

// newObjective returns the likelihood in the form that has the best derivatives for the model.
func (l *likelihood) newObjective() mle.Objective {
	if r, ok := l.recursion.(*definedRecursion); ok {
		return newNumericalLikelihood(l, r)
	}
	if k := newGarchKernel(l); k != nil {
		return k
	}
	if !l.exact() {
		return &mle.Differenced{Function: l.Evaluate, Step: 1e-7}
	}
	return l
}

// run takes the recursions through the sample at l.c, and returns Σ ln σ.
func (l *likelihood) run() float64 {
	l.spec.Mean.residuals(&l.c, &l.sample, &l.trajectory)
	return l.recursion.forward(&l.c, &l.trajectory)
}

func (l *likelihood) moveTo(x []float64) {
	l.unpack(x, &l.c)
	l.deriveRest(&l.c)
}

// score returns the log-likelihood at x, or NaN, and its gradient by the shape.
func (l *likelihood) score(x []float64) (value float64, byShape shock.Shape) {
	l.moveTo(x)
	if !l.spec.Mean.admits(&l.c) {
		return math.NaN(), byShape
	}
	logSigmas := l.run()
	if math.IsNaN(logSigmas) {
		return logSigmas, byShape
	}
	value, byShape = l.density.Score(l.c.shape(), l.points)
	return value - logSigmas, byShape
}

// Evaluate implements [mle.Objective] for a reversible recursion. The gradient
// comes from one pass backwards, whatever the number of parameters.
func (l *likelihood) Evaluate(x, gradient []float64) float64 {
	value, byShape := l.score(x)
	if math.IsNaN(value) {
		return value
	}
	l.slopes = coefficients{tail: byShape[0], skew: byShape[1]}
	byS2 := l.recursion.(reversible).backward(&l.c, &l.trajectory, &l.slopes)
	l.spec.Mean.backward(&l.c, &l.trajectory, byS2, &l.slopes)
	if model, ok := l.model.(tied); ok {
		model.differentiateTie(&l.c, l.family, &l.tie)
	}
	for i := range gradient {
		slot := l.parameters[i].slot
		gradient[i] = l.slopes[slot] + l.tie.slope[slot]*l.slopes[l.tie.slot]
	}
	return value
}

// exact reports whether the Hessian has a closed form.
func (l *likelihood) exact() bool {
	_, isKernel := l.recursion.(kernel)
	return isKernel && !l.spec.Mean.isARMA()
}

// Hessian implements [mle.Objective] if it is exact.
func (l *likelihood) Hessian(_, hessian []float64) {
	h := &l.curvatures
	*h = kernelHessian{}
	l.rows = list.Sized(l.rows, len(l.points))
	byShape := l.density.Curvature(l.points)
	h[kTail][kTail], h[kSkew][kTail], h[kSkew][kSkew] = byShape[0][0], byShape[1][0], byShape[1][1]
	l.recursion.(kernel).curvature(&l.c, &l.trajectory, l.rows, h)
	h.addScale(l.points, l.rows)
	if l.estimates(extra) || l.tie.slope[tail] != 0 {
		h.addExtra(l.rows)
	}
	if l.estimates(mu) {
		h.addMean(&l.trajectory, l.rows)
	}
	for i := range byShape {
		if l.estimates(tail + i) {
			h.addShape(i, &l.trajectory, l.rows)
		}
	}
	l.packHessian(hessian)
}

// packHessian copies l.curvatures by the estimated coefficients into hessian, by the chain rule through the tie.
func (l *likelihood) packHessian(hessian []float64) {
	h, t, k := &l.curvatures, &l.tie, kernelIndex[l.tie.slot]
	for row, p := range l.parameters {
		for column, q := range l.parameters[:row+1] {
			a, b := p.slot, q.slot
			i, j := kernelIndex[a], kernelIndex[b]
			sum := h.at(i, j) + t.slope[a]*h.at(k, j) + t.slope[b]*h.at(i, k) + t.slope[a]*t.slope[b]*h[k][k]
			if b >= tail {
				sum += l.slopes[t.slot] * t.curvature[a-tail][b-tail]
			}
			hessian[row*len(l.parameters)+column], hessian[column*len(l.parameters)+row] = sum, sum
		}
	}
}
