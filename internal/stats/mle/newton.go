package mle

import (
	"math"
	"slices"

	"varlab/internal/base/figure"
)

// An Objective is a log-likelihood whose parameters are of order one.
type Objective interface {
	// Evaluate returns the value at x and fills in the gradient. Where the
	// likelihood is not defined the value is NaN or infinite.
	Evaluate(x, gradient []float64) float64
	// Hessian fills in the second derivatives at the x of the last Evaluate.
	Hessian(x, hessian []float64)
}

const (
	maxEvaluations = 200
	// Below this predicted gain the maximum is near, and secant updates work better than a new Hessian: they need no
	// further evaluation, and they adapt to kinks.
	nearGain = 0.005
	// A remembered Hessian starts at most this many searches.
	maxUses = 10
	// The last step is taken without evaluating it only if it moves no parameter by more than this.
	trustedStep = 0.02
	flatGain    = 1e-9
	// A rough search trusts a predicted gain below 1 to within these factors.
	gainMargin       = 2
	dampedGainMargin = 10
)

// A Maximizer holds the workspace for searches over one region.
type Maximizer struct {
	stepper
	// Abandon, if set, is asked whether to give up at each point of a search, just after its evaluation.
	Abandon func(value float64) bool

	gradient, trialGradient []float64
	memory                  *Memory
	value, tolerance        float64
	goal                    float64 // of a rough search, and otherwise NaN
}

// A Memory carries a Hessian from one search to the next. Its zero value is empty.
type Memory struct {
	hessian []float64
	uses    int
}

// NewMaximizer returns a Maximizer for a region.
func NewMaximizer(region Region) *Maximizer {
	n := len(region.Lower)
	return &Maximizer{stepper: newStepper(region), gradient: make([]float64, n), trialGradient: make([]float64, n)}
}

// A Result tells how a search ended.
type Result struct {
	Value, Gain float64 // the objective at the last point, and its rise from the first
	Converged   bool
}

// Maximize moves x, which must satisfy the region's limits, to a local maximum.
// It ends with the first step predicted to gain less than tolerance. That step
// is taken without evaluating it, so the error left is far below tolerance.
func (m *Maximizer) Maximize(f Objective, x []float64, tolerance float64) Result {
	return m.Resume(f, x, tolerance, math.NaN(), nil)
}

// Resume is Maximize for an objective close to one that was maximised before.
// It starts with the Hessian in memory, if any, and leaves there its latest.
//
// Unless the goal is NaN the search is rough, to learn whether the maximum reaches that goal. It ends as soon as its
// quadratic model says that the goal is out of reach, and takes its last step without evaluating it, however long.
func (m *Maximizer) Resume(f Objective, x []float64, tolerance, goal float64, memory *Memory) Result {
	m.memory, m.tolerance, m.goal = memory, tolerance, goal
	m.Region.clamp(x)
	start := f.Evaluate(x, m.gradient)
	if !figure.Defined(start) {
		return Result{Value: start}
	}
	m.value, m.damping = start, 0
	gain := m.firstPlan(f, x)
	for count := 1; count < maxEvaluations && figure.Defined(gain); count++ {
		if m.finish(x, gain) {
			return Result{m.value + gain, m.value + gain - start, true}
		}
		value := f.Evaluate(m.target, m.trialGradient)
		if !(value > m.value && figure.Defined(value)) {
			m.retreat(gain, value)
			gain = m.plan(x, m.gradient)
			continue
		}
		m.advance(x, (value-m.value)/gain)
		m.value = value
		if m.Abandon != nil && m.Abandon(value) {
			break
		}
		gain = m.replan(f, x, gain, count)
	}
	return Result{m.value, m.value - start, false}
}

// endsRoughly reports whether a step with this predicted gain ends a rough search.
func (m *Maximizer) endsRoughly(gain float64) bool {
	most := gainMargin * gain
	if m.damping > 0 {
		most = dampedGainMargin * gain
	}
	return !math.IsNaN(m.goal) && (most < gainMargin*m.tolerance || most < gainMargin && m.value+most < m.goal)
}

// firstPlan plans the first step, with the remembered Hessian if that is a short one.
func (m *Maximizer) firstPlan(f Objective, x []float64) float64 {
	if m.memory != nil && len(m.memory.hessian) > 0 && m.memory.uses < maxUses {
		m.memory.uses++
		copy(m.hessian, m.memory.hessian)
		m.rescale()
		if gain := m.plan(x, m.gradient); gain < 10*nearGain && m.damping == 0 || m.endsRoughly(gain) {
			return gain
		}
		m.damping = 0
	}
	return m.planAfresh(f, x)
}

// finish takes the planned step if it is the last. A damped step gains little because it is short, so its tolerance is
// stricter. A long step is never taken without evaluating it: where the likelihood is flat, the search ends before that
// step.
func (m *Maximizer) finish(x []float64, gain float64) bool {
	if m.endsRoughly(gain) {
		copy(x, m.target)
		return true
	}
	tolerance := m.tolerance
	if m.damping > 0 {
		tolerance /= 100
	}
	if gain >= tolerance {
		return false
	}
	if slices.ContainsFunc(m.step, func(d float64) bool { return math.Abs(d) > trustedStep }) {
		return gain < flatGain
	}
	copy(x, m.target)
	return true
}

// advance accepts the step, which gained the given share of what was predicted.
func (m *Maximizer) advance(x []float64, share float64) {
	m.correct()
	copy(x, m.target)
	m.gradient, m.trialGradient = m.trialGradient, m.gradient
	switch {
	case share < 0.25:
		m.damping *= 2
	case share > 0.6 && m.damping < 1e-4:
		m.damping = 0
	case share > 0.6:
		m.damping /= 10
	}
}

// retreat rejects the step. Near the maximum the likely cause is a kink, and
// the secant correction then stiffens just the direction that crosses it.
func (m *Maximizer) retreat(gain, value float64) {
	before := m.curvature()
	if gain < 10*nearGain && figure.Defined(value) {
		m.correct()
	}
	if m.curvature() > before-0.5*math.Abs(before) {
		m.shorten()
	}
}

// replan plans the step after an accepted one, with a new Hessian if need be.
func (m *Maximizer) replan(f Objective, x []float64, lastGain float64, count int) float64 {
	if lastGain < 1 && count%8 != 0 {
		damping := m.damping
		if gain := m.plan(x, m.gradient); gain < nearGain && m.damping == 0 || m.endsRoughly(gain) {
			return gain
		}
		m.damping = damping
	}
	return m.planAfresh(f, x)
}

// planAfresh plans a step with a new Hessian.
func (m *Maximizer) planAfresh(f Objective, x []float64) float64 {
	f.Hessian(x, m.hessian)
	if m.memory != nil {
		*m.memory = Memory{hessian: append(m.memory.hessian[:0], m.hessian...)}
	}
	m.rescale()
	return m.plan(x, m.gradient)
}

func (m *Maximizer) rescale() {
	for i := range m.scale {
		m.scale[i] = math.Abs(m.hessian[i*m.n+i]) + 1
	}
}

// correct is the symmetric rank-one update: H += rr′/(r·d), where r is the part
// of the gradient's change over the step d that H did not predict.
func (m *Maximizer) correct() {
	r := m.product
	surprise, length := 0.0, 0.0
	for i, d := range m.step {
		r[i] = m.trialGradient[i] - m.gradient[i] - dot(row(m.hessian, i, m.n), m.step)
		surprise += r[i] * r[i] / m.scale[i]
		length += d * d * m.scale[i]
	}
	along := dot(r, m.step)
	if !(along*along > 1e-4*surprise*length) {
		return
	}
	for i := range r {
		addScaled(row(m.hessian, i, m.n), r[i]/along, r)
	}
}
