package backtest

import (
	"math"
	"math/rand/v2"

	"varlab/internal/figure"
)

// A simulation draws the violation days of a true model many times over, and
// shows each such history to the tests that have asked to see them.
type simulation struct {
	law      binomial
	draws    int
	random   *rand.Rand
	watchers []func(violations []int)
}

func newSimulation(law binomial, o Options) *simulation {
	// A very long series gets fewer histories, which bounds the time.
	const violationBudget = 2e6
	affordable := int(violationBudget / max(law.mean(), 1))
	return &simulation{law: law, draws: o.draws(min(max(affordable, 199), usualDraws)), random: o.random()}
}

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

func (s *simulation) watch(watcher func(violations []int)) {
	s.watchers = append(s.watchers, watcher)
}

// run steps from violation to violation by geometric gaps, so its cost grows
// with their number and not with the days.
func (s *simulation) run() {
	if len(s.watchers) == 0 {
		return
	}
	days, scale := float64(s.law.n), -1/math.Log1p(-s.law.p)
	var violations []int
	for range s.draws {
		violations = violations[:0]
		for day := math.Floor(scale * s.random.ExpFloat64()); day < days; {
			violations = append(violations, int(day))
			day += 1 + math.Floor(scale*s.random.ExpFloat64())
		}
		for _, watcher := range s.watchers {
			watcher(violations)
		}
	}
}

// A tally ranks a test's statistic among simulated ones.
type tally struct {
	test           Test
	threshold      float64
	draws, reached int
}

// newTally starts a tally in which values of at least observed are extreme.
func newTally(test Test, observed float64) *tally {
	return &tally{test: test, threshold: tied(observed)}
}

func noTally(reason string) *tally { return &tally{test: untested(reason)} }

// add counts one simulated statistic. NaN stands for a history on which the
// test cannot be computed; leaving those out conditions on its being computable.
func (t *tally) add(simulated float64) {
	if math.IsNaN(simulated) {
		return
	}
	t.draws++
	if simulated >= t.threshold {
		t.reached++
	}
}

// result returns the test with its Monte Carlo p-value. The observed history
// counts as one of the draws, which keeps the size right for any number of them.
func (t *tally) result() Test {
	test := t.test
	if test.Verdict == Untested {
		return test
	}
	p := float64(t.reached+1) / float64(t.draws+1)
	test.Draws = t.draws
	if test.P.Defined() {
		return test.withFinite(p)
	}
	test.P = figure.Number(p)
	return test
}
