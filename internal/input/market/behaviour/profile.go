// Package behaviour judges columns of numbers by how they move: what one is by
// itself, and how two are tied. It knows nothing of files or headers.
//
// Values are in order of time, with NaN for a gap.
package behaviour

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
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

// ProfileOf passes over gaps and zeros. It sees every cell, so it avoids min and max, which are calls in wasm.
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
		if v > p.Highest {
			p.Highest = v
		} else if v < p.Lowest {
			p.Lowest = v
		}
		if v < 0 {
			if p.Negatives++; v < -1 {
				p.BelowMinusOne++
			}
		} else if v < p.Smallest {
			p.Smallest = v
		}
		p.Count, sum, before = p.Count+1, sum+v, v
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

// A Pattern is what a series looks like by itself.
type Pattern uint8

// The patterns.
const (
	TooShort Pattern = iota // too few values to tell
	Constant                // a code, or zero throughout
	Flag                    // a few small whole numbers, such as a weekday
	Ramp                    // even steps, as of time
	Payments                // zero but for single rows: dividends, deposits
	Moves                   // returns or P&L: both signs, and no memory
	Level                   // positive, with small steps: a price
	Jumpy                   // positive, with large steps that are undone: a volume
	Drift                   // negative for long stretches: a spread or a running total
)

// The fewest values from which anything is concluded.
const (
	fewestConstant   = 5
	fewestForPattern = 12
	fewestPairs      = 20 // for a tie between two series
)

// A volume has a mean move, in logs, of at least leastJump. A calm price has one of at most mostCalm.
const leastJump, mostCalm = 0.15, 0.05

// A Series is a column with what has been measured of it.
type Series struct {
	Profile
	Pattern Pattern

	values []float64
	moves  []float64 // log ratios to the row before; NaN where either is not positive
	move   float64   // their mean size
	tick   float64   // the unit to which the values were rounded
}

// Of measures a column.
func Of(values []float64) *Series {
	s := &Series{Profile: ProfileOf(values), values: values, moves: make([]float64, len(values))}
	total, count := 0.0, 0
	for t, v := range values {
		if s.moves[t] = math.NaN(); t > 0 && v > 0 && values[t-1] > 0 {
			s.moves[t] = math.Log(v / values[t-1])
			total, count = total+math.Abs(s.moves[t]), count+1
		}
	}
	present := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	s.move, s.tick = total/float64(max(count, 1)), tickOf(present)
	s.Pattern = s.patternOf(present)
	return s
}

func (s *Series) patternOf(present []float64) Pattern {
	const highestFlag = 12 // a month
	switch {
	case len(present) >= fewestConstant && slices.Min(present) == slices.Max(present):
		return Constant
	case len(present) < fewestForPattern:
		return TooShort
	case isPayments(present):
		return Payments
	case s.tick == 1 && s.Negatives == 0 && s.Highest <= highestFlag:
		return Flag
	case s.isRamp(present):
		return Ramp
	case s.Negatives > 0 && !s.Persistent && s.move >= leastJump: // the returns of a fund that seldom loses
		return Moves
	case s.IsPositive() && s.isJumpy():
		return Jumpy
	case s.IsPositive():
		return Level
	case s.Persistent || s.Negatives == s.Count:
		return Drift
	}
	return Moves
}

// tickOf returns the largest power of ten, up to 1, of which all values are multiples.
func tickOf(values []float64) float64 {
	const finest, slack = 1e8, 1e-4
	scale := 1.0
	for _, v := range values {
		for scale < finest && math.Abs(v*scale-math.Round(v*scale)) > slack {
			scale *= 10
		}
	}
	return 1 / scale
}

// isPayments tells single payments from a price that is zero before a listing or after it.
func isPayments(values []float64) bool {
	const mostFilled = 0.35 // a quarterly payment in monthly data
	filled, starts := 0, 0
	for t, v := range values {
		if v != 0 {
			if filled++; t == 0 || values[t-1] == 0 {
				starts++
			}
		}
	}
	// The returns of a share that is seldom traded are mostly zero too, but have both signs.
	seldom := filled*10 <= len(values) || slices.Min(values) == 0 || slices.Max(values) == 0
	return seldom && float64(filled) <= mostFilled*float64(len(values)) && 2*starts >= filled
}

// isRamp reports whether whole numbers or years move in even steps. A money-market fund does too, but is neither.
func (s *Series) isRamp(values []float64) bool {
	const leastEven, slack = 0.98, 1e-3
	step := (values[len(values)-1] - values[0]) / float64(len(values)-1)
	tolerance := max(slack*math.Abs(step), min(1.01*s.tick, math.Abs(step)/3))
	even := 0
	for t := 1; t < len(values); t++ {
		if math.Abs(values[t]-values[t-1]-step) <= tolerance {
			even++
		}
	}
	return float64(even) >= leastEven*float64(len(values)-1) && (s.Size > 1600 && s.Size < 2200 || s.tick == 1)
}

// isJumpy is false for a penny share, whose large steps are single ticks, and for
// yearly prices, whose large steps are not undone.
func (s *Series) isJumpy() bool {
	const fewestTicks = 3
	large := s.move >= leastJump && s.MeanStep >= fewestTicks*s.tick
	return large && s.reverts() && (s.Count >= 3*fewestPairs || !s.Persistent)
}

// reverts reports whether a move tends to be undone on the next row.
func (s *Series) reverts() bool {
	const leastReversal = -0.2
	reversal, _ := lagged(s.moves, s.moves)
	return reversal < leastReversal
}

// JumpsBeside reports whether s is a volume, however calm, by its contrast with a price.
func (s *Series) JumpsBeside(price *Series) bool {
	const leastContrast = 4
	return s.move > leastContrast*price.move && s.reverts()
}

// MayBePrice reports whether s is a level, or as calm as one on the few rows that it has.
func (s *Series) MayBePrice() bool {
	return s.Pattern == Level || s.Pattern == TooShort && s.Negatives == 0 && s.move > 0 && s.move < mostCalm
}

// MayBeVolume reports whether s is large whole numbers that jump, on however few rows.
func (s *Series) MayBeVolume() bool {
	const leastVolume = 1000
	return s.tick == 1 && s.Negatives == 0 && s.Size >= leastVolume && s.move >= leastJump
}

// IsSmooth reports whether each move follows the last, as in an average, a price
// index or the earnings of a year. A traded price forgets its last move.
func (s *Series) IsSmooth() bool {
	const leastMemory, mostOneWay = 0.5, 0.9
	memory, n := lagged(s.moves, s.moves)
	return n >= fewestPairs && (memory > leastMemory || Share(s.moves, func(m float64) bool { return !(m < 0) }) > mostOneWay)
}

// RunsOneWay reports whether a series rises on nearly every row, or falls, and never turns.
func (s *Series) RunsOneWay() bool {
	const nearlyEvery = 0.9
	ups, downs := Share(s.moves, func(m float64) bool { return m > 0 }), Share(s.moves, func(m float64) bool { return m < 0 })
	return s.Count >= fewestPairs && min(ups, downs) == 0 && max(ups, downs) >= nearlyEvery
}

// lagged returns the correlation of earlier, one row before, with later, and the number of pairs.
func lagged(earlier, later []float64) (correlation float64, n int) {
	x, y := make([]float64, 0, len(later)), make([]float64, 0, len(later))
	for t := 1; t < len(later); t++ {
		if !math.IsNaN(earlier[t-1] + later[t]) {
			x, y = append(x, earlier[t-1]), append(y, later[t])
		}
	}
	if len(x) < 3 {
		return 0, len(x)
	}
	return stat.Correlation(x, y, nil), len(x)
}
