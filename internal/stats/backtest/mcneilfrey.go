package backtest

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

var mcNeilFreyTest = &Definition{
	Key: "mcNeilFrey", Name: "McNeil-Frey", Role: Shortfall, run: runMcNeilFrey,
	Textbook: "Student's t",
	Sources:  []string{"McNeil, A. J., & Frey, R. (2000). Estimation of tail-related risk measures for heteroscedastic financial time series: An extreme value approach. Journal of Empirical Finance, 7(3–4), 271–300."},
	Guide: Guide{
		Summary: "On the violation days, did the average loss stay within the ES?",
		Formula: `r_t = \frac{L_t - \mathrm{ES}_t}{\mathrm{ES}_t}, \qquad t = \frac{\bar r}{s_r/\sqrt{x}}`,
		Assumes: "A correct VaR, and residuals r that are independent and alike. The simulation resamples them.",
		Fails:   "It has few residuals to go on, and one huge loss widens their spread enough to hide itself. An ES that is too high passes.",
	},
}

// runMcNeilFrey asks whether the residuals (loss − ES)/ES of the violation days
// have a mean above zero: Student's t, and beside it the bootstrap of the
// centred residuals. The ES stands in for the volatility as their scale, so the
// test needs nothing but the forecasts.
func runMcNeilFrey(s *sample) trial {
	const fewest = 5 // Fewer residuals have too few distinct resamples.
	days, remark := usableES(s.Series)
	if days == 0 {
		return cannot(remark)
	}
	residuals := s.overES()
	floats.AddConst(-1, residuals)
	if len(residuals) < fewest {
		return cannot(fmt.Sprintf("It needs at least %d violations and has %d.", fewest, len(residuals)))
	}
	mean, sd := stat.MeanStdDev(residuals, nil)
	if !(sd > 1e-12*(1+math.Abs(mean))) {
		return cannot("Every violation is the same multiple of its ES, so the residuals have no spread.")
	}
	k := float64(len(residuals))
	statistic := mean / sd * math.Sqrt(k)
	test := newTest(statistic, distuv.StudentsT{Sigma: 1, Nu: k - 1}.Survival(statistic))
	test.DF, test.Note = len(residuals)-1, remark

	floats.AddConst(-mean, residuals)
	picks := make([]int32, len(residuals))
	return s.simulated(test, statistic, func(random *stream) float64 {
		random.indices(picks, len(residuals))
		var sum, squares float64
		for _, pick := range picks {
			x := residuals[pick]
			sum, squares = sum+x, squares+x*x
		}
		return sum / math.Sqrt(max(0, k*squares-sum*sum)/(k-1))
	}).meaning(TooLow)
}
