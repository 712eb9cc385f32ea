package diagnose

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/figure"
	"varlab/internal/stats/shock"
)

// A TailPlot follows an estimate, with its 95% confidence interval, as the
// threshold rises. The interval is NaN where it is not defined.
type TailPlot struct {
	Threshold, Excesses, Estimate, Low, High figure.Column
}

func (p *TailPlot) add(threshold float64, excesses int, estimate, standardError float64) {
	margin := 1.96 * standardError
	row := []float64{threshold, float64(excesses), estimate, estimate - margin, estimate + margin}
	for i, column := range []*figure.Column{&p.Threshold, &p.Excesses, &p.Estimate, &p.Low, &p.High} {
		column.Values = append(column.Values, row[i])
	}
}

// Losses turns ascending returns into ascending losses.
func Losses(sorted []float64) []float64 {
	losses := floats.ScaleTo(make([]float64, len(sorted)), -1, sorted)
	slices.Reverse(losses)
	return losses
}

// tailCounts returns numbers of excesses from most down to fewest, in at most
// so many steps of about equal ratio. Each is the count above a distinct value.
func tailCounts(sorted []float64, most, fewest, steps int) []int {
	var counts []int
	ratio := math.Pow(float64(fewest)/float64(most), 1/float64(steps))
	for k := most; k >= fewest; k = min(k-1, int(math.Round(float64(k)*ratio))) {
		for k > 0 && sorted[len(sorted)-k] == sorted[len(sorted)-k-1] {
			k--
		}
		if k >= fewest {
			counts = append(counts, k)
		}
	}
	return counts
}

// MeanExcess returns the mean of x − u given x > u for thresholds u in the upper
// half of an ascending sample. Where the tail is generalised Pareto it is a
// straight line with slope ξ/(1 − ξ).
func MeanExcess(sorted []float64) (plot TailPlot) {
	for _, k := range tailCounts(sorted, len(sorted)/2, 5, 100) {
		threshold := sorted[len(sorted)-k-1]
		mean, sd := stat.MeanStdDev(sorted[len(sorted)-k:], nil)
		plot.add(threshold, k, mean-threshold, sd/math.Sqrt(float64(k)))
	}
	return plot
}

// TailShape returns the generalised Pareto shape ξ for thresholds in the upper
// quarter of an ascending sample. It levels off where that distribution fits.
func TailShape(sorted []float64) (plot TailPlot) {
	var last shock.GPD
	for _, k := range tailCounts(sorted, len(sorted)/4, 15, 40) {
		if fit, ok := shock.FitGPD(sorted, shock.Tail{Count: k}, last); ok {
			stdError := math.NaN()
			if errors, _ := fit.StdErrors(sorted, shock.Unstated); errors != nil && errors[0] > 0 {
				stdError = errors[0]
			}
			plot.add(fit.Threshold, k, fit.Xi, stdError)
			last = fit
		}
	}
	return plot
}
