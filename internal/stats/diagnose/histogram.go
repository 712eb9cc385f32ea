package diagnose

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"varlab/internal/base/list"
)

// A Histogram counts values in bins of equal width.
type Histogram struct {
	Low, Width float64
	Counts     []float64
}

// Bin counts the values that lie from low to high, both included.
func Bin(x []float64, low, high float64, bins int) Histogram {
	h := Histogram{Low: low, Width: (high - low) / float64(bins), Counts: make([]float64, bins)}
	for _, value := range x {
		if low <= value && value <= high {
			h.Counts[min(int((value-low)/(high-low)*float64(bins)), bins-1)]++
		}
	}
	return h
}

// BinShares bins values from 0 to 1, about 25 to a bin. No values give no bins.
func BinShares(x []float64) Histogram {
	if len(x) == 0 {
		return Histogram{}
	}
	return Bin(x, 0, 1, min(max(len(x)/25, 5), 40))
}

// AutoBin bins an ascending sample that is not constant, at about the width of
// Freedman and Diaconis. It leaves out values beyond six standard deviations,
// which would squeeze the rest into a few bins.
func AutoBin(sorted []float64) Histogram {
	mean, sd := stat.MeanStdDev(sorted, nil)
	n := len(sorted)
	low, high := max(sorted[0], mean-6*sd), min(sorted[n-1], mean+6*sd)
	width := 2 * (sorted[3*n/4] - sorted[n/4]) / math.Cbrt(float64(n))
	return Bin(sorted, low, high, int(min(max((high-low)/width, 5), 120)))
}

// Centres returns the middle of each bin.
func (h Histogram) Centres() []float64 {
	last := h.Low + (float64(len(h.Counts))-0.5)*h.Width
	return floats.Span(make([]float64, len(h.Counts)), h.Low+h.Width/2, last)
}

// Expected returns the count in each bin that a distribution predicts for n values.
func (h Histogram) Expected(n int, cdf func(float64) float64) []float64 {
	return list.Mapped(h.Centres(), func(centre float64) float64 {
		return float64(n) * (cdf(centre+h.Width/2) - cdf(centre-h.Width/2))
	})
}
