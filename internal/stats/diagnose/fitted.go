package diagnose

import (
	"gonum.org/v1/gonum/stat"

	"varlab/internal/stats/shock"
)

// A Fitted distribution has the mean and standard deviation of a sample.
type Fitted struct {
	mean, sd float64
	shape    interface {
		CDF(x float64) float64
		Quantile(p float64) float64
	}
}

// CDF returns P(X ≤ x).
func (f Fitted) CDF(x float64) float64 { return f.shape.CDF((x - f.mean) / f.sd) }

// FitNormal fits the normal distribution to a sample that is not constant.
func FitNormal(x []float64) Fitted {
	mean, sd := stat.PopMeanStdDev(x, nil)
	return Fitted{mean, sd, shock.Normal{}}
}

// FitStudent fits Student's t to a sample that is not constant, with the degrees
// of freedom by maximum likelihood. It reports whether that fit is sound.
func FitStudent(x []float64) (f Fitted, nu float64, ok bool) {
	params := []float64{0}
	ok = shock.StudentFamily.Fit(standardised(x), params)
	return Student(x, params[0]), params[0], ok
}

// Student is the t with given degrees of freedom, and the mean and standard deviation of a sample.
func Student(x []float64, nu float64) Fitted {
	f := FitNormal(x)
	f.shape = shock.Student{Nu: nu}
	return f
}

// QQ pairs the i-th of n ascending values with the quantile at (i − ½)/n. It
// keeps every point in the tails, and thins the middle of a long sample.
func (f Fitted) QQ(sorted []float64) (expected, observed []float64) {
	const inTail, inMiddle = 150, 200
	n := len(sorted)
	step := max(1, (n-2*inTail)/inMiddle)
	for i, value := range sorted {
		if i < inTail || i >= n-inTail || i%step == 0 {
			expected = append(expected, f.mean+f.sd*f.shape.Quantile((float64(i)+0.5)/float64(n)))
			observed = append(observed, value)
		}
	}
	return expected, observed
}
