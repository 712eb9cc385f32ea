package volatility

import (
	"math"
	"slices"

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
	simulator simulator // the recursion if it is one; kept, since in wasm a type assertion costs more than a path
	density   shock.Density

	c, slopes  coefficients // at the last Evaluate
	tie        tie
	rows       []sensitivity
	curvatures kernelHessian
	here       []float64 // the gradient
}

func newLikelihood(spec Spec) *likelihood {
	l := &likelihood{parameterization: newParameterization(spec), density: spec.family().NewDensity()}
	l.recursion = l.model.newRecursion()
	l.simulator, _ = l.recursion.(simulator)
	l.here = make([]float64, len(l.parameters))
	return l
}

func (l *likelihood) load(window []float64, ranges ...Range) {
	if l.sample = newSample(window, l.spec.Mean.Zero); l.spec.Mean.Clear {
		l.sample = l.aboutClearMean()
	}
	l.ranges = ranges
	l.resize(len(window))
}

// newObjective returns l or, where the model has one, another form of the same function.
func (l *likelihood) newObjective() mle.Objective {
	if r, ok := l.recursion.(*definedRecursion); ok {
		return newNumericalLikelihood(l, r)
	}
	if k := newGarchKernel(l); k != nil {
		return k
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
	copy(l.here, gradient)
	return value
}

// Hessian implements [mle.Objective].
func (l *likelihood) Hessian(x, hessian []float64) {
	if k, ok := l.exact(); ok {
		l.exactHessian(k, hessian)
		return
	}
	mle.Differenced(l.Evaluate).HessianFrom(x, slices.Clone(l.here), 1e-7, hessian)
}

// exact returns the kernel that has the Hessian in closed form, if there is one.
func (l *likelihood) exact() (kernel, bool) {
	k, ok := l.recursion.(kernel)
	return k, ok && !l.spec.Mean.isARMA()
}

func (l *likelihood) exactHessian(k kernel, hessian []float64) {
	h := &l.curvatures
	*h = kernelHessian{}
	l.rows = list.Sized(l.rows, len(l.points))
	byShape := l.density.Curvature(l.points)
	h[kTail][kTail], h[kSkew][kTail], h[kSkew][kSkew] = byShape[0][0], byShape[1][0], byShape[1][1]
	k.curvature(&l.c, &l.trajectory, l.rows, h)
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
	for i := range l.parameters {
		for j := range l.parameters {
			hessian[i*len(l.parameters)+j] = l.curvature(l.parameters[i].slot, l.parameters[j].slot)
		}
	}
}

// curvature is the second derivative by two slots, by the chain rule through the tie.
func (l *likelihood) curvature(a, b int) float64 {
	h, t := &l.curvatures, &l.tie
	i, j, k := kernelIndex[a], kernelIndex[b], kernelIndex[t.slot]
	sum := h.at(i, j) + t.slope[a]*h.at(k, j) + t.slope[b]*h.at(i, k) + t.slope[a]*t.slope[b]*h[k][k]
	if a >= tail && b >= tail {
		sum += l.slopes[t.slot] * t.curvature[a-tail][b-tail]
	}
	return sum
}
