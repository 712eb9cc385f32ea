// Package behaviour judges columns of numbers by how they move: what one is by
// itself, and how two are tied. It knows nothing of files or headers.
//
// Values are in order of time, with NaN for a gap.
package behaviour

import (
	"math"
	"slices"
)

// Limits on the median size of a series, in percent.
const (
	HighestYield         = 25 // a higher level is no yield, whatever it is called
	LargestTypicalReturn = 15 // larger moves are amounts of money
)

// medianSample is how many values, spread evenly, a median rests on.
const medianSample = 200

// A Profile sums up the values of a series that are not zero.
type Profile struct {
	Count, Negatives int
	BelowMinusOne    int
	Lowest, Highest  float64 // with zero among them
	Size             float64 // the median of |x|
	// Persistent is set for a level, whose steps are small beside its range. For
	// independent normal values the mean step is 1.41 mean deviations.
	Persistent bool
	// Memoryless is set where the steps are nearly those of independent values.
	Memoryless bool
	MeanStep   float64
	Smallest   float64 // of the positive values
}

// ProfileOf passes over gaps and zeros.
func ProfileOf(values []float64) Profile {
	const mostStep = 0.5 // of a persistent series, in mean deviations
	p := Profile{Smallest: math.Inf(1)}
	var sum, path, deviations, before float64
	sizes, stride := make([]float64, 0, min(len(values), medianSample)), len(values)/medianSample+1
	for _, v := range values {
		if v == 0 || math.IsNaN(v) {
			continue
		}
		if p.Count > 0 {
			path += math.Abs(v - before)
		}
		if p.Count%stride == 0 {
			sizes = append(sizes, math.Abs(v))
		}
		p.tally(v)
		sum, before = sum+v, v
	}
	mean := sum / float64(p.Count)
	for _, v := range values {
		if v != 0 && !math.IsNaN(v) {
			deviations += math.Abs(v - mean)
		}
	}
	p.Size, p.Persistent, p.MeanStep = Median(sizes), path < mostStep*deviations, path/float64(max(1, p.Count-1))
	p.Memoryless = path > deviations
	return p
}

func (p *Profile) tally(v float64) {
	p.Count++
	if v > 0 {
		if v > p.Highest {
			p.Highest = v
		}
		if v < p.Smallest {
			p.Smallest = v
		}
		return
	}
	if p.Negatives++; v < -1 {
		p.BelowMinusOne++
	}
	if v < p.Lowest {
		p.Lowest = v
	}
}

// IsPositive reports whether at most one value in twenty is negative, as a price once was.
func (p Profile) IsPositive() bool { return 20*p.Negatives <= p.Count }

// NearsZero reports whether a level comes within a few steps of zero, as a yield may and an exchange rate does not.
func (p Profile) NearsZero() bool {
	const fewSteps = 5
	return p.Count < 2 || p.Negatives > 0 || p.Smallest <= fewSteps*p.MeanStep
}

// Median sorts values, and returns 0 if there are none.
func Median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[len(values)/2]
}

// Share returns the fraction of the values that pass a test.
func Share[T any](values []T, test func(T) bool) float64 {
	passed := 0
	for _, v := range values {
		if test(v) {
			passed++
		}
	}
	return float64(passed) / float64(max(1, len(values)))
}
