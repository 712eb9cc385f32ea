package backtest

import (
	"math"

	"varlab/internal/figure"
)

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

// settled reports whether more draws could hardly change the verdict: the share
// so far lies three standard errors from the size. The draws are thus spent on
// the close calls.
func (t *tally) settled(size float64) bool {
	const fewestDraws = 199
	if t.test.Verdict == Untested {
		return true
	}
	draws := float64(t.draws)
	share := float64(t.reached) / draws
	return t.draws >= fewestDraws && math.Abs(share-size) > 3*math.Sqrt(max(share, size)/draws)
}

// result returns the test with its Monte Carlo p-value, in which the observed
// history counts as one of the draws.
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
