package diagnose

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"varlab/internal/base/figure"
	"varlab/internal/base/list"
)

// Moments describe where a series lies and how it is spread.
type Moments struct {
	Count int           `json:"count"`
	Mean  figure.Number `json:"mean"`
	SD    figure.Number `json:"sd"` // n − 1 in the denominator
	Min   figure.Number `json:"min"`
	Max   figure.Number `json:"max"`
	// Skewness is m₃/m₂^1.5 and Kurtosis m₄/m₂², which is 3 for a normal
	// distribution. The central moments have n in the denominator.
	Skewness figure.Number `json:"skewness"`
	Kurtosis figure.Number `json:"kurtosis"`
	// Reason says why some of the figures are undefined.
	Reason string `json:"reason,omitempty"`
}

// A Summary adds tests of normality and of dependence to the moments.
type Summary struct {
	Moments
	JarqueBera      Test `json:"jarqueBera"`
	LjungBox        Test `json:"ljungBox"`
	LjungBoxSquared Test `json:"ljungBoxSquared"`
	ArchLM          Test `json:"archLM"`
}

// A Test has an asymptotic chi-squared p-value, or a reason why it has none.
type Test struct {
	Lags      int           `json:"lags,omitempty"`
	Statistic figure.Number `json:"statistic"`
	P         figure.Number `json:"p"`
	Reason    string        `json:"reason,omitempty"`
}

const noVariation = "The values do not vary."

// ChiSquared tests a statistic that follows the χ² distribution with df degrees of freedom if the null hypothesis holds.
func ChiSquared(statistic float64, df int) Test {
	p := distuv.ChiSquared{K: float64(df)}.Survival(statistic)
	return Test{Statistic: figure.Number(statistic), P: figure.Number(p)}
}

func untested(reason string) Test {
	return Test{Statistic: figure.Undefined(), P: figure.Undefined(), Reason: reason}
}

// Summarise returns the moments of x and the tests on it.
func Summarise(x []float64) Summary {
	moments := Describe(x)
	s := Summary{
		Moments: moments, JarqueBera: jarqueBera(moments),
		LjungBox: ljungBox(x), LjungBoxSquared: ljungBox(Squares(x)), ArchLM: archLM(x),
	}
	s.LjungBox.Lags, s.LjungBoxSquared.Lags, s.ArchLM.Lags = ljungBoxLags, ljungBoxLags, archLags
	return s
}

// Describe returns the moments of x.
func Describe(x []float64) Moments {
	none := figure.Undefined()
	m := Moments{Count: len(x), Mean: none, SD: none, Min: none, Max: none, Skewness: none, Kurtosis: none}
	if len(x) == 0 {
		m.Reason = "There are no values."
		return m
	}
	mean, sd := stat.MeanStdDev(x, nil)
	m.Mean, m.SD = figure.Number(mean), figure.Number(sd)
	m.Min, m.Max = figure.Number(floats.Min(x)), figure.Number(floats.Max(x))
	z := standardised(x)
	if z == nil {
		m.Reason = noVariation
		if len(x) > 1 {
			m.SD = 0
		}
		return m
	}
	squares, n := Squares(z), float64(len(x))
	m.Skewness, m.Kurtosis = figure.Number(floats.Dot(squares, z)/n), figure.Number(floats.Dot(squares, squares)/n)
	return m
}

// standardised returns x with mean 0 and mean square 1, or nil if it varies by
// no more than rounding.
func standardised(x []float64) []float64 {
	if len(x) < 2 {
		return nil
	}
	mean, sd := stat.PopMeanStdDev(x, nil)
	if !(sd > 1e-12*math.Abs(mean)) {
		return nil
	}
	return list.Mapped(x, func(value float64) float64 { return (value - mean) / sd })
}

// Squares returns the square of each value.
func Squares(x []float64) []float64 { return floats.MulTo(make([]float64, len(x)), x, x) }

func jarqueBera(m Moments) Test {
	if m.Reason != "" {
		return untested(m.Reason)
	}
	skewness, excess := float64(m.Skewness), float64(m.Kurtosis)-3
	return ChiSquared(float64(m.Count)/6*(skewness*skewness+excess*excess/4), 2)
}
