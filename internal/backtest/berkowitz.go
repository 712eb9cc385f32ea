package backtest

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

var berkowitzTest = &Definition{
	Key: "berkowitz", Name: "Berkowitz", Role: Spanning, run: runBerkowitz,
	Objection: "the forecast distribution as a whole does not fit the outcomes",
	Guide: Guide{
		Summary: "Do the outcomes look like independent draws from the forecast distributions?",
		Formula: `z_t = \Phi^{-1}(u_t) = c + \rho z_{t-1} + \sigma\varepsilon_t, \qquad ` +
			`\mathrm{LR} = 2\left[\ell(\hat c, \hat\rho, \hat\sigma) - \ell(0, 0, 1)\right] \sim \chi^2_3`,
		Assumes: "A continuous forecast distribution.",
		Fails:   "It sees only the mean, variance and first autocorrelation of z, so fat tails with the right variance pass.",
	},
}

// runBerkowitz turns the probability transforms into normal scores and takes
// the likelihood ratio of a Gaussian AR(1) against independent standard normals,
// both conditional on the first day.
func runBerkowitz(s *sample) trial {
	const fewest = 20
	if reason := missingPIT(s.Series); reason != "" {
		return cannot(reason)
	}
	if len(s.PIT) < fewest {
		return cannot(s.needs(fewest))
	}
	z, outside := normalScores(s.PIT)
	yesterday, today := z[:len(z)-1], z[1:]
	_, variance := stat.PopMeanVariance(today, nil)
	correlation := stat.Correlation(yesterday, today, nil)
	residual := variance * (1 - correlation*correlation)
	if !(residual > 1e-12) {
		return cannot("The probability transforms hardly vary, so no distribution can be fitted to them.")
	}
	test := chiSquared(max(0, floats.Dot(today, today)-float64(len(today))*(1+math.Log(residual))), 3)
	if outside > 0 {
		test.Note = "On " + s.days(outside) + " the outcome lay beyond the whole forecast distribution; " +
			"each counts as the most extreme of the sample, which flatters the model."
	}
	return trial{Test: test}
}

// normalScores returns Φ⁻¹(u). Transforms of exactly 0 or 1 would be infinite:
// they get their mid-rank in the sample, or the most extreme of the other values
// if that lies further out. It also returns their number.
func normalScores(transforms []float64) (scores []float64, outside int) {
	var zeros, ones int
	lowest, highest := 0.5, 0.5
	for _, u := range transforms {
		switch {
		case u <= 0:
			zeros++
		case u >= 1:
			ones++
		default:
			lowest, highest = min(lowest, u), max(highest, u)
		}
	}
	n := float64(len(transforms))
	if zeros > 0 {
		lowest = min(lowest, float64(zeros)/(2*n))
	}
	if ones > 0 {
		highest = max(highest, 1-float64(ones)/(2*n))
	}
	scores = make([]float64, len(transforms))
	for t, u := range transforms {
		scores[t] = distuv.UnitNormal.Quantile(min(max(u, lowest), highest))
	}
	return scores, zeros + ones
}
