package backtest

import (
	"math"
	"slices"

	"varlab/internal/stats/fastmath"
)

// The first tableBits of a random word decide the wait in 97% of the draws at a level of 95%, and in 88% at 99%.
const tableBits = 12

// A trueHistory draws the violation days of a true model. It steps from one to the next by geometric
// waits, 1 + ⌊ln U / ln(1 − p)⌋, so its cost grows with their number and not with the days.
type trueHistory struct {
	days  int
	scale float64 // 1 / ln(1 − p)
	// waits is a table that avoids the logarithm. It has the wait for the first bits of a word, or 0 if the other bits
	// matter too.
	waits [1 << tableBits]int32
}

func newTrueHistory(law binomial) *trueHistory {
	h := &trueHistory{days: law.n, scale: 1 / math.Log1p(-law.p)}
	wait := func(word uint64) int { return 1 + int(h.scale*fastmath.Log(uniformFrom(word))) }
	for i := range h.waits {
		first := uint64(i) << (64 - tableBits)
		if longest := wait(first); longest == wait(first|math.MaxUint64>>tableBits) {
			h.waits[i] = int32(longest)
		}
	}
	return h
}

// draw returns a history in the place of old.
func (h *trueHistory) draw(old []int, random *stream) []int {
	days, day := old[:0], -1
	for {
		// Room is made outside the inner loop, which in wasm is quick only if it makes no call.
		days = slices.Grow(days, 64)
		room := days[len(days):cap(days)]
		for i := range room {
			word := random.Uint64()
			wait := int(h.waits[word>>(64-tableBits)])
			if wait == 0 {
				wait = 1 + int(h.scale*fastmath.Log(uniformFrom(word))) // a shared function would be too large to inline
			}
			if day += wait; day >= h.days {
				return days[:len(days)+i]
			}
			room[i] = day
		}
		days = days[:cap(days)]
	}
}

// onHistories returns a function that simulates the violation days of a true model, and computes a statistic of them.
func onHistories[T any](s *sample, statistic func(violations []int, random *stream) T) func(*stream) T {
	var violations []int
	return func(random *stream) T {
		if s.history == nil {
			s.history = newTrueHistory(s.law)
		}
		violations = s.history.draw(violations, random)
		return statistic(violations, random)
	}
}
