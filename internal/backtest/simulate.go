package backtest

import (
	"math"
	"math/rand/v2"

	"varlab/internal/figure"
)

const (
	usualDraws  = 999
	fewestDraws = 199
)

// draws raises a number of draws until a p-value of a tenth of the size is within
// their reach: doubts and the ES verdict turn on a fifth of it.
func (o Options) draws(wanted int) int {
	return max(wanted, int(math.Round(10/max(o.Size, 0.001)))-1)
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

// simulated gives a test a Monte Carlo p-value: the share of the statistics of a
// true model that reach the observed one, which itself counts as a draw. A draw
// of NaN stands for a history on which the test cannot be computed; leaving those
// out conditions on its being computable.
//
// Each test starts the random stream anew, so that giving up on one changes no other.
func (s *sample) simulated(test Test, observed float64, draw func(*rand.Rand) float64) trial {
	// A very long series gets fewer histories, which bounds the time.
	const violationBudget = 2e6
	limit := s.draws(int(min(violationBudget/max(s.law.mean(), 1), usualDraws)))
	return trial{Test: test, finish: func(enough float64) (Test, bool) {
		random, threshold := s.random(), tied(observed)
		var count tally
		for tries := 0; tries < limit && !count.settled(s.Options); tries++ {
			count.add(draw(random), threshold)
			if best := (tally{limit, count.reached}); !atMost(best.p(), enough) {
				return test, false
			}
		}
		result := test
		if result.Draws = count.draws; result.P.Defined() {
			return result.withFinite(count.p()), true
		}
		result.P = figure.Number(count.p())
		return result, true
	}}
}

// A tally counts simulated statistics, and those that reached the observed one.
type tally struct{ draws, reached int }

func (t *tally) add(simulated, threshold float64) {
	if !math.IsNaN(simulated) {
		t.draws++
	}
	if simulated >= threshold {
		t.reached++
	}
}

func (t tally) p() float64 { return float64(t.reached+1) / float64(t.draws+1) }

// settled reports whether more draws could hardly change a conclusion: none has
// come near, or their share lies three standard errors above the size. The draws
// are thus spent on the close calls.
func (t tally) settled(o Options) bool {
	if t.draws < fewestDraws {
		return false
	}
	if t.reached == 0 {
		return t.draws >= o.draws(0)
	}
	share := float64(t.reached) / float64(t.draws)
	return share-o.Size > 3*math.Sqrt(share/float64(t.draws))
}

// sharedDraws are those of two statistics of the same histories, each drawn once for both.
type sharedDraws struct {
	draw   func(*rand.Rand) [2]float64
	random *rand.Rand
	drawn  [][2]float64
}

// reading returns a draw for simulated that goes through them from the first.
func (d *sharedDraws) reading(statistic func([2]float64) float64) func(*rand.Rand) float64 {
	read := 0
	return func(*rand.Rand) float64 {
		if read++; read > len(d.drawn) {
			d.drawn = append(d.drawn, d.draw(d.random))
		}
		return statistic(d.drawn[read-1])
	}
}

// onHistories makes a draw of a statistic of the violation days of a true model.
// It steps from one to the next by geometric gaps, so its cost grows with their
// number and not with the days.
func onHistories[T any](law binomial, statistic func(violations []int, random *rand.Rand) T) func(*rand.Rand) T {
	days, scale := float64(law.n), -1/math.Log1p(-law.p)
	var violations []int
	return func(random *rand.Rand) T {
		violations = violations[:0]
		for day := math.Floor(scale * random.ExpFloat64()); day < days; {
			violations = append(violations, int(day))
			day += 1 + math.Floor(scale*random.ExpFloat64())
		}
		return statistic(violations, random)
	}
}
