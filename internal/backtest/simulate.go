package backtest

import (
	"math"
	"math/rand/v2"
	"slices"
)

const usualDraws = 999

// draws raises a number of draws until a p-value well below the size is within
// their reach.
func (o Options) draws(wanted int) int {
	return max(wanted, int(math.Round(5/max(o.Size, 0.001)))-1)
}

func (o Options) random() *rand.Rand {
	// The stream differs from those of the forecasts, which use the same seed.
	const stream = 0x6261636b74657374
	return rand.New(rand.NewPCG(o.Seed, stream))
}

// drawIndices fills dst with random numbers below n. It takes two from each
// random word, since those are dear in wasm; the bias is below n/2³².
func drawIndices(dst []int32, n int, random *rand.Rand) {
	var word uint64
	for i := range dst {
		if word >>= 32; i&1 == 0 {
			word = random.Uint64()
		}
		dst[i] = int32((word & math.MaxUint32) * uint64(n) >> 32)
	}
}

// A simulation draws the violation days of a true model many times over, and
// shows each such history to the tests that still need it.
type simulation struct {
	law      binomial
	size     float64
	draws    int // at most
	random   *rand.Rand
	watchers []watcher
}

type watcher struct {
	see     func(violations []int)
	tallies []*tally
}

func newSimulation(law binomial, o Options) *simulation {
	// A very long series gets fewer histories, which bounds the time.
	const violationBudget = 2e6
	affordable := int(min(violationBudget/max(law.mean(), 1), usualDraws))
	return &simulation{law: law, size: o.Size, draws: o.draws(affordable), random: o.random()}
}

// watch shows the histories to see until the tallies that it feeds are settled.
func (s *simulation) watch(see func(violations []int), tallies ...*tally) {
	s.watchers = append(s.watchers, watcher{see, tallies})
}

// run steps from violation to violation by geometric gaps, so its cost grows
// with their number and not with the days.
func (s *simulation) run() {
	days, scale := float64(s.law.n), -1/math.Log1p(-s.law.p)
	var violations []int
	for draw := 0; draw < s.draws && len(s.watchers) > 0; draw++ {
		violations = violations[:0]
		for day := math.Floor(scale * s.random.ExpFloat64()); day < days; {
			violations = append(violations, int(day))
			day += 1 + math.Floor(scale*s.random.ExpFloat64())
		}
		for _, w := range s.watchers {
			w.see(violations)
		}
		s.watchers = slices.DeleteFunc(s.watchers, func(w watcher) bool {
			return !slices.ContainsFunc(w.tallies, func(t *tally) bool { return !t.settled(s.size) })
		})
	}
}
