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
	Sources:   []string{"Berkowitz, J. (2001). Testing density forecasts, with applications to risk management. Journal of Business & Economic Statistics, 19(4), 465–474."},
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
	if reason := s.missingPIT(floats.HasNaN(s.PIT)); reason != "" {
		return cannot(reason)
	}
	if len(s.PIT) < fewest {
		return cannot(s.needs(fewest))
	}
	z, outside := s.normalScores()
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

// normalScores returns Φ⁻¹ of the transforms, each from its own tail. An outcome
// beyond the whole forecast distribution would be infinite: it gets its mid-rank
// in the sample, or the most extreme of the other scores if that lies further
// out. It also returns the number of those.
func (s Series) normalScores() (scores []float64, outside int) {
	scores = make([]float64, len(s.PIT))
	var under, over, lowest, highest float64
	for t, tail := range s.PIT {
		z := distuv.UnitNormal.Quantile(min(math.Abs(tail), 1))
		if tail >= 0 {
			z = -z
		}
		switch scores[t] = z; {
		case math.IsInf(z, -1):
			under++
		case math.IsInf(z, 1):
			over++
		default:
			lowest, highest = min(lowest, z), max(highest, z)
		}
	}
	midRank := func(count float64) float64 { return distuv.UnitNormal.Quantile(count / float64(2*len(scores))) }
	lowest, highest = min(lowest, midRank(under)), max(highest, -midRank(over))
	for t, z := range scores {
		scores[t] = min(max(z, lowest), highest)
	}
	return scores, int(under + over)
}
