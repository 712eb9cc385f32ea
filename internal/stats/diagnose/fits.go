package diagnose

import (
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/figure"
	"varlab/internal/stats/shock"
)

// Fits are the diagnostics of a series that need an optimiser.
type Fits struct {
	// Nu is that of Student's t by maximum likelihood, and undefined where the fit is not sound.
	Nu figure.Number
	// The shape of each tail, as the threshold rises.
	Losses, Gains TailPlot
}

// FitAll fits an ascending sample that is not constant.
func FitAll(sorted []float64) Fits {
	fits, nu := Fits{figure.Undefined(), TailShape(Losses(sorted)), TailShape(sorted)}, []float64{0}
	if shock.StudentFamily.Fit(standardised(sorted), nu) {
		fits.Nu = figure.Number(nu[0])
	}
	return fits
}

// A Fitted distribution has the mean and standard deviation of a sample.
type Fitted struct {
	mean, sd float64
	shape    shock.Distribution
}

// Fit moves and scales a shape of unit variance to a sample that is not constant.
func Fit(x []float64, shape shock.Distribution) Fitted {
	mean, sd := stat.PopMeanStdDev(x, nil)
	return Fitted{mean, sd, shape}
}

// CDF returns P(X ≤ x).
func (f Fitted) CDF(x float64) float64 { return f.shape.CDF((x - f.mean) / f.sd) }

// QQ pairs the i-th of n ascending values with the quantile at (i − ½)/n. It
// keeps every point in the tails, and thins the middle of a long sample.
func (f Fitted) QQ(sorted []float64) (expected, observed []float64) {
	const inTail, inMiddle = 150, 200
	n := len(sorted)
	step := max(1, (n-2*inTail)/inMiddle)
	for i, value := range sorted {
		if i < inTail || i >= n-inTail || i%step == 0 {
			expected = append(expected, f.mean+f.sd*shock.InverseCDF(f.shape, (float64(i)+0.5)/float64(n)))
			observed = append(observed, value)
		}
	}
	return expected, observed
}
