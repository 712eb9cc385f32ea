package diagnose

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

const (
	ljungBoxLags = 10
	archLags     = 5
)

// ACF returns the autocorrelations at lags 1, 2, …: as many as asked and the
// series allows, and none if it is constant.
func ACF(x []float64, lags int) []float64 {
	z := standardised(x)
	var correlations []float64
	for lag := 1; lag <= lags && lag < len(z); lag++ {
		correlations = append(correlations, floats.Dot(z[lag:], z[:len(z)-lag])/float64(len(z)))
	}
	return correlations
}

// PACF turns autocorrelations into partial ones by the Durbin-Levinson recursion.
func PACF(acf []float64) []float64 {
	partial := make([]float64, len(acf))
	var coefficients []float64
	unexplained := 1.0
	for k, correlation := range acf {
		reversed := slices.Clone(coefficients)
		slices.Reverse(reversed)
		partial[k] = (correlation - floats.Dot(reversed, acf[:k])) / unexplained
		floats.AddScaled(coefficients, -partial[k], reversed)
		coefficients = append(coefficients, partial[k])
		unexplained *= 1 - partial[k]*partial[k]
	}
	return partial
}

func tooShort(least int) Test { return untested(fmt.Sprintf("It needs at least %d values.", least)) }

// ljungBox is n(n + 2) Σ ρₖ²/(n − k).
func ljungBox(x []float64) Test {
	if len(x) <= ljungBoxLags {
		return tooShort(ljungBoxLags + 1)
	}
	acf := ACF(x, ljungBoxLags)
	if acf == nil {
		return untested(noVariation)
	}
	n, sum := float64(len(x)), 0.0
	for i, correlation := range acf {
		sum += correlation * correlation / (n - float64(i+1))
	}
	return ChiSquared(n*(n+2)*sum, ljungBoxLags)
}

// archLM is Engle's test: the number of rows times R² in the regression of the
// squared deviations from the mean on their own lags.
func archLM(x []float64) Test {
	if least := 2*archLags + 2; len(x) < least {
		return tooShort(least)
	}
	squares := standardised(Squares(standardised(x)))
	if squares == nil {
		return untested("The squared deviations do not vary.")
	}
	rows := len(x) - archLags
	var columns [archLags + 1][]float64 // by lag, centred
	for lag := range columns {
		columns[lag] = slices.Clone(squares[archLags-lag:][:rows])
		floats.AddConst(-stat.Mean(columns[lag], nil), columns[lag])
	}
	gram, moments := mat.NewSymDense(archLags, nil), mat.NewVecDense(archLags, nil)
	for i, column := range columns[1:] {
		moments.SetVec(i, floats.Dot(column, columns[0]))
		for j := i; j < archLags; j++ {
			gram.SetSym(i, j, floats.Dot(column, columns[j+1]))
		}
	}
	var factor mat.Cholesky
	var slopes mat.VecDense
	total := floats.Dot(columns[0], columns[0])
	if total < 1e-9 || !factor.Factorize(gram) || factor.Cond() > 1e12 || factor.SolveVecTo(&slopes, moments) != nil {
		return untested("The squared deviations repeat too regularly to be regressed on their lags.")
	}
	return ChiSquared(float64(rows)*max(0, mat.Dot(&slopes, moments)/total), archLags)
}

// ACFBound is the size that 95% of the sample autocorrelations of n independent values stay within: 1.96/√n.
func ACFBound(n int) float64 { return 1.96 / math.Sqrt(float64(n)) }
