package diagnose

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/stats/volatility"
)

// VarianceRatio returns the variance of the sum of so many returns, over that many times the variance of one: 1 + 2 Σ
// (1 − k/days) ρₖ, after Lo and MacKinlay. Each autocorrelation ρₖ is weighted by the least volatility.Clarity of the
// lags up to k, from standard errors that allow for changing volatility.
func VarianceRatio(returns []float64, days int) float64 {
	const mostLags = 20
	if days == 1 {
		return 1
	}
	z, ratio, weight := standardised(returns), 1.0, 1.0
	for lag := 1; lag < days && lag <= min(mostLags, len(z)/4) && weight > 0; lag++ {
		var sum, squares float64
		for t, earlier := range z[:len(z)-lag] {
			product := earlier * z[t+lag]
			sum, squares = sum+product, squares+product*product
		}
		weight = min(weight, volatility.Clarity(sum, math.Sqrt(squares)))
		ratio += 2 * (1 - float64(lag)/float64(days)) * weight * sum / float64(len(z))
	}
	return max(ratio, 1/float64(days)) // the sum varies at least as much as one day does
}

// ClearMean returns the mean of the returns times its volatility.Clarity, given their VarianceRatio. The mean of shares
// is seldom significant, and over many days its error would matter more than the mean itself.
func ClearMean(returns []float64, ratio float64) float64 {
	mean, variance := stat.MeanVariance(returns, nil)
	return mean * volatility.Clarity(mean, math.Sqrt(ratio*variance/float64(len(returns))))
}

// Reversion fits an AR(1) to a level, given its changes. It returns the variance of the change over so many days,
// as a share of a random walk's, and the mean of that change. Kendall's correction takes out the bias of φ.
func Reversion(changes []float64, days int) (ratio, drift float64) {
	levels := floats.CumSum(make([]float64, len(changes)), changes)
	n, h := len(levels), float64(days)
	_, phi := stat.LinearRegression(levels[:n-1], levels[1:], nil, false)
	if phi += (1 + 3*phi) / float64(n); !(phi > 0 && phi < 1) {
		return 1, 0
	}
	kept := math.Pow(phi, h)
	return (1 - kept*kept) / (1 - phi*phi) / h, (kept - 1) * (levels[n-1] - stat.Mean(levels, nil))
}
