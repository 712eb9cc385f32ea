package behaviour

import (
	"math"
	"slices"
	"sort"
)

const (
	// floatNoise is the error in a move that single precision leaves.
	floatNoise = 2e-5
	// leastPayout is the smallest dividend that counts, and leastSplit the smallest move that is taken for a split.
	leastPayout, leastSplit = 0.001, 0.15
)

// mostly reports whether x nearly always has the sign of y, times way, on the rows where both have one.
func mostly(x, y []float64, way float64, fewest int) bool {
	const mostAgainst = 0.05 // which takes a correlation of 0.99, above that of any two shares
	signed, against, ups := 0, 0, 0
	for t := range x {
		product := way * x[t] * y[t]
		if product == 0 || math.IsNaN(product) {
			continue
		}
		if signed++; x[t] > 0 {
			ups++
		}
		if product < 0 {
			if against++; float64(against) > mostAgainst*float64(len(x)) {
				return false
			}
		}
	}
	return signed >= fewest && ups > 0 && ups < signed && float64(against) <= mostAgainst*float64(signed)
}

// IsChangeOf reports whether s holds the returns or changes of a level, with the rows in either order of time.
func (s *Series) IsChangeOf(level *Series) bool {
	const fewest = 8
	return mostly(s.values, level.moves, 1, fewest) ||
		len(s.values) > 0 && mostly(s.values[:len(s.values)-1], level.moves[1:], -1, fewest)
}

// MovesWith reports whether two levels nearly always rise and fall together.
func (s *Series) MovesWith(other *Series) bool {
	return mostly(s.moves, other.moves, 1, fewestPairs)
}

// MovesAgainst reports whether one nearly always rises when the other falls, as a yield does.
func (s *Series) MovesAgainst(other *Series) bool {
	return mostly(s.moves, other.moves, -1, fewestPairs)
}

// A Match counts the rows on which some returns are those of a price, to within
// rounding, and those on which they clearly are not.
type Match struct {
	rows, same int
	// Payouts are rows with a higher return than the price shows, Splits those on
	// which only the price leaps, and Others the rest.
	Payouts, Splits, Others int
	// Excess is the sum of the payouts.
	Excess float64
}

// IsTied reports whether most rows match, and the rest clearly do not: a monthly price
// misses a dividend on a third. Series that are merely alike differ by every amount.
func (m Match) IsTied() bool {
	const leastSame, mostUnclear = 0.6, 0.1
	rows := float64(m.rows)
	return m.rows >= fewestPairs && float64(m.same) >= leastSame*rows && float64(m.rows-m.same-m.Breaks()) <= mostUnclear*rows
}

// Breaks returns the number of rows that clearly differ.
func (m Match) Breaks() int { return m.Payouts + m.Splits + m.Others }

// Adjusts reports whether the returns are the price's, corrected for dividends and splits.
func (m Match) Adjusts() bool { return m.IsTied() && m.Breaks() > 0 && 10*m.Others <= m.Breaks() }

func (m *Match) add(price *Series, t int, r, rounding float64) {
	move := math.Expm1(price.moves[t])
	rounding += (1+math.Abs(move))*price.tick/min(price.values[t], price.values[t-1]) + floatNoise
	// Where rounding could hide a usual move, any two series would match.
	if math.IsNaN(r+move) || rounding > price.move {
		return
	}
	switch excess := r - move; {
	case math.Abs(excess) <= rounding:
		m.same++
	case math.Abs(excess) < max(leastPayout, 3*rounding):
	case math.Abs(excess) > leastSplit && math.Abs(r) < math.Abs(move):
		m.Splits++
	case excess > 0:
		m.Payouts, m.Excess = m.Payouts+1, m.Excess+excess
	default:
		m.Others++
	}
	m.rows++
}

// AsReturnsOf matches the values of s with the returns of a price, and says whether they are in percent.
func (s *Series) AsReturnsOf(price *Series) (best Match, percent bool) {
	var fractions, percents Match
	for t := 1; t < len(s.values); t++ {
		fractions.add(price, t, s.values[t], s.tick/2)
		percents.add(price, t, s.values[t]/100, s.tick/200)
	}
	if percents.same > fractions.same {
		return percents, true
	}
	return fractions, false
}

// AsMultipleOf matches the returns of s with those of a price. A market value, a
// ratio to earnings and an adjusted price are multiples that seldom change.
func (s *Series) AsMultipleOf(price *Series) (m Match) {
	if !s.MovesWith(price) {
		return m
	}
	for t := 1; t < len(s.values); t++ {
		m.add(price, t, math.Expm1(s.moves[t]), s.tick/min(s.values[t], s.values[t-1]))
	}
	return m
}

// Meets reports whether two series begin or end near each other, as an adjusted price and its close do.
func (s *Series) Meets(other *Series) bool {
	const mostRatio = 2
	meet := func(t int) bool { return math.Abs(math.Log(s.values[t]/other.values[t])) < math.Log(mostRatio) }
	return len(s.values) > 0 && (meet(0) || meet(len(s.values)-1))
}

// MovesAsYield reports whether the steps of a positive series stay the same size while its level changes severalfold.
// Those of a price grow with it. A fund that rose out of a crisis does the same, but not at a yield's levels.
func MovesAsYield(values []float64) bool {
	const (
		mostLow, mostHigh = 3, 20 // the mean of the lowest quarter of the levels, and the highest of all
		fewestRows        = 200
		leastRange        = 3    // from the lowest quarter of the levels to the highest
		mostElasticity    = 0.25 // of the steps to the level: about 1 for a price
		fewestTicks       = 2    // below this the steps of a cheap share are set by its tick
	)
	if len(values) < fewestRows || slices.Max(values) < leastRange*slices.Min(values) || slices.Max(values) > mostHigh {
		return false
	}
	type move struct{ level, step float64 }
	stride := len(values)/(5*medianSample) + 1
	moves, tick := make([]move, 0, len(values)/stride), math.Inf(1)
	for t := 1; t < len(values); t += stride {
		m := move{values[t-1], math.Abs(values[t] - values[t-1])}
		if moves = append(moves, m); m.step > 0 {
			tick = min(tick, m.step)
		}
	}
	sort.Slice(moves, func(i, j int) bool { return moves[i].level < moves[j].level })
	var low, high move
	quarter := len(moves) / 4
	for i, m := range moves[:quarter] {
		top := moves[len(moves)-1-i]
		low, high = move{low.level + m.level, low.step + m.step}, move{high.level + top.level, high.step + top.step}
	}
	return low.level < mostLow*float64(quarter) && high.level > leastRange*low.level && low.step > fewestTicks*tick*float64(quarter) &&
		math.Log(high.step/low.step) < mostElasticity*math.Log(high.level/low.level)
}
