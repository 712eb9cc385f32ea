package mle

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Differenced makes an Objective of a function that gives the value and the gradient.
type Differenced struct {
	Function func(x, gradient []float64) float64
	Step     float64
	gradient []float64 // of the last Evaluate
}

// Evaluate implements Objective.
func (d *Differenced) Evaluate(x, gradient []float64) float64 {
	value := d.Function(x, gradient)
	d.gradient = append(d.gradient[:0], gradient...)
	return value
}

// Hessian implements Objective, by forward differences of the gradient.
func (d *Differenced) Hessian(x, hessian []float64) {
	for i, at := range x {
		x[i] = at + d.Step
		slopes := row(hessian, i, len(x))
		copy(slopes, d.gradient) // which stays where the function is not defined
		d.Function(x, slopes)
		x[i] = at
		for j := range slopes {
			slopes[j] = (slopes[j] - d.gradient[j]) / d.Step
		}
	}
	Symmetrise(hessian, len(x))
}

// Symmetrise replaces each pair of entries across the diagonal by their mean.
func Symmetrise(matrix []float64, n int) {
	for i := range n {
		for j := range i {
			mean := (matrix[i*n+j] + matrix[j*n+i]) / 2
			matrix[i*n+j], matrix[j*n+i] = mean, mean
		}
	}
}

// Slopes returns the central difference of f by x[i].
func Slopes(f func([]float64) []float64, x []float64, i int, step float64) []float64 {
	axis := make([]float64, len(x))
	axis[i] = 1
	return slopesAlong(f, x, axis, step)
}

// slopesAlong returns the central difference of f in a direction.
func slopesAlong(f func([]float64) []float64, x, direction []float64, step float64) []float64 {
	at := func(distance float64) []float64 {
		return f(floats.AddScaledTo(make([]float64, len(x)), x, distance, direction))
	}
	slopes := at(step)
	floats.Sub(slopes, at(-step))
	floats.Scale(0.5/step, slopes)
	return slopes
}

// A Likelihood is the log-likelihood of independent observations at the parameters x. It has no derivatives, so it
// serves fits that are small or seldom made. It must be smooth a little beyond the region, where it is differenced.
type Likelihood func(x, data []float64) float64

// Maximize moves x to a maximum, and reports whether it found one.
func (l Likelihood) Maximize(region Region, x, data []float64) bool {
	objective := &Differenced{Step: 1e-6, Function: func(x, gradient []float64) float64 {
		l.gradient(x, data, 1e-5, gradient)
		return l(x, data)
	}}
	return NewMaximizer(region).Maximize(objective, x, 1e-7).Converged
}

func (l Likelihood) gradient(x, data []float64, step float64, gradient []float64) []float64 {
	for i, at := range x {
		h := step * max(math.Abs(at), 1)
		x[i] = at + h
		ahead := l(x, data)
		x[i] = at - h
		gradient[i] = (ahead - l(x, data)) / (2 * h)
		x[i] = at
	}
	return gradient
}

// StandardErrors is the function of that name for a maximum x of l. Both lists are nil where that fails.
func (l Likelihood) StandardErrors(region Region, x, data []float64, report func([]float64) []float64) (plain, robust []float64) {
	const step = 1e-4
	n := len(x)
	gradient := func(x []float64) []float64 { return l.gradient(x, data, step, make([]float64, n)) }
	var hessian []float64
	for i, at := range x {
		hessian = append(hessian, Slopes(gradient, x, i, step*max(math.Abs(at), 1))...)
	}
	outer, score := make([]float64, n*n), make([]float64, n)
	for t := range data {
		for i, slope := range l.gradient(x, data[t:t+1], step, score) {
			addScaled(row(outer, i, n), slope, score)
		}
	}
	plain, robust, _ = StandardErrors(region, x, hessian, outer, report)
	return plain, robust
}
