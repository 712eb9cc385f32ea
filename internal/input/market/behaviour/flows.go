package behaviour

import (
	"math"
	"slices"
)

// IsSeldom reports whether a column is empty or zero on most rows, as single payments are.
func (s *Series) IsSeldom() bool { return s.Count > 0 && 2*s.Count < len(s.values) }

// IsStepwise reports whether a column stands still on most rows, as the sum of the payments so far does.
func (s *Series) IsStepwise() bool {
	return 2*Share(s.moves, func(m float64) bool { return m == 0 }) > Share(s.moves, func(m float64) bool { return !math.IsNaN(m) })
}

// IsGainOf reports whether s is an account less what was paid in. It is then far smaller, and mostly steps by the same amounts.
func (s *Series) IsGainOf(account *Series) bool {
	const mostSize, fewestTicks = 0.8, 10 // steps of a few ticks are alike by chance
	rounding, same, rows := 2*max(s.tick, account.tick), 0, 0
	for t := 1; t < len(s.values); t++ {
		if step := account.values[t] - account.values[t-1]; math.Abs(step) > fewestTicks*rounding {
			if rows++; math.Abs(s.values[t]-s.values[t-1]-step) <= rounding {
				same++
			}
		}
	}
	return rows >= fewestPairs && 2*same > rows && s.Size < mostSize*account.Size
}

// MoveWithout returns the log return of an account, apart from a payment in (positive) or out.
func MoveWithout(before, after, paid float64) float64 {
	return math.Log((after - min(paid, 0)) / (before + max(paid, 0)))
}

// FlowInto reads a column as payments into an account, beside those known already. They may be single or added up,
// have either sign, and show in the account on their own row or the next. Without a header that names them, it takes
// more evidence: the account must leap on those rows, and the payments must explain most of that.
// It returns all the payments of each row, and how much smaller the account's squared moves are without the new ones.
func FlowInto(account, known, column []float64, named bool) (best []float64, explained float64) {
	mostLeft, leastLeap := 0.35, 2.0
	if named {
		mostLeft, leastLeap = 0.9, 0
	}
	readings := [][]float64{column}
	if named || Of(column).IsStepwise() {
		readings = append(readings, changesOf(column))
	}
	leap := leastLeap * Of(account).move
	for _, amounts := range readings {
		for lag := range 2 {
			for _, sign := range []float64{1, -1} {
				paid := slices.Clone(known)
				for t := lag; t < len(paid); t++ {
					if amount := amounts[t-lag]; !math.IsNaN(amount) {
						paid[t] += sign * amount
					}
				}
				before, after, rows := squaredMoves(account, known, paid)
				if after < mostLeft*before && before > rows*leap*leap && before-after > explained {
					best, explained = paid, before-after
				}
			}
		}
	}
	return best, explained
}

// changesOf turns sums into single payments. A row without a value has none.
func changesOf(sums []float64) []float64 {
	changes, last := make([]float64, len(sums)), math.NaN()
	for t, sum := range sums {
		if !math.IsNaN(sum) {
			changes[t], last = sum-last, sum
		}
	}
	return changes
}

// squaredMoves adds up the squared moves of an account under two sets of payments, on the rows where they differ.
func squaredMoves(account, known, paid []float64) (before, after, rows float64) {
	for t := 1; t < len(account); t++ {
		if paid[t] != known[t] && account[t] > 0 && account[t-1] > 0 {
			old, fresh := MoveWithout(account[t-1], account[t], known[t]), MoveWithout(account[t-1], account[t], paid[t])
			before, after, rows = before+old*old, after+fresh*fresh, rows+1
		}
	}
	return before, after, rows
}

// Feeds reports whether most payments show as a step of about their size in a level, as deposits do in an account.
// Unlike FlowInto it looks only at the large payments, so many small ones do not hide them.
func (s *Series) Feeds(level *Series) bool {
	large, shown := 0, 0
	for t := 1; t < len(s.values); t++ {
		if paid := math.Abs(s.values[t]); paid > 2*level.move*level.values[t] {
			large++
			if step := math.Abs(level.values[t] - level.values[t-1]); math.Abs(step-paid) < paid/2 {
				shown++
			}
		}
	}
	return 2*shown > large
}
