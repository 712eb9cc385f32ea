package behaviour

import "math"

// What marks the open, high, low and close of one instrument. Two share classes
// are as near each other, but they move at the same time, while an open, a high
// and a low each carry on from the close of the row before.
const (
	// mostApart is the mean distance between two prices of a day, in mean moves. A high and a low are about 2 apart.
	mostApart = 4
	// nearlyAlways leaves room for the faults in vendors' data.
	nearlyAlways = 0.97
	// An open is near the close of the row before. That distance is at most mostAsymmetry times the distance from the
	// close to the open before, and at most mostGap times the close's own step.
	mostAsymmetry, mostGap = 0.75, 0.95
	// leastLead is the correlation of a high's move with the close's move a row before, which is about 0.4.
	leastLead = 0.2
	// leastRestless is the mean change in the distance to a high, as a share of that distance. A premium changes slowly.
	leastRestless = 0.25
	// largeMove is in mean moves.
	largeMove  = 10
	fewestBars = 5
)

// A Spread compares two positive series row by row. Its distances are sums over the rows.
type Spread struct {
	a, b         *Series
	rows         int
	above, below float64 // the numbers of rows with a > b and with a < b
	distance     float64 // |a - b|
	change       float64 // its change
	step         float64 // the step of b
	// after is the distance of a from b a row before, and before is that of b from a.
	after, before float64
}

// Between compares a with b.
func Between(a, b *Series) Spread {
	s := Spread{a: a, b: b}
	if math.Abs(a.Size-b.Size) > largeMove*b.move*b.Size {
		return s
	}
	for t := 1; t < len(a.values); t++ {
		if math.IsNaN(a.moves[t] + b.moves[t]) {
			continue
		}
		a0, a1, b0, b1 := a.values[t-1], a.values[t], b.values[t-1], b.values[t]
		if s.rows++; a1 > b1 {
			s.above++
		} else if a1 < b1 {
			s.below++
		}
		// Each row counts relative to its level, and a split or a wrong value only as a large move.
		relative := func(d float64) float64 { return min(math.Abs(d)/b1, largeMove*b.move) }
		s.distance, s.change = s.distance+relative(a1-b1), s.change+relative(a1-b1-a0+b0)
		s.step, s.after, s.before = s.step+relative(b1-b0), s.after+relative(a1-b0), s.before+relative(b1-a0)
	}
	return s
}

// IsNear reports whether the two stay as close as the prices of one day do.
func (s Spread) IsNear() bool { return s.rows >= fewestBars && s.distance <= mostApart*s.step }

// isStale reports whether a lags b only because it is traded less often, as a second class of shares may be.
func (s Spread) isStale() bool {
	const mostStiller = 0.12 // of the rows
	still := func(x *Series) float64 { return Share(x.moves, func(m float64) bool { return m == 0 }) }
	return s.IsConclusive() && still(s.a) > still(s.b)+mostStiller
}

// Side returns 1 if a is a ceiling of b, -1 if it is a floor, and otherwise 0.
func (s Spread) Side() int {
	switch {
	case !s.IsNear() || s.above == s.below:
	case s.below/float64(s.rows) <= 1-nearlyAlways:
		return 1
	case s.above/float64(s.rows) <= 1-nearlyAlways:
		return -1
	}
	return 0
}

// Opens reports whether a starts each row where b ended the one before.
func (s Spread) Opens() bool {
	return s.IsNear() && s.after < mostAsymmetry*s.before && s.after < mostGap*s.step && !s.isStale()
}

// Gap returns how far a is from b a row before. If a is an open, this is smallest where b is its close.
func (s Spread) Gap() float64 { return s.after / float64(max(s.rows, 1)) }

// IsConclusive reports whether there are enough rows to judge the two without other columns.
func (s Spread) IsConclusive() bool { return s.rows >= fewestPairs }

// IsExtreme reports whether a is the high or the low of b.
func (s Spread) IsExtreme() bool {
	const standardErrors = 2.5
	if s.Side() == 0 || !s.IsConclusive() || s.change < leastRestless*s.distance || s.isStale() {
		return false
	}
	lead, n := lagged(s.b.moves, s.a.moves)
	reverse, _ := lagged(s.a.moves, s.b.moves)
	return lead > max(leastLead, standardErrors/math.Sqrt(float64(n)), reverse)
}

// IsSuspect reports whether a may be an open, a high or a low of b, by looser tests.
func (s Spread) IsSuspect() bool {
	const leastApart, mostAsymmetry = 0.4, 0.85 // share classes are nearer, and alike both ways
	restless := s.IsNear() && s.change >= leastRestless*s.distance && s.change >= leastApart*s.step
	if !restless || s.isStale() {
		return false
	}
	lead, n := lagged(s.b.moves, s.a.moves)
	return s.after < mostAsymmetry*s.before || s.Side() != 0 && (lead > leastLead || n < 2*fewestPairs)
}
