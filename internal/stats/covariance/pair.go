package covariance

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/list"
	"varlab/internal/stats/volatility"
)

// The functions here follow the correlation of two series through time. Entry t
// uses the days up to and including t, and is NaN where a series does not vary.

// RollingCorrelation is the sample correlation of the last so many days, and NaN
// until there are that many.
func RollingCorrelation(x, y []float64, days int) []float64 {
	correlations := list.NaNs(len(x))
	for end := days; end <= len(x); end++ {
		if x, y := x[end-days:end], y[end-days:end]; !isConstant(x) && !isConstant(y) {
			correlations[end-1] = min(1, max(-1, stat.Correlation(x, y, nil)))
		}
	}
	return correlations
}

// EWMACorrelation is that of the EWMA model with zero means.
func EWMACorrelation(x, y []float64, lambda float64) []float64 {
	return followCorrelation([][]float64{x, y}, 1-lambda, lambda)
}

// DCCCorrelation is that of DCC fitted to the pair over all days, and so has
// hindsight in its parameters. It is nil if the days are too few or the fit fails.
func DCCCorrelation(x, y []float64) []float64 {
	model, pair := PerAsset{Correlations: DCC}, [][]float64{x, y}
	if len(x) < model.Margin().MinWindow() {
		return nil
	}
	fit := model.NewEstimator(make([]string, 2))(pair)
	if fit.Status != volatility.Converged {
		return nil
	}
	margins := newMargins(model.Margin(), nil, make([]string, 2))
	own := margins.filter(fit.Params, pair)
	return followCorrelation(margins.z, own[0], own[1])
}

func followCorrelation(z [][]float64, a, b float64) []float64 {
	mean, q := secondMoments(z), secondMoments(z)
	correlations := make([]float64, len(z[0]))
	for t := range correlations {
		q.advance(mean, []float64{z[0][t], z[1][t]}, a, b)
		correlations[t] = correlation(q[1][0], q[0][0], q[1][1])
	}
	return correlations
}

// Correlations scales a covariance matrix to a unit diagonal.
func Correlations(covariance *mat.SymDense) [][]float64 {
	correlations := newSquare(covariance.SymmetricDim())
	for i, row := range correlations {
		for j := range row {
			row[j] = correlation(covariance.At(i, j), covariance.At(i, i), covariance.At(j, j))
		}
	}
	return correlations
}

func correlation(covariance, varX, varY float64) float64 {
	if varX <= 0 || varY <= 0 {
		return math.NaN()
	}
	return min(1, max(-1, covariance/(math.Sqrt(varX)*math.Sqrt(varY))))
}
