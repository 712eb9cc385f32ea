package backtest

import (
	"math"

	"varlab/internal/base/figure"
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

// settled reports whether more draws are unlikely to change a conclusion. That is so if no draw has reached the
// observed statistic, or if the share that have is three standard errors above the size.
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
