package backtest

import (
	"math"

	"gonum.org/v1/gonum/mathext/prng"

	"varlab/internal/base/figure"
	"varlab/internal/stats/fastmath"
)

const (
	usualDraws  = 999
	fewestDraws = 199
)

// draws returns the wanted number of draws, or more if that is needed for a p-value as small as a tenth of the size.
// Doubts and the ES verdict compare p-values with a fifth of the size.
func (o Options) draws(wanted int) int {
	return max(wanted, int(math.Round(10/max(o.Size, 0.001)))-1)
}

// simulated gives a test a Monte Carlo p-value: the share of the statistics of a
// true model that reach the observed one, which itself counts as a draw. A draw
// of NaN stands for a history on which the test cannot be computed; leaving those
// out conditions on its being computable.
//
// Each test starts the random stream anew, so that giving up on one changes no other.
func (s *sample) simulated(test Test, observed float64, draw func(*stream) float64) trial {
	// A very long series gets fewer histories, which bounds the time.
	const violationBudget = 2e6
	limit := s.draws(int(min(violationBudget/max(s.law.mean(), 1), usualDraws)))
	return trial{Test: test, finish: func(enough float64) Test {
		random, threshold := s.random(), tied(observed)
		result, reached := test, 0
		for tries := 0; tries < limit && !s.settled(reached, result.Draws); tries++ {
			simulated := draw(random)
			if !math.IsNaN(simulated) {
				result.Draws++
			}
			if simulated >= threshold {
				reached++
			}
			if !atMost(simulatedP(reached, limit), enough) {
				return Test{Verdict: Untested}
			}
		}
		if result.P.Defined() {
			return result.withFinite(simulatedP(reached, result.Draws))
		}
		result.P = figure.Number(simulatedP(reached, result.Draws))
		return result
	}}
}

func simulatedP(reached, draws int) float64 { return float64(reached+1) / float64(draws+1) }

// settled reports whether more draws are unlikely to change a conclusion. That is so if no draw has reached the
// observed statistic, or if the share that have is three standard errors above the size.
func (o Options) settled(reached, draws int) bool {
	if reached == 0 {
		return draws >= o.draws(fewestDraws)
	}
	share := float64(reached) / float64(draws)
	return draws >= fewestDraws && share-o.Size > 3*math.Sqrt(share/float64(draws))
}

// sharedDraws keeps the pairs of figures of simulated histories, so that two tests can use the same simulation.
type sharedDraws struct {
	draw   func(*stream) [2]float64
	random *stream
	drawn  [][2]float64
}

// reading returns a draw function for simulated. It replays the kept draws from the first, and makes new ones as
// needed.
func (d *sharedDraws) reading(statistic func([2]float64) float64) func(*stream) float64 {
	read := 0
	return func(*stream) float64 {
		if read++; read > len(d.drawn) {
			d.drawn = append(d.drawn, d.draw(d.random))
		}
		return statistic(d.drawn[read-1])
	}
}

// The first tableBits of a random word decide the wait in 97% of the draws at a level of 95%, and in 88% at 99%.
const tableBits = 12

// history draws the violation days of a true model, in the place of the last history. It steps from one to the next
// by geometric waits, 1 + ⌊ln U / ln(1 − p)⌋, so its cost grows with their number and not with the days.
func (s *sample) history(random *stream) []int {
	scale := 1 / math.Log1p(-s.law.p)
	waitFor := func(word uint64) int { return 1 + int(scale*fastmath.Log(uniformFrom(word))) }
	if s.waitTable == nil {
		s.waitTable = new([1 << tableBits]int32)
		for i := range s.waitTable {
			first := uint64(i) << (64 - tableBits)
			if longest := waitFor(first); longest == waitFor(first|math.MaxUint64>>tableBits) {
				s.waitTable[i] = int32(longest)
			}
		}
	}
	days := s.lastHistory[:0]
	for day := -1; day < s.law.n; days = append(days, day) {
		word := random.Uint64()
		wait := int(s.waitTable[word>>(64-tableBits)])
		if wait == 0 {
			wait = waitFor(word)
		}
		day += wait
	}
	s.lastHistory = days
	return days[:len(days)-1] // the last lies beyond the end
}

// A stream gives the random numbers of a simulated test. Those of math/rand take
// four calls and a 128-bit product each, which in wasm is half the time of a test.
type stream struct{ prng.SplitMix64 }

func (o Options) random() *stream {
	// The constant sets it apart from any other use of the same seed.
	return &stream{*prng.NewSplitMix64(o.Seed ^ 0x6261636b74657374)}
}

// uniform lies strictly between 0 and 1.
func (s *stream) uniform() float64 { return uniformFrom(s.Uint64()) }

func uniformFrom(word uint64) float64 { return float64(int64(word>>11|1)) / (1 << 53) }

// indices fills dst with numbers below n, two from each word. The bias is below n/2³².
func (s *stream) indices(dst []int32, n int) {
	var word uint64
	for i := range dst {
		if word >>= 32; i&1 == 0 {
			word = s.Uint64()
		}
		dst[i] = int32((word & math.MaxUint32) * uint64(n) >> 32)
	}
}
